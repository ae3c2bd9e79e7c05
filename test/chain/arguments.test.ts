import { Chain, Ok } from "railchain"
import { expect, it } from "vitest"

const bad = 3 as never
const one = Chain.wrap(1)
const db = { transaction: () => {} }
const yes = () => true

it.for<[string, () => unknown]>([
  ["Chain.lift: f must be a function, got 3", () => Chain.lift(bad)],
  ["Chain.attempt: f must be a function, got 3", () => Chain.attempt(bad)],
  ["Chain.attempt: onThrow must be a function, got 3", () => Chain.attempt(yes, bad)],
  ["Chain.gen: fn must be a function, got 3", () => Chain.gen(bad)],
  ["Chain.bind: f must be a function, got 3", () => Chain.bind(bad)],
  ["Chain.map: f must be a function, got 3", () => Chain.map(bad)],
  ["Chain.tap: f must be a function, got 3", () => Chain.tap(bad)],
  ["Chain.check: f must be a function, got 3", () => Chain.check(bad)],
  ["Chain.ensure: predicate must be a function, got 3", () => Chain.ensure(bad, yes)],
  ["Chain.ensure: toError must be a function, got 3", () => Chain.ensure(yes, bad)],
  ["Chain.mapErr: f must be a function, got 3", () => Chain.mapErr(bad)],
  ["Chain.tapErr: f must be a function, got 3", () => Chain.tapErr(bad)],
  ["Chain.orElse: f must be a function, got 3", () => Chain.orElse(bad)],
  ["Chain.catchKind: kind must be a string, got 3", () => Chain.catchKind(bad, Ok)],
  ["Chain.catchKind: f must be a function, got 3", () => Chain.catchKind("A", bad)],
  ["Chain.step: name must be a string, got 3", () => Chain.step(bad, Ok)],
  ['Chain.step("s"): f must be a function, got 3', () => Chain.step("s", bad)],
  [
    "Chain.step: options must be { undo }, got [object Function]",
    () => Chain.step("s", Ok, yes as never),
  ],
  ["Chain.step: options must be { undo }, got null", () => Chain.step("s", Ok, null as never)],
  ["Chain.step: undo must be a function, got 3", () => Chain.step("s", Ok, { undo: bad })],
  ["Chain.retry: when must be a function, got 3", () => Chain.retry({ attempts: 1, when: bad })],
  ["Chain.retry: options must be an object, got 3", () => Chain.retry(bad)],
  ["Chain.poll: until must be a function, got 3", () => Chain.poll(bad, { interval: 1 })],
  [
    "Chain.poll: interval must be a number >= 0, got undefined",
    () => Chain.poll(yes, undefined as never),
  ],
  ['Chain.timeout: ms must be a number >= 0, got "5"', () => Chain.timeout("5" as never)],
  ["Chain.using: acquire must be a function, got 3", () => Chain.using(bad, Ok, yes)],
  ["Chain.using: use must be a function, got 3", () => Chain.using(Ok, bad, yes)],
  ["Chain.using: release must be a function, got 3", () => Chain.using(Ok, Ok, bad)],
  [
    "Chain.transaction: db.transaction must be a function, got undefined",
    () => Chain.transaction(undefined as never, Ok),
  ],
  ["Chain.transaction: f must be a function, got 3", () => Chain.transaction(db, bad)],
  ["Chain.all: its input must be an iterable or a record, got 3", () => Chain.all(bad)],
  [
    "Chain.all: each member must be a Chain, got [object Promise]",
    () => Chain.all([Promise.resolve() as never]),
  ],
  ["Chain.all: options must be { concurrency }, got 3", () => Chain.all([], bad)],
  ["Chain.race: its input must be iterable, got 3", () => Chain.race(bad)],
  ["Chain.firstOk: each member must be a Chain, got 3", () => Chain.firstOk([bad])],
  ["Chain.traverse: f must be a function, got 3", () => Chain.traverse(bad)],
  ["Chain.traverse: its input must be iterable, got 3", () => Chain.traverse(Ok)(bad)],
  [
    "Chain.partition: options must be { concurrency }, got null",
    () => Chain.partition(Ok, null as never),
  ],
  [
    "Chain.bind: its input must be a Chain, got [object Object]",
    () => Chain.bind(Ok)(Ok(1) as never),
  ],
  ["Chain.flatten: its input must be a Chain, got 3", () => Chain.flatten(bad)],
  ["Chain.context: its input must be a Chain, got 3", () => Chain.context("x")(bad)],
  ["Chain.timeout: its input must be a Chain, got 3", () => Chain.timeout(1)(bad)],
  ["Chain.run: its input must be a Chain, got undefined", () => Chain.run(undefined as never)],
  ["Chain.runWith: its input must be a Chain, got 3", () => Chain.runWith({})(bad)],
  ["Chain.runWith: options must be { signal, onStep }, got 3", () => Chain.runWith(bad)],
  [
    "Chain.runWith: options must be { signal, onStep }, got [object AbortSignal]",
    () => Chain.runWith(AbortSignal.abort() as never),
  ],
  [
    "Chain.runWith: signal must be an AbortSignal, got [object AbortController]",
    () => Chain.runWith({ signal: new AbortController() as never }),
  ],
  [
    "Chain.runWith: signal must be an AbortSignal, got null",
    () => Chain.runWith({ signal: null as never }),
  ],
  ["Chain.runWith: onStep must be a function, got 3", () => Chain.runWith({ onStep: bad })],
  ["Chain.match: onOk must be a function, got 3", () => Chain.match(bad, yes)],
  ["Chain.match: onErr must be a function, got 3", () => Chain.match(yes, bad)],
  ["Chain.backoff: options must be an object, got 3", () => Chain.backoff(bad)],
  ["Chain.match: its input must be a Chain, got 3", () => Chain.match(yes, yes)(bad)],
])("throws at once: %s", ([message, call]) => {
  expect(call).toThrow(new TypeError(message))
})

