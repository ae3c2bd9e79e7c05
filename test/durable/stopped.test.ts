// stopped-runs.json holds DBOS's rows for runs of format 1 whose worker was killed, and the calls that
// each had made by then. Never edit it or its definition.
import { readFileSync } from "node:fs"
import { DBOS } from "@dbos-inc/dbos-sdk"
import { AbortError, Err, Must, Ok, TransactionError } from "railchain"
import * as Durable from "railchain/durable"
import { beforeAll, expect, it } from "vitest"
import { insertRows, type Tables } from "./database.js"
import { QUEUE, useEngine } from "./engine.js"
import { orders, world } from "./stopped-workflow.js"

const engine = useEngine()
const stored = JSON.parse(readFileSync(new URL("stopped-runs.json", import.meta.url), "utf8")) as {
  calls: Record<string, string[]>
  tables: Tables
}

beforeAll(() => insertRows(engine.url, stored.tables))

async function finish(id: string) {
  await DBOS.resumeWorkflow(id, { queueName: QUEUE })
  await DBOS.getResult(id, { pollingIntervalMs: 20 })
  return orders.result(id)
}

const actionsOf = (id: string) => world.calls[id]!.map((call) => call.split(" ")[0])

it.concurrent.for([
  ["in a step", Ok("saved"), ["charge", "pack", "commit"]],
  ["in an undo", Err("pack failed"), ["refund", "release"]],
  ["retrying a commit in doubt", Ok("saved"), ["commit"]],
  ["undoing a commit in doubt", Err(expect.any(TransactionError)), ["release"]],
  ["half-way through an abort", Err(expect.any(AbortError)), ["release"]],
] as const)(
  "finishes a run that was killed %s, and repeats the interrupted call with its key",
  async ([id, result, actions]) => {
    expect(await finish(id)).toEqual(result)
    expect(actionsOf(id)).toEqual(actions)
    expect(world.calls[id]![0]).toBe(stored.calls[id]!.at(-1))
  },
)

it("finishes a run that was killed in a sleep, with the keys that format 1 would have made", async () => {
  expect(await finish("in a sleep")).toEqual(Ok("saved"))
  expect(world.calls["in a sleep"]).toEqual([
    "charge 5ed091aa-01b1-89cf-a524-f0a0cebf7bc4",
    "pack 115b7dbe-5bb4-8213-b3f5-4c1b3f4698a6",
    "commit 6539527b-e188-8d34-bb2b-b21c53c395e0",
  ])
})

it("shows a run whose undo failed, and resumes it with that undo's key", async () => {
  const id = "after a failed undo"
  const { state, steps } = Must(await Durable.status(id))
  expect([state, ...steps.slice(-2)]).toEqual([
    "stopped",
    { name: "charge", phase: "undo", outcome: "err" },
    { name: "reserve", phase: "undo", outcome: "ok" },
  ])
  await Durable.resume(id)
  expect(await finish(id)).toEqual(Err("pack failed"))
  expect(world.calls[id]).toEqual([stored.calls[id]!.find((call) => call.startsWith("refund"))])
})

it("writes the rest of these runs in format 1, so that an older worker can still take them", async () => {
  for (const id of Object.keys(stored.calls)) {
    const texts = [
      await DBOS.getResult(id),
      ...(await DBOS.listWorkflowSteps(id))!.map((step) => step.output),
    ]
    expect(texts.join()).toContain('"railchain":1')
    expect(texts.join()).not.toMatch(/"railchain":2|"base"|"undo"/)
  }
})
