import { checkNumber, refuse } from "../internal/check.js"
import { checked, graphemes } from "./graphemes.js"

const ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
// `getRandomValues` fills at most 65,536 bytes a call.
const MAX_DRAWS = 16_384

/**
 * Makes a string of `n` characters, each drawn evenly from an alphabet by `crypto`.
 *
 * The default alphabet is the ASCII letters and digits. A repeated character counts once.
 *
 * ```ts
 * /^[0-9a-f]{8}$/.test(Str.random(8, "0123456789abcdef")) // => true
 * ```
 */
export function random(n: number, alphabet: string = ALPHANUMERIC): string {
  checkNumber("Str.random", "n", n, "an integer >= 0", (n) => Number.isInteger(n) && n >= 0)
  const letters = [...new Set(graphemes(checked("Str.random", alphabet, "alphabet")))]
  if (letters.length === 0) {
    refuse("Str.random", "alphabet", "at least one character", alphabet, RangeError)
  }
  // Draws past the last whole round of the alphabet would favour its first letters.
  const fair = 2 ** 32 - (2 ** 32 % letters.length)
  const drawn: string[] = []
  while (drawn.length < n) {
    const draws = new Uint32Array(Math.min(n - drawn.length, MAX_DRAWS))
    for (const draw of crypto.getRandomValues(draws)) {
      if (draw < fair) drawn.push(letters[draw % letters.length]!)
    }
  }
  return drawn.join("")
}
