import { runInNewContext } from "node:vm"
import { ContextError, Errors, None, pipe, Some, TimeoutError } from "railchain"
import { describe, expect, it } from "vitest"
import { wrong } from "../result/helpers.js"

describe("context", () => {
  it("nests, with the outermost message first", () => {
    const inner = new Error("no such row")
    const error = pipe(inner, Errors.context("loading"), Errors.context("importing"))
    expect(error).toBeInstanceOf(ContextError)
    expect(error.message).toBe("importing: loading: no such row")
    expect(error.cause.cause).toBe(inner)
  })

  it("refuses a message that is no string", () => {
    expect(() => Errors.context(wrong(new Error()))).toThrow(
      "Errors.context: message must be a string, got [object Error]",
    )
  })
})

describe("causes", () => {
  it("goes depth first through causes and an AggregateError's members", () => {
    const first = new Error("first", { cause: "below first" })
    const group = new AggregateError([first, "second"], "group", { cause: 0 })
    const top = new Error("top", { cause: group })
    expect(Errors.causes(top)).toEqual([top, group, first, "below first", "second", 0])
  })

  it("goes through an AggregateError from another realm, and no other `errors`", () => {
    const foreign: unknown = runInNewContext("new AggregateError([1, 2])")
    expect(Errors.causes(foreign).slice(1)).toEqual([1, 2])
    expect(Errors.causes({ errors: [1] })).toHaveLength(1)
  })

  it("lists each error of a cycle once", () => {
    const a = new Error("a")
    const b = new AggregateError([a, a], "b")
    a.cause = b
    expect(Errors.causes(a)).toEqual([a, b])
  })

  it.for([null, undefined, "text"])("lists %o as itself", (value) => {
    expect(Errors.causes(value)).toEqual([value])
  })

  it("takes a chain 200,000 deep and a group 200,000 wide", () => {
    let deep = {}
    for (let i = 1; i < 200_000; i++) deep = { cause: deep }
    expect(Errors.causes(deep).length).toBe(200_000)
    expect(Errors.causes(new AggregateError(Array(200_000).keys())).length).toBe(200_001)
  })
})

describe("find", () => {
  const timeout = new TimeoutError({ ms: 5, cause: "slow" })
  const error = new Error("top", { cause: new AggregateError([new RangeError(), timeout]) })

  it("finds the outermost instance of a class", () => {
    expect(Errors.find(TimeoutError)(error)).toEqual(Some(timeout))
    expect(Errors.find(Error)(error)).toEqual(Some(error))
    expect(Errors.find(SyntaxError)(error)).toEqual(None)
  })

  it("takes a class that is no Error, and one compiled to a function", () => {
    class Reason {}
    expect(Errors.find(Reason)({ cause: new Reason() })).toEqual(Some(new Reason()))
    function Legacy() {}
    Legacy.prototype = Object.create(Error.prototype)
    const cause: unknown = Object.create(Legacy.prototype)
    expect(Errors.find(wrong(Legacy))({ cause })).toEqual(Some(cause))
  })

  it("takes a guard, whether an arrow or a function", () => {
    function isText(value: unknown): value is string {
      return typeof value === "string"
    }
    expect(Errors.find(isText)(error)).toEqual(Some("slow"))
    expect(Errors.find(Errors.is("TimeoutError"))(error)).toEqual(Some(timeout))
  })

  it("refuses a kind", () => {
    expect(() => Errors.find(wrong("Busy"))).toThrow(/^Errors.find: classOrGuard must be/)
  })
})

describe("toError", () => {
  it("keeps an Error, also a DOMException and one from another realm", () => {
    for (const error of [new RangeError(), new DOMException(), runInNewContext("new Error()")]) {
      expect(Errors.toError(error)).toBe(error)
    }
  })

  const cycle: Record<string, unknown> = {}
  cycle.self = cycle

  it.for<[unknown, string]>([
    ["boom", "boom"],
    [{ message: "from JSON" }, "from JSON"],
    [{ code: 7 }, '{"code":7}'],
    [404, "404"],
    [null, "null"],
    [undefined, "undefined"],
    [Symbol("id"), "Symbol(id)"],
    [Object.create(null), "{}"],
    [cycle, "[object Object]"],
    [{ id: 1n }, "[object Object]"],
    [["x".repeat(500)], `["${"x".repeat(198)}`],
  ])("describes any other value, and keeps it as the cause (%#)", ([value, message]) => {
    const error = Errors.toError(value)
    expect(error.message).toBe(message)
    expect(error.cause).toBe(value)
  })
})

it("explains an error that has no message by its first member, or by its name", () => {
  const refused = new AggregateError([new Error("connect ECONNREFUSED")])
  expect(Errors.context("connecting")(refused).message).toBe("connecting: connect ECONNREFUSED")
  expect(Errors.context("connecting")(new RangeError()).message).toBe("connecting: RangeError")
})
