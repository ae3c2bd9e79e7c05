import { MustError } from "../errors/builtin.js"
import { summaryOf } from "../errors/summary.js"
import { isError, type Thrown, toError } from "../errors/thrown.js"
import { checkFunction, refuse } from "../internal/check.js"
import { checkNotForeign } from "../internal/foreign.js"
import type { Literal, NoChain, NoPromise } from "../internal/guards.js"
import { show } from "../internal/show.js"
import { isThenable, noop } from "../internal/thenable.js"
import { isOption, type Option, type SomeOf } from "../option/option.js"
import { checked, Err, type ErrOf, isResult, Ok, type OkOf, type Result } from "./result.js"

type OnThrow = (thrown: unknown) => unknown
type Synchronous<Found> = NoPromise<Found, "this function returns a promise: use TryAsync">
type NotAChain<Found> = NoChain<Found, "nothing would run this Chain: use Chain.run">

/**
 * Takes the value out of a Result or an Option, or throws.
 *
 * With no message, an error that is an `Error` is thrown as it is. Anything else becomes the `cause`
 * of a `MustError`.
 *
 * ```ts
 * Must(Ok(1)) // => 1
 * Must(None, "PORT is not set") // throws MustError
 * ```
 */
export function Must<R extends Result<unknown, unknown> | Option<unknown>>(
  resultOrOption: R,
  message?: string,
): OkOf<R> | SomeOf<R>
export function Must(input: unknown, message?: string): unknown {
  const prefix = message === undefined ? "" : `${message}: `
  if (isResult(input)) {
    if (input.ok) return input.value
    const { error } = input
    if (!prefix && isError(error)) throw error
    throw new MustError({
      message: (prefix || "Must got an Err: ") + summaryOf(error),
      cause: error,
    })
  }
  checkNotForeign("Must", "its input", input)
  if (!isOption(input)) refuse("Must", "its input", "a Result or an Option", input)
  if (input.some) return input.value
  throw new MustError({ message: message ?? "Must got None" })
}

/**
 * Takes the error out of a Result, or throws a `MustError` that shows the value.
 *
 * It is meant for tests, as the message holds the value. The value is also the `cause`.
 *
 * ```ts
 * MustErr(Err("empty")) // => "empty"
 * MustErr(Ok({ id: 7 }), "a duplicate was saved") // throws MustError
 * ```
 */
export function MustErr<R extends Result<unknown, unknown>>(result: R, message?: string): ErrOf<R>
export function MustErr(result: Result<unknown, unknown>, message?: string): unknown {
  void checked("MustErr", "its input", result)
  if (!result.ok) return result.error
  const { value } = result
  throw new MustError({
    message: `${message ?? "MustErr got an Ok"}: ${show(value)}`,
    cause: value,
  })
}

function checkArguments(name: string, fn: unknown, onThrow: unknown): void {
  checkFunction(name, "fn", fn)
  checkFunction(name, "onThrow", onThrow)
}

function catching(name: string, fn: () => unknown, onThrow: OnThrow): Result<unknown, unknown> {
  let value
  try {
    value = fn()
  } catch (thrown) {
    return Err(onThrow(thrown))
  }
  if (!isThenable(value)) return Ok(value)
  // The TypeError is the report. A lazy thenable is left alone, as `then` would start it.
  if (value instanceof Promise) value.catch(noop)
  throw new TypeError(`${name}: fn returned a promise, whose failure it can't catch; use TryAsync`)
}

/**
 * Calls a function, and turns a throw into an `Err`.
 *
 * It is synchronous, and refuses a promise: use `TryAsync`. `onThrow` maps the raw thrown value to
 * your own error; without it, a thrown value that is not an `Error` becomes the `cause` of one.
 *
 * ```ts
 * Try(() => new URL("not a url"), () => "bad url") // => Err("bad url")
 * ```
 */
