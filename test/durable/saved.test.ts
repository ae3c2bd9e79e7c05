import { runInNewContext } from "node:vm"
import fc from "fast-check"
import {
  AbortError,
  Err,
  Errors,
  Ok,
  RollbackError,
  TaggedError,
  TransactionError,
  ValidationError,
} from "railchain"
import { describe, expect, it } from "vitest"
import { z } from "zod"
import { halt } from "../../src/chain/runtime/exit.js"
import { classesOf, type ErrorClass } from "../../src/durable/saved/classes.js"
import { loadEnding, loadInput, saveEnding, saveInput } from "../../src/durable/saved/ending.js"

class Declined extends TaggedError("Declined")<{ detail?: unknown }> {
  get retryable(): boolean {
    return false
  }
}
class HttpError extends Error {
  override name = "HttpError"
  status = 502
}
class Socket {}

const restore = <T>(value: T, listed: ErrorClass[] = [Declined]): T =>
  loadInput(saveInput(value, "a run", classesOf("test", listed)), classesOf("test", listed)) as T

const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\ud800", "\0", "$", "Date"))
const key = fc.oneof(text, fc.constantFrom("v", "__proto__", "toJSON", "constructor", "cause"))

const { value: values } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.constantFrom(undefined, null, true, false, -0, NaN, -Infinity),
      fc.double(),
      fc.bigInt(),
      text,
      fc.date(),
      fc.uint8Array(),
      fc.uint8Array().map((bytes) => Buffer.from(bytes).subarray(1)),
    ),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(key, tie("value"), { maxKeys: 4 }),
    fc.array(tie("value"), { maxLength: 4 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie("value"), tie("value")), { maxLength: 3 }).map((all) => new Map(all)),
    fc
      .record({ message: text, detail: tie("value"), cause: tie("value") }, { requiredKeys: [] })
      .map((init) => new Declined(init)),
    fc.tuple(text, tie("value")).map(([message, cause]) => new RangeError(message, { cause })),
    fc.array(tie("value"), { maxLength: 2 }).map((errors) => new AggregateError(errors)),
  ),
}))

/** All that a program can tell about a value, in a form that any comparison sees whole. */
function facts(value: unknown): unknown {
  if (Object(value) !== value) return value
  const prototype = Object.getPrototypeOf(value) as object | null
  const type = prototype?.constructor
  if (value instanceof Date) return [type, value.getTime()]
  if (value instanceof Error) {
    const { name, message, stack, cause, errors } = value as AggregateError
    return [
      type,
      name,
      message,
      stack,
      "cause" in value,
      facts([cause, errors, Object.entries(value)]),
    ]
  }
  const isIterable = prototype !== null && Symbol.iterator in prototype
  return [
    type,
    (isIterable ? [...(value as unknown[])] : Object.entries(value as object)).map(facts),
  ]
}

it("gives back any value as it was, and saves that the same again", () => {
  fc.assert(
    fc.property(values, (value) => {
      const copy = restore(value)
      expect(facts(copy)).toStrictEqual(facts(value))
      expect(saveInput(copy, "a run")).toBe(saveInput(value, "a run"))
    }),
    { numRuns: 500 },
  )
  expect(Object.keys(Object.prototype)).toEqual([])
})

it("writes text that PostgreSQL keeps as it is", () => {
  expect(saveInput({ "\0": "\ud800" }, "a run")).toBe(
    String.raw`{"railchain":2,"input":{"\u0000":"\ud800"}}`,
  )
})

it("reads a hole as undefined, and copies a part that is shared", () => {
  const shared = {}
  const copy = restore([shared, shared, Array(1)])
  expect(copy).toStrictEqual([{}, {}, [undefined]])
  expect(copy[0]).not.toBe(copy[1])
})

it("takes values from another realm, as Jest has them", () => {
  const source = "({ list: [new Date(0), new Set([1]), new Map([[1, 2]]), new Uint8Array(1)] })"
  expect(restore<unknown>(runInNewContext(source))).toStrictEqual({
    list: [new Date(0), new Set([1]), new Map([[1, 2]]), new Uint8Array(1)],
  })
})

