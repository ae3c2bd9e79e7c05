import fc from "fast-check"
import { Err, Must, Ok, pipe, Result, Validate, ValidationError } from "railchain"
import { describe, expect, it } from "vitest"
import { issuesOf } from "./issues.js"

const { all, between, collect, each, fields, matches, maxLength, minLength } = Validate
const { oneOf, optional, required } = Validate

const trim = (text: string) => Ok(text.trim())
const order = fields({
  id: all(required(), matches(/^\d+$/)),
  note: optional(maxLength(3)),
  items: all(minLength(1), each(fields({ size: oneOf(["S"]), count: between(1, 9) }))),
})

describe("optional", () => {
  it("passes null and undefined as they are, and validates the rest", () => {
    const short = optional(minLength(1))
    expect([null, undefined].map((value) => short(value))).toEqual([Ok(null), Ok(undefined)])
    expect(short("").ok).toBe(false)
  })
})

describe("all", () => {
  it("stops at the first failure", () => {
    expect(issuesOf(all(required(), trim)(null as string | null))).toEqual([": is required"])
  })

  it("hands each output on", () => {
    expect(all(trim, maxLength(1))(" a ")).toEqual(Ok("a"))
    expect(all()(1)).toEqual(Ok(1))
  })

  it("is not stopped by a sibling's issue", () => {
    const pair = fields({ a: required(), b: all(required(), minLength(2)) })
    expect(issuesOf(pair({ a: "", b: "x" }))).toHaveLength(2)
  })
})

describe("collect", () => {
  it("reports every issue in order", () => {
    expect(issuesOf(collect(minLength(2, "short"), matches(/\d/, "digit"))("a"))).toEqual([
      ": short",
      ": digit",
    ])
  })

  it("gives each validator the same value, and keeps it", () => {
    expect(collect(trim, minLength(3))(" a ")).toEqual(Ok(" a "))
  })
})

describe("fields and each", () => {
  it("report every issue with its path", () => {
    const result = order({ note: "long", items: [{ size: "S", count: 0 }, null, []] } as unknown)
    expect(issuesOf(result)).toEqual([
      "id: is required",
      "note: must have at most 3 characters",
      "items/0/count: must be between 1 and 9",
      "items/1: must be an object",
      "items/2: must be an object",
    ])
    expect(!result.ok && result.error.issues[2]!.path).toEqual(["items", 0, "count"])
  })

  it("give back the same value when nothing is converted", () => {
    const valid = { id: "1", extra: NaN, items: [{ size: "S", count: 1 }] }
    expect(Must(pipe(Ok(valid), Result.flatMap(order)))).toBe(valid)
  })

  it("copy what they convert", () => {
    const input = Object.freeze({ tags: Object.freeze(["a", " b", " c"]), name: " x", id: 1 })
    expect(pipe(input, fields({ tags: each(trim), name: trim }))).toStrictEqual(
      Ok({ tags: ["a", "b", "c"], name: "x", id: 1 }),
    )
  })

  it("read a class's getters, and keep them in a copy", () => {
    class Person {
      name = " Ada"
      get initial() {
        return this.name[0]
      }
    }
    expect(Must(pipe(new Person(), fields({ initial: required(), name: trim }))).initial).toBe("A")
  })

  it("treat __proto__ and constructor as ordinary keys", () => {
    const odd = fields({
      ["__proto__"]: all(matches(/a/), trim),
      constructor: optional(matches(/a/)),
    })
    expect(issuesOf(odd({} as unknown))).toEqual(["__proto__: must be a string"])
    const output = Must(odd(JSON.parse('{ "__proto__": " a" }')))
    expect(Object.entries(output)).toEqual([["__proto__", "a"]])
    expect(Object.getPrototypeOf(output)).toBe(Object.prototype)
  })

  it("read a hole as undefined, and refuse what is not an array", () => {
    expect(issuesOf(each(required())(Array(1)))).toEqual(["0: is required"])
    expect(issuesOf(each(required())("ab" as unknown))).toEqual([": must be an array"])
  })

  it("never throw, whatever the data", () => {
    const anything = fc.anything({ withBigInt: true, withNullPrototype: true, withMap: true })
    const data = fc.oneof(anything, fc.record({ id: anything, note: anything, items: anything }))
    fc.assert(fc.property(data, (value: unknown) => Result.isResult(order(value))))
  })

  it("hold 300,000 issues, from our validators or through a user's", () => {
    const many = each(fields({ id: required() }))
    const rows: unknown = Array.from({ length: 300_000 }, () => ({}))
    for (const inner of [many, (value: unknown) => many(value)]) {
      const issues = issuesOf(fields({ rows: collect(inner) })({ rows }))
      expect([issues.length, issues.at(-1)]).toEqual([300_000, "rows/299999/id: is required"])
    }
  })
})

describe("a user's own validator", () => {
  it("has its paths extended, and its error left alone", () => {
    const error = new ValidationError({ issues: [{ path: ["x"], message: "bad" }] })
    expect(issuesOf(each(() => Err(error))([1, 2]))).toEqual(["0/x: bad", "1/x: bad"])
    expect(error.issues[0]!.path).toEqual(["x"])
  })

  it("fails even when its error lists no issue", () => {
    const failing = (message: string) => Err(new ValidationError({ issues: [], message }))
    expect(issuesOf(each(failing)(["no", ""]))).toEqual(["0: no", "1: is invalid"])
  })

  it("must return a Result with a ValidationError", () => {
    const run = (validator: unknown) => () => fields({ a: validator as typeof trim })({ a: "" })
    expect(run(() => true)).toThrow(
      "Validate.fields: the result of the validator of a must be a Result, got true",
    )
    expect(run(async () => Ok())).toThrow("must be a Result, got [object Promise]")
    expect(run(() => Err("empty"))).toThrow('must be a ValidationError, got "empty"')
  })
})

it.for([optional, all, collect, each, fields] as ((argument: null) => unknown)[])(
  "refuses a bad argument at once: %#",
  (make) => {
    expect(() => make(null)).toThrow(new RegExp(`^Validate.${make.name}: .* got null$`))
  },
)
