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

/** The exits of commits that were under way when an abort came. */
export const outranAbort: WeakSet<Exit> = /* @__PURE__ */ new WeakSet()

/** Lets an abort that waited at a shield replace the Result that came out, unless a commit outran it. */
export const afterShield = ({ scope }: Fiber, exit: Exit): Exit =>
  exit.ok === undefined || outranAbort.has(exit) ? exit : (scope.aborted ?? exit)

/** A scope that keeps the steps abandoned inside it, and a function that waits for them to end. */
export function holdingScope(outer: Scope): [scope: Scope, idle: () => Promise<unknown>] {
  const scope = new Scope(outer, true)
  let idle: Promise<unknown> = Promise.resolve()
  scope.hold = (abandoned) => {
    idle = idle.then(() => abandoned)
  }
  return [scope, () => idle]
}
