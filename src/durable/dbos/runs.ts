import { DBOS, Error as DBOSErrors, type WorkflowStatus } from "@dbos-inc/dbos-sdk"
import { isSaved, needsPerson, summaryOf } from "../saved/ending.js"
import type { Status } from "../status.js"

const starting = new Map<string, Promise<unknown>>()

/** A client may leave, or a webhook come, while this process is still saving the run. */
export const whenSaved = (id: string): Promise<unknown> | undefined => starting.get(id)

export function noteStart(id: string, started: Promise<unknown>): void {
  const settled = Promise.allSettled([starting.get(id), started]).then(() => {
    if (starting.get(id) === settled) starting.delete(id)
  })
  starting.set(id, settled)
}

/** DBOS's row for a run of any definition. Workflows written on DBOS alone share the table. */
export async function findRun(id: string): Promise<WorkflowStatus | undefined> {
  await whenSaved(id)
  const row = await DBOS.getWorkflowStatus(id)
  return row && isSaved(row.input?.[0]) ? row : undefined
}

/** The saved outcome of a run that rejected. An error of the engine has none. */
export const outcomeIn = (error: unknown): string | undefined =>
  (error as { railchain?: string } | undefined)?.railchain

export function stateOf({ status, output, error }: WorkflowStatus): Status["state"] {
  if (status === "ENQUEUED" || status === "DELAYED") return "queued"
  if (status === "PENDING") return "running"
  if (status !== "SUCCESS" && status !== "ERROR") return "stopped"
  const ended = summaryOf(status === "SUCCESS" ? output : outcomeIn(error))?.ended
  if (ended === undefined || needsPerson(ended)) return "stopped"
  return ended === "ok" ? "ok" : "err"
}

const POLL_MS = 1000

/** Gives what a run's workflow returned, or throws what it threw. `DBOS.getResult` would wait for a deleted run for ever. */
export async function outputOf(id: string, label: string): Promise<unknown> {
  // In a workflow written on DBOS alone, each look would be a checkpoint.
  if (DBOS.isInWorkflow()) return DBOS.getResult(id)
  for (;;) {
    const [row] = await DBOS.listWorkflows({ workflowIDs: [id], loadInput: false })
    switch (row?.status) {
      case undefined:
        throw new Error(`Durable: ${label} was deleted before it ended`)
      case "SUCCESS":
        return row.output
      case "ERROR":
        throw row.error
      case "CANCELLED":
        throw new DBOSErrors.DBOSAwaitedWorkflowCancelledError(id)
      case "MAX_RECOVERY_ATTEMPTS_EXCEEDED":
        throw new DBOSErrors.DBOSAwaitedWorkflowExceededMaxRecoveryAttempts(id)
    }
    // The step that waits may belong to a run that has been cancelled.
    DBOS.stepStatus?.cancelSignal.throwIfAborted()
    await new Promise((resolve) => setTimeout(resolve, POLL_MS))
  }
}

const WATCH_MS = 30_000

/** As `output`, for a run in this process. One that is deleted while it waits for an event never notices. */
export function unlessDeleted(
  id: string,
  label: string,
  output: Promise<unknown>,
): Promise<unknown> {
  if (DBOS.isInWorkflow()) return output
  return new Promise((resolve, reject) => {
    async function look(): Promise<void> {
      const rows = await DBOS.listWorkflows({
        workflowIDs: [id],
        loadInput: false,
        loadOutput: false,
      })
      if (rows.length > 0) return
      clearInterval(timer)
      reject(new Error(`Durable: ${label} was deleted before it ended`))
    }
    // If the engine fails, `output` says so.
    const timer = setInterval(() => void look().catch(() => {}), WATCH_MS).unref()
    void output.then(resolve, reject).finally(() => clearInterval(timer))
  })
}
