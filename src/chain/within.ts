import { checkFunction } from "../internal/check.js"
import type { Chain, ErrOf, OkOf } from "./chain.js"
import { breakWith, moreSevere } from "./runtime/cleanup.js"
import { drive } from "./runtime/drive.js"
import { type Exit, halt, type Halt } from "./runtime/exit.js"
import type { Fiber, Routine } from "./runtime/fiber.js"
import { CONTROL, enclosing, routine, waitFor } from "./runtime/node.js"
import { Scope } from "./runtime/scope.js"
import { markOf, type Undo, wrapUndos } from "./runtime/undo.js"

const NAME = "Chain.within"

/** Calls `storage.run` with the value. */
type Enter = (callback: () => Promise<unknown>) => unknown

/** How a step ended, and what the storage threw. With no `exit`, the step never started. */
type Outcome = { exit: Exit; fault: Halt | undefined } | { exit: undefined; fault: Halt }

/** A store follows `await`, so the step gets a loop of its own that starts in it. It never rejects. */
async function driveInStore(fiber: Fiber, step: unknown, enter: Enter): Promise<Outcome> {
  // An empty call stack, so that stores can nest to any depth.
  await Promise.resolve()
  let running: Promise<Exit> | undefined
  let fault: Halt | undefined
  try {
    await enter(async () => {
      if (!fault) await (running ??= drive(fiber, step, (exit) => exit))
    })
  } catch (thrown) {
    fault = halt("threw", thrown)
  }
  if (running) return { exit: await running, fault }
  fault ??= halt("threw", new TypeError(`${NAME}: storage.run must call its callback`))
  return { exit: undefined, fault }
}

async function runInStore(fiber: Fiber, chain: unknown, enter: Enter): Promise<Exit> {
  const { exit, fault } = await driveInStore(fiber, chain, enter)
  if (!exit) return fault
  return fault ? moreSevere(exit, fault) : exit
}

async function undoInStore(fiber: Fiber, failure: Exit, undo: Undo, enter: Enter): Promise<Exit> {
  // A shield, or the abort that caused the rollback would keep the loop from starting.
  const outer = fiber.scope
  fiber.scope = new Scope(outer, false)
  const undoing = routine(NAME, () => undo.run(fiber, failure), CONTROL)
  const { exit, fault } = await driveInStore(fiber, undoing, enter)
  fiber.scope = outer
  // Outside its store, an undo could act for the wrong user, so it counts as failed.
  if (!exit) return breakWith(failure, [{ step: undo.step.name, error: fault.error }])
  return fault ? moreSevere(exit, fault) : exit
}

function* awaiting(work: Promise<Exit>): Routine {
  return yield waitFor(work)
}

function* stored(fiber: Fiber, chain: unknown, enter: Enter): Routine {
  const mark = markOf(fiber)
  const exit = yield waitFor(runInStore(fiber, chain, enter))
  wrapUndos(fiber, mark, (undo) => (at, failure) => awaiting(undoInStore(at, failure, undo, enter)))
  return exit
}

/**
 * Runs a chain inside `storage.run(value, …)`, for an `AsyncLocalStorage` or anything shaped like one.
 *
 * It covers what comes before it in the pipe, and the undos of those steps whenever they run; later steps
 * don't see `value`. Returning a Chain from `storage.run` instead would run it outside the store.
 *
 * ```ts
 * import { AsyncLocalStorage } from "node:async_hooks"
 *
 * const user = new AsyncLocalStorage<string>()
 * const greet = Chain.lift(() => Ok(`Hello, ${user.getStore()}`))
 * await pipe(greet, Chain.within(user, "Ada"), Chain.run) // => Ok("Hello, Ada")
 * ```
 */
export function within<Store>(
  storage: { readonly run: (store: Store, callback: () => Promise<unknown>) => unknown },
  value: NoInfer<Store>,
): <C extends Chain<unknown, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C>> {
  checkFunction(NAME, "storage.run", (storage as Partial<typeof storage> | undefined)?.run)
  const enter: Enter = (callback) => storage.run(value, callback)
  return enclosing(NAME, (fiber, chain) => stored(fiber, chain, enter))
}
