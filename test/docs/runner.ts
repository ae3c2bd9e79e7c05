// Compiles and runs documented examples against the built package.
import { mkdirSync, rmSync, writeFileSync } from "node:fs"
import { resolve } from "node:path"
import ts from "typescript"
import { beforeAll, expect, it } from "vitest"
import { withAssertions } from "./assertions.js"
import type { Example } from "./extract.js"

const options: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
}

export async function execute(source: string, path: string): Promise<void> {
  const compilerOptions = { target: options.target!, module: ts.ModuleKind.ESNext }
  writeFileSync(path, ts.transpileModule(withAssertions(source), { compilerOptions }).outputText)
  await import(path)
}

/** Declares a test for each example, and gives the folder that their files go in. */
export function itRunsEach(name: string, all: Example[]): string {
  // Inside the package, so that "railchain" resolves through its exports.
  const folder = resolve(".cache", name)
  const examples = all.map((example) => ({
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

  return folder
}
