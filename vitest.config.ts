import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const src = fileURLToPath(new URL("src", import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^railchain$/, replacement: `${src}/index.ts` },
      { find: /^railchain\/(\w+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // It has packages of its own, and runs as `npm run test:drivers`.
    exclude: ["test/drivers/**", "**/node_modules/**"],
    setupFiles: ["test/setup.ts"],
    // Doc examples and the build they import are loaded by Node itself, as a user would load them.
    server: { deps: { external: [/\/\.cache\//, /\/dist\/(esm|node|cjs)\//] } },
    // Only a guard against hangs: speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    // Loading the source afresh for each file costs more than most of the tests do.
    isolate: false,
    coverage: {
      include: ["src/**"],
      // test/drivers holds these to a threshold of its own.
      exclude: ["src/chain/transaction/{drivers,dialects}/**"],
      reporter: ["text"],
      skipFull: true,
      thresholds: { branches: 95 },
    },
  },
})
