import js from "@eslint/js"
import { defineConfig } from "eslint/config"
import railchain from "railchain/eslint"
import tseslint from "typescript-eslint"

// A folder of src/ may import those of the layers before its own.
const layers = [
  ["internal"],
  ["pipe", "option", "order", "predicate"],
  ["errors"],
  ["result"],
  ["seq", "validate", "chain"],
  ["array", "query", "record", "string", "function", "stream", "channel", "http", "otel"],
  ["durable"],
  ["testing"],
]

// Outside src/chain, and in `around`, the runner is reached through one door.
const hostsUseTheDoor = {
  regex: "(^|/)runtime/(?!host\\.js$)",
  message: "A host imports only runtime/host.js.",
}

const importsPointDown = layers.flatMap((layer, level) =>
  layer.flatMap((folder) => {
    const above = [...layers.slice(level).flat(), "eslint"].filter((other) => other !== folder)
    const patterns = [
      {
        regex: `^(\\.\\./)+((${above.join("|")})/|index\\.js$)`,
        message: "Imports point down only.",
      },
      {
        regex: folder === "durable" ? "^(?!@dbos-inc/dbos-sdk$|node:crypto$)[^.]" : "^[^.]",
        message: "The library has no dependency and uses no Node built-in.",
      },
    ]
    const only = (files, patterns) => ({
      files,
      rules: { "no-restricted-imports": ["error", { patterns }] },
    })
    const hosts = folder === "chain" ? "src/chain/around.ts" : `src/${folder}/**`
    return [only([`src/${folder}/**`], patterns), only([hosts], [...patterns, hostsUseTheDoor])]
  }),
)

const generatorsAtTheTop = {
  selector: ":function :function[generator=true]",
  message: "Each new generator function costs a microsecond; declare it at the top of the file.",
}
const exitsByNamedTests = {
  selector: "MemberExpression[property.name=/^(ok|halt)$/]",
  message: "Read an exit through the tests in runtime/exit.ts.",
}
const irreversibleHasOneOwner = {
  selector:
    ":matches(MemberExpression, ObjectPattern > Property) > Identifier[name='irreversible']",
  message: "Ask runtime/irreversible.ts, or tell it what happened.",
}

const runnerRules = [generatorsAtTheTop, exitsByNamedTests, irreversibleHasOneOwner]

const runnerRulesBut = (file, exempt) => ({
  files: [`src/chain/${file}`],
  rules: { "no-restricted-syntax": ["error", ...runnerRules.filter((rule) => rule !== exempt)] },
})

export default defineConfig(
  { ignores: ["dist", "coverage", "**/.cache"] },
  js.configs.recommended,
  {
    files: ["**/*.{js,mjs,cjs}"],
    languageOptions: {
      globals: {
        console: "readonly",
        process: "readonly",
        URL: "readonly",
        performance: "readonly",
        setTimeout: "readonly",
        TextEncoder: "readonly",
        AbortController: "readonly",
        Response: "readonly",
        structuredClone: "readonly",
        crypto: "readonly",
      },
    },
  },
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.recommended],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["src/**/*.ts", "examples/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // What a callback threw is passed on unchanged, whatever it is.
      "@typescript-eslint/only-throw-error": "off",
      "@typescript-eslint/prefer-promise-reject-errors": "off",
    },
  },
  {
    files: ["{src,examples,test}/**/*.ts"],
    ignores: ["test/drivers/types/**"],
    extends: [railchain.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  runnerRulesBut("**/*.ts", undefined),
  // A breaker's generator is made once for the gate.
  runnerRulesBut("gates/breaker.ts", generatorsAtTheTop),
  runnerRulesBut("runtime/exit.ts", exitsByNamedTests),
  runnerRulesBut("runtime/irreversible.ts", irreversibleHasOneOwner),
  importsPointDown,
  {
    // Type tests are compiled and never run, so they declare values only to look at their types.
    files: ["type-tests/**/*.ts"],
    rules: {
      "@typescript-eslint/no-unused-vars": "off",
      "@typescript-eslint/no-unused-expressions": "off",
    },
  },
)
