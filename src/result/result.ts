import { refuse } from "../internal/check.js"
import { checkNotForeign } from "../internal/foreign.js"
import type { Only } from "../internal/narrowing.js"

/** A Result that succeeded. */
export interface Ok<T> {
  readonly ok: true
  readonly value: T
}

/** A Result that failed. */
export interface Err<E> {
  readonly ok: false
  readonly error: E
}

/** A success or an expected failure. It is plain data: narrow it with `if (result.ok)`. */
export type Result<T, E> = Ok<T> | Err<E>

/** The type of the value in a Result, or in a union of them. */
export type OkOf<R> = R extends Ok<infer T> ? T : never

/** The type of the error in a Result, or in a union of them. */
export type ErrOf<R> = R extends Err<infer E> ? E : never

// One signature, where overloads would lose the type in `pipe(1, Ok)` and `values.map(Ok)`.
// No arguments is `never[]`, as `[]` would add `undefined` to the value when `Ok` is passed bare.
/**
 * Makes a success.
 *
 * `Ok()` is a success with nothing to say.
 *
 * ```ts
 * Ok(1) // => { ok: true, value: 1 }
 * ```
 */
// @ts-expect-error The compiler can't match a conditional rest type with any implementation.
export function Ok<T = void>(
  ...args: [value: T, ...ignored: unknown[]] | (undefined extends T ? never[] : never)
): Ok<T>
export function Ok(value?: unknown): Ok<unknown> {
  return { ok: true, value }
}

/**
 * Makes a failure.
 *
 * The error can be any value, and literals keep their exact type.
 *
 * ```ts
 * Err({ kind: "NotFound" }) // => { ok: false, error: { kind: "NotFound" } }
 * ```
 */
export function Err<const E>(error: E): Err<E> {
  return { ok: false, error }
}

/**
 * Tells whether any value has the shape of a Result.
 *
 * `{ ok: true }` counts, as that is `Ok()` after JSON. A fetch `Response` doesn't.
 *
 * ```ts
 * Result.isResult(JSON.parse('{ "ok": false, "error": "empty" }')) // => true
 * ```
 */
export function isResult(value: unknown): value is Result<unknown, unknown> {
  const result = value as { ok?: unknown }
  return (
    typeof result?.ok === "boolean" &&
    ((result.ok ? "value" in result : "error" in result) || Object.keys(result).length === 1)
  )
}

/**
 * Tells whether a Result succeeded, and narrows it.
 *
 * ```ts
 * [Ok(1), Err("empty")].filter(Result.isOk) // => [Ok(1)]
 * ```
 */
export function isOk<R extends Result<unknown, unknown>>(
  result: R,
): result is Only<R, { ok: true }, Ok<R>> {
  return succeeded("Result.isOk", result)
}

/**
 * Tells whether a Result failed, and narrows it.
 *
 * ```ts
 * [Ok(1), Err("empty")].filter(Result.isErr) // => [Err("empty")]
 * ```
 */
export function isErr<R extends Result<unknown, unknown>>(
  result: R,
): result is Only<R, { ok: false }, Err<R>> {
  return !succeeded("Result.isErr", result)
}

/** Gives the Result back, or throws a `TypeError` if it is something else. */
export function checked<R>(fn: string, argument: string, result: R): R {
  if (isResult(result)) return result
  checkNotForeign(fn, argument, result)
  return refuse(fn, argument, "a Result", result)
}

/**
 * `checked` for `map`, `flatMap` and `match`, kept small so that the engine inlines a whole flow, and so
 * that the smallest bundle needs no `isResult`. It looks closer only at a success with no value.
 */
export function tagged<R extends Result<unknown, unknown>>(
  fn: string,
  argument: string,
  result: R,
): R {
  return result?.ok === false || (result?.ok === true && ("value" in result || hasOnlyOk(result)))
    ? result
    : refuse(fn, argument, "a Result", result)
}

/** Tells `Ok()` after JSON from another API's reply, such as `{ "ok": true, "id": 7 }`. */
function hasOnlyOk(result: object): boolean {
  return Object.keys(result).length === 1
}

/** Reads `ok` from an operator's input, so that a promise is refused, not passed on as a failure. */
export const succeeded = (fn: string, result: Result<unknown, unknown>): result is Ok<unknown> =>
  result?.ok === false && result.error !== undefined
    ? false
    : (result?.ok === true && result.value !== undefined) || checked(fn, "its input", result).ok
