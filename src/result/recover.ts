import type {
  CatchCheck,
  CatchEachCheck,
  KindOf,
  OfKind,
  Uncaught,
  UncaughtByAny,
} from "../errors/kind.js"
import { checkFunction } from "../internal/check.js"
import type { Inferred, Literal, NothingDropped, ReturnOkNow } from "../internal/guards.js"
import { kindTest } from "../internal/kind.js"
import { checked, Err, type ErrOf, type OkOf, type Result, succeeded } from "./result.js"
import type { Operator } from "./transform.js"

/**
 * Transforms the error of a failure.
 *
 * ```ts
 * pipe(Err(404), Result.mapErr((status) => ({ kind: "Http", status }))) // => Err({ kind: "Http", status: 404 })
 * ```
 */
export function mapErr<R extends Result<unknown, unknown> = never, const F extends Literal = never>(
  this: Inferred<R>,
  f: (error: ErrOf<R>) => F,
): (result: R) => Result<OkOf<R>, F>
export function mapErr<E, const F extends Literal>(
  f: (error: E) => F,
): <R extends Result<unknown, E>>(result: R) => Result<OkOf<R>, F>
export function mapErr(f: (error: unknown) => unknown): Operator {
  checkFunction("Result.mapErr", "f", f)
  return (result) => (succeeded("Result.mapErr", result) ? result : Err(f(result.error)))
}

/**
 * Recovers from any failure with a step that can itself fail.
 *
 * ```ts
 * pipe(Err("cache miss"), Result.orElse(() => Ok("from the database"))) // => Ok("from the database")
 * ```
 */
export function orElse<
  R extends Result<unknown, unknown> = never,
  S extends Result<unknown, unknown> | ReturnOkNow = never,
>(this: Inferred<R>, f: (error: ErrOf<R>) => S): (result: R) => Result<OkOf<R> | OkOf<S>, ErrOf<S>>
export function orElse<E, S extends Result<unknown, unknown> | ReturnOkNow>(
  f: (error: E) => S,
): <R extends Result<unknown, E>>(result: R) => Result<OkOf<R> | OkOf<S>, ErrOf<S>>
export function orElse(f: (error: unknown) => Result<unknown, unknown>): Operator {
  checkFunction("Result.orElse", "f", f)
  return (result) =>
    succeeded("Result.orElse", result)
      ? result
      : checked("Result.orElse", "f's result", f(result.error))
}

/**
 * Recovers from one kind of error, or from any in an array, and removes them from the type.
 *
 * ```ts
 * const find = (id: number) => (id > 0 ? Err({ kind: "NotFound" }) : Err({ kind: "BadId" }))
 * pipe(find(7), Result.catchKind("NotFound", () => Ok("guest"))) // => Ok("guest")
 * pipe(find(0), Result.catchKind(["NotFound", "BadId"], ({ kind }) => Ok(kind))) // => Ok("BadId")
 * ```
 */
export function catchKind<
  R extends Result<unknown, unknown> = never,
  Kind extends KindOf<ErrOf<R>> = never,
  S extends Result<unknown, unknown> | ReturnOkNow = never,
>(
  this: Inferred<R>,
  kind: Kind,
  f: (error: OfKind<ErrOf<R>, Kind>) => S,
): (result: R) => Result<OkOf<R> | OkOf<S>, Uncaught<ErrOf<R>, Kind> | ErrOf<S>>
export function catchKind<
  R extends Result<unknown, unknown> = never,
  const Kinds extends readonly KindOf<ErrOf<R>>[] = never,
  S extends Result<unknown, unknown> | ReturnOkNow = never,
>(
  this: Inferred<R>,
  kinds: Kinds,
  f: (error: OfKind<ErrOf<R>, Kinds[number]>) => S,
): (result: R) => Result<OkOf<R> | OkOf<S>, UncaughtByAny<ErrOf<R>, Kinds> | ErrOf<S>>
export function catchKind<
  const Kinds extends readonly string[],
  S extends Result<unknown, unknown> | ReturnOkNow,
  E = { readonly kind: Kinds[number] },
>(
  kinds: Kinds,
  f: (error: E) => S,
): <R extends Result<unknown, unknown>, Found = never>(
  result: R & CatchEachCheck<ErrOf<R>, Kinds[number], E, Found, Err<{ kind: Found }>>,
) => Result<OkOf<R> | OkOf<S>, UncaughtByAny<ErrOf<R>, Kinds> | ErrOf<S>>
// The compiler reports only the last signature, so it too takes an array, and then blames `f`.
export function catchKind<
  Kind extends string,
  S extends Result<unknown, unknown> | ReturnOkNow,
  E = { readonly kind: Kind },
>(
  kind: Kind | readonly Kind[],
  f: (error: E) => S,
): <R extends Result<unknown, unknown>, Found = never>(
  result: R & CatchCheck<ErrOf<R>, Kind, E, Found, Err<{ kind: Found }>>,
) => Result<OkOf<R> | OkOf<S>, Uncaught<ErrOf<R>, Kind> | ErrOf<S>>
export function catchKind(
  kind: string | readonly string[],
  f: (error: never) => Result<unknown, unknown>,
): Operator {
  const isCaught = kindTest("Result.catchKind", kind)
  checkFunction("Result.catchKind", "f", f)
  return (result) =>
    succeeded("Result.catchKind", result) || !isCaught(result.error)
      ? result
      : checked("Result.catchKind", "f's result", f(result.error as never))
}

/**
 * Calls a function with the error of a failure, and keeps the Result as it is.
 *
 * A callback that returns a promise, a Result or a Chain doesn't compile, as that would be dropped.
 *
 * ```ts
 * const log: string[] = []
 * pipe(Err("empty"), Result.tapErr((error) => log.push(error))) // => Err("empty")
 * log // => ["empty"]
 * ```
 */
export function tapErr<
  R extends Result<unknown, unknown> = never,
  Out = unknown,
  P = never,
  C = never,
  K = never,
>(
  this: Inferred<R>,
  f: NothingDropped<Out, P, C, K> & ((error: ErrOf<R>) => Out),
): (result: R) => Result<OkOf<R>, ErrOf<R>>
export function tapErr<E, Out, P = never, C = never, K = never>(
  f: NothingDropped<Out, P, C, K> & ((error: E) => Out),
): <R extends Result<unknown, E>>(result: R) => Result<OkOf<R>, ErrOf<R>>
export function tapErr(f: (error: unknown) => unknown): Operator {
  checkFunction("Result.tapErr", "f", f)
  return (result) => {
    if (!succeeded("Result.tapErr", result)) f(result.error)
    return result
  }
}
