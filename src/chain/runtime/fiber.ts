import type { Exit } from "./exit.js"
import type { Snapshot } from "./irreversible.js"
import type { Start } from "./node.js"
import type { Scope } from "./scope.js"
import type { Interceptor, StepEvent, StepRun } from "./step-run.js"
import type { Undo } from "./undo.js"

/**
 * Control flow, written as a generator on the runner's own stack. It yields a step, and is resumed
 * with how that step ended, whatever happened: nothing is ever thrown into it.
 */
export type Routine<Out = Exit> = Generator<unknown, Out, Exit>

/** What all the fibers of a run have in common. */
export interface Run {
  /** How many undos have been registered. */
  undos: number
  readonly onStep?: ((event: StepEvent) => void) | undefined
  readonly intercept?: Interceptor | undefined
  /**
   * Sees each promise before it is waited for, and the first node of each Chain before it starts. It
   * throws to refuse one, and gives what to run or wait for. `from` names the operator that it came from.
   */
  readonly admit?:
    ((step: Start | PromiseLike<unknown>, from: string, fiber: Fiber) => unknown) | undefined
  /** Stands in for the timer of each `Chain.timeout`, and gives the function that cancels it. */
  readonly startTimer?: ((ms: number, fire: () => void, fiber: Fiber) => () => void) | undefined
}

/** What a piece of work is inside. A branch inherits it. */
export interface Inside {
  /** The innermost named step, or the one being undone. */
  readonly step?: StepRun | undefined
  /** The innermost transaction. Only `Chain.transaction` looks into it. */
  readonly transaction?: object | undefined
  /** What has promised that this work can be taken back, as an error message names it. */
  readonly reversible?: string | undefined
  /** In an undo, a release or the `finally` of a generator that stopped early: the mark of the undos from before it. */
  readonly cleanup?: number | undefined
  /** The limiters of which it holds a permit. */
  readonly limiters?: readonly object[] | undefined
  /** The breakers' trials that it is part of. */
  readonly trials?: readonly object[] | undefined
}

/** One sequential line of work: a whole run, a concurrent branch, or the body of a transaction. */
export interface Fiber {
  scope: Scope
  inside: Inside
  /** The newest undo. */
  undos: Undo | undefined
  /** Only irreversible.ts reads and writes it. */
  irreversible: Snapshot
  readonly parent: Fiber | undefined
  readonly run: Run
}

const NOWHERE: Inside = {}

export const newFiber = (scope: Scope, run: Run, parent?: Fiber): Fiber => ({
  scope,
  inside: parent?.inside ?? NOWHERE,
  undos: undefined,
  irreversible: undefined,
  parent,
  run,
})

/** A step as a routine. */
export function* running(step: unknown): Routine {
  return yield step
}

/** Runs a step in a scope of its own. */
export function* inScope(fiber: Fiber, scope: Scope, step: unknown): Routine {
  const outer = fiber.scope
  fiber.scope = scope
  const exit = yield step
  fiber.scope = outer
  scope.close()
  return exit
}

/** Puts a fiber inside something more, and gives what it was inside before. */
export function enter(fiber: Fiber, more: Inside): Inside {
  const outer = fiber.inside
  // A spread that gains keys is ten times slower.
  fiber.inside = Object.assign({}, outer, more)
  return outer
}

/** Runs a routine inside something more. The routine must not throw. */
export function* inside<Out>(fiber: Fiber, more: Inside, work: Routine<Out>): Routine<Out> {
  const outer = enter(fiber, more)
  const out = yield* work
  fiber.inside = outer
  return out
}