it.for<[string, () => unknown]>([
  ["Chain.sleep: ms must be a number >= 0, got -1", () => Chain.sleep(-1)],
  ["Chain.timeout: ms must be a number >= 0, got NaN", () => Chain.timeout(NaN)],
  ["Chain.retry: attempts must be an integer >= 1, got 0", () => Chain.retry({ attempts: 0 })],
  [
    "Chain.retry: delay must be a number >= 0, got -1",
    () => Chain.retry({ attempts: 2, delay: -1 }),
  ],
  ["Chain.backoff: base must be a number >= 0, got -1", () => Chain.backoff({ base: -1 })],
  ["Chain.backoff: max must be a number >= 0, got -1", () => Chain.backoff({ base: 1, max: -1 })],
  [
    "Chain.backoff: factor must be a finite number >= 1, got 0.5",
    () => Chain.backoff({ base: 1, factor: 0.5 }),
  ],
  [
    "Chain.backoff: factor must be a finite number >= 1, got Infinity",
    () => Chain.backoff({ base: 1, factor: Infinity }),
  ],
  [
    "Chain.backoff: jitter must be between 0 and 1, got 2",
    () => Chain.backoff({ base: 1, jitter: 2 }),
  ],
  [
    "Chain.backoff: jitter must be between 0 and 1, got -1",
    () => Chain.backoff({ base: 1, jitter: -1 }),
  ],
  [
    "Chain.traverse: concurrency must be an integer >= 1, got NaN",
    () => Chain.traverse(Ok, { concurrency: NaN }),
  ],
  [
    "Chain.partition: concurrency must be an integer >= 1, got 1.5",
    () => Chain.partition(Ok, { concurrency: 1.5 }),
  ],
  [
    "Chain.all: concurrency must be an integer >= 1, got 0",
    () => Chain.all([], { concurrency: 0 }),
  ],
  ["Chain.race: the number of chains must be at least 1, got 0", () => Chain.race([])],
])("throws at once: %s", ([message, call]) => {
  expect(call).toThrow(new RangeError(message))
})

const noStep = "a step's result must be a Result, a promise of one or a Chain, got"
const vanishing = (() => one) as () => unknown

it.for<[string, Chain<unknown, unknown>]>([
  [`Chain.bind: ${noStep} 3`, Chain.bind(() => bad)(one)],
  [`Chain.check: ${noStep} undefined`, Chain.check(async () => undefined as never)(one)],
  [`Chain.lift: ${noStep} [object Response]`, Chain.lift(() => new Response() as never)],
  [`Chain.flatten: ${noStep} 1`, Chain.flatten(one as Chain<never, never>)],
  [`Chain.step("save"): ${noStep} 3`, Chain.step("save", () => bad)(one)],
  [`Chain.traverse: ${noStep} 3`, Chain.traverse(() => bad)([1])],
  [`Chain.transaction: ${noStep} 3`, Chain.transaction({ transaction: (f) => f({}) }, () => bad)],
  [
    `Chain.gen: ${noStep} 3`,
    Chain.gen(function* ($) {
      yield* $(one)
      return bad
    }),
  ],
  [
    "Chain.gen: fn's result must be a generator (function*, not async)",
    Chain.gen(async function* () {} as never),
  ],
  ["Chain.tap: f returned a Chain, which would never run", Chain.tap(vanishing)(one)],
  [
    "Chain.tapErr: f returned a Chain, which would never run",
    Chain.tapErr(vanishing)(Chain.fail(1)),
  ],
  [
    "Chain.attempt: f returned a Chain, which would never run",
    Chain.attempt(async () => vanishing()),
  ],
  [
    "Chain.transaction: db.transaction must call its callback and wait for it",
    Chain.transaction(db, Ok),
  ],
])("rejects the run: %s", async ([message, chain]) => {
  await expect(Chain.run(chain)).rejects.toThrow(TypeError)
  await expect(Chain.run(chain)).rejects.toThrow(message)
})

const refusing = (async () => false) as never

it.for<[string, Chain<unknown, unknown>]>([
  ["Chain.ensure: predicate", Chain.ensure(refusing, yes)(one as never)],
  ["Chain.poll: until", Chain.poll(refusing, { interval: 1 })(one as never)],
  ["Chain.retry: when", Chain.retry({ attempts: 2, when: refusing })(Chain.fail(1))],
])("refuses an async test, which would always pass: %s", async ([name, chain]) => {
  await expect(Chain.run(chain)).rejects.toThrow(
    new TypeError(`${name}'s result must be a boolean, got [object Promise]`),
  )
})
