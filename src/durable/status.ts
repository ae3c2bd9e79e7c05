import { DBOS } from "@dbos-inc/dbos-sdk"
import { None, type Option, Some } from "../option/index.js"
import { unescapeName } from "./dbos/journal.js"
import { findRun, stateOf } from "./dbos/runs.js"
import { checkName } from "./definition.js"
import { summaryOf } from "./saved/ending.js"

/** How far a run has got. It holds none of the run's values or errors. */
export interface Status {
  /** The name of its definition. */
  readonly name: string
  /** A run that sleeps or waits is "running". "err" is a failure or a throw that was rolled back, and "stopped" needs a person. */
  readonly state: "queued" | "running" | "ok" | "err" | "stopped"
  /** Each outermost step and undo that has finished, in order. */
  readonly steps: readonly {
    readonly name: string
    readonly phase: "step" | "undo"
    readonly outcome: "ok" | "err" | "threw" | "inDoubt"
  }[]
}

const OUTCOMES = {
  ok: "ok",
  err: "err",
  aborted: "err",
  threw: "threw",
  broken: "threw",
  inDoubt: "inDoubt",
} as const

function stepsIn(checkpoint: { name: string; output: unknown }): Status["steps"] {
  const summary = summaryOf(checkpoint.output)
  if (!summary) return []
  const name = unescapeName(checkpoint.name)
  // Format 1 tells an undo only by its name.
  const undo = summary.version === 1 ? name.startsWith("undo ") : summary.undo
  const outcome = OUTCOMES[summary.ended]
  return [
    undo
      ? { name: name.slice("undo ".length), phase: "undo", outcome }
      : { name, phase: "step", outcome },
  ]
}

/**
 * Looks up a run of any definition, and gives `None` if there is no such run.
 *
 * It holds none of the run's values, so it is safe to show on a page. A step that is under way is not listed.
 *
 * ```ts
 * import * as Durable from "railchain/durable"
 *
 * async function needsPerson(id: string) {
 *   const status = await Durable.status(id)
 *   return status.some && status.value.state === "stopped"
 * }
 * ```
 */
export async function status(id: string): Promise<Option<Status>> {
  checkName("Durable.status", "id", id)
  const row = await findRun(id)
  // Read second, so that a run that has ended has all its steps.
  const checkpoints = row && (await DBOS.listWorkflowSteps(id))
  if (!row || !checkpoints) return None
  return Some({ name: row.workflowName, state: stateOf(row), steps: checkpoints.flatMap(stepsIn) })
}
