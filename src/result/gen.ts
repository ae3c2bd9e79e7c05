import { checkFunction } from "../internal/check.js"
import { firstFailureOrReturn } from "../internal/generator.js"
import type { ReturnOk, YieldStar } from "../internal/guards.js"
import { checked, type Err, type ErrOf, type OkOf, type Result } from "./result.js"

// An `Err<E>`. Of two yields, the compiler drops one that is a subtype of the other, so that `Error`
// would absorb its subclasses. `in out` makes neither a subtype.
type Stop<in out E> = { readonly ok: false; readonly error: E }
type Unwrap = <R extends Result<unknown, unknown>>(
  result: R,
) => Generator<Stop<ErrOf<R>>, OkOf<R>, unknown>

function* unwrap(result: Result<unknown, unknown>): Generator<Err<unknown>, unknown, unknown> {
  void checked("Result.gen", "the argument of $", result)
  return result.ok ? result.value : yield result
}

/**
 * Runs straight-line code in which `yield* $(result)` gives the value or stops with the error.
 *
 * The generator returns a Result. When it stops early, `finally` blocks run, `catch` blocks don't, and
 * the first error stands.
 *
 * ```ts
 * const positive = (n: number) => (n > 0 ? Ok(n) : Err("not positive"))
 * Result.gen(function* ($) {
 *   const width = yield* $(positive(2))
 *   const height = yield* $(positive(0))
 *   return Ok(width * height)
 * }) // => Err("not positive")
 * ```
 */
export function gen<
  Failure extends Err<unknown> | YieldStar,
  Out extends Result<unknown, unknown> | ReturnOk,
>(
  fn: ($: Unwrap) => Generator<Failure, Out, unknown>,
): Result<OkOf<Out>, ErrOf<Failure> | ErrOf<Out>>
export function gen(fn: ($: Unwrap) => Generator<unknown, unknown, unknown>): unknown {
  checkFunction("Result.gen", "fn", fn)
  const outcome = firstFailureOrReturn("Result.gen", fn, unwrap as Unwrap)
  return checked("Result.gen", "what fn returns or yields", outcome)
}
