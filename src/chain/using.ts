import { checkFunction } from "../internal/check.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { breakWith, cleanUp } from "./runtime/cleanup.js"
import { unwind } from "./runtime/fiber.js"
import { call, type Callback, routine } from "./runtime/node.js"
import { afterShield, holdingScope, shielded, waitFor } from "./runtime/shield.js"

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
export function using<Acquired extends Step, Used extends Step>(
  acquire: (context: Context) => Acquired,
  use: (resource: OkOf<Acquired>, context: Context) => Used,
  release: (resource: OkOf<Acquired>, context: Context) => unknown,
): Chain<OkOf<Used>, ErrOf<Acquired> | ErrOf<Used>> {
  const name = "Chain.using"
  checkFunction(name, "acquire", acquire)
  checkFunction(name, "use", use)
  checkFunction(name, "release", release)
  return routine(name, function* (fiber) {
    const acquired = yield* shielded(
      fiber,
      call(name, (_, context) => acquire(context)),
    )
    if (!acquired.ok) return afterShield(fiber, acquired)

    const mark = fiber.undos.length
    const outer = fiber.scope
    const [scope, idle] = holdingScope(outer)
    fiber.scope = scope
    let exit = yield call(name, use as Callback, acquired.value)
    yield* waitFor(fiber, idle())
    if (!exit.ok && fiber.undos.length > mark) {
      // An undo from inside may need the resource.
      exit = yield* unwind(fiber, mark, exit)
      yield* waitFor(fiber, idle())
    }
    fiber.scope = outer
    scope.close()

    const failures = yield* cleanUp(fiber, "release", release as Callback, acquired.value)
    return failures.length > 0 ? breakWith(exit, failures) : exit
  })
}
