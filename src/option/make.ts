import { checkFunction } from "../internal/check.js"
import { firstFailureOrReturn } from "../internal/generator.js"
import type { Inferred, ReturnSome, YieldStar } from "../internal/guards.js"
import type { Guarded } from "../internal/narrowing.js"
import { verdictOf } from "../internal/thenable.js"
import { checked, None, type Option, Some, type SomeOf } from "./option.js"

/**
 * Makes `None` of `null` and `undefined`, and `Some` of anything else.
 *
 * `0`, `""`, `false` and `NaN` are present.
 *
 * ```ts
 * Option.fromNullable(new Map([["a", 0]]).get("a")) // => Some(0)
 * ```
 */
export function fromNullable<T>(value: T): Option<NonNullable<T>> {
  return value === null || value === undefined ? None : Some(value)
}

/**
 * Makes `Some` of a value that passes a test, and `None` of one that doesn't.
 *
 * ```ts
 * pipe(-1, Option.fromPredicate((n) => n > 0)) // => None
 * ```
 */
export function fromPredicate<A, B extends A = never>(
  this: Inferred<B>,
  predicate: (value: A) => value is B,
): <T extends A>(value: T) => Option<Guarded<T, B>>
export function fromPredicate<A, B extends A>(
  predicate: (value: A) => value is B,
): (value: A) => Option<B>
export function fromPredicate<A>(
  predicate: (value: A) => boolean,
): <T extends A>(value: T) => Option<T>
export function fromPredicate(
  predicate: (value: unknown) => boolean,
): (value: unknown) => Option<unknown> {
  checkFunction("Option.fromPredicate", "predicate", predicate)
  return (value) =>
    verdictOf("Option.fromPredicate", "predicate", predicate(value)) ? Some(value) : None
}

function* unwrap<O extends Option<unknown>>(option: O): Generator<None, SomeOf<O>, unknown> {
  const step: Option<unknown> = checked("Option.gen", option, "the argument of $")
  return (step.some ? step.value : yield step) as SomeOf<O>
}

/**
 * Runs straight-line code in which `yield* $(option)` gives the value or stops with `None`.
 *
 * The generator returns an Option. When it stops early, its `finally` blocks run.
 *
 * ```ts
 * Option.gen(function* ($) {
 *   const width = yield* $(Some(2))
 *   const height = yield* $(Option.fromNullable(3))
 *   return Some(width * height)
 * }) // => Some(6)
 * ```
 */
export function gen<Out extends Option<unknown> | ReturnSome>(
  fn: (
    $: <O extends Option<unknown>>(option: O) => Generator<None, SomeOf<O>, unknown>,
  ) => Generator<None | YieldStar, Out, unknown>,
): Option<SomeOf<Out>> {
  checkFunction("Option.gen", "fn", fn)
  const outcome = firstFailureOrReturn("Option.gen", fn, unwrap)
  return checked("Option.gen", outcome as Option<SomeOf<Out>>, "what fn returns or yields")
}
