import { Err, Ok, TaggedError } from "railchain"

class TooSmall extends TaggedError("TooSmall") {}

export default function isPrime(n) {
  if (n < 2) return Err(new TooSmall({ n }).toJSON())
  for (let d = 2; d * d <= n; d++) if (n % d === 0) return Ok(false)
  return Ok(true)
}
