// The order service on PostgreSQL and its gateway, each behind a relay that breaks its connections.
// examples/order-service/README.md has the method.
import { setTimeout as sleep } from "node:timers/promises"
import { parseArgs } from "node:util"
import { Errors, InDoubtError, RollbackError } from "railchain"
import { createApp } from "../../examples/order-service/app.js"
import { openPool, setUp } from "../../examples/order-service/database.js"
import { createGateway } from "../../examples/order-service/gateway.js"
import { listen } from "../../examples/order-service/listen.js"
import { createPayments } from "../../examples/order-service/payments.js"
import { createStore } from "../../examples/order-service/store.js"
import { createDatabase, sql } from "../durable/database.js"
import { audit, type Books, type Ending, itemsOf, productsFor } from "./books.js"
import { MISTAKES } from "./mistakes.js"
import { FAULTS, LATE_MS, openRelay } from "./relay.js"

const AT_ONCE = 50
const TIMEOUT_MS = 2000
const RUNS_BETWEEN_OUTAGES = 100
/** Longer than a `cancel` or a `settle` keeps trying. */
const LONG_OUTAGE_MS = 80_000
const HUNG_MS = 5 * 60_000
const LONGEST_SOAK_MS = 30 * 60_000

function readOptions() {
  const { values } = parseArgs({
    options: {
      runs: { type: "string", default: "10000" },
      seed: { type: "string", default: "1" },
      mistake: { type: "string" },
    },
  })
  const [runs, seed] = [Number(values.runs), Number(values.seed)]
  if (!Number.isInteger(runs) || runs < 500 || runs > 20_000) {
    throw new RangeError(
      "--runs must be a whole number from 500, which meets every fault, to 20000",
    )
  }
  if (!Number.isInteger(seed)) throw new RangeError("--seed must be a whole number")
  if (values.mistake !== undefined && !Object.hasOwn(MISTAKES, values.mistake)) {
    throw new RangeError(`--mistake must be one of ${Object.keys(MISTAKES).join(", ")}`)
  }
  return { runs, seed, plant: values.mistake ? MISTAKES[values.mistake] : undefined }
}

/** A linear congruential generator. */
function seeded(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1)
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32
}

const { runs, seed, plant } = readOptions()
const started = Date.now()
const random = seeded(seed)
const faults: Record<string, number> = {}
const count = (fault: string) => void (faults[fault] = (faults[fault] ?? 0) + 1)

const database = await createDatabase()
const direct = openPool(database.url, () => {})
await setUp(direct, productsFor(runs))
await direct.end()

const { ledger, handle } = createGateway()
const gateway = await listen(handle)

const relayTo = (name: string, url: string, decisive: RegExp, seed: number) =>
  openRelay({ url, decisive, random: seeded(seed), count: (fault) => count(`${name}: ${fault}`) })
const relays = {
  database: await relayTo("database", database.url, /commit\0/i, seed + 1),
  gateway: await relayTo("gateway", gateway.url, /^DELETE |"cents"/, seed + 2),
}

const pool = openPool(relays.database.url, () => {})
const services = {
  store: createStore(pool, TIMEOUT_MS),
  payments: createPayments(relays.gateway.url, TIMEOUT_MS),
}
const logged = new Map<string, unknown>()
const app = createApp(plant?.(services) ?? services, {
  step: () => {},
  error: (id, error) => logged.set(id, error),
})

async function endingOf(response: Response): Promise<Ending> {
  const { id, title } = (await response.json()) as { id?: string; title?: string }
  if (response.ok) return { as: "Ok", detail: "201" }
  // Only the answer to a rejection has an id.
  if (!id) return { as: "Err", detail: `${response.status} ${title}` }
  const error = logged.get(id)
  const needsPerson = error instanceof InDoubtError || error instanceof RollbackError
  return needsPerson
    ? { as: error.kind, detail: title! }
    : { as: "a bug", detail: Errors.explain(error) }
}

function planOutage(run: number): void {
  const turn = run / RUNS_BETWEEN_OUTAGES
  if (!Number.isInteger(turn) || turn === 0) return
  const relay = turn % 2 ? relays.database : relays.gateway
  // The 25th is the database's and the 50th the gateway's, and so on.
  if (turn % 25 === 0) return relay.planOutage({ kind: "refusing", ms: LONG_OUTAGE_MS })
  relay.planOutage({ kind: turn % 7 ? "refusing" : "silent", ms: 150 + random() * 3000 })
}

