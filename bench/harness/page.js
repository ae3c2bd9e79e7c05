// Writes the generated parts of docs/performance.md, and of its page of measurements.
import { readFileSync, writeFileSync } from "node:fs"
import { format, resolveConfig } from "prettier"

export const MEASUREMENTS = "docs/reference/measurements.md"

/** A Markdown table. The first row is its head, and `alignments` has `---` or `--:` for each column. */
export const table = (alignments, [head, ...rows]) =>
  [head, alignments, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")

/** Puts Markdown between `<!-- part -->` and `<!-- /part -->`. */
export async function rewrite(part, markdown, path = "docs/performance.md") {
  const page = new URL(`../../${path}`, import.meta.url)
  const text = readFileSync(page, "utf8")
  const between = new RegExp(`(?<=<!-- ${part} -->).*(?=<!-- /${part} -->)`, "s")
  if (!between.test(text)) throw new Error(`${path} has no part "${part}"`)
  const written = text.replace(between, () => `\n\n${markdown}\n\n`)
  writeFileSync(page, await format(written, { ...(await resolveConfig(page)), parser: "markdown" }))
}
