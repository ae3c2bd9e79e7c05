import { drive } from "./drive.js"
import { type Exit, isOk } from "./exit.js"
import type { Fiber } from "./fiber.js"
import { recordEnd } from "./irreversible.js"
import { CONTROL, routine } from "./node.js"
import { Scope } from "./scope.js"
import { unwind } from "./undo.js"

/** Ends a whole run: if it failed, runs the undos that are left, and then calls `finish`. */
export function rollBack<Out>(
  exit: Exit,
  fiber: Fiber,
  finish: (exit: Exit, fiber: Fiber) => Out,
): Out | Promise<Out> {
  if (!isOk(exit)) exit = recordEnd(fiber, undefined, exit)
  if (isOk(exit) || !fiber.undos) return finish(exit, fiber)
  // The rollback starts even if the run is aborted.
  fiber.scope = new Scope(undefined, false)
  const undoing = routine("", () => unwind(fiber, 0, exit), CONTROL)
  return drive(fiber, undoing, finish)
}