async function order(run: number): Promise<Ending> {
  planOutage(run)
  const card = random() < 0.05 ? "declined" : "visa"
  const items = random() < 0.5 ? itemsOf(run) : itemsOf(run).reverse()
  const client = new AbortController()
  const leave = () => {
    count("client: abort")
    client.abort()
  }
  // From 1 ms to 3 s, as many in each order of magnitude, so that aborts reach quick runs and slow ones.
  const leaving = random() < 0.2 ? setTimeout(leave, 3000 ** random()) : undefined

  const body = JSON.stringify({ email: "ada@example.com", card, items })
  const answer = app.request("/orders", { method: "POST", body, signal: client.signal })
  const ended = new AbortController()
  const hung = sleep<Ending>(HUNG_MS, { as: "hung", detail: "no answer" }, { signal: ended.signal })
  const ending = await Promise.race([Promise.resolve(answer).then(endingOf), hung])
  ended.abort()
  clearTimeout(leaving)
  return ending
}

const endings: Ending[] = []
let next = 0
async function customer(): Promise<void> {
  while (next < runs && Date.now() - started < LONGEST_SOAK_MS) {
    const run = next++
    endings[run] = await order(run)
    if (run % 1000 === 999) console.log(`Run ${run + 1} has ended`)
  }
}

/** What the service still holds, once it has had the time that its pool and the server allow. */
async function leaks(): Promise<string[]> {
  const sessions = `select from pg_stat_activity
    where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()`
  const find = async () => ({
    "connections are not back in the pool": pool.totalCount - pool.idleCount,
    "callers wait for the pool": pool.waitingCount,
    "database connections are open outside the pool":
      relays.database.connections() - pool.totalCount,
    "gateway connections are open": relays.gateway.connections(),
    "sessions are left on the server": (await sql(database.url, sessions)).length - pool.totalCount,
  })
  let found: string[] = []
  for (let tries = 0; tries < 150; tries++) {
    found = Object.entries(await find()).flatMap(([what, n]) => (n > 0 ? `${n} ${what}` : []))
    if (found.length === 0) break
    await sleep(200)
  }
  return found
}

await Promise.all(Array.from({ length: AT_ONCE }, customer))
// A late request may yet arrive.
const [leaked] = await Promise.all([leaks(), sleep(LATE_MS + 500)])

const books: Books = {
  products: await sql(database.url, "select sku, stock from products"),
  orders: await sql(database.url, "select total_cents as cents from orders"),
  ledger,
}
const { states, violations } = audit(endings, books)
violations.push(...leaked)

// A soak that met no fault, or placed no order, would pass for the wrong reason.
const expected = Object.keys(relays).flatMap((name) =>
  [...FAULTS, "outage, refusing"].map((fault) => `${name}: ${fault}`),
)
for (const fault of [...expected, "client: abort"]) {
  if (!faults[fault]) violations.push(`never met "${fault}"`)
}
if (endings.length < runs) violations.push(`only ${endings.length} runs began in the time allowed`)
if (books.orders.length < runs / 10)
  violations.push(`only ${books.orders.length} orders were saved`)

function print(title: string, counts: Record<string, number>): void {
  console.log(`\n${title}`)
  for (const name of Object.keys(counts).sort()) console.log(String(counts[name]).padStart(7), name)
}

const outcomes: Record<string, number> = {}
endings.forEach(({ as, detail }, run) => {
  const outcome = `${as} (${detail.split("\n")[0]}), books ${states[run]}`
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1
})
print("Faults", faults)
print("Runs", outcomes)
const seconds = Math.round((Date.now() - started) / 1000)
console.log(
  `\n${endings.length} runs in ${seconds} s with seed ${seed}: ${violations.length} violations`,
)
for (const violation of violations.slice(0, 20)) console.log(`  ${violation}`)

relays.database.close()
relays.gateway.close()
await database.drop()
// A run that hung would keep the process alive.
process.exit(violations.length > 0 ? 1 : 0)
