import { checkFunction } from "../internal/check.js"
import type { Inferred, Literal } from "../internal/guards.js"
import { type ErrOf, type OkOf, type Result, succeeded, tagged } from "./result.js"

// The first signature of each `unwrapOr` takes a fallback that fits the value's type, so that `[]` or
// a literal doesn't widen it.

type Fold = (result: Result<unknown, unknown>) => unknown

/**
 * Folds a Result into one value, with a function for each case.
 *
 * ```ts
 * pipe(Err("empty"), Result.match((rows) => `saved ${rows}`, (why) => `failed: ${why}`)) // => "failed: empty"
 * ```
 */
export function match<R extends Result<unknown, unknown> = never, B = unknown, C = unknown>(
  this: Inferred<R>,
  onOk: (value: OkOf<R>) => B,
  onErr: (error: ErrOf<R>) => C,
): (result: R) => B | C
export function match<A, E, B, C>(
  onOk: (value: A) => B,
  onErr: (error: E) => C,
): (result: Result<A, E>) => B | C
export function match(onOk: (value: unknown) => unknown, onErr: (error: unknown) => unknown): Fold {
  checkFunction("Result.match", "onOk", onOk)
  checkFunction("Result.match", "onErr", onErr)
  return (result) => {
    const ok = result?.ok
    if (ok === false) return onErr(result.error)
    if (!(ok === true && "value" in result)) void tagged("Result.match", "its input", result)
    return onOk(result.value)
  }
}

/**
 * Gives the value of a success, or a fallback.
 *
 * ```ts
 * pipe(Err("unset"), Result.unwrapOr(8080)) // => 8080
 * ```
 */
export function unwrapOr<R extends Result<unknown, unknown> = never>(
  this: Inferred<R>,
  fallback: OkOf<R>,
): (result: R) => OkOf<R>
export function unwrapOr<B>(
  fallback: B,
): <R extends Result<unknown, unknown>>(result: R) => OkOf<R> | B
export function unwrapOr(fallback: unknown): Fold {
  return (result) => (succeeded("Result.unwrapOr", result) ? result.value : fallback)
}

/**
 * Gives the value of a success, or computes a fallback from the error.
 *
 * ```ts
 * pipe(Err("unset"), Result.unwrapOrElse((why) => `<${why}>`)) // => "<unset>"
 * ```
 */
export function unwrapOrElse<R extends Result<unknown, unknown> = never>(
  this: Inferred<R>,
  f: (error: ErrOf<R>) => OkOf<R> & Literal,
): (result: R) => OkOf<R>
export function unwrapOrElse<R extends Result<unknown, unknown> = never, B = unknown>(
  this: Inferred<R>,
  f: (error: ErrOf<R>) => B,
): (result: R) => OkOf<R> | B
export function unwrapOrElse<E, B>(
  f: (error: E) => B,
): <R extends Result<unknown, E>>(result: R) => OkOf<R> | B
export function unwrapOrElse(f: (error: unknown) => unknown): Fold {
  checkFunction("Result.unwrapOrElse", "f", f)
  return (result) => (succeeded("Result.unwrapOrElse", result) ? result.value : f(result.error))
}
