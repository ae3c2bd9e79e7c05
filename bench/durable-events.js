// The part of bench/durable.js that waits for events. It registers its workflows as it loads.
import { randomUUID } from "node:crypto"
import { setTimeout as pause } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { DBOS } from "@dbos-inc/dbos-sdk"
import pg from "pg"
import { define, event } from "../dist/node/durable/index.js"
import { ratio, timeOf } from "./harness/figures.js"
import { Chain, Ok, pipe } from "./railchain.js"

const HOUR = 3_600_000
const payment = { cents: 900, at: new Date() }

let onShip = () => {}
const reserve = async () => ({ sku: "tea", quantity: 2 })
const ship = async ({ cents }) => {
  onShip(performance.now())
  return cents
}

const paid = event("paid")
const orders = define("waiting@1", () =>
  pipe(
    Chain.task("reserve", async () => Ok(await reserve()), { undo: () => {} }),
    Chain.bind(() => paid.wait(HOUR)),
    Chain.step("ship", async (payment) => Ok(await ship(payment))),
  ),
)

const alone = DBOS.registerWorkflow(
  async () => {
    await DBOS.runStep(reserve, { name: "reserve" })
    const payment = await DBOS.recv("paid", HOUR / 1000)
    return DBOS.runStep(() => ship(payment), { name: "ship" })
  },
  { name: "waiting alone" },
)

const contenders = {
  dbos: {
    run: async (id) => (await DBOS.startWorkflow(alone, { workflowID: id })()).getResult(),
    send: (id) => DBOS.send(id, payment, "paid", "hook-1"),
  },
  railchain: {
    run: async (id) => (await orders.run(id)).value,
    send: (id) => paid.send(id, payment, { key: "hook-1" }),
  },
}

async function count(db, where, values) {
  const query = `select count(*)::int from dbos.operation_outputs where ${where}`
  return (await db.query(query, values)).rows[0].count
}

/** Starts runs, and gives a function that sends each its event and waits for its end. */
async function startWaiting(db, { run, send }, runs) {
  const ids = Array.from({ length: runs }, () => randomUUID())
  const ended = Promise.all(ids.map(run))
  // `recv` saves its deadline just before it waits.
  const waiting = "workflow_uuid = any($1) and function_name = 'DBOS.sleep'"
  do await pause(5 + runs / 2)
  while ((await count(db, waiting, [ids])) < runs)
  await pause(10)
  return async () => {
    const [values] = await Promise.all([ended, ...ids.map(send)])
    if (values.some((value) => value !== payment.cents)) throw new Error("A run ended wrongly")
  }
}

/** The ms from the call of `send` to the start of the next step. */
export async function measureWaking(db, turnCount) {
  const entries = Object.entries(contenders)
  const turns = []
  for (let i = -20; i < turnCount; i++) {
    const times = {}
    entries.reverse()
    for (const [name, contender] of entries) {
      const finish = await startWaiting(db, contender, 1)
      const start = performance.now()
      onShip = (now) => (times[name] = now - start)
      await finish()
    }
    if (i >= 0) turns.push(times)
  }
  return {
    "DBOS, ms": Number(timeOf(turns, "dbos").toFixed(2)),
    "railchain, ms": Number(timeOf(turns, "railchain").toFixed(2)),
    "time over DBOS's": Number(ratio(turns, "railchain", "dbos").toFixed(2)),
  }
}

function heapInUse() {
  setFlagsFromString("--expose-gc")
  runInNewContext("gc")()
  return process.memoryUsage().heapUsed
}

async function queriesPerSecond(ms) {
  const start = performance.now()
  const { query } = pg.Client.prototype
  let queries = 0
  pg.Client.prototype.query = function (...args) {
    queries++
    return query.apply(this, args)
  }
  await pause(ms)
  pg.Client.prototype.query = query
  return Math.round((queries * 1000) / (performance.now() - start))
}

/** What 1,000 runs cost while they wait. DBOS looks for each one's message every ten seconds. */
export async function measureWaiting(db) {
  const runs = 1000
  const table = {}
  for (const [name, contender] of Object.entries(contenders)) {
    const empty = heapInUse()
    const finish = await startWaiting(db, contender, runs)
    const checkpoints = await count(db, "true")
    const queries = await queriesPerSecond(20_000)
    table[name] = {
      "heap, MB": Number(((heapInUse() - empty) / 1e6).toFixed(1)),
      "queries a second": queries,
      "checkpoints written": (await count(db, "true")) - checkpoints,
    }
    await finish()
  }
  return table
}
