import { readdirSync, readFileSync } from "node:fs"

export interface Example {
  /** `file:line` of the opening fence. */
  readonly origin: string
  readonly code: string
  /** Examples in doc comments may leave out their imports from "railchain". */
  readonly impliedImports: boolean
}

const filesIn = (folder: string, extension: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension) && !name.includes("node_modules"))
    .map((name) => `${folder}/${name}`)
    .sort()

function examplesIn(file: string): Example[] {
  const impliedImports = file.endsWith(".ts")
  const raw = readFileSync(file, "utf8")
  const text = impliedImports ? raw.replace(/^ *\* ?/gm, "") : raw
  return Array.from(text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms), (match) => ({
    origin: `${file}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1]!,
    impliedImports,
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