describe("an error", () => {
  it("has its class only if that is listed", () => {
    expect(restore(new Declined()).retryable).toBe(false)
    expect(restore(new HttpError("bad"), [HttpError])).toBeInstanceOf(HttpError)

    const tagged = restore(new Declined({ detail: 1 }), [])
    expect(tagged).not.toBeInstanceOf(Declined)
    expect(Errors.is("Declined")(tagged)).toBe(true)
    expect(tagged.toJSON()).toEqual({ kind: "Declined", message: "Declined", detail: 1 })

    const other = restore(new HttpError("bad"))
    expect(other).toBeInstanceOf(Error)
    expect([String(other), other.status]).toEqual(["HttpError: bad", 502])
  })

  it("of a subclass is told from its parent, which stands in if it is not listed", () => {
    class Fraud extends Declined {}
    const classOf = (error: Error, listed: ErrorClass[]) => restore(error, listed).constructor
    expect(classOf(new Fraud(), [Declined, Fraud])).toBe(Fraud)
    expect(classOf(new Declined(), [Declined, Fraud])).toBe(Declined)
    expect(classOf(new Fraud(), [Declined])).toBe(Declined)
    expect(restore(new Declined(), [Fraud])).not.toBeInstanceOf(Fraud)
  })

  it("of a tagged class is known by its kind, whatever the class is called", () => {
    const Renamed = class extends TaggedError("Declined") {}
    expect(restore(new Declined(), [Renamed])).toBeInstanceOf(Renamed)
  })

  it.for([
    new AbortError({ cause: new DOMException("gone", "AbortError") }),
    new TransactionError({ phase: "commit", rolledBack: true }),
    new ValidationError({ issues: [{ path: ["a", 0], message: "is required" }] }),
    new RollbackError({ failures: [{ step: "a", error: new Error("down") }], cause: "first" }),
    new DOMException("late", "TimeoutError"),
  ])("of the library or the platform needs no listing: %s", (error) => {
    const copy = restore(error, [])
    expect(facts(copy)).toStrictEqual(facts(error))
    expect(JSON.stringify({ ...copy })).toBe(JSON.stringify({ ...error }))
  })

  describe("never comes back as an unrelated class of the same name", () => {
    const named = (name: string) => ({ [name]: class extends Error {} })[name]!
    const classOf = (error: Error, ...listed: ErrorClass[]) => restore(error, listed).constructor

    it.for(["ValidationError", "TimeoutError", "AbortError", "SyntaxError"])(
      "such as another library's %s",
      (name) => {
        const Theirs = named(name)
        expect(classOf(new Theirs())).toBe(Error)
        expect(classOf(new Theirs(), Theirs)).toBe(Theirs)
        expect(classOf(new Theirs(), named(name))).toBe(Error)
        expect(classOf(Object.assign(new Error(), { name }), Theirs)).toBe(Error)
      },
    )

    it("such as a listed one, when it is the library's or the language's", () => {
      const ours = new Errors.TimeoutError({ ms: 1 })
      expect(classOf(ours, named("TimeoutError"))).toBe(Errors.TimeoutError)
      expect(classOf(ours, class extends TaggedError("TimeoutError") {})).toBe(Errors.TimeoutError)
      expect(classOf(new SyntaxError(), named("SyntaxError"))).toBe(SyntaxError)
    })

    it("such as the library's, when it is a tagged error of that kind", () => {
      const copy = restore(new (TaggedError("TimeoutError"))(), [])
      expect([copy.kind, copy instanceof Errors.TimeoutError]).toEqual(["TimeoutError", false])
    })
  })

  it("that is not listed is still of the built-in class that it extends, in any realm", () => {
    class Late extends Errors.TimeoutError {}
    class TooFar extends RangeError {}
    expect(restore(new Late({ ms: 1 })).constructor).toBe(Errors.TimeoutError)
    expect(restore(new TooFar()).constructor).toBe(RangeError)
    expect(restore<unknown>(runInNewContext("new TypeError()"))).toBeInstanceOf(TypeError)
  })

  it("of Zod keeps its issues, and no other field that is not enumerable", () => {
    const error = z.object({ sku: z.string() }).safeParse({}).error!
    Object.defineProperty(error, "request", { value: "secret" })
    const copy = restore(error)
    expect(copy.issues).toEqual([expect.objectContaining({ path: ["sku"] })])
    expect(copy.issues).toEqual(error.issues)
    expect(copy).not.toHaveProperty("request")
  })

  it("keeps a note in place of what a cause, a foreign error or a throw can't save", () => {
    const reset = Object.assign(new Error("reset"), { code: "ECONNRESET", socket: new Socket() })
    Object.assign(reset, { self: reset, [Symbol("internal")]: 1 })
    const noted = {
      code: "ECONNRESET",
      socket: "[not saved: an instance of Socket]",
      self: "[not saved: a cycle]",
    }
    expect({ ...restore(reset) }).toEqual(noted)
    expect({ ...(restore(new Declined({ cause: reset })).cause as Error) }).toEqual(noted)
    expect(restore({ kind: "Http", cause: new Socket() }).cause).toBe(noted.socket)

    const saved = saveEnding({ exit: halt("threw", Symbol()) }, "a step")
    expect(loadEnding(saved, new Map()).exit).toEqual(halt("threw", "[not saved: a symbol]"))
  })
})

