import { checkCount, checkFunction, checkNumber, refuse } from "../internal/check.js"
import { describe } from "../internal/describe.js"
import type { Inferred } from "../internal/guards.js"
import { checkIterable } from "../internal/many.js"
import { verdictOf } from "../internal/thenable.js"
import { report, toValidator } from "./check.js"
import type { Rule, RuleFor, Validator } from "./types.js"

const VALUES_IN_MESSAGE = 10

/** A validator from a function that says what is wrong, if anything; `message` replaces what it says. */
export function leaf(
  fn: string,
  message: string | undefined,
  fault: (value: unknown) => string | undefined,
): Validator<unknown> {
  if (message !== undefined) checkMessage(fn, message)
  return toValidator((value, path, issues) => {
    const found = fault(value)
    if (found !== undefined) report(issues, path, message ?? found)
    return value
  })
}

function checkMessage(fn: string, message: unknown): void {
  if (typeof message !== "string") refuse(fn, "message", "a string", message)
}

/**
 * Makes a validator from a test and the message for a value that fails it; a type guard narrows.
 *
 * A throw in the test is a bug and propagates, so check the type of untrusted data first, with `all`, and
 * annotate the test: `all(integer(), rule((n: number) => n % 2 === 0, "must be even"))`.
 *
 * ```ts
 * const result = pipe(3, Validate.rule((n) => n % 2 === 0, "must be even"))
 * !result.ok && result.error.issues // => [{ path: [], message: "must be even" }]
 * ```
 */
export function rule<A = never, B extends A = never>(
  this: Inferred<A>,
  predicate: ((value: NoInfer<A>) => boolean) & ((value: NoInfer<A>) => value is B),
  message: string,
): RuleFor<A, { takes: A; proves: B }>
export function rule<A = never>(
  this: Inferred<A>,
  predicate: (value: NoInfer<A>) => boolean,
  message: string,
): RuleFor<A, { takes: A; proves: A }>
export function rule<A, B extends A>(
  predicate: (value: A) => value is B,
  message: string,
): Rule<{ takes: A; proves: B }>
export function rule<A>(
  predicate: (value: A) => boolean,
  message: string,
): Rule<{ takes: A; proves: A }>
export function rule(predicate: (value: unknown) => unknown, message: string): unknown {
  checkFunction("Validate.rule", "predicate", predicate)
  checkMessage("Validate.rule", message)
  return leaf("Validate.rule", message, (value) =>
    verdictOf("Validate.rule", "predicate", predicate(value)) ? undefined : message,
  )
}

/**
 * Makes a validator that refuses `null`, `undefined` and the empty string.
 *
 * `0`, `false`, an empty array and a string of spaces all pass.
 *
 * ```ts
 * Validate.required()(0) // => Ok(0)
 * Validate.required()("").ok // => false
 * ```
 */
export function required(message?: string): Rule<{ is: NonNullable<unknown> }>
export function required(message?: string): unknown {
  return leaf("Validate.required", message, (value) =>
    value === undefined || value === null || value === "" ? "is required" : undefined,
  )
}

/** Counts no further than one past `limit`, so that a huge string costs no more than a short one. */
function codePoints(text: string, limit: number): number {
  let count = 0
  for (let i = 0; i < text.length && count <= limit; count++) {
    i += text.codePointAt(i)! > 0xffff ? 2 : 1
  }
  return count
}

function length(
  fn: string,
  n: number,
  message: string | undefined,
  bound: string,
  passes: (length: number) => boolean,
): Validator<unknown> {
  checkCount(fn, "n", n, 0)
  const fault = (unit: string) => `must have ${bound} ${n} ${unit}${n === 1 ? "" : "s"}`
  return leaf(fn, message, (value) => {
    if (Array.isArray(value)) return passes(value.length) ? undefined : fault("item")
    if (typeof value !== "string") return "must be a string or an array"
    return passes(codePoints(value, n)) ? undefined : fault("character")
  })
}

/**
 * Makes a validator for a string of at least `n` code points, or an array of at least `n` items.
 *
 * Any other value, `undefined` too, is an issue; wrap it in `optional` to allow absence.
 *
 * ```ts
 * Validate.minLength(2)("😀").ok // => false
 * ```
 */
export function minLength(n: number, message?: string): Rule<{ is: string | readonly unknown[] }>
export function minLength(n: number, message?: string): unknown {
  return length("Validate.minLength", n, message, "at least", (found) => found >= n)
}

/**
 * Makes a validator for a string of at most `n` code points, or an array of at most `n` items.
 *
 * A combining accent is a code point of its own.
 *
 * ```ts
 * Validate.maxLength(1)("😀") // => Ok("😀")
 * ```
 */
export function maxLength(n: number, message?: string): Rule<{ is: string | readonly unknown[] }>
export function maxLength(n: number, message?: string): unknown {
  return length("Validate.maxLength", n, message, "at most", (found) => found <= n)
}

/**
 * Makes a validator for a number from `min` to `max`, both included.
 *
 * `NaN` and numeric strings are issues.
 *
 * ```ts
 * Validate.between(1, 5)(5) // => Ok(5)
 * ```
 */
export function between(min: number, max: number, message?: string): Rule<{ is: number }>
export function between(min: number, max: number, message?: string): unknown {
  checkNumber("Validate.between", "min", min, "a number", (n) => !Number.isNaN(n))
  checkNumber("Validate.between", "max", max, `a number >= ${min}`, (n) => n >= min)
  return leaf("Validate.between", message, (value) => {
    if (typeof value !== "number" || Number.isNaN(value)) return "must be a number"
    return value >= min && value <= max ? undefined : `must be between ${min} and ${max}`
  })
}

/**
 * Makes a validator for a string that a regular expression matches.
 *
 * A match anywhere counts, so anchor the pattern. A `g` or `y` flag carries no state between values.
 *
 * ```ts
 * Validate.matches(/^[A-Z]{2}$/)("NZ") // => Ok("NZ")
 * ```
 */
export function matches(regex: RegExp, message?: string): Rule<{ is: string }>
export function matches(regex: RegExp, message?: string): unknown {
  if (typeof regex?.source !== "string") {
    refuse("Validate.matches", "regex", "a RegExp", regex)
  }
  const own = new RegExp(regex)
  return leaf("Validate.matches", message, (value) => {
    if (typeof value !== "string") return "must be a string"
    own.lastIndex = 0
    return own.test(value) ? undefined : `must match /${own.source}/`
  })
}

/**
 * Makes a validator for one of the given values, and narrows to them.
 *
 * Objects are compared by identity.
 *
 * ```ts
 * const result = Validate.oneOf(["S", "M"])("XL")
 * !result.ok && result.error.message // => 'must be one of "S", "M"'
 * ```
 */
export function oneOf<const V>(values: Iterable<V>, message?: string): Rule<{ is: V }>
export function oneOf(values: Iterable<unknown>, message?: string): unknown {
  checkIterable("Validate.oneOf", "values", values)
  const allowed = new Set(values)
  const shown = [...allowed].slice(0, VALUES_IN_MESSAGE).map(describe).join(", ")
  const hidden = allowed.size - VALUES_IN_MESSAGE
  const fault = `must be one of ${shown || "no values"}${hidden > 0 ? ` or ${hidden} more` : ""}`
  return leaf("Validate.oneOf", message, (value) => (allowed.has(value) ? undefined : fault))
}
