import { AbortError } from "../../errors/builtin.js"
import { graver } from "./cleanup.js"
import { drive } from "./drive.js"
import { type Exit, halt, type Halt } from "./exit.js"
import { commitCount, type Fiber, newFiber, type Routine, unwind } from "./fiber.js"
import { Scope } from "./scope.js"
import { waitFor } from "./shield.js"

/**
 * Runs branches side by side, for as long as `next` gives one, until an exit `decides` the outcome.
 * Then it aborts the rest and waits for them. It gives that outcome, or nothing if no exit decided.
 */
export function* fork(
  fiber: Fiber,
  next: (started: number) => unknown,
  decides: (exit: Exit) => boolean,
): Routine<Exit | undefined> {
  // Branches start on an empty call stack, so that forks can nest to any depth.
  yield* waitFor(fiber, Promise.resolve())

  const group = new Scope(fiber.scope, true)
  const ended: Fiber[] = []
  let verdict = group.aborted as Exit | undefined
  let winner: Fiber | undefined
  let running = 0
  let allEnded: (() => void) | undefined

  const finish = (exit: Exit, branch: Fiber): void => {
    branch.scope.close()
    if (branch.undos.length > 0 || commitCount(branch) > 0) ended.push(branch)
    if (decides(exit)) {
      verdict = verdict ? graver(verdict, exit) : exit
      if (verdict === exit && exit.ok) winner ??= branch
      if (running > 1 && !group.aborted) group.abort(siblingEnded(exit))
    }
    if (--running === 0) allEnded?.()
  }

  for (let started = 0; !verdict && !group.aborted; started++) {
    const step = next(started)
    if (!step) break
    running++
    const branch = newFiber(new Scope(group, true), fiber.run, fiber.inTransaction, fiber)
    void drive(branch, step, finish)
  }
  if (running > 0) yield* waitFor(fiber, new Promise<void>((resolve) => (allEnded = resolve)))
  group.close()

  for (const { commits } of ended) for (const commit of commits ?? []) fiber.commits!.push(commit)
  if (!verdict?.ok) {
    adoptUndos(fiber, ended)
    return verdict
  }
  // A race was won: the losers' undos go on top, and run now.
  adoptUndos(fiber, [winner!])
  const mark = fiber.undos.length
  adoptUndos(
    fiber,
    ended.filter((branch) => branch !== winner),
  )
  return yield* unwind(fiber, mark, verdict)
}

function siblingEnded(exit: Exit): Halt {
  const init = exit.ok
    ? { message: "Another chain won the race" }
    : { message: "A sibling failed", cause: exit.error }
  return halt("aborted", new AbortError(init))
}

function adoptUndos(fiber: Fiber, branches: Fiber[]): void {
  const undos = branches.flatMap((branch) => branch.undos).sort((a, b) => a.order - b.order)
  for (const undo of undos) fiber.undos.push(undo)
}
