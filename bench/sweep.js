// node bench/sweep.js [FILE or FUNCTION...] [--cpu] [--write]; see README.md.
import { fork } from "node:child_process"
import { once } from "node:events"
import { parseArgs } from "node:util"
import { clockFlags } from "./harness/clock.js"
import { duration, median } from "./harness/figures.js"
import { scriptsIn } from "./harness/files.js"
import { MEASUREMENTS, rewrite, table } from "./harness/page.js"
import * as railchain from "./railchain.js"

const SLOW = 2

/** Every function of the root and of its namespaces, by the name that a case gives it. */
const functions = new Map(
  Object.entries(railchain)
    .flatMap(([name, value]) =>
      typeof value === "object"
        ? Object.entries(value).map(([key, member]) => [`${name}.${key}`, member])
        : [[name, value]],
    )
    .filter(([, value]) => typeof value === "function"),
)

const files = scriptsIn("cases")
const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { cpu: { type: "boolean" }, write: { type: "boolean" } },
})
if (flags.write && (wanted.length > 0 || flags.cpu))
  throw new Error("--write needs every case, timed by the clock")
const unknown = wanted.find((name) => !files.has(name) && !functions.has(name))
if (unknown)
  throw new Error(`"${unknown}" is no public function, nor one of ${[...files.keys()].join(", ")}`)

function describe({ name, failure, untimed, actual, peer, ours, theirs }) {
  if (failure) return `${name}: FAILED: ${failure}`
  if (untimed) return `${name}: not timed: ${untimed}`
  return `${name}: ${actual.toFixed(2)} of ${peer} (${duration(ours)} and ${duration(theirs)})`
}

const outcomes = []
const wantedFunctions = wanted.filter((name) => !files.has(name))
for (const [name, file] of files) {
  const only = wanted.length === 0 || wanted.includes(name) ? undefined : wantedFunctions
  if (only?.length === 0) continue
  const child = fork(new URL("harness/cases.js", import.meta.url), [
    JSON.stringify({ file, only }),
    ...clockFlags,
  ])
  child.on("message", (outcome) => {
    outcomes.push(outcome)
    console.log(describe(outcome))
  })
  const [code] = await once(child, "close")
  if (code !== 0) outcomes.push({ name: `cases/${name}.js`, failure: "its process ended early" })
}

// By identity, since `Ok` and `Result.Ok` are one function.
const covered = new Set(outcomes.map(({ name }) => functions.get(name.split(" ")[0])))
const namespaceOf = (name) => /^(\w+)\./.exec(name)?.[1]
const swept = new Set(outcomes.map(({ name }) => namespaceOf(name)))
const expected = [...functions.keys()].filter(
  (name) =>
    wanted.length === 0 ||
    wantedFunctions.includes(name) ||
    (wantedFunctions.length === 0 && namespaceOf(name) && swept.has(namespaceOf(name))),
)
const missing = expected.filter((name) => !covered.has(functions.get(name)))
const failed = outcomes.filter(({ failure }) => failure)
const slow = outcomes.filter(({ actual }) => actual > SLOW).sort((a, b) => b.actual - a.actual)

console.log(`\n${outcomes.length} cases, of which ${slow.length} take over ${SLOW} times as long`)
for (const outcome of [...slow, ...failed]) console.log(`  ${describe(outcome)}`)
if (missing.length > 0) console.log(`${missing.length} with no case: ${missing.join(", ")}`)
if (failed.length + missing.length > 0) process.exitCode = 1

if (flags.write && failed.length === 0) {
  const ratios = outcomes.filter(({ untimed }) => !untimed).map(({ actual }) => actual)
  const summary = `Of ${ratios.length} calls, the median one takes ${median(ratios).toFixed(2)} times as long as its peer's, and ${slow.length} take more than twice as long.`
  const rows = slow.map(({ name, ours, peer, theirs, actual }) => [
    name.replace(/^\S+/, "`$&`"),
    duration(ours),
    `${peer} ${duration(theirs)}`,
    actual.toFixed(1),
  ])
  const head = ["Call", "railchain", "Peer", "Times as long"]
  await rewrite("sweep", summary)
  await rewrite("slow calls", table(["---", "--:", "---", "--:"], [head, ...rows]), MEASUREMENTS)
}
