import { checkFunction } from "../internal/check.js"
import type { Literal, NoChain, NoResult, ReturnOk } from "../internal/guards.js"
import type { Guarded } from "../internal/narrowing.js"
import { verdictOf } from "../internal/thenable.js"
import { Err, Ok } from "../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import type { ErrorIn, Piped, ValueIn } from "./piped.js"
import { type Callback, checkChain, node, type Operator } from "./runtime/node.js"
import { refuseChain, whenReady } from "./runtime/returned.js"

// As in Result, each operator has one signature that infers from its pipe, and one for a `const`.
// `bind` and `map` write out `Piped<C>`, which takes a fortieth off the compiler's work on a workflow.

/** An operator that continues with `step`, which is made of the user's `f`. */
export function continuing(
  op: "bind" | "check" | "map" | "test",
  name: string,
  f: unknown,
  step: Callback,
): Operator {
  checkFunction(name, "f", f)
  return (chain) => node(op, name, step, checkChain(name, chain))
}

/**
 * Continues with a step, and adds its errors to the type. `flatMap` and `bind` are the same function.
 *
 * The step returns a Result, a promise of one, or a Chain, and is skipped after a failure.
 *
 * ```ts
 * const load = async (id: number) => (id === 7 ? Ok("Ada") : Err("not found"))
 * await pipe(Chain.wrap(7), Chain.bind(load), Chain.run) // => Ok("Ada")
 * ```
 */
export function bind<
  C extends Chain<unknown, unknown> = never,
  S extends Step | "return Ok(value), or use Chain.map" = never,
