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

it("refunds only on a settle's word, wherever in the step or its settle the worker is killed", async () => {
  const settings = { url: await emptyDatabase(), executor: "worker" }
  const outside = new Outside()
  const verdicts = [
    { settle: "ok", outcome: { ok: "saved" }, undos: [] },
    { settle: "err", outcome: { err: { class: "RangeError" } }, undos: ["undo charge"] },
    { settle: "throw", outcome: { threw: { class: "InDoubtError" } }, undos: [] },
  ] as const
  const cells = verdicts.flatMap((verdict) =>
    [...at("save", MOMENTS), ...at("settle", ["begun", "done"])].map((stop) => ({
      ...verdict,
      ...stop,
      id: `${stop.id}, ${verdict.settle}`,
    })),
  )

  const first = await outside.worker(settings)
  for (const { id, action, moment, settle } of cells) {
    outside.plans.set(id, { save: "err", settle })
    const { reached } = outside.hold(id, action, moment)
    await first.call("start", "settler", id)
    await reached
  }
  await first.kill()

  const second = await outside.worker(settings)
  for (const { id, outcome, undos, moment } of cells) {
    expect(await second.call("result", "settler", id), id).toMatchObject(outcome)
    // Each action has had one key, and a verdict that was saved is not asked for again.
    expect(outside.effectsOf(id), id).toEqual(["charge", "save", "settle", ...undos])
    if (moment === "saved") expect(outside.actionsOf(id), id).toEqual(outside.effectsOf(id))
  }

  const doubts = cells.filter(({ settle }) => settle === "throw")
  await Promise.all(
    doubts.map(async ({ id }, i) => {
      outside.plans.set(id, { save: "err", settle: i % 2 ? "ok" : "err" })
      const { reached } = outside.hold(id, "settle", i < 3 ? "begun" : "done")
      await second.call("resume", id)
      await reached
    }),
  )
  await second.kill()

  const third = await outside.worker(settings)
  for (const [i, { id }] of doubts.entries()) {
    const { outcome, undos } = verdicts[i % 2 ? 0 : 1]
    expect(await third.call("result", "settler", id), id).toMatchObject(outcome)
    expect(outside.effectsOf(id), id).toEqual(["charge", "save", "settle", ...undos])
  }
})
