import type { Places } from "./place.js"
import type { Scheduler } from "./scheduler.js"
import type { Script } from "./script.js"

/** How a case aborts its run. */
export interface Aborter {
  /** Whether an abort could still change anything. */
  readonly mayAbort: boolean
  abort(): void
}

/** What the faults of one case work with. */
export interface Stage {
  readonly script: Script
  readonly scheduler: Scheduler
  readonly places: Places
  readonly aborter: Aborter
  /** With the option `late`: resolves when the run has ended, which is when a late request arrives. */
  readonly afterRun: Promise<void> | undefined
}
