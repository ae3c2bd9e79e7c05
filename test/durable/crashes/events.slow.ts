// Waiters and senders that are killed, and events that race a deadline, an abort or each other.
import { setTimeout as pause } from "node:timers/promises"
import { expect, it, vi } from "vitest"
import { sql } from "../database.js"
import { emptyDatabase, type Moment, Outside } from "./outside.js"

const WAIT = "railchain.wait paid"
const RECEIVE = "recv railchain.mailbox"
const SEND = "send railchain.mailbox"

/** A worker for the runs, and a second process that sends to them. */
async function setUp() {
  const url = await emptyDatabase()
  const outside = new Outside()
  const launch = (executor: string) => outside.worker({ url, executor })
  const worker = await launch("worker")
  const sender = await launch("sender")
  /** Resolves once the run has saved its deadline in DBOS's `recv`, and so is waiting. */
  const waiting = (id: string) =>
    vi.waitFor(async () => {
      const query =
        "select from dbos.operation_outputs where workflow_uuid = $1 and function_name = 'DBOS.sleep'"
      expect(await sql(url, query, [id])).not.toEqual([])
    }, 120_000)
  return { outside, launch, worker, sender, waiting }
}

const range = (length: number) => Array.from({ length }, (_, i) => i)

it("gives each event once, in order, wherever in a wait the worker is killed", async () => {
  const { outside, launch, worker, sender, waiting } = await setUp()
  const stops: [action: string, moment: Moment, needsEvent?: true][] = [
    [WAIT, "before"],
    [WAIT, "saved"],
    [RECEIVE, "before"],
    [RECEIVE, "saved", true],
    ["ship one", "begun", true],
    ["ship one", "done", true],
    ["ship", "saved", true],
  ]
  const ids = ["waiting"]
  await worker.call("wait", "waiting")
  await waiting("waiting")
  for (const [action, moment, needsEvent] of stops) {
    for (const early of needsEvent ? [true] : [true, false]) {
      const id = `${action}, ${moment}, ${early ? "sent before the kill" : "sent after"}`
      const { reached } = outside.hold(id, action, moment)
      await worker.call("wait", id)
      if (early) await sender.call("send", id, "one")
      await reached
      ids.push(id)
    }
  }
  expect(await worker.kill()).toBe("SIGKILL")

  // Where "one" was sent before, this is a webhook that comes twice.
  for (const id of ids)
    for (const value of ["one", "two", "end"]) await sender.call("send", id, value)
  const second = await launch("worker")
  for (const id of ids) {
    expect(await second.call("result", "waiter", id), id).toEqual({ ok: ["one", "two"] })
    expect(outside.effectsOf(id), id).toEqual(["reserve", "ship one"])
  }
})

it("gives an event or an abort once when its sender is killed, and another sends it again", async () => {
  const { outside, launch, worker, sender, waiting } = await setUp()
  const cells = (["before", "saved"] as const).flatMap((moment) => [
    { id: `event, ${moment}`, action: SEND, moment, aborts: false },
    { id: `abort, ${moment}`, action: "send railchain.abort", moment, aborts: true },
    { id: `wake-up, ${moment}`, action: SEND, moment, aborts: true },
  ])
  type Process = typeof sender
  const send = (from: Process, { id, aborts }: (typeof cells)[number]) =>
    aborts ? from.call("abortWaiter", id) : from.call("send", id, "one")

  for (const cell of cells) {
    await worker.call("wait", cell.id)
    await waiting(cell.id)
    const { reached } = outside.hold(cell.id, cell.action, cell.moment)
    send(sender, cell).catch(() => {})
    await reached
  }
  await sender.kill()

  const second = await launch("sender")
  for (const cell of cells) {
    const { id, aborts } = cell
    await send(second, cell)
    await second.call("send", id, "end")
    const outcome = aborts ? { err: { class: "AbortError" } } : { ok: ["one"] }
    expect(await worker.call("result", "waiter", id), id).toMatchObject(outcome)
    expect(outside.actionsOf(id), id).toEqual(["reserve", aborts ? "undo reserve" : "ship one"])
  }
})

