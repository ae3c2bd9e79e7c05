import { type Exit, isErr, isHalt } from "./exit.js"
import { type Fiber, inScope, type Routine } from "./fiber.js"
import { savedSince, type Snapshot } from "./irreversible.js"
import { Scope } from "./scope.js"

/** Runs a step to its end with a fresh signal, whatever is aborted around it. */
export const shielded = (fiber: Fiber, step: unknown): Routine =>
  inScope(fiber, new Scope(fiber.scope, false), step)

/** Lets an abort that waited at a shield replace the Result that came out, unless that can't be taken back. */
export function afterShield(fiber: Fiber, before: Snapshot, exit: Exit): Exit {
  const { aborted } = fiber.scope
  if (!aborted || isHalt(exit) || savedSince(fiber, before)) return exit
  if (isErr(exit)) aborted.after ??= { cause: exit.error }
  return aborted
}
