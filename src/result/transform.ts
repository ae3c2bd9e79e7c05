import { type Assigned, checkAssignable } from "../internal/assigned.js"
import { checkFunction, refuse } from "../internal/check.js"
import type { Inferred, Literal, NothingDropped, ReturnOkNow } from "../internal/guards.js"
import type { Guarded } from "../internal/narrowing.js"
import { verdictOf } from "../internal/thenable.js"
import {
  checked,
  Err,
  type ErrOf,
  Ok,
  type OkOf,
  type Result,
  succeeded,
  tagged,
} from "./result.js"

// Each operator has two signatures. The first infers from the pipe it is in, and takes the whole
// input type because `Err<A> | Err<B>` gives no single `E`. The second serves a `const`.

export type Operator = (result: Result<unknown, unknown>) => Result<unknown, unknown>

/**
 * Transforms the value of a success.
 *
 * A throw in `f` is a bug and propagates; wrap code that may throw in `Try`.
 *
 * ```ts
 * pipe(Ok(2), Result.map((n) => n * 10)) // => Ok(20)
 * ```
 */
export function map<R extends Result<unknown, unknown> = never, B = unknown>(
  this: Inferred<R>,
  f: (value: OkOf<R>) => B,
): (result: R) => Result<B, ErrOf<R>>
export function map<A, B>(
  f: (value: A) => B,
): <R extends Result<A, unknown>>(result: R) => Result<B, ErrOf<R>>
export function map(f: (value: unknown) => unknown): Operator {
  checkFunction("Result.map", "f", f)
  // The engine inlines only so much of a flow, so this has no call of `succeeded` or `Ok`.
  return (result) => {
    const ok = result?.ok
    if (ok === false) return result
    if (!(ok === true && "value" in result)) void tagged("Result.map", "its input", result)
    return { ok: true, value: f(result.value) }
  }
}

/**
 * Continues with a step that can fail, and adds its errors to the type.
 *
 * The step is synchronous; use `Chain.bind` for one that returns a promise.
 *
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? Ok(n / 2) : Err("odd"))
 * pipe(Ok(6), Result.flatMap(half), Result.flatMap(half)) // => Err("odd")
 * ```
 */
export function flatMap<
  R extends Result<unknown, unknown> = never,
  S extends
    Result<unknown, unknown> | "use Result.map for a plain value, and Chain.bind for a promise" =
    never,
>(this: Inferred<R>, f: (value: OkOf<R>) => S): (result: R) => Result<OkOf<S>, ErrOf<R> | ErrOf<S>>
export function flatMap<
  A,
  S extends
    Result<unknown, unknown> | "use Result.map for a plain value, and Chain.bind for a promise",
>(
  f: (value: A) => S,
): <R extends Result<A, unknown>>(result: R) => Result<OkOf<S>, ErrOf<R> | ErrOf<S>>
export function flatMap(f: (value: unknown) => Result<unknown, unknown>): Operator {
  checkFunction("Result.flatMap", "f", f)
  return (result) => {
    const ok = result?.ok
    if (ok === false) return result
    if (!(ok === true && "value" in result)) void tagged("Result.flatMap", "its input", result)
    return tagged("Result.flatMap", "f's result", f(result.value))
  }
}

/**
 * Runs a step that can fail, and adds its value under `key` to a copy of the record in hand.
 *
 * A key that is already there is replaced.
 *
 * ```ts
 * pipe(
 *   Ok({ sku: "tea" }),
 *   Result.assign("price", ({ sku }) => (sku === "tea" ? Ok(3) : Err("unknown sku"))),
 *   Result.assign("label", ({ sku, price }) => Ok(`${sku}: ${price}`)),
 * ) // => Ok({ sku: "tea", price: 3, label: "tea: 3" })
 * ```
 */
export function assign<
  R extends Result<object, unknown> = never,
  Key extends string = never,
  S extends Result<unknown, unknown> | ReturnOkNow = never,
>(
  this: Inferred<R>,
  key: Key,
  f: (record: OkOf<R>) => S,
): (result: R) => Result<Assigned<OkOf<R>, Key, OkOf<S>>, ErrOf<R> | ErrOf<S>>
export function assign<
  A extends object,
  Key extends string,
  S extends Result<unknown, unknown> | ReturnOkNow,
>(
  key: Key,
  f: (record: A) => S,
): <R extends Result<A, unknown>>(
  result: R,
) => Result<Assigned<OkOf<R>, Key, OkOf<S>>, ErrOf<R> | ErrOf<S>>
export function assign(key: string, f: (record: object) => Result<unknown, unknown>): Operator {
  const name = "Result.assign"
  if (typeof key !== "string") refuse(name, "key", "a string", key)
  checkFunction(name, "f", f)
  return (result) => {
    if (!succeeded(name, result)) return result
    const record = result.value
    checkAssignable(name, record)
    const added = checked(name, "f's result", f(record))
    return added.ok ? Ok({ ...record, [key]: added.value }) : added
  }
}

