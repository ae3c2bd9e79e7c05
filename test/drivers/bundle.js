// Bundles and minifies the conformance suite with railchain and the drivers, as a deploy would, so that
// no class keeps its name.
import { fileURLToPath } from "node:url"
import { build } from "esbuild"

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const packages = path(process.env.DRIVERS === "newest" ? "newest/" : "./")

// These load WebAssembly or a native addon from beside their own files. Prisma's client comes minified.
const UNBUNDLED =
  /^(vitest|@electric-sql\/pglite|@prisma\/client|prisma-mysql-client|better-sqlite3|sql\.js|@libsql\/client)($|\/)/

const resolvePackages = {
  name: "resolve-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, async ({ path: id, resolveDir, kind, pluginData }) => {
      if (pluginData === resolvePackages) return undefined
      if (id === "railchain") return { path: path("../../dist/esm/index.js") }
      if (UNBUNDLED.test(id)) return { path: id, external: true }
      const from = resolveDir.includes("/node_modules/") ? resolveDir : packages
      const found = await bundler.resolve(id, {
        resolveDir: from,
        kind,
        pluginData: resolvePackages,
      })
      // An ORM names every driver that it could use.
      return found.errors.length > 0 ? { path: id, external: true } : found
    })
  },
}

await build({
  entryPoints: [path("conformance.test.ts"), path("mysql.test.ts")],
  outdir: `${packages}.cache/bundled`,
  bundle: true,
  minify: true,
  platform: "node",
  format: "esm",
  plugins: [resolvePackages],
  banner: {
    js: `import { createRequire as $createRequire } from "node:module"
      const require = $createRequire(import.meta.url), __dirname = import.meta.dirname;`,
  },
  logLevel: "error",
})