it("loses and repeats nothing when worker and sender are killed in the middle of their queries", async () => {
  const { launch, ...first } = await setUp()
  let { worker, sender } = first
  const ids = range(10).map((i) => `run ${i}`)
  const values = range(60).map(String)
  const confirmed = new Map(ids.map((id) => [id, 0]))
  await Promise.all(ids.map((id) => worker.call("wait", id)))

  for (const killAt of [17, 38, Infinity]) {
    let killed: Promise<unknown> | undefined
    const sending = ids.map(async (id) => {
      for (let i = confirmed.get(id)!; i < values.length; confirmed.set(id, ++i)) {
        await sender.call("send", id, values[i]!)
        if (i === killAt) killed ??= Promise.all([worker.kill(), sender.kill()])
      }
    })
    await Promise.allSettled(sending)
    if (await killed) [worker, sender] = await Promise.all([launch("worker"), launch("sender")])
  }
  for (const id of ids) await sender.call("send", id, "end")
  for (const id of ids) expect(await worker.call("result", "waiter", id)).toEqual({ ok: values })
})

it("settles a race with a deadline, an abort or a second event once, and a replay agrees", async () => {
  const { outside, launch, worker, sender, waiting } = await setUp()
  const races = {
    /** The first is sent well before the deadline, and the last only after it. */
    async deadline(id: string, i: number) {
      const settled = outside.hold(id, RECEIVE, "saved").reached
      const begun = outside.hold(id, WAIT, "saved")
      await worker.call("wait", id, i === 0 ? 3_600_000 : 100)
      await begun.reached
      begun.release()
      await (i === 19 ? settled : pause(80 + i))
      await sender.call("send", id, "one")
      await settled
    },
    async abort(id: string, i: number) {
      await pair(id, i, () => worker.call("abortWaiter", id))
    },
    async event(id: string, i: number) {
      await pair(id, i, () => worker.call("send", id, "two"))
    },
  }
  /** The first event comes before its rival, the last after it, and the others at the same time. */
  async function pair(id: string, i: number, rival: () => Promise<void>) {
    const settled = outside.hold(id, RECEIVE, "saved").reached
    await worker.call("wait", id)
    await waiting(id)
    const send = () => sender.call("send", id, "one")
    if (i === 0) await send().then(rival)
    else if (i === 19) await rival().then(send)
    else await Promise.all([send(), rival()])
    await settled
  }
  const runs = Object.entries(races).flatMap(([name, race]) =>
    range(20).map((i) => ({ name, id: `${name} ${i}`, race: () => race(`${name} ${i}`, i) })),
  )
  for (const { race } of runs) await race()
  await worker.kill()

  const second = await launch("worker")
  const seen = new Set<string>()
  for (const { id } of runs) await sender.call("send", id, "end")
  for (const { name, id } of runs) {
    const outcome = await second.call("result", "waiter", id)
    const result =
      "ok" in outcome ? String(outcome.ok) : JSON.stringify(outcome).match(/AbortError/)
    seen.add(`${name}: ${String(result)}; ${outside.actionsOf(id).join(", ")}`)
  }
  expect([...seen].sort()).toEqual([
    "abort: AbortError; reserve, undo reserve",
    "deadline: late,one; reserve, ship late",
    "deadline: one; reserve, ship one",
    "event: one,two; reserve, ship one",
    "event: two,one; reserve, ship two",
  ])
})

it("gives an event only to the process that has taken a waiter over, though the first still listens", async () => {
  const { outside, worker, sender: other, waiting } = await setUp()
  const ids = range(10).map((i) => `run ${i}`)
  const losers = ids.map((id) => worker.call("runWaiter", id))
  for (const id of ids) {
    await waiting(id)
    const taken = outside.hold(id, RECEIVE, "before")
    await other.call("takeOver", id)
    await taken.reached
    taken.release()
    for (const value of ["one", "two", "end"]) await worker.call("send", id, value)
  }
  expect(await Promise.all(losers)).toEqual(ids.map(() => ({ ok: ["one", "two"] })))
  for (const id of ids) expect(outside.actionsOf(id)).toEqual(["reserve", "ship one"])
})
