// Runs the built plugin as a user would, with the configs that docs/eslint.md gives: on every case
// under the oldest tools and those that its install command gives today, and on the documented
// examples, which must get no report.
import assert from "node:assert/strict"
import { execSync, spawnSync } from "node:child_process"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { basename, dirname, join, resolve } from "node:path"
import type { ESLint, Linter } from "eslint"
import { withAssertions } from "../docs/assertions.js"
import { allExamples } from "../docs/extract.js"
import { invalid, prelude, valid } from "./cases.js"

const OURS = { modules: "node_modules", config: "eslint.config.mjs" }
const OLDEST = { modules: "test/eslint/oldest/node_modules", config: "eslint.config.js" }
// What the cases import, beside railchain.
const IMPORTED = ["@opentelemetry", "@types", "fastify", "neverthrow"]

const compilerOptions = {
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  moduleDetection: "force",
  strict: true,
  skipLibCheck: true,
}

function documented(start: string): string {
  const blocks = fs.readFileSync("docs/eslint.md", "utf8").split(/^```\w*\n/m)
  return blocks.find((block) => block.startsWith(start))!
}

/** Follows the guide in a project that has railchain and today's TypeScript. */
function installAsDocumented(): typeof OURS {
  const cwd = fs.mkdtempSync(join(tmpdir(), "railchain-tools-"))
  process.on("exit", () => fs.rmSync(cwd, { recursive: true }))
  const env = { ...process.env, npm_config_audit: "false", npm_config_fund: "false" }
  const run = (command: string) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" })
  fs.writeFileSync(join(cwd, "package.json"), "{}")
  execSync(`npm pack --ignore-scripts --pack-destination "${cwd}"`, { stdio: "pipe" })
  const tarball = fs.readdirSync(cwd).find((name) => name.endsWith(".tgz"))!
  run(`npm install --save-dev typescript ./${tarball}`)
  const compiler = run("npx tsc --version")
  run(documented("npm install"))
  assert.equal(run("npx tsc --version"), compiler, "the project keeps its compiler")
  console.log(`the documented set-up installs beside TypeScript ${compiler.trim().toLowerCase()}`)
  return { ...OURS, modules: join(cwd, "node_modules") }
}

/** The rule's reports on each source, in a new project that has those tools installed. */
function lint(
  { modules, config }: typeof OURS,
  sources: string[],
  environment: { lib: string[]; types: string[] },
): Linter.LintMessage[][] {
  const project = fs.mkdtempSync(join(tmpdir(), "railchain-eslint-"))
  const write = (path: string, text: string): void => {
    fs.mkdirSync(dirname(join(project, path)), { recursive: true })
    fs.writeFileSync(join(project, path), text)
  }
  const link = (from: string, name: string): void =>
    fs.symlinkSync(resolve(from, name), join(project, "node_modules", name), "junction")
  try {
    for (const path of ["package.json", "dist"]) {
      fs.cpSync(path, join(project, "node_modules/railchain", path), { recursive: true })
    }
    for (const name of fs.readdirSync(modules)) {
      if (name.startsWith(".") || name === "railchain" || IMPORTED.includes(name)) continue
      link(modules, name)
    }
    for (const name of IMPORTED) link("node_modules", name)
    write(config, documented(`// ${config}\n`))
    write(
      "tsconfig.json",
      JSON.stringify({ compilerOptions: { ...compilerOptions, ...environment } }),
    )
    sources.forEach((source, index) => write(`src/${index}.ts`, source))

    const command = [
      resolve(modules, "eslint/bin/eslint.js"),
      "src",
      "-f",
      "json",
      "-o",
      "out.json",
    ]
    const { status, stderr } = spawnSync(process.execPath, command, {
      cwd: project,
      encoding: "utf8",
    })
    assert(status === 0 || status === 1, stderr)
    const files = JSON.parse(
      fs.readFileSync(join(project, "out.json"), "utf8"),
    ) as ESLint.LintResult[]
    assert.equal(files.length, sources.length)
    const reports: Linter.LintMessage[][] = []
    for (const { filePath, messages } of files) {
      for (const { fatal, message } of messages) assert(!fatal, message)
      const index = Number(basename(filePath, ".ts"))
      reports[index] = messages.filter(({ ruleId }) => ruleId === "railchain/must-use")
    }
    return reports
  } finally {
    fs.rmSync(project, { recursive: true })
  }
}

const cases = [...valid.map((code) => ({ code, errors: [] })), ...invalid]
for (const tools of [OLDEST, installAsDocumented()]) {
  const sources = cases.map(({ code }) => `${prelude}\n${code}`)
  const reports = lint(tools, sources, { lib: ["es2022", "dom"], types: [] })
  const found = cases.map(({ code }, index) => ({
    code,
    errors: reports[index]!.map(({ messageId, line, column, endColumn }) => ({
      messageId,
      line,
      column,
      endColumn,
    })),
  }))
  cases.forEach((expected, index) => assert.deepEqual(found[index], expected))
  const versions = ["eslint", "typescript-eslint", "typescript"].map((name) => {
    const manifest = fs.readFileSync(join(tools.modules, name, "package.json"), "utf8")
    return `${name} ${(JSON.parse(manifest) as { version: string }).version}`
  })
  console.log(`${cases.length} cases pass with ${versions.join(", ")}`)
}

// With its assertions written out, an example uses each value that it only shows.
const examples = allExamples()
const sources = examples.map(({ code }) => withAssertions(code))
const reported = lint(OURS, sources, { lib: ["es2023"], types: ["node"] }).flatMap((reports, at) =>
  reports.map(
    ({ line, message }) =>
      `${examples[at]!.origin}: ${sources[at]!.split("\n")[line - 1]!.trim()}\n  ${message}`,
  ),
)
assert(reported.length === 0, `\n${reported.join("\n")}`)
console.log(`${examples.length} documented examples get no report`)
