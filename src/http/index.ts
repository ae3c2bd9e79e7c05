export { pointer } from "./body.js"
export { type JsonApiError, jsonApiErrors } from "./json-api.js"
export { type Mapping, problem, type Problem, respond } from "./problem.js"
