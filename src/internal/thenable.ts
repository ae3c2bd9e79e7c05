import { refuse } from "./check.js"

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function"

export const noop = (): void => {}

/** What a synchronous test gave. A promise is refused: it is truthy, and would let everything pass. */
export function verdictOf<T>(fn: string, test: string, verdict: T): T {
  return isThenable(verdict) ? refuse(fn, `${test}'s result`, "a boolean", verdict) : verdict
}

/** Calls `next` with a value at once, or with a promise's value when it comes. */
export const whenKnown = <T, Out>(
  value: T | Promise<T>,
  next: (value: T) => Out | Promise<Out>,
): Out | Promise<Out> => (isThenable(value) ? value.then(next) : next(value))
