import { Err, Errors, Ok, Result, TaggedError } from "railchain"
import { describe, expect, it } from "vitest"
import { throughJson, thrownBy, wrong } from "../result/helpers.js"

class NotFound extends TaggedError("NotFound")<{ id: string }> {}
const notFound = new NotFound({ id: "7" })

describe("is", () => {
  it("reads only the kind", () => {
    const matching = [notFound, throughJson(notFound)]
    const others = [{ kind: "Busy" }, { name: "NotFound" }, "NotFound", null, undefined]
    expect([...matching, ...others].filter(Errors.is("NotFound"))).toEqual(matching)
  })

  it("takes any of the kinds in an array, as it was when given", () => {
    const kinds = ["NotFound", "Busy"]
    const isExpected = Errors.is(kinds)
    kinds.pop()
    const errors = [notFound, { kind: "Busy" }, { kind: "Not" }, { kind: kinds }, null]
    expect(errors.map(isExpected)).toEqual([true, true, false, false, false])
    expect(Errors.is([])(notFound)).toBe(false)
  })

  it.for([[NotFound], [undefined], [["Busy"]]])("refuses %o among its kinds", ([kind]) => {
    expect(() => Errors.is(["Busy", wrong(kind)])).toThrow("Errors.is: kind must be a string")
  })

  it("refuses a class in place of a kind", () => {
    expect(() => Errors.is(wrong(NotFound))).toThrow(
      "Errors.is: kind must be a string, got [object Function]",
    )
  })
})

describe("Result.catchKind with an array", () => {
  const find = (kind: "Gone" | "Busy" | "Denied") => Err({ kind })
  const recover = Result.catchKind(["Gone", "Busy"], ({ kind }) => Ok(kind))

  it("recovers from each kind in it, and from no other", () => {
    expect(recover(find("Gone"))).toEqual(Ok("Gone"))
    expect(recover(find("Busy"))).toEqual(Ok("Busy"))
    expect(recover(find("Denied"))).toEqual(find("Denied"))
  })
})

describe("match", () => {
  const explain = Errors.match({ NotFound: (e: NotFound) => `no ${e.id}`, Busy: () => "later" })

  it("calls the handler of the kind, on any object that has one", () => {
    expect(explain(notFound)).toBe("no 7")
    expect(explain(throughJson(notFound))).toBe("no 7")
    expect(explain({ kind: "Busy" })).toBe("later")
  })

  it.for(["Gone", "toString", "constructor", "__proto__"])(
    "throws on the unknown kind %s",
    (kind) => {
      const message = `Errors.match: the error's kind must be one of NotFound, Busy, got "${kind}"`
      const thrown = thrownBy(() => explain(wrong({ kind })))
      expect(thrown).toBeInstanceOf(TypeError)
      expect(thrown).toMatchObject({ message, cause: { kind } })
    },
  )

  it.for([null, "Busy", new Error()])("throws on %o, which has no kind", (error) => {
    expect(() => explain(wrong(error))).toThrow(/^Errors.match: .* got undefined$/)
  })

  it("gives otherwise every error that has no handler, with or without a kind", () => {
    const sorted = Errors.match({ Busy: () => "later" }, (other) => [other])
    expect(sorted({ kind: "Busy" })).toBe("later")
    for (const other of [notFound, { kind: "toString" }, new Error(), "Busy", null]) {
      expect(sorted(other)).toEqual([other])
    }
  })

  it("refuses an otherwise that is not a function", () => {
    expect(() => Errors.match({}, wrong(500))).toThrow(
      "Errors.match: otherwise must be a function, got 500",
    )
  })

  it("handles a kind named __proto__", () => {
    expect(Errors.match({ ["__proto__"]: () => 1 })({ kind: "__proto__" })).toBe(1)
  })

  it("refuses bad handlers before any error comes", () => {
    const untyped = Errors.match as (handlers: unknown) => unknown
    expect(() => untyped({ Busy: 503 })).toThrow(
      "Errors.match: the handler of Busy must be a function, got 503",
    )
    expect(() => untyped(null)).toThrow("Errors.match: handlers must be an object, got null")
    expect(() => untyped(String)).toThrow("handlers must be an object, got [object Function]")
  })
})
