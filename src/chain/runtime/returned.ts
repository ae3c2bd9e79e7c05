import { isThenable } from "../../internal/thenable.js"
import { isChain } from "./node.js"

/** Applies `next` to a value at once, or to a promise's value when it comes. */
export const whenReady = (value: unknown, next: (value: unknown) => unknown): unknown =>
  isThenable(value) ? Promise.resolve(value).then(next) : next(value)

/** Catches, for untyped callers, a Chain returned where nothing would run it. */
export function refuseChain<T>(fn: string, returned: T): T {
  if (!isChain(returned)) return returned
  throw new TypeError(
    `${fn}: f returned a Chain, which would never run; use Chain.bind or Chain.check`,
  )
}
