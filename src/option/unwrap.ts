import { checkFunction } from "../internal/check.js"
import type { Inferred, Literal } from "../internal/guards.js"
import { checked, type Option, type SomeOf } from "./option.js"

// The first signature of each `unwrapOr` takes a fallback that fits the value's type, so that `[]` or
// a literal doesn't widen it.

const valueOr = <B>(fn: string, option: Option<unknown>, fallback: B): unknown =>
  checked(fn, option).some ? (option as { value: unknown }).value : fallback

/**
 * Folds an Option into one value, with a function for each case.
 *
 * ```ts
 * pipe(Some("Ada"), Option.match((name) => `Hi ${name}`, () => "Hi")) // => "Hi Ada"
 * ```
 */
export function match<O extends Option<unknown> = never, B = unknown, C = unknown>(
  this: Inferred<O>,
  onSome: (value: SomeOf<O>) => B,
  onNone: () => C,
): (option: O) => B | C
export function match<A, B, C>(
  onSome: (value: A) => B,
  onNone: () => C,
): (option: Option<A>) => B | C
export function match(
  onSome: (value: unknown) => unknown,
  onNone: () => unknown,
): (option: Option<unknown>) => unknown {
  checkFunction("Option.match", "onSome", onSome)
  checkFunction("Option.match", "onNone", onNone)
  return (option) => {
    checked("Option.match", option)
    return option.some ? onSome(option.value) : onNone()
  }
}

/**
 * Gives the value, or a fallback.
 *
 * ```ts
 * pipe(None, Option.unwrapOr(8080)) // => 8080
 * ```
 */
export function unwrapOr<O extends Option<unknown> = never>(
  this: Inferred<O>,
  fallback: SomeOf<O>,
): (option: O) => SomeOf<O>
export function unwrapOr<B>(fallback: B): <O extends Option<unknown>>(option: O) => SomeOf<O> | B
export function unwrapOr(fallback: unknown): (option: Option<unknown>) => unknown {
  return (option) => valueOr("Option.unwrapOr", option, fallback)
}

/**
 * Gives the value, or computes a fallback.
 *
 * ```ts
 * pipe(None, Option.unwrapOrElse(() => "guest")) // => "guest"
 * ```
 */
export function unwrapOrElse<O extends Option<unknown> = never>(
  this: Inferred<O>,
  f: () => SomeOf<O> & Literal,
): (option: O) => SomeOf<O>
export function unwrapOrElse<B>(f: () => B): <O extends Option<unknown>>(option: O) => SomeOf<O> | B
export function unwrapOrElse(f: () => unknown): (option: Option<unknown>) => unknown {
  checkFunction("Option.unwrapOrElse", "f", f)
  return (option) => {
    checked("Option.unwrapOrElse", option)
    return option.some ? option.value : f()
  }
}

/**
 * Gives the value, or `null`.
 *
 * ```ts
 * Option.toNullable(None) // => null
 * ```
 */
export function toNullable<O extends Option<unknown>>(option: O): SomeOf<O> | null {
  return valueOr("Option.toNullable", option, null) as SomeOf<O> | null
}

/**
 * Gives the value, or `undefined`.
 *
 * ```ts
 * Option.toUndefined(Some(1)) // => 1
 * ```
 */
export function toUndefined<O extends Option<unknown>>(option: O): SomeOf<O> | undefined {
  return valueOr("Option.toUndefined", option, undefined) as SomeOf<O> | undefined
}
