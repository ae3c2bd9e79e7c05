// These declarations may name only "eslint": a user need not have typescript-eslint's own types.
import type { ESLint, Linter, Rule } from "eslint"
import { mustUse } from "./must-use.js"

/**
 * The plugin's name, and the version by which ESLint's cache tells that it changed.
 *
 * ```ts
 * import { meta } from "railchain/eslint"
 *
 * meta.namespace // => "railchain"
 * ```
 */
export const meta: { name: string; namespace: string; version: string } = {
  name: "railchain/eslint",
  namespace: "railchain",
  version: "0.3.0",
}

/**
 * The plugin's rules: `must-use` reports a dropped Result and a Chain that is never run.
 *
 * ```ts
 * import { rules } from "railchain/eslint"
 *
 * Object.keys(rules) // => ["must-use"]
 * ```
 */
export const rules: { "must-use": Rule.RuleModule } = { "must-use": mustUse as never }

/**
 * The plugin's flat configs: `recommended` turns `must-use` on for TypeScript files.
 *
 * ```ts
 * import { configs } from "railchain/eslint"
 *
 * configs.recommended.name // => "railchain/recommended"
 * ```
 */
export const configs: { recommended: Linter.Config } = {
  recommended: {
    name: "railchain/recommended",
    files: ["**/*.{ts,tsx,mts,cts}"],
    // A getter, as the plugin and its config hold each other.
    get plugins(): Record<string, ESLint.Plugin> {
      return { railchain: plugin }
    },
    rules: { "railchain/must-use": "error" },
  },
}

/**
 * The ESLint plugin, for flat configs.
 *
 * Its rule needs type information, so set `parserOptions.projectService` for the files it checks.
 *
 * ```ts
 * import railchain from "railchain/eslint"
 *
 * railchain.configs.recommended.rules // => { "railchain/must-use": "error" }
 * ```
 */
export const plugin: { meta: typeof meta; rules: typeof rules; configs: typeof configs } = {
  meta,
  rules,
  configs,
}
