import type { Err } from "../../result/result.js"
import type { Exit } from "./exit.js"
import type { Scope } from "./scope.js"

/** What `onStep` is told when a named step ends or is undone. A step cut short by an abort is an "err". */
export interface StepEvent {
  readonly name: string
  readonly outcome: "ok" | "err" | "threw" | "undone"
  readonly ms: number
}

/**
 * Control flow, written as a generator on the runner's own stack. It yields a step, and is resumed
 * with how that step ended, whatever happened: nothing is ever thrown into it.
 */
export type Routine<Out = Exit> = Generator<unknown, Out, Exit>

export interface Undo {
  /** When it was registered, to merge the undos of concurrent branches. */
  readonly order: number
  /** Undoes the step, and gives the failure to carry on with. */
  readonly run: (fiber: Fiber, failure: Exit) => Routine
}

/** A commit that was sent to a database, and that no undo will reverse. */
export interface Commit {
  readonly db: unknown
  /** If it failed, and so may or may not be saved: its failure, as handlers have since renamed it. */
  failure: Err<unknown> | undefined
}

/** What all the fibers of a run have in common. */
export interface Run {
  undosRegistered: number
  readonly onStep?: ((event: StepEvent) => void) | undefined
}

/** One sequential line of work: a whole run, a concurrent branch, or the body of a transaction. */
export interface Fiber {
  scope: Scope
  /** Oldest first. */
  readonly undos: Undo[]
  /** Kept only inside a `retry`, so that a long-lived chain doesn't gather them. */
  commits: Commit[] | undefined
  readonly inTransaction: boolean
  readonly run: Run
}

export const newFiber = (
  scope: Scope,
  run: Run,
  inTransaction: boolean,
  parent?: Fiber,
): Fiber => ({ scope, undos: [], commits: parent?.commits && [], inTransaction, run })

export const isFailureOf = ({ failure }: Commit, error: unknown): boolean =>
  failure !== undefined && Object.is(failure.error, error)

export const commitCount = (fiber: Fiber): number => fiber.commits?.length ?? 0

/** Runs the undos registered since there were `mark` of them, newest first. */
export function* unwind(fiber: Fiber, mark: number, failure: Exit): Routine {
  while (fiber.undos.length > mark) failure = yield* fiber.undos.pop()!.run(fiber, failure)
  return failure
}

/** Readies an `Err` for a handler by unwinding to `mark`. It gives a halt if no handler may run. */
export function* beforeHandler(fiber: Fiber, mark: number, failure: Exit): Routine {
  if (!fiber.scope.aborted) failure = yield* unwind(fiber, mark, failure)
  return failure.ok === false ? (fiber.scope.aborted ?? failure) : failure
}

/** Runs a step in a scope of its own. */
export function* within(fiber: Fiber, scope: Scope, step: unknown): Routine {
  const outer = fiber.scope
  fiber.scope = scope
  const exit = yield step
  fiber.scope = outer
  scope.close()
  return exit
}