>(
  this: symbol extends keyof C ? never : unknown,
  f: (value: ValueIn<C>, context: Context) => S,
): (chain: C) => Chain<OkOf<S>, ErrorIn<C> | ErrOf<S>>
export function bind<A, S extends Step | "return Ok(value), or use Chain.map">(
  f: (value: A, context: Context) => S,
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<S>, ErrOf<C> | ErrOf<S>>
export function bind(f: Callback): Operator {
  return continuing("bind", "Chain.bind", f, f)
}

/**
 * Transforms the value, and waits if that gives a promise.
 *
 * A throw or a rejection is a bug, and the run rejects with it. A returned `Err` or Chain is only a
 * value here: `bind` is for those.
 *
 * ```ts
 * await pipe(Chain.wrap(2), Chain.map(async (n) => n * 10), Chain.run) // => Ok(20)
 * ```
 */
export function map<C extends Chain<unknown, unknown> = never, B = unknown>(
  this: symbol extends keyof C ? never : unknown,
  f: (value: ValueIn<C>) => B,
): (chain: C) => Chain<Awaited<B>, ErrorIn<C>>
export function map<A, B>(
  f: (value: A) => B,
): <C extends Chain<A, unknown>>(chain: C) => Chain<Awaited<B>, ErrOf<C>>
export function map(f: (value: unknown) => unknown): Operator {
  return continuing("map", "Chain.map", f, f)
}

export type NoStep<Out, FoundChain, FoundOk> = NoChain<
  FoundChain,
  "tap would never run this Chain: use Chain.check"
> &
  NoResult<FoundOk, Out, "tap would drop this Result: use Chain.check">

/** The step that calls `f` for its effect alone, and keeps the value. */
export const effect =
  (name: string, f: (value: unknown) => unknown): Callback =>
  (value) =>
    whenReady(f(value), (returned) => {
      refuseChain(name, returned)
      return Ok(value)
    })

/**
 * Calls a function with the value, waits if it gives a promise, and keeps the value.
 *
 * A callback that returns a Result or a Chain doesn't compile, as that would be dropped: use `check`.
 *
 * ```ts
 * const seen: number[] = []
 * await pipe(Chain.wrap(1), Chain.tap((n) => seen.push(n)), Chain.run) // => Ok(1)
 * seen // => [1]
 * ```
 */
export function tap<C extends Chain<unknown, unknown> = never, Out = unknown, X = never, K = never>(
  this: Piped<C>,
  f: NoStep<Out, X, K> & ((value: ValueIn<C>) => Out),
): (chain: C) => Chain<ValueIn<C>, ErrorIn<C>>
export function tap<A, Out, X = never, K = never>(
  f: NoStep<Out, X, K> & ((value: A) => Out),
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function tap(f: (value: unknown) => unknown): Operator {
  return continuing("test", "Chain.tap", f, effect("Chain.tap", f))
}

/**
 * Runs a step that can fail, and keeps the value from before it.
 *
 * ```ts
 * const isFree = async (name: string) => (name === "root" ? Err("taken") : Ok())
 * await pipe(Chain.wrap("ada"), Chain.check(isFree), Chain.run) // => Ok("ada")
 * ```
 */
export function check<C extends Chain<unknown, unknown> = never, S extends Step | ReturnOk = never>(
  this: Piped<C>,
  f: (value: ValueIn<C>, context: Context) => S,
): (chain: C) => Chain<ValueIn<C>, ErrorIn<C> | ErrOf<S>>
export function check<A, S extends Step | ReturnOk>(
  f: (value: A, context: Context) => S,
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C> | ErrOf<S>>
export function check(f: Callback): Operator {
  return continuing("check", "Chain.check", f, f)
}

/**
 * Fails with `toError(value)` unless the value passes a test; a type guard narrows it.
 *
 * The test is synchronous; use `check` for one that waits.
 *
 * ```ts
 * await pipe(Chain.wrap(0), Chain.ensure((stock) => stock > 0, () => "sold out"), Chain.run) // => Err("sold out")
 * ```
 */
export function ensure<
  C extends Chain<unknown, unknown> = never,
  B extends ValueIn<C> = never,
  const E extends Literal = never,
>(
  this: Piped<C>,
  predicate: (value: ValueIn<C>) => value is B,
  toError: (value: ValueIn<C>) => E,
): (chain: C) => Chain<B, ErrorIn<C> | E>
export function ensure<
  C extends Chain<unknown, unknown> = never,
  B = never,
  const E extends Literal = never,
>(
  this: Piped<C>,
  predicate: (value: ValueIn<C> | B) => value is B,
  toError: (value: ValueIn<C>) => E,
): (chain: C) => Chain<Guarded<ValueIn<C>, B>, ErrorIn<C> | E>
export function ensure<C extends Chain<unknown, unknown> = never, const E extends Literal = never>(
  this: Piped<C>,
  predicate: (value: ValueIn<C>) => boolean,
  toError: (value: ValueIn<C>) => E,
): (chain: C) => Chain<ValueIn<C>, ErrorIn<C> | E>
export function ensure<A, B extends A, const E extends Literal>(
  predicate: (value: A) => value is B,
  toError: (value: A) => E,
): <C extends Chain<A, unknown>>(chain: C) => Chain<Guarded<OkOf<C>, B>, ErrOf<C> | E>
export function ensure<A, const E extends Literal>(
  predicate: (value: A) => boolean,
  toError: (value: A) => E,
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C> | E>
export function ensure(
  predicate: (value: unknown) => boolean,
  toError: (value: unknown) => unknown,
): Operator {
  checkFunction("Chain.ensure", "predicate", predicate)
  checkFunction("Chain.ensure", "toError", toError)
  return continuing("test", "Chain.ensure", predicate, (value) =>
    verdictOf("Chain.ensure", "predicate", predicate(value)) ? Ok(value) : Err(toError(value)),
  )
}

/**
 * Runs the Chain or Result that a Chain gives.
 *
 * ```ts
 * await pipe(Chain.wrap(Chain.wrap(1)), Chain.flatten, Chain.run) // => Ok(1)
 * ```
 */
export function flatten<C extends Chain<Step, unknown>>(
  chain: C,
): Chain<OkOf<OkOf<C>>, ErrOf<C> | ErrOf<OkOf<C>>> {
  return node("bind", "Chain.flatten", (step) => step, checkChain("Chain.flatten", chain))
}
