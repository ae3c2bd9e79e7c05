import { checkFunction, refuse } from "../internal/check.js"
import type { Literal } from "../internal/guards.js"
import { checked as checkedOption, None, type Option, Some, type SomeOf } from "../option/option.js"
import { Err, type ErrOf, Ok, type OkOf, type Result, succeeded } from "./result.js"

/**
 * Makes a failure of `null` and `undefined`, and a success of anything else.
 *
 * ```ts
 * pipe(new Map<string, number>().get("a"), Result.fromNullable(() => "missing")) // => Err("missing")
 * ```
 */
export function fromNullable<const E extends Literal>(
  toError: () => E,
): <T>(value: T) => Result<NonNullable<T>, E> {
  checkFunction("Result.fromNullable", "toError", toError)
  return (value) => (value === null || value === undefined ? Err(toError()) : Ok(value))
}

/**
 * Makes a success of `Some`, and a failure of `None`.
 *
 * ```ts
 * pipe(None, Result.fromOption(() => "missing")) // => Err("missing")
 * ```
 */
export function fromOption<const E extends Literal>(
  toError: () => E,
): <O extends Option<unknown>>(option: O) => Result<SomeOf<O>, E>
export function fromOption(
  toError: () => unknown,
): (option: Option<unknown>) => Result<unknown, unknown> {
  checkFunction("Result.fromOption", "toError", toError)
  return (option) => {
    checkedOption("Result.fromOption", option)
    return option.some ? Ok(option.value) : Err(toError())
  }
}

/**
 * Keeps the value of a success as an Option, and forgets the error.
 *
 * ```ts
 * Result.toOption(Ok(1)) // => Some(1)
 * ```
 */
export function toOption<R extends Result<unknown, unknown>>(result: R): Option<OkOf<R>>
export function toOption(result: Result<unknown, unknown>): Option<unknown> {
  return succeeded("Result.toOption", result) ? Some(result.value) : None
}

type ValueWithoutError<Pair> = Pair extends readonly [infer T, (infer E)?]
  ? [Extract<Pair[1], null | undefined>] extends [never]
    ? unknown extends E
      ? T
      : never
    : T
  : never

/**
 * Makes a Result of a Go-style `[value, error]` pair.
 *
 * Only `null` and `undefined` mean "no error": `0` and `""` are errors.
 *
 * ```ts
 * Result.fromTuple([1, null]) // => Ok(1)
 * ```
 */
export function fromTuple<Pair extends readonly [unknown, unknown?]>(
  pair: Pair,
): Result<ValueWithoutError<Pair>, NonNullable<Pair[1]>>
export function fromTuple(pair: readonly [unknown, unknown?]): Result<unknown, unknown> {
  if (!Array.isArray(pair)) refuse("Result.fromTuple", "its input", "an array", pair)
  const [value, error] = pair as readonly unknown[]
  return error === null || error === undefined ? Ok(value) : Err(error)
}

/**
 * Makes a Go-style `[value, error]` pair, with `undefined` on the side that is absent.
 *
 * A failure whose error is `undefined` can't be told from a success in this form.
 *
 * ```ts
 * Result.toTuple(Err("empty")) // => [undefined, "empty"]
 * ```
 */
export function toTuple<R extends Result<unknown, unknown>>(
  result: R,
): [value: OkOf<R>, error: undefined] | [value: undefined, error: ErrOf<R>]
export function toTuple(result: Result<unknown, unknown>): [unknown, unknown] {
  return succeeded("Result.toTuple", result) ? [result.value, undefined] : [undefined, result.error]
}
