import fc from "fast-check"
import {
  Chain,
  Err,
  Errors,
  InDoubtError,
  Must,
  Ok,
  pipe,
  RollbackError,
  TaggedError,
  TryAsync,
  ValidationError,
} from "railchain"
import { expect, it } from "vitest"

class Busy extends TaggedError("Busy")<{ name?: string }> {}

const linesOf = (error: unknown) => Errors.explain(error).split("\n")

it("gives the message, the steps, every cause and every failed cleanup of a run", async () => {
  const refused = new AggregateError([new Error("refused ::1"), new Error("refused 127.0.0.1")])
  const order = pipe(
    Chain.wrap(1),
    Chain.step("reserve", Ok, { undo: () => Err("warehouse is down") }),
    Chain.step("charge", Ok, {
      undo: () => Err(new TypeError("fetch failed", { cause: refused })),
    }),
    Chain.step("ship", () => Err(new Busy({ message: "no courier", cause: new Error("503") }))),
  )
  const result = await TryAsync(
    async () => void (await Chain.run(Chain.task("checkout", () => order))),
  )
  expect(!result.ok && linesOf(result.error)).toEqual([
    'RollbackError: Cleanup of "charge" failed: fetch failed',
    "  caused by: Busy: no courier",
    "    in checkout > ship",
    "  caused by: Error: 503",
    '  cleanup of "charge" failed: TypeError: fetch failed',
    "    caused by: AggregateError: refused ::1",
    "      error 1 of 2: Error: refused ::1",
    "      error 2 of 2: Error: refused 127.0.0.1",
    '  cleanup of "reserve" failed: warehouse is down',
  ])
})

it.for<[unknown, string]>([
  [new Busy(), "Busy"],
  [new Busy({ name: "Ada", message: "later" }), "Busy: later"],
  [new RangeError(), "RangeError"],
  [{ kind: "Busy", message: "from JSON" }, "Busy: from JSON"],
  [{ kind: "NotFound", id: 7 }, '{"kind":"NotFound","id":7}'],
  ["text", "text"],
  ["", '""'],
  [undefined, "undefined"],
  [Symbol("id"), "Symbol(id)"],
  [new Error("a\n  caused by: b"), "Error: a\n  |   caused by: b"],
])("writes one error (%#)", ([error, text]) => {
  expect(Errors.explain(error)).toBe(text)
})

it("names each cleanup that failed with the same error, and explains that once", () => {
  const error = new Error("down", { cause: "reset" })
  const failures = ["a", "b"].map((step) => ({ step, error }))
  expect(linesOf(new RollbackError({ failures, cause: error }))).toEqual([
    "RollbackError",
    '  cleanup of "a" failed: Error: down',
    "    caused by: reset",
    '  cleanup of "b" failed: Error: down (see above)',
  ])
})

it("leaves out a schema's own issues, which may hold the input", () => {
  const issues = [{ path: ["password"], message: "is too short" }]
  const error = new ValidationError({ issues, cause: [{ input: "hunter2" }] })
  expect(Errors.explain(error)).toBe("ValidationError: password: is too short")
})

it("ends on a cycle, and on causes without end", () => {
  const error = new Error("again")
  error.cause = error
  expect(linesOf(error)).toEqual(["Error: again", "  caused by: Error: again (see above)"])
  const endless = (): object => ({
    message: "more",
    get cause() {
      return endless()
    },
  })
  expect(linesOf(endless()).at(-1)).toBe("and more")
})

it("goes on past an error that throws when it is read", () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const mute = {
    get message(): string {
      throw new Error("no")
    },
    cause: "still here",
  }
  expect(linesOf(new AggregateError([proxy, mute], "both"))).toEqual([
    "AggregateError: both",
    "  error 1 of 2: (unreadable)",
    "  error 2 of 2: (unreadable)",
    "    caused by: still here",
  ])
})

it("gives text for any value, as an error or as any part of one", () => {
  const anything = fc.anything({ withBigInt: true, withNullPrototype: true, withSparseArray: true })
  fc.assert(
    fc.property(anything, (value) => {
      expect(Errors.explain(value)).not.toBe("")
      const error = { kind: "RollbackError", name: "AggregateError", message: "m" }
      const text = Errors.explain({ ...error, cause: value, errors: value, failures: value })
      expect(text).toMatch(/^RollbackError: m/)
    }),
  )
})

it("gives each error of a list, as firstOk makes", async () => {
  const down = (name: string) => Chain.task(name, () => Err(new Error("down", { cause: name })))
  const result = await Chain.run(Chain.firstOk([down("cache"), down("db")]))
  expect(!result.ok && linesOf(result.error)).toEqual([
    "2 errors",
    "  error 1 of 2: Error: down",
    "    in cache",
    "    caused by: cache",
    "  error 2 of 2: Error: down",
    "    in db",
    "    caused by: db",
  ])
})

it("gives a line for each branch that a timeout cut short", async () => {
  const hang = (name: string) => Chain.task(name, () => new Promise<never>(() => {}))
  const branches = Chain.all([hang("charge"), hang("reserve"), hang("reserve")])
  const order = pipe(
    Chain.task("order", () => branches),
    Chain.timeout(1),
  )
  const result = await Chain.run(Chain.task("checkout", () => order))
  expect(!result.ok && linesOf(result.error).slice(1)).toEqual([
    "  in checkout > order > charge",
    "  in checkout > order > reserve",
  ])
})

it("shows what JSON can't in an error that has no message", () => {
  const error: Record<string, unknown> = { kind: "Short", cents: 5n, seen: new Set([1]) }
  error.self = error
  const text = '{"kind":"Short","cents":5n,"seen":Set[1],"self":(circular)}'
  expect(Errors.explain(error)).toBe(text)
  expect(Errors.context("paying")(error).message).toBe(`paying: ${text}`)
  expect(() => Must(Err(error))).toThrow(`Must got an Err: ${text}`)
})

it("shows each Error in a field once, with its own causes, and runs no getter", () => {
  const reset = new Error("reset", { cause: "no route" })
  const fields = { last: reset, again: reset, rows: [{ id: 1, error: new RangeError("too long") }] }
  const error = Object.assign(new Busy({ message: "gave up" }), fields, { query: null })
  Object.defineProperty(error, "lazy", { enumerable: true, get: () => expect.unreachable() })
  expect(linesOf(error)).toEqual([
    "Busy: gave up",
    "  last: Error: reset",
    "    caused by: no route",
    "  rows[0].error: RangeError: too long",
  ])
})

it("says what to look up and what stands, for a step in doubt", () => {
  const held = [{ step: "charge", key: "k1" }]
  const error = new InDoubtError({ step: "save", key: "k2", held, message: "no answer" })
  expect(linesOf(error)).toEqual([
    "InDoubtError: no answer",
    '  in doubt: "save", with the key k2',
    '  left standing: "charge", with the key k1',
  ])
})
