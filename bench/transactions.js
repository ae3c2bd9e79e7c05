// A transaction of one insert through `Chain.transaction`, beside the driver's own, on loopback.
// It uses the packages that `test:drivers` and `test:mongodb` install: the oldest majors, and the newest.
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
if (!flags.profile && !process.env.NODE_24)
  throw new Error("The newest drivers need NODE_24; `source .ci/node-24.sh` sets it")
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

async function measure(row, database, majors) {
  const entrants = [
    { label: "own", name: "own" },
    { label: "railchain", name: "railchain", build },
  ]
  const { extra } = drivers[row.id]
  if (extra) entrants.push({ label: "byHand", name: "byHand" })
  const execPath = majors === "newest" ? process.env.NODE_24 : process.execPath
  const forkOptions = { execPath, env: { ...process.env, DRIVERS: majors } }
  const turns = await race({ ...row, suite, forkOptions }, entrants, {
    sets: flags.quick ? 1 : 3,
    turnsInSet: 75,
  })
  const writers = await database.writers()
  for (const { name } of entrants)
    if (!writers.includes(name)) throw new Error(`${row.id}: ${name} saved nothing`)
  return {
    own: duration(timeOf(turns, "own")),
    ours: duration(timeOf(turns, "railchain")),
    over: ratio(turns, "railchain", "own").toFixed(2),
    byHand: extra ? ` (by hand ${ratio(turns, "byHand", "own").toFixed(2)})` : "",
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

const lines = []
for (const name of names) {
  const { target } = drivers[name]
  const line = [name, target]
  lines.push(line)
  for (const majors of ["oldest", "newest"]) {
    const { own, ours, over, byHand } = await inNewDatabase(name, (row, database) =>
      measure(row, database, majors),
    )
    const met = Number(over) <= target
    if (!met) process.exitCode = 1
    line.push(own, (met ? over : `**${over}**`) + byHand)
    const verdict = `${over}${byHand}, target ${target} ${met ? "met" : "MISSED"}`
    console.log(`${name.padEnd(15)} ${majors}  ${ours} against ${own}: ${verdict}`)
  }
}

if (flags.write) {
  const columns = (majors) => [`${majors}, alone`, "Times as long"]
  const head = ["Driver", "Target", ...columns("Oldest"), ...columns("Newest")]
  const alignments = head.map((_, column) => (column === 0 ? "---" : "--:"))
  await rewrite("transactions", table(alignments, [head, ...lines]))
}
