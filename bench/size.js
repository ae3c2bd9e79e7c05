// The programs whose bundles have a budget, and the way they are measured. test/size.test.ts enforces them.
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"
import { gzipSync } from "node:zlib"
import { nodeResolve } from "@rollup/plugin-node-resolve"
import { build, transform } from "esbuild"
import { rollup } from "rollup"

const resultProgram = `
export default (n) => pipe(
  Ok(n),
  Result.map((n) => n + 1),
  Result.flatMap((n) => (n ? Ok(n) : Err(0))),
  Result.match((n) => n, () => 0),
)`

const chainProgram = `
export default (load, save) => pipe(
  Chain.attempt(load),
  Chain.bind(save),
  Chain.timeout(1000),
  Chain.retry({ attempts: 3 }),
  Chain.run,
)`

const arrayProgram = `
export default (items) => pipe(
  items,
  Arr.take(10),
  Arr.uniq,
  Arr.chunk(2),
  Arr.map((pair) => pair.length),
)`

export const programs = {
  "pipe with Ok, Err, map, flatMap and match": {
    budget: 570,
    subpaths: `import { pipe } from "railchain/pipe"
      import { Ok, Err } from "railchain/result"
      import * as Result from "railchain/result"${resultProgram}`,
    root: `import { pipe, Ok, Err, Result } from "railchain"${resultProgram}`,
  },
  "Chain with bind, attempt, retry, timeout and run": {
    budget: 3400,
    subpaths: `import { pipe } from "railchain/pipe"
      import * as Chain from "railchain/chain"${chainProgram}`,
    root: `import { pipe, Chain } from "railchain"${chainProgram}`,
  },
  "Arr's take, uniq, chunk and map": {
    budget: 800,
    subpaths: `import { pipe } from "railchain/pipe"
      import * as Arr from "railchain/array"${arrayProgram}`,
    root: `import { pipe, Arr } from "railchain"${arrayProgram}`,
  },
}

const repo = fileURLToPath(new URL("..", import.meta.url))

// Each takes the path of a program, and finds the package through its `exports` as it would for a user.
const bundlers = {
  async esbuild(entry, platform) {
    const options = { bundle: true, minify: true, format: "esm", write: false }
    return (await build({ ...options, platform, entryPoints: [entry] })).outputFiles[0].text
  },
  async rollup(input, platform) {
    const plugins = [nodeResolve({ exportConditions: [platform] })]
    const { output } = await (await rollup({ input, plugins })).generate({ format: "es" })
    return (await transform(output[0].code, { minify: true, format: "esm" })).code
  },
  async webpack(entry, platform) {
    const { default: webpack } = await import("webpack")
    const stats = await promisify(webpack)({
      mode: "production",
      target: [platform === "node" ? "node20" : "web", "es2022"],
      entry,
      experiments: { outputModule: true },
      output: { path: dirname(entry), filename: "out.js", library: { type: "module" } },
    })
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"))
    return readFile(join(dirname(entry), "out.js"), "utf8")
  },
}

/** Minified code. The program is put below `home`, and so can import what is installed there. */
export async function bundled(bundler, source, { platform = "browser", home = repo } = {}) {
  await mkdir(join(home, ".cache"), { recursive: true })
  const folder = await mkdtemp(join(home, ".cache/bundle-"))
  try {
    await writeFile(join(folder, "program.js"), source)
    return await bundlers[bundler](join(folder, "program.js"), platform)
  } finally {
    await rm(folder, { recursive: true })
  }
}

export const gzippedSize = (code) => gzipSync(code, { level: 9 }).length

/** Bytes, minified and gzipped. */
export const bundledSize = async (bundler, source, options) =>
  gzippedSize(await bundled(bundler, source, options))