/**
 * Removes one level of nesting.
 *
 * ```ts
 * Result.flatten(Ok(Err("inner"))) // => Err("inner")
 * ```
 */
export function flatten<R extends Result<Result<unknown, unknown>, unknown>>(
  result: R,
): Result<OkOf<OkOf<R>>, ErrOf<R> | ErrOf<OkOf<R>>>
export function flatten(result: Result<unknown, unknown>): unknown {
  return succeeded("Result.flatten", result)
    ? checked("Result.flatten", "the value", result.value)
    : result
}

/**
 * Runs a step that can fail, and keeps the value from before it.
 *
 * ```ts
 * pipe(Ok("ada"), Result.check((name) => (name ? Ok() : Err("empty")))) // => Ok("ada")
 * ```
 */
export function check<
  R extends Result<unknown, unknown> = never,
  S extends Result<unknown, unknown> | ReturnOkNow = never,
>(this: Inferred<R>, f: (value: OkOf<R>) => S): (result: R) => Result<OkOf<R>, ErrOf<R> | ErrOf<S>>
export function check<A, S extends Result<unknown, unknown> | ReturnOkNow>(
  f: (value: A) => S,
): <R extends Result<A, unknown>>(result: R) => Result<OkOf<R>, ErrOf<R> | ErrOf<S>>
export function check(f: (value: unknown) => Result<unknown, unknown>): Operator {
  checkFunction("Result.check", "f", f)
  return (result) => {
    if (!succeeded("Result.check", result)) return result
    const verdict = checked("Result.check", "f's result", f(result.value))
    return verdict.ok ? result : verdict
  }
}

/**
 * Fails with `toError(value)` unless the value passes a test; a type guard narrows it.
 *
 * ```ts
 * pipe(Ok(-1), Result.ensure((n) => n >= 0, () => "negative")) // => Err("negative")
 * ```
 */
export function ensure<
  R extends Result<unknown, unknown> = never,
  B extends OkOf<R> = never,
  const E extends Literal = never,
>(
  this: Inferred<R>,
  predicate: (value: OkOf<R>) => value is B,
  toError: (value: OkOf<R>) => E,
): (result: R) => Result<B, ErrOf<R> | E>
export function ensure<
  R extends Result<unknown, unknown> = never,
  B = never,
  const E extends Literal = never,
>(
  this: Inferred<R>,
  predicate: (value: OkOf<R> | B) => value is B,
  toError: (value: OkOf<R>) => E,
): (result: R) => Result<Guarded<OkOf<R>, B>, ErrOf<R> | E>
export function ensure<R extends Result<unknown, unknown> = never, const E extends Literal = never>(
  this: Inferred<R>,
  predicate: (value: OkOf<R>) => boolean,
  toError: (value: OkOf<R>) => E,
): (result: R) => Result<OkOf<R>, ErrOf<R> | E>
export function ensure<A, B extends A, const E extends Literal>(
  predicate: (value: A) => value is B,
  toError: (value: A) => E,
): <R extends Result<A, unknown>>(result: R) => Result<Guarded<OkOf<R>, B>, ErrOf<R> | E>
export function ensure<A, const E extends Literal>(
  predicate: (value: A) => boolean,
  toError: (value: A) => E,
): <R extends Result<A, unknown>>(result: R) => Result<OkOf<R>, ErrOf<R> | E>
export function ensure(
  predicate: (value: unknown) => boolean,
  toError: (value: unknown) => unknown,
): Operator {
  checkFunction("Result.ensure", "predicate", predicate)
  checkFunction("Result.ensure", "toError", toError)
  return (result) =>
    succeeded("Result.ensure", result) &&
    !verdictOf("Result.ensure", "predicate", predicate(result.value))
      ? Err(toError(result.value))
      : result
}

/**
 * Calls a function with the value of a success, and keeps the Result as it is.
 *
 * A callback that returns a promise, a Result or a Chain doesn't compile, as that would be dropped.
 *
 * ```ts
 * const seen: number[] = []
 * pipe(Ok(1), Result.tap((n) => seen.push(n))) // => Ok(1)
 * seen // => [1]
 * ```
 */
export function tap<
  R extends Result<unknown, unknown> = never,
  Out = unknown,
  P = never,
  C = never,
  K = never,
>(
  this: Inferred<R>,
  f: NothingDropped<Out, P, C, K> & ((value: OkOf<R>) => Out),
): (result: R) => Result<OkOf<R>, ErrOf<R>>
export function tap<A, Out, P = never, C = never, K = never>(
  f: NothingDropped<Out, P, C, K> & ((value: A) => Out),
): <R extends Result<A, unknown>>(result: R) => Result<OkOf<R>, ErrOf<R>>
export function tap(f: (value: unknown) => unknown): Operator {
  checkFunction("Result.tap", "f", f)
  return (result) => {
    if (succeeded("Result.tap", result)) f(result.value)
    return result
  }
}
