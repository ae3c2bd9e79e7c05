// The one door for a host: code that runs Chains under rules of its own, as `around`, durable runs and
// the fault explorer do. A host imports nothing else of the runtime, and never looks into a `Fiber`.
import { isThenable } from "../../internal/thenable.js"
import { Ok } from "../../result/result.js"
import type { Context } from "../chain.js"
import { drive } from "./drive.js"
import { type Exit, halt, type Halt, isErr } from "./exit.js"
import { type Fiber, newFiber, type Routine, type Run } from "./fiber.js"
import {
  type Commits,
  commitsSince,
  recordCommits,
  snapshotOf,
  startApart,
} from "./irreversible.js"
import { registerUndo } from "./named.js"
import { type Built, CONTROL, type Declaration, routine, type Start } from "./node.js"
import { rollBack } from "./rollback.js"
import { Scope } from "./scope.js"
import type { Interceptor, StepCall, StepRun } from "./step-run.js"
import { unwind } from "./undo.js"

export * from "./exit.js"
export type { Fiber, Routine } from "./fiber.js"
export type { Commits } from "./irreversible.js"
export { checkChain, isChain, type Passage, routine, waitFor } from "./node.js"
export { type Interceptor, keyOf, pathOf, type StepCall, type StepRun } from "./step-run.js"

type AttemptCallback = (context: Context) => unknown

/** What is about to start. `name` is the public function that made it, for error messages. */
export type Operation = { readonly name: string } & (
  | { readonly type: "promise"; readonly promise: PromiseLike<unknown> }
  | {
      readonly type: "attempt"
      readonly callback: AttemptCallback
      /** Goes on with another callback, whose throw the attempt's own `onThrow` names. */
      runWith(callback: AttemptCallback): Routine
    }
  | (Exclude<Declaration, { type: "attempt" }> & { run(): Routine })
  // An operator that declares nothing, and so may do anything.
  | { readonly type: "other"; run(): Routine }
)

export interface Host {
  /**
   * Sees each operation before it starts, and may throw to refuse it. A routine that it gives runs in the
   * operation's place, unless that is a promise, which has started already.
   */
  readonly admit?: ((operation: Operation, fiber: Fiber) => Routine | void) | undefined
  readonly intercept?: Interceptor | undefined
  /** Gives the promise to wait for in place of one that `name` gave. */
  readonly wait?:
    ((promise: PromiseLike<unknown>, name: string, fiber: Fiber) => unknown) | undefined
  readonly startTimer?: Run["startTimer"]
}

// eslint-disable-next-line require-yield
function* giving(exit: Exit): Routine {
  return exit
}

function operationOf(start: Start, fiber: Fiber): Operation {
  const { name } = start
  if (start.op === "routine") {
    const declared = (start.source ?? { type: "other" }) as { type: "other" }
    return { name, run: () => start.f(fiber), ...declared }
  }
  if (!start.f) return { type: "control", name, run: () => giving(start.source) }
  const callback = (start.source as Ok<AttemptCallback>).value
  return { type: "attempt", name, callback, runWith: (other) => giving(Ok(other)) }
}

function runOf({ admit, intercept, wait, startTimer }: Host, undos: number): Run {
  if (!admit) return { undos, intercept }
  return {
    undos,
    intercept,
    startTimer,
    admit(step, name, fiber) {
      if (isThenable(step)) {
        admit({ type: "promise", name, promise: step }, fiber)
        return wait ? wait(step, name, fiber) : step
      }
      const instead = admit(operationOf(step, fiber), fiber)
      return instead ? routine(step.name, () => instead) : step
    },
  }
}

/** One run of a Chain for a host. */
export class HostedRun {
  private readonly scope: Scope

  constructor(
    private readonly host: Host,
    abortable: boolean,
  ) {
    this.scope = new Scope(undefined, abortable)
  }

  /** Whether an abort would still change anything. */
  get mayAbort(): boolean {
    return this.scope.abortable && !this.scope.aborted
  }

  abort(error: Error): void {
    this.scope.abort(halt("aborted", error))
  }

  /** Runs a routine, and rolls back if it fails. It never rejects. */
  start(work: () => Routine): Promise<Exit> {
    const fiber = newFiber(this.scope, runOf(this.host, 0))
    return drive(fiber, routine("", work, CONTROL), (exit) => rollBack(exit, fiber, (end) => end))
  }
}

/** The abort that has reached a fiber, if one has. */
export const abortOf = (fiber: Fiber): Halt | undefined => fiber.scope.aborted

/** The innermost named step that a fiber is running or undoing. */
export const stepOf = (fiber: Fiber): StepRun | undefined => fiber.inside.step

/** The fiber that started a branch or a transaction, and waits for it. */
export const parentOf = (fiber: Fiber): Fiber | undefined => fiber.parent

/** Whether it is in an undo, a release or the `finally` of a generator that stopped early. */
export const isCleaningUp = (fiber: Fiber): boolean => fiber.inside.cleanup !== undefined

/** Runs an intercepted call on its own fiber, in the caller's async context. It never rejects. */
export const runInPlace = (fiber: Fiber, { work }: StepCall): Promise<Exit> =>
  drive(fiber, work, (exit) => exit)

/** An intercepted call in a run of its own, which no abort reaches and which leaves nothing on its fiber. */
export class DetachedCall {
  private readonly fiber: Fiber
  private readonly before

  constructor(
    outer: Fiber,
    private readonly call: StepCall,
    private readonly host: Host,
  ) {
    this.fiber = newFiber(new Scope(undefined, false), runOf(host, outer.run.undos))
    this.fiber.inside = outer.inside
    startApart(this.fiber, outer)
    this.before = snapshotOf(this.fiber)
  }

  /** Runs the call through the new host. It never rejects. */
  run(): Promise<Exit> {
    const { fiber, call, host } = this
    const { intercept } = host
    return this.drive(intercept ? routine("", () => intercept(fiber, call), CONTROL) : call.work)
  }

  /** Runs the `undo` of a step that gave `value`, and gives the failure to carry on with. */
  undo(value: unknown, failure: Exit): Promise<Exit> {
    const { fiber, call } = this
    registerUndo(fiber, call.step, call.definition!.undo!, value)
    return this.drive(routine("", () => unwind(fiber, 0, failure), CONTROL))
  }

  /** What it has committed, given how it ended, for `adoptCommits`. */
  commits(exit: Exit): Commits | undefined {
    return commitsSince(this.fiber, this.before, isErr(exit) ? exit : undefined)
  }

  private drive(step: Built): Promise<Exit> {
    return drive(this.fiber, step, (exit) => exit)
  }
}

/** Tells a fiber what a detached call committed, and how it ended. */
export const adoptCommits = (fiber: Fiber, commits: Commits, exit: Exit): void =>
  recordCommits(fiber, commits, isErr(exit) ? exit : undefined)