export function Try<T, P = never>(fn: (() => T) & Synchronous<P>): Result<T, Thrown>
export function Try<T, const E extends Literal, P = never>(
  fn: (() => T) & Synchronous<P>,
  onThrow: (thrown: unknown) => E,
): Result<T, E>
export function Try(fn: () => unknown, onThrow: OnThrow = toError): Result<unknown, unknown> {
  checkArguments("Try", fn, onThrow)
  return catching("Try", fn, onThrow)
}

/**
 * Calls a function and waits for it, and turns a throw or a rejection into an `Err`.
 *
 * It always returns a promise, even when `fn` throws at once.
 *
 * ```ts
 * await TryAsync(() => Promise.reject(new Error("down")), () => "offline") // => Err("offline")
 * ```
 */
export function TryAsync<T, C = never>(
  fn: (() => T) & NotAChain<C>,
): Promise<Result<Awaited<T>, Thrown>>
export function TryAsync<T, const E extends Literal, C = never>(
  fn: (() => T) & NotAChain<C>,
  onThrow: (thrown: unknown) => E,
): Promise<Result<Awaited<T>, E>>
export async function TryAsync(
  fn: () => unknown,
  onThrow: OnThrow = toError,
): Promise<Result<unknown, unknown>> {
  checkArguments("TryAsync", fn, onThrow)
  try {
    return Ok(await fn())
  } catch (thrown) {
    return Err(onThrow(thrown))
  }
}

/**
 * Wraps a function that may throw into one that returns a Result.
 *
 * Like `Try`, it is synchronous and refuses a promise: use `fromAsyncThrowable`. Of an overloaded function
 * it keeps only the last signature, so wrap the call you mean in an arrow function.
 *
 * ```ts
 * const decode = Result.fromThrowable(decodeURIComponent, () => "malformed")
 * decode("%") // => Err("malformed")
 * ```
 */
export function fromThrowable<Args extends unknown[], T, P = never>(
  fn: ((...args: Args) => T) & Synchronous<P>,
): (...args: Args) => Result<T, Thrown>
export function fromThrowable<Args extends unknown[], T, const E extends Literal, P = never>(
  fn: ((...args: Args) => T) & Synchronous<P>,
  onThrow: (thrown: unknown) => E,
): (...args: Args) => Result<T, E>
export function fromThrowable(
  fn: (...args: unknown[]) => unknown,
  onThrow: OnThrow = toError,
): (...args: unknown[]) => Result<unknown, unknown> {
  checkArguments("Result.fromThrowable", fn, onThrow)
  return function (this: unknown, ...args) {
    return catching("Result.fromThrowable", () => fn.apply(this, args), onThrow)
  }
}

/**
 * Wraps a function that may throw or reject into one that gives a promise of a Result.
 *
 * Like `TryAsync`, it gives a promise even when `fn` throws at once. Like `fromThrowable`, it keeps only
 * the last signature of an overloaded function.
 *
 * ```ts
 * const load = Result.fromAsyncThrowable((id: number) => Promise.reject(new Error(`no ${id}`)), () => "offline")
 * await load(7) // => Err("offline")
 * ```
 */
export function fromAsyncThrowable<Args extends unknown[], T, C = never>(
  fn: ((...args: Args) => T) & NotAChain<C>,
): (...args: Args) => Promise<Result<Awaited<T>, Thrown>>
export function fromAsyncThrowable<Args extends unknown[], T, const E extends Literal, C = never>(
  fn: ((...args: Args) => T) & NotAChain<C>,
  onThrow: (thrown: unknown) => E,
): (...args: Args) => Promise<Result<Awaited<T>, E>>
export function fromAsyncThrowable(
  fn: (...args: unknown[]) => unknown,
  onThrow: OnThrow = toError,
): (...args: unknown[]) => Promise<Result<unknown, unknown>> {
  checkArguments("Result.fromAsyncThrowable", fn, onThrow)
  return function (this: unknown, ...args) {
    return TryAsync(() => fn.apply(this, args), onThrow)
  }
}
