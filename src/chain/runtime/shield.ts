import { Ok } from "../../result/result.js"
import type { Exit } from "./exit.js"
import { type Fiber, type Routine, within } from "./fiber.js"
import { Scope } from "./scope.js"

/** Runs a step to its end with a fresh signal, whatever is aborted around it. */
export const shielded = (fiber: Fiber, step: unknown): Routine =>
  within(fiber, new Scope(fiber.scope, false), step)

/** Waits for one of the runtime's own promises, through any abort. */
export const waitFor = (fiber: Fiber, promise: Promise<unknown>): Routine =>
  shielded(fiber, promise.then(Ok))

/** Lets an abort that waited at a shield replace what came out, unless that is a halt or a commit's outcome. */
export const afterShield = ({ scope, commits }: Fiber, exit: Exit): Exit =>
  exit.ok === undefined || commits.at(-1)?.outranAbort === exit ? exit : (scope.aborted ?? exit)

/** A scope that keeps the steps abandoned inside it, and a function that waits for them to end. */
export function holdingScope(outer: Scope): [scope: Scope, idle: () => Promise<unknown>] {
  const scope = new Scope(outer, true)
  let idle: Promise<unknown> = Promise.resolve()
  scope.hold = (abandoned) => {
    idle = idle.then(() => abandoned)
  }
  return [scope, () => idle]
}
