import { AbortError } from "../../errors/builtin.js"
import { RACE_LOST } from "../../internal/abort.js"
import { noop } from "../../internal/thenable.js"
import type { Err } from "../../result/result.js"
import { moreSevere } from "./cleanup.js"
import { drive } from "./drive.js"
import { type Exit, halt, type Halt, isErr, isOk } from "./exit.js"
import { type Fiber, newFiber, type Routine } from "./fiber.js"
import { adoptFromBranch, failureOfBranches, hasDoubt, snapshotOf } from "./irreversible.js"
import { waitFor } from "./node.js"
import { Scope } from "./scope.js"

/** Starts a branch, and tells whether it could: none starts once the outcome is decided. */
export type Spawn = (step: unknown) => boolean

/**
 * Runs the branches that `begin` spawns, and any that they spawn, until an exit `decides` the outcome.
 * Then it aborts the rest and waits for them. It gives that outcome, or nothing if no exit decided.
 * The branches' undos are the caller's to adopt.
 */
export function* fork(
  fiber: Fiber,
  begin: (spawn: Spawn) => void,
  decides: (exit: Exit, branch: Fiber) => boolean,
): Routine<Exit | undefined> {
  // Branches start on an empty call stack, so that forks can nest to any depth.
  void (yield waitFor(undefined))

  const before = snapshotOf(fiber)
  const group = new Scope(fiber.scope, true)
  let verdict: Exit | undefined = group.aborted
  /** The failure of a branch that has a commit in doubt. */
  let doubted: Err<unknown> | undefined
  let running = 0
  let waiting = false
  let end!: (value: unknown) => void
  const ended = new Promise((resolve) => (end = resolve))

  const finish = (exit: Exit, branch: Fiber): unknown => {
    branch.scope.close()
    if (isErr(exit) && hasDoubt(branch)) doubted ??= exit
    adoptFromBranch(fiber, branch)
    if (decides(exit, branch)) {
      verdict = verdict ? moreSevere(verdict, exit) : exit
      if (running > 1 && !group.aborted) group.abort(siblingEnded(exit))
    }
    // Only the last branch's promise settles.
    return --running === 0 && waiting ? undefined : new Promise(noop)
  }

  begin((step) => {
    if (verdict ?? group.aborted) return false
    running++
    // V8 follows a promise into a `resolve`, so each branch's stack traces reach the caller.
    void drive(newFiber(new Scope(group, true), fiber.run, fiber), step, finish).then(end)
    return true
  })
  waiting = running > 0
  if (waiting) void (yield waitFor(ended))
  group.close()
  return verdict && isErr(verdict) ? failureOfBranches(fiber, before, verdict, doubted) : verdict
}

function siblingEnded(exit: Exit): Halt {
  const init = isOk(exit)
    ? { message: RACE_LOST }
    : { message: "A sibling failed", cause: exit.error }
  return halt("aborted", new AbortError(init))
}
