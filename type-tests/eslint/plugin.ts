import type { ESLint, Linter, Rule } from "eslint"
import { defineConfig } from "eslint/config"
import { expectTypeOf } from "expect-type"
import railchain from "railchain/eslint"

const plugin: ESLint.Plugin = railchain
expectTypeOf(railchain.configs.recommended).toEqualTypeOf<Linter.Config>()
expectTypeOf(railchain.rules["must-use"]).toEqualTypeOf<Rule.RuleModule>()
expectTypeOf(railchain.meta.name).toEqualTypeOf<string>()
defineConfig(railchain.configs.recommended, {
  plugins: { railchain },
  extends: [railchain.configs.recommended],
})

// @ts-expect-error there is one config
railchain.configs.strict
