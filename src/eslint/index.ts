// The named exports serve `require("railchain/eslint").configs`.
export { configs, meta, plugin as default, rules } from "./plugin.js"
