// Plays the world around a worker: the database, the payment gateway, and the crash.
import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { fileURLToPath } from "node:url"
import type pg from "pg"
import { Errors } from "railchain"
import { createGateway } from "../order-service/gateway.js"
import { listen } from "../order-service/listen.js"
import { setUp } from "../order-service/database.js"
import { servePGlite } from "./database.js"
import { connect, SCHEMA } from "./pool.js"
import type { Job } from "./worker.js"

const { DATABASE_URL } = process.env
const database = DATABASE_URL ? { url: DATABASE_URL, close: async () => {} } : await servePGlite()

async function withPool<T>(use: (pool: pg.Pool) => Promise<T>): Promise<T> {
  const pool = connect(database.url)
  return use(pool).finally(() => pool.end())
}

const { ledger, handle } = createGateway()
let doomed: ChildProcess | undefined
const gateway = await listen(async (request) => {
  const response = await handle(request)
  // The worst moment: the money is taken, and the worker will never hear of it.
  if (doomed?.kill("SIGKILL")) await once(doomed, "exit")
  return response
})

type Task = Omit<Job, "databaseUrl" | "gatewayUrl">

function launch(task: Task): ChildProcess {
  const JOB = JSON.stringify({ ...task, databaseUrl: database.url, gatewayUrl: gateway.url })
  const args = [...process.execArgv, fileURLToPath(new URL("worker.ts", import.meta.url))]
  return spawn(process.execPath, args, {
    env: { ...process.env, JOB },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  })
}

async function work(task: Task): Promise<void> {
  const [code, signal] = (await once(launch(task), "exit")) as [number | null, string | null]
  if (code !== 0) throw new Error(`A process ended with ${signal ?? code}`)
}

async function killed(worker: ChildProcess, when: string): Promise<void> {
  const [code, signal] = (await once(worker, "exit")) as [number | null, string | null]
  if (!signal) throw new Error(`The worker ended with ${code}`)
  console.log(`  worker ${worker.pid}: killed with ${signal} ${when}`)
}

async function show(when: string, id: string): Promise<void> {
  const query =
    "select stock, (select count(*)::int from orders where id = $1) as saved from products"
  const { rows } = await withPool((pool) =>
    pool.query<{ stock: number; saved: number }>(query, [id]),
  )
  const money = ledger.filter(({ order }) => order === id).map(({ cents }) => cents)
  console.log(
    `  ${when}: stock ${rows[0].stock}, ledger [${money.join(", ")}], orders saved ${rows[0].saved}`,
  )
}

const orderOf = (id: string, email: string) => ({
  id,
  email,
  card: "visa",
  items: [{ sku: "tea", quantity: 2 }],
})

async function crashAndRestart(title: string, email: string): Promise<void> {
  const id = crypto.randomUUID()
  console.log(`\n${title}`)
  await show("At the start", id)
  doomed = launch({ id, payBy: "card", order: orderOf(id, email) })
  await killed(doomed, "after the charge")
  await show("After the crash", id)
  await work({ id, payBy: "card" })
  await show("At the end", id)
}

async function crashWhileWaiting(): Promise<void> {
  const run = { id: crypto.randomUUID(), payBy: "transfer" } as const
  console.log("\nAn order that waits for its webhook")
  await show("At the start", run.id)
  const worker = launch({ ...run, order: orderOf(run.id, "ada@example.com") })
  worker.on("message", (message) => message === "waiting" && worker.kill("SIGKILL"))
  await killed(worker, "while it waits")
  await show("After the crash", run.id)
  await work({ ...run, webhook: { id: "transfer-1", cents: 900 } })
  await work(run)
  await show("At the end", run.id)
}

try {
  await withPool(async (pool) => {
    // PGlite ignores a connection's options, but has only one session.
    await pool.query(`create schema if not exists ${SCHEMA}; set search_path = ${SCHEMA}`)
    await setUp(pool, [{ sku: "tea", priceCents: 450, stock: 1000 }])
    await pool.query(`alter table orders drop constraint if exists not_banned,
      add constraint not_banned check (email <> 'banned@example.com')`)
  })
  await crashAndRestart("An order that finishes", "ada@example.com")
  await crashAndRestart("An order that can't be saved, and rolls back", "banned@example.com")
  await crashWhileWaiting()
} catch (error) {
  console.error(Errors.explain(error))
  process.exitCode = 1
} finally {
  await gateway.close()
  await database.close()
}
