// What goes wrong around a run: its database, its ownership and its code.
import { setTimeout as pause } from "node:timers/promises"
import { expect, it, onTestFinished } from "vitest"
import { sql } from "../database.js"
import { emptyDatabase, inMemory, MOMENTS, Outside, type Plan } from "./outside.js"
import { ownServer } from "./server.js"

const rollback: Plan = { save: "err" }

it("waits out a crash of PostgreSQL, and repeats and undoes nothing for it", async () => {
  const server = await ownServer()
  onTestFinished(server.remove)
  const outside = new Outside()
  const worker = await outside.worker({ url: server.url, executor: "a" })

  const runs = []
  for (const plan of [{}, rollback]) {
    const expected = await inMemory(plan)
    for (const action of expected.actions) {
      for (const moment of MOMENTS) {
        const id = `${Object.keys(plan).join()}, ${action}, ${moment}`
        outside.plans.set(id, plan)
        const hold = outside.hold(id, action, moment)
        const outcome = worker.call("run", id)
        await hold.reached
        runs.push({ id, expected, outcome, hold })
      }
    }
  }
  await server.crash()
  for (const { hold } of runs) hold.release()
  // Long enough for each to meet the closed port. One that doesn't has an easier time, and still passes.
  await pause(1000)
  await server.start()

  for (const { id, expected, outcome } of runs) {
    expect({ outcome: await outcome, actions: outside.actionsOf(id) }).toEqual(expected)
  }
})

it("lets a second process take over from a live one, which then undoes nothing", async () => {
  const url = await emptyDatabase()
  const outside = new Outside()
  const first = await outside.worker({ url, executor: "a" })
  const second = await outside.worker({ url, executor: "b" })
  const { outcome, actions } = await inMemory({})

  for (const late of ["ok", "err", "throw"] as const) {
    const id = `late ${late}`
    const hold = outside.hold(id, "charge", "begun")
    const losers = first.call("run", id)
    await hold.reached
    await second.call("takeOver", id)
    expect(await second.call("result", "plain", id)).toEqual(outcome)

    // The loser's charge ends only now, when a rollback would refund a saved order.
    outside.plans.set(id, { charge: late })
    hold.release()
    expect(await losers).toEqual(outcome)
    expect(outside.actionsOf(id)).toEqual([...actions, "charge"])
    expect(outside.effectsOf(id)).toEqual(actions)
  }
})

it("takes over in the middle of a rollback, with the same keys", async () => {
  const url = await emptyDatabase()
  const outside = new Outside()
  const first = await outside.worker({ url, executor: "a" })
  const second = await outside.worker({ url, executor: "b" })
  const { outcome, actions } = await inMemory(rollback)

  outside.plans.set("run", rollback)
  const loser = outside.hold("run", "undo charge", "done")
  const winner = outside.hold("run", "undo reserve", "begun")
  const losers = first.call("run", "run")
  await loser.reached
  await second.call("takeOver", "run")
  await winner.reached
  loser.release()
  winner.release()

  expect(await losers).toEqual(outcome)
  expect(outside.actionsOf("run").slice(-3)).toEqual(["undo charge", "undo charge", "undo reserve"])
  expect(outside.effectsOf("run")).toEqual(actions)
})

it("stops a run whose code has changed, and finishes it when the old code is back", async () => {
  const settings = { url: await emptyDatabase(), executor: "a" }
  const outside = new Outside()
  const old = await outside.worker(settings)
  const { reached } = outside.hold("run", "save", "begun")
  await old.call("start", "plain", "run")
  await reached
  await old.kill()

  const changed = await outside.worker({ ...settings, charge: "pay" })
  expect(await changed.call("result", "plain", "run")).toMatchObject({
    threw: {
      message: expect.stringContaining('reached "pay" where it had saved "charge"') as string,
    },
  })
  expect(outside.actionsOf("run")).toEqual(["quote", "reserve", "charge"])
  await changed.kill()

  const restored = await outside.worker(settings)
  await restored.call("rewind", "run")
  const outcome = await restored.call("result", "plain", "run")
  expect({ outcome, actions: outside.actionsOf("run") }).toEqual(await inMemory({}))
})

it("leaves the runs that DBOS.shutdown interrupts for the next launch", async () => {
  const settings = { url: await emptyDatabase(), executor: "a" }
  const outside = new Outside()
  const first = await outside.worker(settings)
  const holds = MOMENTS.map((moment) => outside.hold(moment, "charge", moment))
  const interrupted = MOMENTS.map((id) => first.call("run", id))
  await Promise.all(holds.map(({ reached }) => reached))
  await first.call("shutdown")
  for (const { release } of holds) release()
  for (const outcome of await Promise.all(interrupted)) expect(outcome).toHaveProperty("threw")
  await first.kill()

  const second = await outside.worker(settings)
  for (const id of MOMENTS) {
    const outcome = await second.call("result", "plain", id)
    expect({ outcome, actions: outside.effectsOf(id) }).toEqual(await inMemory({}))
  }
})

it("keeps the deadline of a sleep over a SIGKILL", async () => {
  const settings = { url: await emptyDatabase(), executor: "a" }
  const outside = new Outside()
  const first = await outside.worker(settings)
  const { reached } = outside.hold("run", "railchain.sleep", "saved")
  const before = Date.now()
  await first.call("sleep", "run", 3_600_000)
  await reached
  await first.kill()

  // The hour passes, but for its last five seconds.
  const [saved] = await sql<{ until: string }>(
    settings.url,
    String.raw`select substring(output from '\d{13}') as until from dbos.operation_outputs`,
  )
  expect(Number(saved!.until)).toBeGreaterThanOrEqual(before + 3_600_000)
  const until = Date.now() + 5000
  await sql(settings.url, "update dbos.operation_outputs set output = replace(output, $1, $2)", [
    saved!.until,
    until,
  ])

  const second = await outside.worker(settings)
  expect(await second.call("result", "sleeper", "run")).toHaveProperty("ok")
  // A timer may fire a little early by the wall clock.
  expect(outside.requestsOf("run")[0]!.at).toBeGreaterThan(until - 50)
})
