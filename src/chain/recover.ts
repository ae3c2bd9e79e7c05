import type { ContextError } from "../errors/builtin.js"
import { contextNamed } from "../errors/cause.js"
import type {
  CatchCheck,
  CatchEachCheck,
  KindOf,
  OfKind,
  Uncaught,
  UncaughtByAny,
} from "../errors/kind.js"
import { checkFunction } from "../internal/check.js"
import type { Literal, ReturnOk } from "../internal/guards.js"
import { kindTest } from "../internal/kind.js"
import { Err } from "../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { effect, type NoStep } from "./compose.js"
import type { ErrorIn, Piped, ValueIn } from "./piped.js"
import { isErr } from "./runtime/exit.js"
import type { Fiber, Routine } from "./runtime/fiber.js"
import { recordHandled, snapshotOf } from "./runtime/irreversible.js"
import { call, type Callback, CONTROL, enclosing, node, type Operator } from "./runtime/node.js"
import { whenReady } from "./runtime/returned.js"
import { beforeHandler, markOf } from "./runtime/undo.js"

interface Handler {
  readonly name: string
  readonly step: Callback
  /** Which errors it recovers from. One that only renames or watches them has none. */
  readonly recovers: ((error: unknown) => boolean) | undefined
}

function* handle(fiber: Fiber, chain: unknown, { name, step, recovers }: Handler): Routine {
  const mark = markOf(fiber)
  const before = snapshotOf(fiber)
  const exit = yield chain
  if (!isErr(exit) || (recovers && !recovers(exit.error))) return exit
  const given = yield* beforeHandler(fiber, mark, exit)
  if (!isErr(given)) return given
  const afterChain = snapshotOf(fiber)
  const made = yield call(name, step, given.error)
  recordHandled(fiber, { before, afterChain, given, made, recovers: !!recovers })
  return made
}

/** An operator that answers an `Err` with a step made of the user's `f`, once the undos inside have run. */
function handling(
  name: string,
  f: unknown,
  step: Callback,
  recovers?: Handler["recovers"],
): Operator {
  checkFunction(name, "f", f)
  const handler = { name, step, recovers }
  return enclosing(name, (fiber, chain) => handle(fiber, chain, handler), CONTROL)
}

/**
 * Transforms the error, and waits if that gives a promise.
 *
 * Like every handler, it runs after the undos of the chain it wraps, and never for a throw or an abort.
 *
 * ```ts
 * await pipe(Chain.fail(503), Chain.mapErr((status) => ({ kind: "Http", status })), Chain.run)
 * // => Err({ kind: "Http", status: 503 })
 * ```
 */
export function mapErr<C extends Chain<unknown, unknown> = never, const F extends Literal = never>(
  this: Piped<C>,
  f: (error: ErrorIn<C>) => F,
): (chain: C) => Chain<ValueIn<C>, Awaited<F>>
export function mapErr<E, const F extends Literal = never>(
  f: (error: E) => F,
): <C extends Chain<unknown, E>>(chain: C) => Chain<OkOf<C>, Awaited<F>>
export function mapErr(f: (error: unknown) => unknown): Operator {
  return handling("Chain.mapErr", f, (error) => whenReady(f(error), Err))
}

/**
 * Calls a function with the error, waits if it gives a promise, and keeps the failure.
 *
 * A callback that returns a Result or a Chain doesn't compile, as that would be dropped: use `orElse`.
 *
 * ```ts
 * const log: string[] = []
 * await pipe(Chain.fail("down"), Chain.tapErr((error) => log.push(error)), Chain.run) // => Err("down")
 * log // => ["down"]
 * ```
 */
export function tapErr<
  C extends Chain<unknown, unknown> = never,
  Out = unknown,
  X = never,
  K = never,
