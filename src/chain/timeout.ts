import { TimeoutError } from "../errors/builtin.js"
import { checkDelay } from "../internal/check.js"
import { startTimer } from "../internal/timer.js"
import type { Chain, ErrOf, OkOf } from "./chain.js"
import { halt, type Halt, reported } from "./runtime/exit.js"
import { type Fiber, inScope, type Routine } from "./runtime/fiber.js"
import { recordEnd, snapshotOf } from "./runtime/irreversible.js"
import { enclosing } from "./runtime/node.js"
import { Scope } from "./runtime/scope.js"

function* timed(fiber: Fiber, chain: unknown, ms: number): Routine {
  const before = snapshotOf(fiber)
  const scope = new Scope(fiber.scope, true)
  let expiry: Halt | undefined
  const cancel = (fiber.run.startTimer ?? startTimer)(
    ms,
    () => {
      expiry = halt("aborted", new TimeoutError({ ms, message: `Timed out after ${ms} ms` }))
      scope.abort(expiry)
    },
    fiber,
  )
  const exit = yield* inScope(fiber, scope, chain)
  cancel()
  if (exit !== expiry) return exit
  // Not enumerable, like the `cause` of any error.
  if (exit.after) {
    Object.defineProperty(exit.error, "cause", {
      value: exit.after.cause,
      writable: true,
      configurable: true,
    })
  }
  void recordEnd(fiber, before, exit)
  return reported(exit)
}

/**
 * Aborts a chain that runs too long, and fails with a `TimeoutError`.
 *
 * It still waits for cleanup, for a step with an `undo` and for a commit, so it may settle later than `ms`.
 * Before `retry` it limits each attempt, and after it, all of them together; its `cause` is then the error
 * of the last attempt that failed.
 *
 * ```ts
 * const result = await pipe(Chain.sleep(1000), Chain.timeout(1), Chain.run)
 * !result.ok && result.error.message // => "Timed out after 1 ms"
 * ```
 */
export function timeout(
  ms: number,
): <C extends Chain<unknown, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C> | TimeoutError> {
  checkDelay("Chain.timeout", "ms", ms)
  return enclosing("Chain.timeout", (fiber, chain) => timed(fiber, chain, ms))
}
