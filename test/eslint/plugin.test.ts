import { execFileSync } from "node:child_process"
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { ESLint, Linter } from "eslint"
import { defineConfig } from "eslint/config"
import railchain from "railchain/eslint"
import tseslint from "typescript-eslint"
import { afterAll, beforeAll, describe, expect, it } from "vitest"

it("has the package's version", () => {
  expect(JSON.parse(readFileSync("package.json", "utf8"))).toHaveProperty(
    "version",
    railchain.meta.version,
  )
})

it("imports nothing but its own files at run time", () => {
  const files = readdirSync("dist/cjs/eslint").filter((name) => name.endsWith(".js"))
  const code = files.map((name) => readFileSync(`dist/cjs/eslint/${name}`, "utf8")).join("")
  expect(new Set(code.match(/require\("../g))).toEqual(new Set(['require("./']))
})

describe("without type information", () => {
  const lint = (file: string, ...configs: Linter.Config[]) =>
    new Linter().verify("f()", defineConfig(railchain.configs.recommended, configs), file)

  it("says what to set, under either parser", () => {
    const advice =
      /railchain\/must-use needs type information, and has none for a\.ts\..*projectService/
    expect(() => lint("a.ts")).toThrow(advice)
    expect(() => lint("a.ts", { languageOptions: { parser: tseslint.parser } })).toThrow(advice)
  })

  it("leaves JavaScript files alone", () => {
    expect(lint("eslint.config.js")).toEqual([])
  })
})

describe("the built plugin, in a user's project", () => {
  const project = mkdtempSync(join(tmpdir(), "railchain-eslint-"))
  const write = (name: string, text: string): void => writeFileSync(join(project, name), text)
  const parser =
    "{ files: ['**/*.ts'], languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } } }"

  beforeAll(() => {
    for (const path of ["package.json", "dist"]) {
      cpSync(path, join(project, "node_modules/railchain", path), { recursive: true })
    }
    // Links, so that these see their own dependencies and railchain doesn't.
    for (const name of ["eslint", "typescript-eslint"]) {
      symlinkSync(
        realpathSync(`node_modules/${name}`),
        join(project, "node_modules", name),
        "junction",
      )
    }
    const compilerOptions = { module: "nodenext", strict: true, noEmit: true, types: [] }
    write("tsconfig.json", JSON.stringify({ compilerOptions }))
    write("app.ts", 'import { Try } from "railchain/result"\nTry(() => 1)\n')
  })
  afterAll(() => rmSync(project, { recursive: true }))

  it.for([
    [
      "recommended.mjs",
      `import railchain from "railchain/eslint"; import tseslint from "typescript-eslint"
      export default [${parser}, railchain.configs.recommended]`,
    ],
    [
      "by-name.mjs",
      `import railchain from "railchain/eslint"; import tseslint from "typescript-eslint"
      import { defineConfig } from "eslint/config"
      export default defineConfig(${parser}, { plugins: { railchain }, extends: ["railchain/recommended"] })`,
    ],
    [
      "recommended.cjs",
      `const railchain = require("railchain/eslint"), tseslint = require("typescript-eslint")
      module.exports = [${parser}, railchain.configs.recommended]`,
    ],
    [
      "rule.cjs",
      `const railchain = require("railchain/eslint"), tseslint = require("typescript-eslint")
      module.exports = [${parser}, { plugins: { railchain }, rules: { "railchain/must-use": "warn" } }]`,
    ],
  ])("works from the config %s", async ([name, config]) => {
    write(name!, config!)
    const [report] = await new ESLint({ cwd: project, overrideConfigFile: name! }).lintFiles(
      "app.ts",
    )
    expect(report!.messages).toMatchObject([{ ruleId: "railchain/must-use", line: 2 }])
  })

  it("has declarations that fit defineConfig, with skipLibCheck off and no other package", () => {
    const config = `import { defineConfig } from "eslint/config"; import railchain from "railchain/eslint"
      export default defineConfig(railchain.configs.recommended, { plugins: { railchain } })`
    write("typed.mts", config)
    write("typed.cts", config)
    const tsc = ["node_modules/typescript/bin/tsc", "-p", project]
    expect(execFileSync(process.execPath, tsc, { encoding: "utf8" })).toBe("")
  })
})
