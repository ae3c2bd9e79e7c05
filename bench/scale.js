// Times the collection operators at two sizes, each in a process of its own, and prints how much
// the process grew. Quadratic work would take a hundred times as long at the larger. Build first, then:
//
//   node bench/scale.js [operator...]
import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { makeRecords } from "./data.js"
import { Arr, pipe, Query, Rec, Seq } from "./railchain.js"

const SIZES = [100_000, 1_000_000]
const RUNS = 5

const id = (record) => record.id
const customer = (record) => record.customer
const price = (record) => record.price
const pair = (left, right) => [left, right]

const operators = {
  "Seq filter, map, sum": (records) =>
    pipe(
      records,
      Seq.filter((record) => record.active),
      Seq.map(price),
      Seq.sum,
    ),
  "Seq.windows": (records) => pipe(records, Seq.windows(10), Seq.count),
  "Seq.takeLast": (records) => pipe(records, Seq.takeLast(records.length / 2), Seq.count),
  "Seq.groupBy": Seq.groupBy(customer),
  // A table that outgrows the processor's caches slows down whoever fills it.
  "groupBy by hand, in a Map": (records) => {
    const groups = new Map()
    for (const record of records) {
      const group = groups.get(record.customer)
      if (group) group.push(record)
      else groups.set(record.customer, [record])
    }
    return groups
  },
  "Seq.innerJoin": (records) => pipe(records, Seq.innerJoin(records, id, id, pair), Seq.count),
  "Arr.uniqBy": Arr.uniqBy(customer),
  "Arr.union": (records) => Arr.union(records)(records),
  "Arr.intersectionBy": (records) => Arr.intersectionBy(records, customer)(records),
  "Arr.sameItems": (records) => Arr.sameItems(records)(records),
  "Arr.sortBy": Arr.sortBy(customer, [price, "desc"]),
  "Query orderBy, take": (records) => Query.from(records).orderBy(price).take(3).toArray(),
  "Rec.fromEntries": (records) =>
    pipe(
      records,
      Seq.map((record) => [record.customer, record]),
      Rec.fromEntries,
    ),
}

function measure(name, size) {
  const records = makeRecords(size)
  const peak = () => process.resourceUsage().maxRSS / 1000
  globalThis.gc()
  const before = peak()
  const times = Array.from({ length: RUNS }, () => {
    globalThis.gc()
    const start = performance.now()
    operators[name](records)
    return performance.now() - start
  })
  return { ms: times.sort((a, b) => a - b)[RUNS >> 1], mb: peak() - before }
}

function inChild(name, size) {
  const flags = ["--expose-gc", fileURLToPath(import.meta.url), "--child", name, size]
  const { ms, mb } = JSON.parse(execFileSync(process.execPath, flags))
  return `${ms.toFixed(ms < 10 ? 1 : 0)} ms, ${Math.round(mb)} MB`
}

const args = process.argv.slice(2)
if (args[0] === "--child") {
  console.log(JSON.stringify(measure(args[1], Number(args[2]))))
} else {
  const unknown = args.find((name) => !Object.hasOwn(operators, name))
  if (unknown) throw new Error(`No operator "${unknown}": ${Object.keys(operators).join("; ")}`)
  const { MEASUREMENTS, rewrite, table } = await import("./harness/page.js")
  const names = args.length > 0 ? args : Object.keys(operators)
  const head = ["Work", ...SIZES.map((size) => `${size.toLocaleString("en")} items`)]
  const rows = names.map((name) => [name, ...SIZES.map((size) => inChild(name, size))])
  const times = table(["---", "--:", "--:"], [head, ...rows])
  console.log(times)
  if (args.length === 0) await rewrite("scale", times, MEASUREMENTS)
}
