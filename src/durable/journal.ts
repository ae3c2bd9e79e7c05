import type { StepCall } from "../chain/runtime/host.js"

/** How a wait for an event ended. `text` is what `saveEvent` gave. */
export type Receipt =
  | { readonly type: "event"; readonly text: string }
  | { readonly type: "deadline" }
  | { readonly type: "abort" }

/**
 * The record of one run, as one execution reads and extends it. A replay that makes the same calls in the
 * same order gets the same answers.
 *
 * A method rejects only when the engine fails, or the replay has taken another path. The execution then
 * stops where it is, as if its process had died.
 */
export interface Journal {
  /** Gives the text that is saved for a step or an undo. If there is none, it saves what `work` gives. */
  checkpoint(name: string, work: () => Promise<string>, call: StepCall): Promise<unknown>
  /** When a sleep, or a wait for `event`, ends. That is `ms` after it first began. */
  deadline(ms: number, event?: string): Promise<number>
  sleepUntil(deadline: number): Promise<void>
  /** Whether the run is aborted by `deadline`. */
  abortedBy(deadline: number): Promise<boolean>
  /** Takes the oldest event of this name, waiting until `deadline` or an abort. */
  receive(event: string, deadline: number): Promise<Receipt>
  /** Ends a run that needs a person, or gives true if one has resumed it from here. */
  resumed(): Promise<boolean>
  /** Ends any other run. It rejects if there are checkpoints that the replay has not reached. */
  end(): Promise<void>
}

/** The part of a journal that a chain's steps, sleeps and waits use. */
export type Steps = Omit<Journal, "resumed" | "end">
