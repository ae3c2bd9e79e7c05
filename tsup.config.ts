import { execFileSync } from "node:child_process"
import { cpSync, rmSync, statSync, writeFileSync } from "node:fs"
import { defineConfig, type Options } from "tsup"

// A file per module: bundling would turn `export * as Result` into getters that nothing can shake.
const shared: Options = { entry: ["src/**/*.ts"], bundle: false, target: "es2022" }

// tsup's own dts step crashes on a name that is both a namespace and a type, so tsc emits them.
function emitDeclarations(): Promise<void> {
  const flags = ["--noEmit", "false", "--emitDeclarationOnly", "--outDir", "dist/esm"]
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], {
    stdio: "inherit",
  })
  cpSync("dist/esm", "dist/cjs", {
    recursive: true,
    filter: (path) => /\.d\.ts(\.map)?$/.test(path) || statSync(path).isDirectory(),
  })
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n')
  return Promise.resolve()
}

export default defineConfig(() => {
  rmSync("dist", { recursive: true, force: true })
  return [
    { ...shared, format: "esm", outDir: "dist/esm", onSuccess: emitDeclarations },
    { ...shared, format: "cjs", outDir: "dist/cjs", outExtension: () => ({ js: ".js" }) },
  ]
})
