import fc from "fast-check"
import { Err, Ok, Validate, ValidationError } from "railchain"
import { describe, expect, it } from "vitest"
import { issuesOf } from "./issues.js"

const { between, matches, maxLength, minLength, oneOf, required, rule } = Validate

describe("rule", () => {
  const even = rule((n: number) => n % 2 === 0, "must be even")

  it("keeps a value that passes, and fails with a ValidationError", () => {
    expect(even(2)).toEqual(Ok(2))
    expect(even(3)).toEqual(
      Err(new ValidationError({ issues: [{ path: [], message: "must be even" }] })),
    )
  })

  it("fails even with an empty message", () => {
    expect(rule(() => false, "")(1).ok).toBe(false)
  })

  it("lets a throw in the predicate propagate", () => {
    expect(() => rule((text: string) => JSON.parse(text), "m")("{")).toThrow(SyntaxError)
  })

  it("refuses an async predicate, which would pass everything", () => {
    expect(() => rule((async () => false) as never, "m")(1)).toThrow(
      /must be a boolean, got \[object Promise]/,
    )
  })
})

describe("required", () => {
  it.for([null, undefined, ""])("refuses %j", (value: unknown) => {
    expect(issuesOf(required()(value))).toEqual([": is required"])
  })

  it.for([0, false, NaN, " ", {}])("passes %j", (value) => {
    expect(required()(value)).toEqual(Ok(value))
  })
})

describe("minLength and maxLength", () => {
  it("count code points", () => {
    const text = fc.string({ unit: fc.constantFrom("a", "😀", "\u0301", "\ud83d", "\ude00") })
    fc.assert(
      fc.property(text, fc.nat(8), (value, n) => {
        expect(minLength(n)(value).ok).toBe([...value].length >= n)
        expect(maxLength(n)(value).ok).toBe([...value].length <= n)
      }),
    )
  })

  it("count the items of an array, and name the unit", () => {
    expect(minLength(1)([0])).toEqual(Ok([0]))
    expect(issuesOf(minLength(1)([]))).toEqual([": must have at least 1 item"])
    expect(issuesOf(maxLength(2)("abc"))).toEqual([": must have at most 2 characters"])
  })

  it.for([5, null, undefined, { length: 1 }])("give an issue for %j", (value: unknown) => {
    expect(issuesOf(minLength(0)(value))).toEqual([": must be a string or an array"])
    expect(issuesOf(maxLength(9)(value))).toEqual([": must be a string or an array"])
  })
})

describe("between", () => {
  it("includes both ends", () => {
    expect([-1, -0, 5, 5.1].map((n) => between(0, 5)(n).ok)).toEqual([false, true, true, false])
    expect(issuesOf(between(0, 5)(6))).toEqual([": must be between 0 and 5"])
  })

  it.for([NaN, "3", null, true])("gives an issue for %s", (value: unknown) => {
    expect(issuesOf(between(-Infinity, Infinity)(value))).toEqual([": must be a number"])
  })
})

describe("matches", () => {
  it.for([/a/g, /a/y])("keeps no state in %s, and leaves it alone", (regex) => {
    regex.lastIndex = 7
    const hasA = matches(regex)
    expect([hasA("a").ok, hasA("a").ok, regex.lastIndex]).toEqual([true, true, 7])
  })

  it("doesn't turn other values into text", () => {
    expect(issuesOf(matches(/^\w+$/)(undefined as unknown))).toEqual([": must be a string"])
    expect(issuesOf(matches(/^\d$/)("x"))).toEqual([": must match /^\\d$/"])
  })
})

describe("oneOf", () => {
  it("compares by SameValueZero", () => {
    expect([NaN, -0, "0"].map((value) => oneOf([NaN, 0])(value).ok)).toEqual([true, true, false])
  })

  it("keeps its message short", () => {
    expect(issuesOf(oneOf(Array(500).keys())(-1))).toEqual([
      ": must be one of 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 or 490 more",
    ])
    expect(issuesOf(oneOf<number>([])(1))).toEqual([": must be one of no values"])
  })
})

it("takes a message in place of each default", () => {
  const rules: Validate.Validator<unknown>[] = [
    required("no"),
    minLength(1, "no"),
    maxLength(1, "no"),
    between(0, 1, "no"),
    matches(/a/, "no"),
    oneOf([1], "no"),
  ]
  expect(rules.flatMap((validator) => issuesOf(validator(null)))).toEqual(Array(6).fill(": no"))
})

it.for<[() => unknown, ErrorConstructor, string]>([
  [() => rule(1 as never, "m"), TypeError, "Validate.rule: predicate must be a function, got 1"],
  [
    () => rule(Boolean, undefined as never),
    TypeError,
    "Validate.rule: message must be a string, got undefined",
  ],
  [() => minLength(-1), RangeError, "Validate.minLength: n must be an integer >= 0, got -1"],
  [() => maxLength(1.5), RangeError, "Validate.maxLength: n must be an integer >= 0, got 1.5"],
  [() => between(NaN, 1), RangeError, "Validate.between: min must be a number, got NaN"],
  [() => between(2, 1), RangeError, "Validate.between: max must be a number >= 2, got 1"],
  [() => matches("a" as never), TypeError, 'Validate.matches: regex must be a RegExp, got "a"'],
  [() => oneOf(1 as never), TypeError, "Validate.oneOf: values must be iterable, got 1"],
])("refuses a bad argument at once: %#", ([make, Class, message]) => {
  expect(make).toThrow(new Class(message))
})

describe.for([
  ["string", ["", "a"], [1, ["a"], null], "must be a string"],
  ["number", [0, -1.5], ["1", NaN, Infinity, 1n], "must be a number"],
  ["integer", [0, -3, 2 ** 53 - 1], [1.5, "1", 2 ** 53], "must be an integer"],
  ["boolean", [true, false], ["true", 0, undefined], "must be true or false"],
] as const)("%s", ([name, good, bad, message]) => {
  const make: (message?: string) => Validate.Validator<unknown> = Validate[name]

  it("passes its own type, and converts nothing", () => {
    for (const value of good) expect(make()(value)).toEqual(Ok(value))
    for (const value of bad) expect(issuesOf(make()(value))).toEqual([`: ${message}`])
  })

  it("takes a message", () => {
    expect(issuesOf(make("no")({}))).toEqual([": no"])
  })
})
