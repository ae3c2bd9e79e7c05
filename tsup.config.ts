// docs/architecture.md says what each folder of dist/ is for.
import { execFileSync } from "node:child_process"
import { cpSync, rmSync, statSync, writeFileSync } from "node:fs"
import { defineConfig, type Options } from "tsup"
import { joinForNode } from "./tsup.join.js"

const fileByFile: Options = { bundle: false, target: "es2022" }

// tsup's own dts step crashes on a name that is both a namespace and a type, so tsc emits them.
function emitDeclarations(): void {
  const flags = ["--noEmit", "false", "--emitDeclarationOnly", "--outDir", "dist/esm"]
  execFileSync(process.execPath, ["node_modules/ts7/bin/tsc", ...flags], { stdio: "inherit" })
  cpSync("dist/esm", "dist/cjs", {
    recursive: true,
    filter: (path) => /\.d\.ts(\.map)?$/.test(path) || statSync(path).isDirectory(),
  })
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n')
}

export default defineConfig(() => {
  rmSync("dist", { recursive: true, force: true })
  return [
    {
      ...fileByFile,
      entry: ["src/**/*.ts"],
      format: "esm",
      outDir: "dist/esm",
      async onSuccess() {
        await joinForNode()
        emitDeclarations()
      },
    },
    {
      ...fileByFile,
      entry: ["src/eslint/**/*.ts"],
      format: "cjs",
      outDir: "dist/cjs/eslint",
      outExtension: () => ({ js: ".js" }),
    },
  ]
})
