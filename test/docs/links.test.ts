// Every link in the manual must work from node_modules, so each is checked against what `npm pack` takes.
import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { posix } from "node:path"
import { expect, it } from "vitest"
import { anchorOf, anchorsIn, prose, releasedHeadings } from "./anchors.js"

const report = execFileSync("npm", ["pack", "--dry-run", "--ignore-scripts", "--json"], {
  encoding: "utf8",
})
const [{ files }] = JSON.parse(report.slice(report.indexOf("["))) as [{ files: { path: string }[] }]
const shipped = files.map(({ path }) => path)

const anchorsOf = (file: string): string[] => anchorsIn(readFileSync(file, "utf8"))

function brokenLinks(file: string, markdown: string): string[] {
  const text = prose(markdown).replace(/`[^`\n]*`/g, "")
  return Array.from(text.matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => link!).filter((link) => {
    // A link to another site can't be checked offline, so the manual has none.
    const [path, anchor] = link.split("#")
    const target = path ? posix.join(posix.dirname(file), path).replace(/\/$/, "") : file
    if (!shipped.includes(target)) return !shipped.some((other) => other.startsWith(`${target}/`))
    return anchor !== undefined && !anchorsOf(target).includes(anchor)
  })
}

it.for(shipped.filter((file) => file.endsWith(".md")))("%s has no broken link", (file) => {
  expect(brokenLinks(file, readFileSync(file, "utf8"))).toEqual([])
})

it("finds a missing file, a missing anchor, a file that isn't shipped and another site", () => {
  const broken = ["nowhere.md", "chain.md#nowhere", "../test/setup.ts", "https://example.com"]
  const links = [...broken, "chain.md#how-a-run-ends", "../examples/order-service"]
  expect(brokenLinks("docs/sagas.md", links.map((link) => `[a](${link})`).join(" "))).toEqual(
    broken,
  )
})

it.for(Object.keys(releasedHeadings))("links into the released %s still work", (file) => {
  expect(shipped).toContain(file)
  const anchors = anchorsOf(file)
  const lost = releasedHeadings[file]!.map(anchorOf).filter((anchor) => !anchors.includes(anchor))
  expect(
    lost.map((anchor) => `<a id="${anchor}"></a>`),
    `A released heading of ${file} has gone. Put its anchor where the subject is now`,
  ).toEqual([])
})
