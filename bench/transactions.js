// A transaction of one insert through `Chain.transaction`, beside the driver's own, on loopback.
// Usage: npm run bench:transactions [-- DRIVER... --quick --cpu --write]
// To profile our side of one driver: node --cpu-prof bench/transactions.js DRIVER --profile
import { randomUUID } from "node:crypto"
import { parseArgs } from "node:util"
import { duration, ratio, timeOf } from "./harness/figures.js"
import { rewrite, table } from "./harness/page.js"
import { race } from "./harness/race.js"
import { drivers } from "./transactions/drivers.js"
import { rows } from "./transactions/suite.js"

const PROFILE_MS = 5000

const flag = { type: "boolean" }
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: flag, cpu: flag, write: flag, profile: flag },
})
const names = positionals.length > 0 ? positionals : Object.keys(drivers)

for (const name of names) {
  if (!Object.hasOwn(drivers, name))
    throw new Error(`There is no driver "${name}". Choose from ${Object.keys(drivers).join(", ")}`)
  const { variable, script } = drivers[name].server
  if (!process.env[variable])
    throw new Error(`${name} needs ${variable}; \`source ${script}\` sets one`)
}
if (flags.profile && names.length > 1) throw new Error("--profile takes one driver")
if (flags.write && positionals.length > 0) throw new Error("--write runs every driver")

const suite = new URL("transactions/suite.js", import.meta.url).href
const build = new URL("railchain.js", import.meta.url).href

async function inNewDatabase(name, work) {
  const { server } = drivers[name]
  const database = await server.create(
    process.env[server.variable],
    `bench_${randomUUID().replaceAll("-", "")}`,
  )
  process.env.BENCH_URL = database.url
  try {
    return await work(
      rows.find((row) => row.id === name),
      database,
    )
  } finally {
    await database.drop()
  }
}

async function measure(row, database) {
  const entrants = [
    { label: "own", name: "own" },
    { label: "railchain", name: "railchain", build },
  ]
  const turns = await race({ ...row, suite }, entrants, {
    sets: flags.quick ? 1 : 3,
    turnsInSet: 75,
  })
  const writers = await database.writers()
  for (const { name } of entrants)
    if (!writers.includes(name)) throw new Error(`${row.id}: ${name} saved nothing`)
  return {
    name: row.id,
    own: duration(timeOf(turns, "own")),
    ours: duration(timeOf(turns, "railchain")),
    over: ratio(turns, "railchain", "own").toFixed(2),
    target: drivers[row.id].target,
  }
}

async function profile(row) {
  const work = await row.contenders.railchain(await import(build))
  let count = 0
  for (const end = performance.now() + PROFILE_MS; performance.now() < end; count++) await work()
  console.log(`${row.id}: ${count} transactions in ${PROFILE_MS} ms`)
}

if (flags.profile) {
  await inNewDatabase(names[0], profile)
  process.exit() // The client's pool would keep it alive.
}

const results = []
for (const name of names) {
  const result = await inNewDatabase(name, measure)
  results.push(result)
  const { own, ours, over, target } = result
  const met = Number(over) <= target
  if (!met) process.exitCode = 1
  console.log(
    `${name.padEnd(12)} ${ours} against ${own}: ${over}, target ${target} ${met ? "met" : "MISSED"}`,
  )
}

if (flags.write) {
  const head = ["Driver", "Its own", "`Chain.transaction`", "Times as long", "Target"]
  const alignments = ["---", "--:", "--:", "--:", "--:"]
  await rewrite("transactions", table(alignments, [head, ...results.map(Object.values)]))
}
