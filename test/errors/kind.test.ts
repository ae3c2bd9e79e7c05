import { Errors, TaggedError } from "railchain"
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

  it("refuses a class in place of a kind", () => {
    expect(() => Errors.is(wrong(NotFound))).toThrow(
      "Errors.is: kind must be a string, got [object Function]",
    )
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
