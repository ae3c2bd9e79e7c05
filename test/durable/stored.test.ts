// Checkpoints are stored data. stored-runs.json holds DBOS's rows for runs that format 1 left
// unfinished or finished. Never edit it or the definitions here: a new format adds runs of its own.
import { readFileSync } from "node:fs"
import { DBOS } from "@dbos-inc/dbos-sdk"
import { AbortError, Err, Errors, Ok, RollbackError } from "railchain"
import { beforeAll, expect, it } from "vitest"
import { insertRows, type Tables } from "./database.js"
import { QUEUE, thrownBy, useEngine } from "./engine.js"
import { calls, Declined, everything, orders } from "./stored-workflow.js"

const engine = useEngine()

beforeAll(() => {
  const rows = readFileSync(new URL("stored-runs.json", import.meta.url), "utf8")
  return insertRows(engine.url, JSON.parse(rows) as Tables)
})

async function resume(id: string) {
  calls.length = 0
  await DBOS.resumeWorkflow(id, { queueName: QUEUE })
  await DBOS.getResult(id, { pollingIntervalMs: 20 }).catch(() => {})
  return orders.result(id)
}

it("finishes a run, with every kind of value, a past sleep and the same key", async () => {
  expect(await resume("halfway")).toStrictEqual(Ok({ input: everything, reserved: everything }))
  expect(calls).toEqual(["save b70a06e9-9bf0-80a6-a450-6a23f653384a"])
})

it("finishes a rollback, with the error's class, cause and trace", async () => {
  const { error } = (await resume("declined")) as Err<Declined>
  expect(error).toBeInstanceOf(Declined)
  expect(error).toMatchObject({ code: 51, cause: new RangeError("limit") })
  expect(Errors.trace(error)).toEqual(["charge", "send"])
  expect(calls).toEqual(["release eff4c0c0-668d-8af8-9694-93fb4d7d4d95"])
})

it("finishes an abort", async () => {
  expect(await resume("aborted")).toEqual(Err(expect.any(AbortError)))
  expect(calls).toEqual(["release b4c4cc88-ceff-85eb-9224-b8f59539b6e1"])
})

it("remembers a commit, which no retry repeats", async () => {
  expect(await resume("committed")).toEqual(Err("late"))
  expect(calls).toEqual(["release 75c9d897-bda6-8857-ad1f-114b4541d228"])
})

it("gives the outcome of a finished run, and knows its input", async () => {
  calls.length = 0
  expect(await orders.run("finished", { plan: "finished", data: everything })).toStrictEqual(
    Ok({ input: everything, reserved: everything }),
  )
  const thrown = await thrownBy(orders.result("broken"))
  expect(thrown).toBeInstanceOf(RollbackError)
  expect(thrown).toMatchObject({
    cause: expect.any(Declined) as unknown,
    failures: [{ step: "reserve", error: "stuck" }],
  })
  expect(calls).toEqual([])
})
