import { type Thrown, toError } from "../errors/thrown.js"
import { checkDelay, checkFunction } from "../internal/check.js"
import type { Literal, NoChain, ReturnOk } from "../internal/guards.js"
import { isThenable } from "../internal/thenable.js"
import { startTimer } from "../internal/timer.js"
import { Err, Ok } from "../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import type { Routine } from "./runtime/fiber.js"
import { ATTEMPT, call, type Callback, done, node, routine } from "./runtime/node.js"
import { refuseChain } from "./runtime/returned.js"
import type { Scope } from "./runtime/scope.js"

/**
 * Makes a Chain that gives a value.
 *
 * The value is kept as it is, even a Result; `lift` makes a Chain of a step.
 *
 * ```ts
 * await Chain.run(Chain.wrap(1)) // => Ok(1)
 * ```
 */
export function wrap<T>(value: T): Chain<T, never> {
  return done("Chain.wrap", Ok(value))
}

/**
 * Makes a Chain that fails.
 *
 * ```ts
 * await Chain.run(Chain.fail("closed")) // => Err("closed")
 * ```
 */
export function fail<const E>(error: E): Chain<never, E> {
  return done("Chain.fail", Err(error))
}

/**
 * Makes a Chain of a step: a function that returns a Result, a promise of one, or a Chain.
 *
 * The function is called afresh on each run. A throw in it is a bug; `attempt` is for code that throws.
 *
 * ```ts
 * await Chain.run(Chain.lift(async () => Ok("loaded"))) // => Ok("loaded")
 * ```
 */
export function lift<S extends Step | ReturnOk>(
  f: (context: Context) => S,
): Chain<OkOf<S>, ErrOf<S>> {
  checkFunction("Chain.lift", "f", f)
  return call("Chain.lift", (_, context) => f(context))
}

type NotAChain<Found> = NoChain<Found, "attempt would never run this Chain: use Chain.lift">

/**
 * Makes a Chain of code that returns a value or a promise, and turns its throw or rejection into an error.
 *
 * `onThrow` maps the raw thrown value to your own error; without it, the error is an `Error`. A returned
 * `Err` is a value like any other, so give a function that returns Results to `Chain.lift` or `Chain.bind` instead.
 *
 * ```ts
 * const load = Chain.attempt(() => Promise.reject(new Error("refused")), () => "offline")
 * await Chain.run(load) // => Err("offline")
 * ```
 */
export function attempt<T, C = never>(
  f: ((context: Context) => T) & NotAChain<C>,
): Chain<Awaited<T>, Thrown>
export function attempt<T, const E extends Literal, C = never>(
  f: ((context: Context) => T) & NotAChain<C>,
  onThrow: (thrown: unknown) => E,
): Chain<Awaited<T>, E>
export function attempt(
  f: (context: Context) => unknown,
  onThrow: (thrown: unknown) => unknown = toError,
): Chain<unknown, unknown> {
  const name = "Chain.attempt"
  checkFunction(name, "f", f)
  checkFunction(name, "onThrow", onThrow)
  const succeed = (value: unknown): unknown => Ok(refuseChain(name, value))
  const calling: Callback = (callback, context) => {
    // After an abort the outcome is not used, and `onThrow` would only see the abort.
    const recover = (thrown: unknown): unknown => (context as Scope).aborted ?? Err(onThrow(thrown))
    let value
    try {
      value = (callback as typeof f)(context)
    } catch (thrown) {
      return recover(thrown)
    }
    return isThenable(value) ? Promise.resolve(value).then(succeed, recover) : succeed(value)
  }
  return node("bind", name, calling, node("done", name, ATTEMPT, Ok(f)))
}

function* sleeping(ms: number): Routine {
  let wake!: () => void
  const cancel = startTimer(ms, () => wake())
  const exit = yield new Promise((resolve) => (wake = () => resolve(Ok())))
  cancel()
  // An enclosing `using` waits for whatever was abandoned.
  wake()
  return exit
}

/**
 * Makes a Chain that waits.
 *
 * An abort or a timeout ends the wait and clears its timer.
 *
 * ```ts
 * await pipe(Chain.sleep(1), Chain.map(() => "awake"), Chain.run) // => Ok("awake")
 * ```
 */
export function sleep(ms: number): Chain<void, never> {
  checkDelay("Chain.sleep", "ms", ms)
  return routine("Chain.sleep", () => sleeping(ms), { type: "sleep", ms })
}
