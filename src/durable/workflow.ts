import type { RunOptions } from "../chain/index.js"
import type { Result } from "../result/result.js"

/** The options of `Durable.define`. */
export interface WorkflowOptions {
  /**
   * The error classes to restore. Any other error comes back with its fields, but not as an instance of its class.
   *
   * A tagged class is known by its kind. A subclass of one, and any other class, is known by its class name, which a
   * minifier must keep. No constructor is called.
   */
  readonly errors?: readonly (abstract new (...args: never) => Error)[] | undefined
  /** Allows `abort`. Each step then costs a second checkpoint. */
  readonly abortable?: boolean | undefined
  /** Wraps each named step and undo that really runs, as in `Chain.runWith`. It doesn't see a replayed one. */
  readonly around?: RunOptions["around"]
}

/** A Chain whose runs outlive their process. An `id` names one run, for as long as DBOS keeps it. */
export interface Workflow<in Input, out T, out E> {
  /** Starts a run, or joins the one with this id and input, and gives its Result. */
  readonly run: (id: string, input: Input) => Promise<Result<T, E>>
  /** Resolves once the run is saved. With a `queue`, any worker on that DBOS queue may take it. */
  readonly start: (
    id: string,
    input: Input,
    options?: { readonly queue?: string | undefined },
  ) => Promise<void>
  /** Waits for a run that any process started, and gives its Result. */
  readonly result: (id: string) => Promise<Result<T, E>>
}

/** A `Workflow` that was defined with `abortable: true`. */
export interface AbortableWorkflow<in Input, out T, out E> extends Workflow<Input, T, E> {
  /** Asks a run to roll back at its next step or sleep. It may end first, so read its `result`. */
  readonly abort: (id: string) => Promise<void>
}
