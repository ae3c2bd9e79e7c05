import { fileURLToPath } from "node:url"
import { defineConfig, type Plugin } from "vitest/config"

const root = fileURLToPath(new URL("../..", import.meta.url))
const isNewest = process.env.DRIVERS === "newest"
/** Where bundle.js leaves its work, if that is what runs. */
const bundled = process.env.BUNDLED && `test/drivers/${isNewest ? "newest/" : ""}.cache/bundled`

/** Gives the same tests the packages of newest/. */
const newestPackages: Plugin = {
  name: "newest-packages",
  enforce: "pre",
  resolveId(id, importer) {
    const isPackage = /^[@\w]/.test(id) && !/^(node:|vitest$)/.test(id)
    if (!isPackage || !importer || importer.includes("/node_modules/")) return undefined
    return this.resolve(id, `${root}test/drivers/newest/package.json`)
  },
}

export default defineConfig({
  root,
  plugins: isNewest ? [newestPackages] : [],
  resolve: { alias: [{ find: /^railchain$/, replacement: `${root}src/index.ts` }] },
  test: {
    include: [bundled ? `${bundled}/*.test.js` : "test/drivers/*.test.ts"],
    // Node loads a bundle as it is. Its many transfers would show nothing new.
    server: { deps: { external: [/\/\.cache\/bundled\//] } },
    ...(bundled && { testNamePattern: /^(?!.*concurrent serializable transfers)/ }),
    // better-sqlite3 takes a minute to compile, so only the oldest have it.
    exclude: isNewest ? ["**/sqlite.test.ts"] : [],
    // Much of the time is spent waiting for the server, and the ORMs are slow to load.
    maxWorkers: 3,
    isolate: false,
    // Only a guard against hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Sequelize warns of each connection that the tests cut.
    silent: "passed-only",
    coverage: {
      include: ["src/chain/transaction/{drivers,dialects}/**"],
      exclude: ["**/mongo*.ts"],
      reportsDirectory: "coverage/drivers",
      reporter: ["text"],
      skipFull: true,
      thresholds: { branches: 90, lines: 100 },
    },
  },
})
