// Compiles and runs every documented example against the built package.
// DOCS=src/seq narrows the run to the files whose path starts that way.
import { mkdirSync, rmSync, writeFileSync } from "node:fs"
import { resolve } from "node:path"
import ts from "typescript"
import { beforeAll, describe, expect, it } from "vitest"
import { withAssertions } from "./assertions.js"
import { allExamples, sequels } from "./extract.js"

// Inside the package, so that "railchain" resolves through its exports.
const folder = resolve(".cache/doc-examples")
const options: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
}

async function execute(source: string, path: string): Promise<void> {
  const compilerOptions = { target: options.target!, module: ts.ModuleKind.ESNext }
  writeFileSync(path, ts.transpileModule(withAssertions(source), { compilerOptions }).outputText)
  await import(path)
}

const examples = [...allExamples(), ...sequels()]
  .filter(({ origin }) => origin.startsWith(process.env.DOCS ?? ""))
  .map((example) => ({
    origin: example.origin,
    source: `${example.code}\nexport {}`,
    path: `${folder}/${example.origin.replace(/\W/g, "-")}`,
  }))

let program: ts.Program

beforeAll(() => {
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  for (const { path, source } of examples) writeFileSync(`${path}.ts`, source)
  const files = examples.map(({ path }) => `${path}.ts`)
  program = ts.createProgram(files, options)
})

it.for(examples)("$origin", async ({ path, source }) => {
  const file = program.getSourceFile(`${path}.ts`)!
  const problems = [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]
  expect(problems.map((p) => ts.flattenDiagnosticMessageText(p.messageText, "\n"))).toEqual([])
  await execute(source, `${path}.mjs`)
})

describe("the example runner", () => {
  it.for([
    ["a wrong value", "1 + 1 // => 3"],
    ["a wrong value on the next line", "const a = [1]\n// => [\n//   2,\n// ]"],
    ["a missing throw", "1 + 1 // throws TypeError"],
    ["a claim that never runs", "if (Math.PI < 3) {\n 1 // => 1\n}"],
    ["a claim about nothing", "// => 1"],
  ])("fails on %s", async ([name, code]) => {
    await expect(execute(code!, `${folder}/${name!.replace(/\W/g, "-")}.mjs`)).rejects.toThrow()
  })
})
