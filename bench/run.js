// npm run bench [-- ROW...] [--rounds N] [--write]
// --write puts the table and the chart in docs/performance.md.
import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { parseArgs } from "node:util"
import { table, writeDocs } from "./report.js"

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "7" }, write: { type: "boolean" } },
})
const rounds = Number(flags.rounds)
if (!Number.isInteger(rounds) || rounds < 1)
  throw new RangeError(`--rounds must be 1 or more, got ${flags.rounds}`)
if (flags.write && wanted.length > 0) throw new Error("--write needs every row")

const rows = []
for (const suite of ["result", "chain", "pipeline", "array"]) {
  for (const row of (await import(`./suites/${suite}.js`)).rows) rows.push({ ...row, suite })
}
const unknown = wanted.find((id) => !rows.some((row) => row.id === id))
if (unknown)
  throw new Error(`No row "${unknown}". The rows: ${rows.map((row) => row.id).join(", ")}`)

const script = fileURLToPath(new URL("measure.js", import.meta.url))
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

function measure({ suite, id, contenders }) {
  const names = Object.keys(contenders)
  const samples = new Map(names.map((name) => [name, []]))
  const checksums = new Set()
  for (let round = 0; round < rounds; round++) {
    // Each round starts with a different contender, so that drift in the machine favours none.
    for (const [i] of names.entries()) {
      const name = names[(i + round) % names.length]
      const { ns, checksum } = JSON.parse(execFileSync(process.execPath, [script, suite, id, name]))
      samples.get(name).push(ns)
      checksums.add(checksum)
      if (checksum === undefined || checksums.size > 1)
        throw new Error(`${id}: ${name} disagrees: ${[...checksums].join(" vs ")}`)
    }
  }
  const by = (pick) => Object.fromEntries(names.map((name) => [name, pick(samples.get(name))]))
  return { times: by(median), best: by((times) => Math.min(...times)) }
}

const results = []
for (const row of rows.filter(({ id }) => wanted.length === 0 || wanted.includes(id))) {
  console.error(`measuring ${row.id}`)
  results.push({ ...row, ...measure(row) })
}
console.log(table(results))
if (flags.write) await writeDocs(results, rounds)
