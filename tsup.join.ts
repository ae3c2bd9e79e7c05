// Joins dist/esm into one file for Node, whose loader takes longer over each file than over its code.
import { readFileSync } from "node:fs"
import { resolve } from "node:path"
import { type ManualChunkMeta, type OutputOptions, type Plugin, rollup } from "rollup"

const manifest = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object }

/** The file of each subpath, without its extension. The ESLint plugin shares no code with the rest. */
const entries = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== "./eslint" && subpath !== "./package.json")
  .map((subpath) => `${subpath}/index`.slice("./".length))

/** What the root reaches goes in the one file. An integration keeps its own, and imports from it. */
function sharedFile(): (id: string, meta: ManualChunkMeta) => string | undefined {
  let reached: Set<string> | undefined
  return (id, { getModuleInfo }) => {
    if (!reached) {
      reached = new Set([resolve("dist/esm/index.js")])
      for (const file of reached)
        for (const next of getModuleInfo(file)!.importedIds) reached.add(next)
    }
    return reached.has(id) ? "railchain" : undefined
  }
}

/** Rollup tells two functions called `map` apart as `map` and `map$1`, which stack traces would show. */
const keepNames: Plugin = {
  name: "keep-names",
  renderChunk(code) {
    const functions = this.parse(code).body.flatMap((node) => {
      if (node.type === "FunctionDeclaration") return [node.id.name]
      if (node.type !== "VariableDeclaration") return []
      return node.declarations.flatMap(({ id, init }) =>
        id.type === "Identifier" && init?.type.endsWith("FunctionExpression") ? [id.name] : [],
      )
    })
    const renamed = functions.filter((name) => name.includes("$", 1))
    const lines = renamed.map(
      (name) => `Object.defineProperty(${name}, "name", { value: "${name.split("$")[0]}" });`,
    )
    return [code, ...lines, ""].join("\n")
  },
}

/** V8 keeps a literal with `__proto__: null` as a hash table, and would look up each `Result.map`. */
const quickNamespaces: Plugin = {
  name: "quick-namespaces",
  renderChunk: (code) =>
    code.replace(/\{\n\s+__proto__: null,(\n[^}]*\})/g, "Object.setPrototypeOf({$1, null)"),
}

export async function joinForNode(): Promise<void> {
  const bundle = await rollup({
    input: Object.fromEntries(entries.map((entry) => [entry, `dist/esm/${entry}.js`])),
    external: (id, importer, resolved) => !resolved && !!importer && !id.startsWith("."),
    treeshake: false,
    plugins: [keepNames, quickNamespaces],
    onwarn({ message }) {
      throw new Error(message)
    },
  })
  const output: OutputOptions = {
    manualChunks: sharedFile(),
    chunkFileNames: "[name].js",
    generatedCode: "es2015",
    minifyInternalExports: false,
  }
  await bundle.write({ ...output, format: "es", dir: "dist/node" })
  await bundle.write({ ...output, format: "cjs", dir: "dist/cjs", esModule: true })
}
