import { checkFunction } from "../internal/check.js"
import type { ReturnOk } from "../internal/guards.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { Abandoned } from "./runtime/abandoned.js"
import { asStep, breakWith, cleanUp } from "./runtime/cleanup.js"
import { isOk } from "./runtime/exit.js"
import type { Fiber, Routine } from "./runtime/fiber.js"
import { snapshotOf } from "./runtime/irreversible.js"
import { call, type Callback, routine, waitFor } from "./runtime/node.js"
import { afterShield, shielded } from "./runtime/shield.js"
import { markOf, unwind } from "./runtime/undo.js"

const NAME = "Chain.using"

function* holding(
  fiber: Fiber,
  acquire: (context: Context) => unknown,
  use: Callback,
  release: Callback,
): Routine {
  const before = snapshotOf(fiber)
  const acquired = yield* shielded(
    fiber,
    call(NAME, (_, context) => acquire(context)),
  )
  if (!isOk(acquired)) return afterShield(fiber, before, acquired)

  const mark = markOf(fiber)
  const outer = fiber.scope
  const abandoned = new Abandoned()
  fiber.scope = abandoned.scopeIn(outer)
  let exit = yield call(NAME, use, acquired.value)
  if (abandoned.ended) void (yield waitFor(abandoned.ended))
  // An undo from inside may need the resource.
  if (!isOk(exit)) exit = yield* unwind(fiber, mark, exit)
  if (abandoned.ended) void (yield waitFor(abandoned.ended))
  fiber.scope.close()
  fiber.scope = outer

  const releasing: Callback = (resource, context) => asStep(release(resource, context))
  const failures = yield* cleanUp(fiber, "release", call("release", releasing, acquired.value))
  return failures.length > 0 ? breakWith(exit, failures) : exit
}

/**
 * Makes a Chain that acquires a resource, uses it, and releases it exactly once, whatever happens.
 *
 * The release waits for any step still running in `use`. If it fails, the run rejects with a `RollbackError`.
 *
 * ```ts
 * const log: string[] = []
 * const work = Chain.using(
 *   () => Ok("connection"),
 *   (connection) => Err(`${connection} was reset`),
 *   (connection) => log.push(`closed ${connection}`),
 * )
 * await Chain.run(work) // => Err("connection was reset")
 * log // => ["closed connection"]
 * ```
 */
export function using<Acquired extends Step | ReturnOk, Used extends Step | ReturnOk>(
  acquire: (context: Context) => Acquired,
  use: (resource: OkOf<Acquired>, context: Context) => Used,
  release: (resource: OkOf<Acquired>, context: Context) => unknown,
): Chain<OkOf<Used>, ErrOf<Acquired> | ErrOf<Used>> {
  checkFunction(NAME, "acquire", acquire)
  checkFunction(NAME, "use", use)
  checkFunction(NAME, "release", release)
  return routine(NAME, (fiber) => holding(fiber, acquire, use as Callback, release as Callback))
}
