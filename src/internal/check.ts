import { describe } from "./describe.js"

/**
 * Throws the one wording of a bad argument: `Seq.chunk: size must be an integer >= 1, got 0`.
 * Out of line, it leaves the check that calls it small enough to inline.
 */
export function refuse(
  fn: string,
  argument: string,
  expected: string,
  value: unknown,
  Kind = TypeError,
): never {
  throw Kind(`${fn}: ${argument} must be ${expected}, got ${describe(value)}`)
}

/** Throws a `RangeError` for a number that fails `valid`, and a `TypeError` for anything else. */
export function checkNumber(
  fn: string,
  argument: string,
  value: number,
  expected: string,
  valid: (value: number) => boolean,
): void {
  const isNumber = typeof value === "number"
  if (isNumber && valid(value)) return
  refuse(fn, argument, expected, value, isNumber ? RangeError : TypeError)
}

/** A whole number of at least `min`, or `Infinity` for "no limit". */
export function checkCount(fn: string, argument: string, value: number, min: number): void {
  if (typeof value === "number" && value >= min && Math.floor(value) === value) return
  // Only now is the wording built, which would cost more than a short `take`.
  checkNumber(fn, argument, value, `an integer >= ${min}`, () => false)
}

/** A time in milliseconds: zero or more, where `Infinity` never comes. */
export function checkDelay(fn: string, argument: string, value: number): void {
  checkNumber(fn, argument, value, "a number >= 0", (n) => n >= 0)
}

export function checkFunction(fn: string, argument: string, value: unknown): unknown {
  return typeof value === "function" ? value : refuse(fn, argument, "a function", value)
}

/**
 * `checkFunction` for a test that runs on each item of a collection. An `async` one would pass them all,
 * as a promise is truthy, and this finds it at no cost to the loop.
 */
export function checkPredicate(fn: string, argument: string, value: unknown): void {
  checkFunction(fn, argument, value)
  if ((value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction") {
    refuse(fn, argument, "synchronous", value)
  }
}
