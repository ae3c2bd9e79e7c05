import { readdirSync, readFileSync } from "node:fs"
import * as railchain from "railchain"
import { anchorOf } from "./anchors.js"

export interface Example {
  /** `file:line` of the opening fence. */
  readonly origin: string
  readonly code: string
}

/** Adds the import from "railchain" that an example in a doc comment leaves out. */
export function withImports(code: string): string {
  if (code.includes('from "railchain')) return code
  const used = Object.keys(railchain).filter((name) =>
    new RegExp(`\\b${name}\\b(?!["'])`).test(code),
  )
  return `import { ${used.sort().join(", ")} } from "railchain"\n${code.startsWith("import") ? "" : "\n"}${code}`
}

const filesIn = (folder: string, extension: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension) && !name.includes("node_modules"))
    .map((name) => `${folder}/${name}`)
    .sort()

function examplesIn(file: string): Example[] {
  const isSource = file.endsWith(".ts")
  const raw = readFileSync(file, "utf8")
  const text = isSource ? raw.replace(/^ *\* ?/gm, "") : raw
  return Array.from(text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms), (match) => ({
    origin: `${file}:${text.slice(0, match.index).split("\n").length}`,
    code: isSource ? withImports(match[1]!) : match[1]!,
  }))
}

/** Every TypeScript block in the doc comments, the README and docs/. */
export function allExamples(): Example[] {
  const files = [...filesIn("src", ".ts"), "README.md", ...filesIn("docs", ".md")]
  // The reference repeats the doc comments, and one run of each is enough.
  const byCode = new Map<string, Example>()
  for (const example of files.flatMap(examplesIn)) {
    if (!byCode.has(example.code)) byCode.set(example.code, example)
  }
  return [...byCode.values()]
}

/** The first example under a heading, given as `page#anchor`. */
export function exampleAt(link: string): Example {
  const [page = "", anchor] = link.split("#")
  const heading = readFileSync(page, "utf8")
    .split("\n")
    .findIndex((line) => /^#+ /.test(line) && anchorOf(line.replace(/^#+ /, "")) === anchor)
  const example = examplesIn(page).find(({ origin }) => Number(origin.split(":")[1]) > heading)
  if (heading < 0 || !example) throw new Error(`There is no example at ${link}`)
  return example
}

/** Each block of sequels.md, joined to the guide's example that it continues. */
export const sequels = (): Example[] =>
  examplesIn("test/docs/sequels.md").map(({ origin, code }) => ({
    origin,
    code: exampleAt(/^\/\/ After (\S+)/.exec(code)![1]!).code + code,
  }))
