// Compiles type-tests/ against the built declarations with each supported compiler.
// They are called by path because their `tsc` bins clash.
import { spawnSync } from "node:child_process"
import { createRequire } from "node:module"

const require = createRequire(import.meta.url)

for (const compiler of ["ts54", "typescript", "ts7"]) {
  const { version } = require(`../node_modules/${compiler}/package.json`)
  const args = [`node_modules/${compiler}/bin/tsc`, "-p", "type-tests"]
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" })
  console.log(`type tests on TypeScript ${version}: ${status === 0 ? "ok" : "FAILED"}`)
  if (status !== 0) process.exitCode = 1
}
