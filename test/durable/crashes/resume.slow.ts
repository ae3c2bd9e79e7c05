// A run that needs a person, killed as it stops, as it is resumed, and as it carries on.
import { expect, it } from "vitest"
import { emptyDatabase, inMemory, type Moment, MOMENTS, Outside } from "./outside.js"

const at = (action: string, moments: readonly Moment[] = ["before", "saved"]) =>
  moments.map((moment) => ({ id: `${action}, ${moment}`, action, moment }))

const REFUND_FAILS = { save: "err", "undo charge": "err" } as const
const STOPPED = ["quote", "reserve", "charge", "save", "undo charge", "undo reserve"]

it("repeats a failed undo only when it is resumed, and once, wherever a process is killed", async () => {
  const settings = { url: await emptyDatabase(), executor: "worker" }
  const outside = new Outside()
  const stopping = [...at("railchain.end"), ...at("recv railchain.resume")]
  const asking = [...at("send railchain.resume"), ...at("requeue", ["before"])]
  const carryingOn = [...at("undo charge", MOMENTS)]
  const all = [...stopping, ...asking, ...carryingOn]

  const first = await outside.worker(settings)
  const stops = stopping.map(({ id, action, moment }) => outside.hold(id, action, moment).reached)
  for (const { id } of all) {
    outside.plans.set(id, REFUND_FAILS)
    await first.call("start", "plain", id)
  }
  await Promise.all(stops)
  for (const { id } of [...asking, ...carryingOn]) await first.call("result", "plain", id)
  await first.kill()

  const second = await outside.worker(settings)
  for (const { id } of all) {
    expect(await second.call("result", "plain", id)).toMatchObject({
      threw: { class: "RollbackError" },
    })
    expect(outside.actionsOf(id), id).toEqual(STOPPED)
    outside.plans.set(id, { save: "err" })
  }
  for (const { id, action, moment } of asking) {
    const { reached } = outside.hold(id, action, moment)
    second.call("resume", id).catch(() => {})
    await reached
  }
  await Promise.all(
    carryingOn.map(async ({ id, action, moment }) => {
      // The replay passes the checkpoint that failed on its way to the new one.
      const replayed = outside.hold(id, "recv railchain.resume", "saved")
      await second.call("resume", id)
      await replayed.reached
      const { reached } = outside.hold(id, action, moment)
      replayed.release()
      await reached
    }),
  )
  await second.kill()

  const third = await outside.worker(settings)
  for (const { id } of asking)
    expect(await third.call("status", id)).toMatchObject({ state: "stopped" })
  for (const { id } of all) await third.call("resume", id)
  const { outcome } = await inMemory({ save: "err" })
  for (const { id, moment } of all) {
    expect(await third.call("result", "plain", id), id).toEqual(outcome)
    const again = moment === "done" ? ["undo charge", "undo charge"] : ["undo charge"]
    expect(outside.actionsOf(id), id).toEqual([...STOPPED, ...again])
    expect(outside.effectsOf(id), id).toEqual(STOPPED)
  }
})
