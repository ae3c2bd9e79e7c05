// The programs that run.js compiles. Every step has a value and an error type of its own, so that the
// compiler can reuse nothing, and each workflow's result is read, so that it can skip nothing.
const range = (length) => Array.from({ length }, (_, i) => i)
const eachStep = (text, separator = "\n") => range(8).map(text).join(separator)

const RAILCHAIN = {
  header: `import { Chain, Err, Ok, pipe, type Result } from "railchain"
    const gate = Chain.limiter({ concurrency: 2 })`,
  async: (value, error) => `Promise<Result<${value}, ${error}>>`,
  succeeded: "result.ok",
}
const NEVERTHROW = {
  header: `import { errAsync, ok, okAsync, ResultAsync, safeTry } from "neverthrow"
    declare const undos: (() => unknown)[]
    declare function limit<T>(work: () => PromiseLike<T>): Promise<T>`,
  async: (value, error) => `ResultAsync<${value}, ${error}>`,
  succeeded: "result.isOk()",
}

const workflow = ({ async, succeeded }, code, last, w) => `
  export namespace Workflow${w} {
    interface V0 { id: number; field0: string }
    ${eachStep(
      (i) => `interface V${i + 1} { id: number; field${i + 1}: string }
        interface E${i} { kind: "E${w}_${i}" }
        declare const e${i}: E${i}
        declare const items${i}: V${i}[]
        declare function step${i}(value: V${i}): ${async(`V${i + 1}`, `E${i}`)}`,
    )}
    export async function run(v0: V0): Promise<string> {
      const result = await ${code}
      return ${succeeded} ? ${last} : result.error.kind
    }
  }`

const program = (library, code, last = "result.value.field8") =>
  library.header +
  range(100)
    .map((w) => workflow(library, code, last, w))
    .join("")

const piped = (step, { first = "v0", last } = {}) =>
  program(RAILCHAIN, `pipe(Chain.wrap(${first}), ${eachStep(step, ", ")}, Chain.run)`, last)
const chained = (step, { first = "v0", last } = {}) =>
  program(NEVERTHROW, `okAsync(${first})${eachStep(step)}`, last)

const yielding = (step) => eachStep((i) => `const v${i + 1} = yield* ${step(i)}`)
const generated = (step) =>
  program(RAILCHAIN, `Chain.run(Chain.gen(function* ($) { ${yielding(step)}; return Ok(v8) }))`)
const safeTried = (step) =>
  program(NEVERTHROW, `safeTry(async function* () { ${yielding(step)}; return ok(v8) })`)

const andThen = chained((i) => `.andThen(step${i})`)
const withUndo = chained(
  (i) => `.andThen(step${i}).andTee((v) => undos.push(() => v.field${i + 1}))`,
)
const undo = (i) => `{ undo: (v) => v.field${i + 1} }`
const next = (i) => `{ id: v.id, field${i + 1}: v.field${i} }`
/** A `map`, called as `call`, after the first step and every third from there. */
const mapAfter = (i, call) =>
  i % 3 === 0 ? `${call}((v) => ({ id: v.id, field${i + 1}: v.field${i + 1} }))` : ""
const gen = generated((i) => `$(step${i}(v${i}))`)
const record = { first: "{ v0 }", last: "result.value.v8.field8" }
const noValue = { last: '"done"' }

/** The same work in each library. A row with a `budget` of its own misses the common one, and may get no worse. */
export const rows = [
  { id: "pipe", railchain: piped((i) => `Chain.bind(step${i})`), neverthrow: andThen },
  {
    id: "pipe-arrows",
    railchain: piped((i) => `Chain.bind((v) => step${i}(v))`),
    neverthrow: chained((i) => `.andThen((v) => step${i}(v))`),
  },
  {
    id: "pipe-inline",
    railchain: piped((i) => `Chain.bind(async (v) => v.id ? Ok(${next(i)}) : Err(e${i}))`),
    neverthrow: chained((i) => `.andThen((v) => v.id ? okAsync(${next(i)}) : errAsync(e${i}))`),
  },
  {
    id: "pipe-maps",
    railchain: piped((i) => `Chain.bind((v) => step${i}(v))${mapAfter(i, ", Chain.map")}`),
    neverthrow: chained((i) => `.andThen((v) => step${i}(v))${mapAfter(i, ".map")}`),
  },
  { id: "gen", railchain: gen, neverthrow: andThen },
  {
    id: "gen-safeTry",
    railchain: gen,
    neverthrow: safeTried((i) => `step${i}(v${i})`),
    budget: 1.6,
  },
  {
    id: "step",
    railchain: piped((i) => `Chain.step("step", step${i}, ${undo(i)})`),
    neverthrow: withUndo,
  },
  {
    id: "task",
    // Two calls a step, `task` and `$`, and each takes a type apart.
    budget: 1.55,
    railchain: generated((i) => `$(Chain.task("step", () => step${i}(v${i}), ${undo(i)}))`),
    neverthrow: withUndo,
  },
  {
    id: "assign",
    railchain: piped((i) => `Chain.assign("v${i + 1}", (r) => step${i}(r.v${i}))`, record),
    neverthrow: chained(
      (i) => `.andThen((r) => step${i}(r.v${i}).map((v${i + 1}) => ({ ...r, v${i + 1} })))`,
      record,
    ),
  },
  {
    id: "forEach",
    railchain: piped((i) => `Chain.bind(() => pipe(items${i}, Chain.forEach(step${i})))`, noValue),
    neverthrow: chained(
      (i) => `.andThen(() => ResultAsync.combine(items${i}.map(step${i})))`,
      noValue,
    ),
  },
  {
    id: "through",
    railchain: piped((i) => `Chain.bind(step${i}), Chain.through(gate)`),
    neverthrow: chained((i) => `.andThen((v) => new ResultAsync(limit(() => step${i}(v))))`),
  },
]
