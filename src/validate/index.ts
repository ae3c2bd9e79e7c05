export { all, collect, each, fields, optional } from "./combine.js"
export { between, matches, maxLength, minLength, oneOf, required, rule } from "./rules.js"
export { schema, schemaAsync, type StandardSchema } from "./schema.js"
export type { Accepted, Rule, RuleFor, SpecOf, Validated, Validator } from "./types.js"
