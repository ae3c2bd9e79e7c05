import { DBOS } from "@dbos-inc/dbos-sdk"
import { sendResume } from "./dbos/mail.js"
import { reopen } from "./dbos/reopen.js"
import { findRun, outcomeIn, stateOf } from "./dbos/runs.js"
import { checkName } from "./definition.js"

/**
 * Carries on a stopped run, once the cause is mended: a failed undo, a step in doubt, or changed code.
 *
 * It resolves when the run is queued, so read its `result` to see how it ends. It does nothing to a run that
 * is not stopped, and so is safe to repeat.
 *
 * ```ts
 * import * as Durable from "railchain/durable"
 *
 * // Once the gateway is back:
 * const finishRefunds = (orderIds: string[]) => Promise.all(orderIds.map(Durable.resume))
 * ```
 */
export async function resume(id: string): Promise<void> {
  checkName("Durable.resume", "id", id)
  const row = await findRun(id)
  if (!row) throw new Error(`Durable.resume: there is no run ${JSON.stringify(id)}`)
  if (stateOf(row) !== "stopped") return
  if (row.status === "ERROR") {
    // With no outcome, the engine stopped it, and a replay is all that it needs.
    if (outcomeIn(row.error) !== undefined) {
      await sendResume(id, (await DBOS.listWorkflowSteps(id))?.length ?? 0)
    }
    if (!(await reopen(id))) return
  }
  await DBOS.resumeWorkflow(id)
}
