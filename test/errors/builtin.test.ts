import * as railchain from "railchain"
import { ParseError, TimeoutError, ValidationError } from "railchain"
import { describe, expect, it, vi } from "vitest"

vi.resetModules()
const otherCopy = await import("railchain/errors")

const names = [
  "MustError",
  "ContextError",
  "ValidationError",
  "TimeoutError",
  "AbortError",
  "RollbackError",
  "TransactionError",
  "ParseError",
  "ClosedError",
  "OverloadedError",
  "CircuitOpenError",
  "InDoubtError",
] as const

it.for(names)("%s has its name as its kind, and is recognised across copies", (name) => {
  expect(otherCopy[name]).not.toBe(railchain[name])
  const error = new otherCopy[name]({ issues: [] } as never)
  expect(error).toBeInstanceOf(Error)
  expect([error.kind, error.name]).toEqual([name, name])
  expect(names.filter((other) => error instanceof railchain[other])).toEqual([name])
})

it("instanceof is false for a value that only has the kind", () => {
  const values: unknown[] = [{ kind: "TimeoutError" }, "TimeoutError", null, undefined]
  expect(values.filter((value) => value instanceof TimeoutError)).toEqual([])
})

it("a subclass of a library error keeps the ordinary instanceof", () => {
  class XmlError extends ParseError {}
  expect(new XmlError()).toBeInstanceOf(XmlError)
  expect(new XmlError()).toBeInstanceOf(ParseError)
  expect(new ParseError()).not.toBeInstanceOf(XmlError)
})

describe("the message of a ValidationError", () => {
  it.for<[PropertyKey[], string]>([
    [[], "bad"],
    [["items", 0, "größe"], "items[0].größe: bad"],
    [[1, "id"], "[1].id: bad"],
    [["a.b", "", "0"], '["a.b"][""]["0"]: bad'],
    [[Symbol("id")], "[Symbol(id)]: bad"],
  ])("shows the path %o", ([path, expected]) => {
    expect(new ValidationError({ issues: [{ path, message: "bad" }] }).message).toBe(expected)
  })

  it("shows ten issues and counts the rest", () => {
    const issues = [..."abcdefghijkl"].map((message) => ({ path: [], message }))
    const error = new ValidationError({ issues })
    expect(error.message).toBe("a; b; c; d; e; f; g; h; i; j; and 2 more")
    expect(error.issues).toEqual(issues)
    expect(new ValidationError({ issues: issues.slice(0, 10) }).message).not.toContain("more")
  })

  it("can be given", () => {
    expect(new ValidationError({ issues: [], message: "Bad order" }).message).toBe("Bad order")
  })
})