>(
  this: Piped<C>,
  f: NoStep<Out, X, K> & ((error: ErrorIn<C>) => Out),
): (chain: C) => Chain<ValueIn<C>, ErrorIn<C>>
export function tapErr<E, Out, X = never, K = never>(
  f: NoStep<Out, X, K> & ((error: E) => Out),
): <C extends Chain<unknown, E>>(chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function tapErr(f: (error: unknown) => unknown): Operator {
  const observe = effect("Chain.tapErr", f)
  return handling("Chain.tapErr", f, (error) =>
    node("bind", "Chain.tapErr", () => Err(error), call("Chain.tapErr", observe, error)),
  )
}

/**
 * Recovers from any error with another step.
 *
 * It never sees a throw, an abort or failed cleanup.
 *
 * ```ts
 * await pipe(Chain.fail("cache miss"), Chain.orElse(async () => Ok("fresh")), Chain.run) // => Ok("fresh")
 * ```
 */
export function orElse<
  C extends Chain<unknown, unknown> = never,
  S extends Step | ReturnOk = never,
>(
  this: Piped<C>,
  f: (error: ErrorIn<C>, context: Context) => S,
): (chain: C) => Chain<ValueIn<C> | OkOf<S>, ErrOf<S>>
export function orElse<E, S extends Step | ReturnOk>(
  f: (error: E, context: Context) => S,
): <C extends Chain<unknown, E>>(chain: C) => Chain<OkOf<C> | OkOf<S>, ErrOf<S>>
export function orElse(f: Callback): Operator {
  return handling("Chain.orElse", f, f, () => true)
}

/**
 * Recovers from one kind of error, or from any in an array, and removes them from the type.
 *
 * ```ts
 * await pipe(
 *   Chain.sleep(1000),
 *   Chain.timeout(1),
 *   Chain.catchKind("TimeoutError", ({ ms }) => Ok(`gave up after ${ms} ms`)),
 *   Chain.run,
 * ) // => Ok("gave up after 1 ms")
 * ```
 */
export function catchKind<
  C extends Chain<unknown, unknown> = never,
  Kind extends KindOf<ErrorIn<C>> = never,
  S extends Step | ReturnOk = never,
>(
  this: Piped<C>,
  kind: Kind,
  f: (error: OfKind<ErrorIn<C>, Kind>, context: Context) => S,
): (chain: C) => Chain<ValueIn<C> | OkOf<S>, Uncaught<ErrorIn<C>, Kind> | ErrOf<S>>
export function catchKind<
  C extends Chain<unknown, unknown> = never,
  const Kinds extends readonly KindOf<ErrorIn<C>>[] = never,
  S extends Step | ReturnOk = never,
>(
  this: Piped<C>,
  kinds: Kinds,
  f: (error: OfKind<ErrorIn<C>, Kinds[number]>, context: Context) => S,
): (chain: C) => Chain<ValueIn<C> | OkOf<S>, UncaughtByAny<ErrorIn<C>, Kinds> | ErrOf<S>>
export function catchKind<
  const Kinds extends readonly string[],
  S extends Step | ReturnOk,
  E = { readonly kind: Kinds[number] },
>(
  kinds: Kinds,
  f: (error: E, context: Context) => S,
): <C extends Chain<unknown, unknown>, Found = never>(
  chain: C & CatchEachCheck<ErrOf<C>, Kinds[number], E, Found, Chain<unknown, { kind: Found }>>,
) => Chain<OkOf<C> | OkOf<S>, UncaughtByAny<ErrOf<C>, Kinds> | ErrOf<S>>
// The compiler reports only the last signature, so it too takes an array, and then blames `f`.
export function catchKind<
  Kind extends string,
  S extends Step | ReturnOk,
  E = { readonly kind: Kind },
>(
  kind: Kind | readonly Kind[],
  f: (error: E, context: Context) => S,
): <C extends Chain<unknown, unknown>, Found = never>(
  chain: C & CatchCheck<ErrOf<C>, Kind, E, Found, Chain<unknown, { kind: Found }>>,
) => Chain<OkOf<C> | OkOf<S>, Uncaught<ErrOf<C>, Kind> | ErrOf<S>>
export function catchKind(
  kind: string | readonly string[],
  f: (error: never, context: Context) => unknown,
): Operator {
  return handling("Chain.catchKind", f, f as Callback, kindTest("Chain.catchKind", kind))
}

/**
 * Wraps the error in a `ContextError` that says what was being done.
 *
 * That hides its kind, so put `retry` and handlers by kind before it, or give them `error.cause`.
 *
 * ```ts
 * const result = await pipe(Chain.fail("disk full"), Chain.context("saving order 7"), Chain.run)
 * !result.ok && result.error.message // => "saving order 7: disk full"
 * ```
 */
export function context(
  message: string,
): <C extends Chain<unknown, unknown>>(chain: C) => Chain<OkOf<C>, ContextError<ErrOf<C>>> {
  const wrap = contextNamed("Chain.context", message)
  return handling("Chain.context", wrap, (error) => Err(wrap(error)))
}
