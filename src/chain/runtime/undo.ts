import { type Exit, isErr } from "./exit.js"
import type { Fiber, Routine } from "./fiber.js"
import type { StepRun } from "./step-run.js"

export interface Undo {
  /** Its number in the run, which grows. */
  readonly order: number
  readonly step: StepRun
  /** Undoes the step, and gives the failure to carry on with. */
  run: (fiber: Fiber, failure: Exit) => Routine
  /** The one before it on its fiber. */
  below: Undo | undefined
}

/** Divides the undos so far from those to come. Being no position, it holds when undos are dropped. */
export const markOf = (fiber: Fiber): number => fiber.run.undos

export function register(fiber: Fiber, step: StepRun, run: Undo["run"]): void {
  fiber.undos = { order: ++fiber.run.undos, step, run, below: fiber.undos }
}

/** Runs the undos registered since `mark`, newest first. */
export function* unwind(fiber: Fiber, mark: number, failure: Exit): Routine {
  for (let undo; (undo = fiber.undos) && undo.order > mark;) {
    fiber.undos = undo.below
    failure = yield* undo.run(fiber, failure)
  }
  return failure
}

/** Readies an `Err` for a handler by unwinding to `mark`. It gives a halt if no handler may run. */
export function* beforeHandler(fiber: Fiber, mark: number, failure: Exit): Routine {
  if (!fiber.scope.aborted) failure = yield* unwind(fiber, mark, failure)
  return isErr(failure) ? (fiber.scope.aborted ?? failure) : failure
}

/** Forgets the undos registered since `mark`, and adds their steps to `kept`, newest first. */
export function dropUndos(fiber: Fiber, mark: number, kept?: StepRun[]): void {
  for (; fiber.undos && fiber.undos.order > mark; fiber.undos = fiber.undos.below) {
    kept?.push(fiber.undos.step)
  }
}

/** Changes how the undos registered since `mark` are run. `wrap` gets each as it was. */
export function wrapUndos(fiber: Fiber, mark: number, wrap: (undo: Undo) => Undo["run"]): void {
  for (let undo = fiber.undos; undo && undo.order > mark; undo = undo.below) {
    undo.run = wrap({ ...undo, below: undefined })
  }
}

/** Moves the undos of a branch that has ended to a list, for `adoptUndos`. */
export function takeUndos(branch: Fiber, taken: Undo[]): void {
  for (; branch.undos; branch.undos = branch.undos.below) taken.push(branch.undos)
}

/** Gives a fiber the undos of its branches, in the order in which they were registered. */
export function adoptUndos(fiber: Fiber, taken: Undo[]): void {
  for (const undo of taken.sort((a, b) => a.order - b.order)) {
    undo.below = fiber.undos
    fiber.undos = undo
  }
}
