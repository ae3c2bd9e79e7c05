import { readFileSync, writeFileSync } from "node:fs"
import { cpus, totalmem, type } from "node:os"
import { duration, inWords } from "./figures.js"
import { MEASUREMENTS, rewrite, table } from "./page.js"

const file = (relative) => new URL(`../${relative}`, import.meta.url)

function verdicts(results) {
  const lines = results.map(({ title, comparisons }) => [
    title,
    comparisons.map(({ peer, actual }) => inWords(actual, peer)).join("; "),
  ])
  return table(["---", "---"], [["Work", "railchain"], ...lines])
}

function times(results) {
  const lines = results.map(({ title, times: { railchain, ...others } }) => [
    title,
    duration(railchain),
    Object.entries(others)
      .sort((a, b) => a[1] - b[1])
      .map(([name, ns]) => `${name} ${duration(ns)}`)
      .join(", "),
  ])
  const head = ["Work", "railchain, an item", "Others, an item"]
  return table(["---", "--:", "---"], [head, ...lines])
}

function chart(results) {
  const bars = results.flatMap((result) =>
    result.comparisons.map((bar) => ({ ...bar, id: result.id })),
  )
  const [left, width, top, step] = [290, 380, 44, 24]
  const scale = width / Math.max(2, ...bars.map((bar) => bar.actual))
  const bottom = top + bars.length * step
  const x = (ratio) => (left + ratio * scale).toFixed(1)
  const rows = bars.map(({ id, peer, actual }, i) => {
    const y = top + i * step
    return [
      `<text x="${left - 8}" y="${y + 13}" text-anchor="end">${id} vs ${peer}</text>`,
      `<rect x="${left}" y="${y}" width="${(actual * scale).toFixed(1)}" height="17" fill="${actual <= 1 ? "#3b82c4" : "#e08a3c"}"/>`,
      `<text x="${left + width + 44}" y="${y + 13}" text-anchor="end">${actual.toFixed(2)}</text>`,
    ].join("")
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 730 ${bottom + 26}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22">railchain's time over the other's. Blue is faster, and orange is slower.</text>
${rows.join("\n")}
<path d="M${x(1)} ${top - 8}V${bottom + 2}" stroke="#777" stroke-dasharray="3"/>
<text x="${x(1)}" y="${bottom + 17}" text-anchor="middle" fill="#555">same time</text>
</svg>
`
}

function setting({ sets, turnsInSet }) {
  const { dependencies } = JSON.parse(readFileSync(file("package.json")))
  const versions = Object.keys(dependencies).map(
    (name) =>
      `${name} ${JSON.parse(readFileSync(file(`node_modules/${name}/package.json`))).version}`,
  )
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`
  return `Medians of ${sets * turnsInSet} turns on Node ${process.versions.node} (${machine}), beside ${versions.join(", ")}.`
}

export async function writeDocs(results, effort) {
  writeFileSync(file("../docs/performance.svg"), chart(results))
  await rewrite("speed", verdicts(results))
  await rewrite("times", `${times(results)}\n\n${setting(effort)}`, MEASUREMENTS)
}