describe("what can't be saved", () => {
  const cycle: { items: unknown[] } = { items: [] }
  cycle.items.push(cycle)

  it.for([
    ["value is a function", () => {}],
    ['value["a b"][1] is a symbol', { "a b": [0, Symbol()] }],
    ["value.items[0] is a cycle", cycle],
    ["value.tea is an instance of URL", new Map([["tea", new URL("https://example.com")]])],
    ["value[0] is an instance of Promise", new Set([Promise.resolve()])],
    ["value is an instance of Float64Array", new Float64Array(1)],
    ["value is an instance of Rows", new (class Rows extends Array {})()],
    ["value is an instance of a class", new (class {})()],
    ["value is a record with a symbol for a key", { [Symbol()]: 1 }],
    ["value is an array with named properties", /a/.exec("a")],
    ["value.detail is an instance of Socket", new Declined({ detail: new Socket() })],
    [
      "value threw when it was read: closed",
      {
        get rows() {
          throw new Error("closed")
        },
      },
    ],
  ] as [string, unknown][])("is refused, as %s", ([why, value]) => {
    expect(() => saveEnding({ exit: Ok(value) }, 'step "a"')).toThrow(
      new TypeError(`Durable: the value of step "a" can't be saved, as ${why}`),
    )
  })

  it("is refused as an error too", () => {
    expect(() => saveEnding({ exit: Err(new Socket()) }, "a step")).toThrow(
      "error is an instance of Socket",
    )
  })

  it("is anything over 100 levels deep", () => {
    const nested = (levels: number) =>
      Array.from({ length: levels }).reduce<unknown>((inner) => [inner], 1)
    expect(restore(nested(100))).toEqual(nested(100))
    expect(() => restore(nested(101))).toThrow("is over 100 levels deep")
    expect(() => restore(nested(100_000))).toThrow("is over 100 levels deep")
  })

  it("is anything over 8 MiB, even if it is made of a few shared parts", () => {
    const room = 8 * 1024 * 1024 - saveInput("", "a run").length
    expect(restore("x".repeat(room))).toHaveLength(room)
    expect(() => restore("x".repeat(room + 1))).toThrow("input is over 8 MiB")
    const doubled = Array.from({ length: 60 }).reduce<unknown>(
      (half) => [half, half],
      "x".repeat(1000),
    )
    expect(() => restore(doubled)).toThrow("input is over 8 MiB")
  })
})

it.for([
  ['{"railchain":3,"input":1}', "saved in format 3, and this railchain reads up to format 2"],
  ['{"railchain":1,"input":{"$":"Temporal"}}', 'the unknown tag "Temporal"'],
  ['{"input":1}', "data that railchain did not save"],
  [7, "data that railchain did not save"],
] as const)("refuses to guess at %s", ([saved, message]) => {
  expect(() => loadInput(saved, new Map())).toThrow(message)
})
