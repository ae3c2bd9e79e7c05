// Durable runs beside the same workflow written on DBOS alone, in a database that it makes and drops.
// Usage: source .ci/postgres.sh && npm run bench:durable [-- --quick] [steps] [send] [waiting]
import { randomUUID } from "node:crypto"
import { DBOS } from "@dbos-inc/dbos-sdk"
import pg from "pg"
import { define } from "../dist/node/durable/index.js"
import { measureWaiting, measureWaking } from "./durable-events.js"
import { median, ratio } from "./harness/figures.js"
import { Chain, Err, Ok, pipe } from "./railchain.js"

const TARGET = 1.15
const TURNS = process.argv.includes("--quick") ? 11 : 61
const parts = process.argv.slice(2).filter((argument) => argument !== "--quick")
const wanted = (part) => parts.length === 0 || parts.includes(part)
const NAMES = ["reserve", "charge", "label", "ship", "save"]

const unknown = parts.find((part) => !["steps", "send", "waiting"].includes(part))
if (unknown) throw new Error(`There is no part "${unknown}": give steps, send or waiting`)

const server = process.env.TEST_DATABASE_URL
if (!server) throw new Error("This needs TEST_DATABASE_URL; `source .ci/postgres.sh` sets one")

let calls = 0
const work = (name, order, key) => (calls++, { ...order, [name]: key, at: new Date() })
const undo = () => void calls++
const fails = (name, order) => order.fails && name === "save"

function chain(order) {
  const step = (name) =>
    Chain.step(
      name,
      async (order, { key }) =>
        fails(name, order) ? (calls++, Err("full")) : Ok(work(name, order, key)),
      {
        undo: async () => undo(),
      },
    )
  return pipe(Chain.wrap(order), ...NAMES.map(step))
}

const alone = DBOS.registerWorkflow(
  async (order) => {
    const done = []
    for (const name of NAMES) {
      const step = async () =>
        fails(name, order)
          ? (calls++, null)
          : work(name, order, `${DBOS.workflowID}-${DBOS.stepID}`)
      const next = await DBOS.runStep(step, { name })
      if (!next) {
        for (const each of done.reverse())
          await DBOS.runStep(async () => undo(), { name: `undo ${each}` })
        return { ok: false, error: "full" }
      }
      done.push(name)
      order = next
    }
    return { ok: true, value: order }
  },
  { name: "alone" },
)

const contenders = {
  dbos: async (id, order) =>
    (await DBOS.startWorkflow(alone, { workflowID: id })(order)).getResult(),
  railchain: define("plain@1", chain).run,
  abortable: define("abortable@1", chain, { abortable: true }).run,
}

const rows = [
  { title: "5 steps, one run at a time", atOnce: 1, runs: 4, steps: 5 },
  { title: "5 steps, 10 runs at once", atOnce: 10, runs: 2, steps: 5 },
  { title: "5 steps and 4 undos, 10 at once", atOnce: 10, runs: 1, steps: 9, fails: true },
]

/** Gives the ms for one step. */
async function turn(run, { atOnce, runs, steps, fails = false }) {
  const order = { email: "ada@example.com", items: [{ sku: "tea", quantity: 2 }], fails }
  const [start, before] = [performance.now(), calls]
  const line = async () => {
    for (let i = 0; i < runs; i++) {
      if ((await run(randomUUID(), order)).ok === fails) throw new Error("A run ended wrongly")
    }
  }
  await Promise.all(Array.from({ length: atOnce }, line))
  if (calls - before !== atOnce * runs * steps) throw new Error("A run did other steps")
  return (performance.now() - start) / (calls - before)
}

async function measure(row) {
  const entries = Object.entries(contenders)
  const turns = []
  for (let i = -5; i < TURNS; i++) {
    const times = {}
    // Each goes first in its turn.
    entries.push(entries.shift())
    for (const [name, run] of entries) times[name] = await turn(run, row)
    if (i >= 0) turns.push(times)
  }
  const perSecond = (name) => Math.round(1000 / median(turns.map((times) => times[name])))
  const over = (name) => Number(ratio(turns, name, "dbos").toFixed(2))
  return {
    "DBOS, steps/s": perSecond("dbos"),
    "railchain, steps/s": perSecond("railchain"),
    "time over DBOS's": over("railchain"),
    "with abortable": over("abortable"),
  }
}

const admin = new pg.Client(server)
await admin.connect()
const database = `bench_${randomUUID().replaceAll("-", "")}`
await admin.query(`create database ${database}`)
const url = Object.assign(new URL(server), { pathname: database }).href
const db = new pg.Client(url)
try {
  await db.connect()
  DBOS.setConfig({
    name: "railchain-bench",
    applicationVersion: "1",
    systemDatabaseUrl: url,
    enableOTLP: false,
    runAdminServer: false,
    logLevel: "error",
  })
  await DBOS.launch()
  const table = {}
  if (wanted("steps")) {
    for (const row of rows) table[row.title] = await measure(row)
    console.table(table)
  }
  if (wanted("send")) {
    table.send = await measureWaking(db, TURNS * 5)
    console.table({ "From send to the next step": table.send })
  }
  if (wanted("waiting")) {
    console.log("1,000 runs that wait for an event:")
    console.table(await measureWaiting(db))
  }
  const met = Object.values(table).every((row) => row["time over DBOS's"] <= TARGET)
  if (wanted("steps") || wanted("send"))
    console.log(`The target of ${TARGET} times DBOS's time is ${met ? "met" : "MISSED"}.`)
  if (!met) process.exitCode = 1
} finally {
  await DBOS.shutdown()
  await db.end()
  await admin.query(`drop database ${database} with (force)`)
  await admin.end()
}
