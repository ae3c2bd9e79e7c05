import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const root = fileURLToPath(new URL("../../..", import.meta.url))
const here = `${root}test/drivers/mongodb`

const { PACKAGES = "newest" } = process.env
const alias =
  PACKAGES === "bundled"
    ? [
        {
          find: /^(railchain|mongodb|mongoose)$/,
          replacement: `${here}/newest/node_modules/bundle.cjs`,
        },
      ]
    : [
        { find: /^railchain$/, replacement: `${root}src/index.ts` },
        { find: /^(mongodb|mongoose)$/, replacement: `${here}/${PACKAGES}/node_modules/$1` },
      ]

export default defineConfig({
  root,
  resolve: { alias },
  test: {
    name: PACKAGES,
    include: ["test/drivers/mongodb/*.test.ts"],
    // The server has one fail point for all its clients.
    maxWorkers: 1,
    isolate: false,
    // Only a guard against hangs.
    testTimeout: 100_000,
    hookTimeout: 100_000,
    coverage: {
      include: ["src/chain/transaction/*/mongodb.ts"],
      reportsDirectory: "coverage/mongodb",
      reporter: ["text"],
      thresholds: { branches: 95, lines: 95 },
    },
  },
})
