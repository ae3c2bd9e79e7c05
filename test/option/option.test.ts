import { None, Ok, Option, pipe, Some } from "railchain"
import { describe, expect, it } from "vitest"
import { throughJson, unreachable, watched } from "../result/helpers.js"

const two: Option<number> = Object.freeze(Some(2))
// A copy, as nothing may depend on the identity of None.
const none = throughJson<Option<number>>(None)

describe("making and testing", () => {
  it("Options are plain data, and the shared None is frozen", () => {
    expect(Some(undefined)).toStrictEqual({ some: true, value: undefined })
    expect(None).toStrictEqual({ some: false })
    expect(Object.isFrozen(None)).toBe(true)
  })

  it("isOption goes by shape", () => {
    const options = [two, none, throughJson(Some(undefined))]
    const others = [
      null,
      undefined,
      1,
      [],
      Ok(1),
      { some: 1, value: 1 },
      { some: true, all: false },
    ]
    expect([...options, ...others].filter(Option.isOption)).toEqual(options)
  })

  it("isSome and isNone look at the tag, not the value", () => {
    expect([Some(undefined), none].map(Option.isSome)).toEqual([true, false])
    expect([Some(undefined), none].map(Option.isNone)).toEqual([false, true])
  })

  it("fromNullable drops only null and undefined", () => {
    const falsy = [0, "", false, NaN]
    expect(falsy.map(Option.fromNullable)).toEqual(falsy.map(Some))
    expect([null, undefined].map(Option.fromNullable)).toEqual([None, None])
  })

  it("fromPredicate keeps what passes", () => {
    expect([1, 1.5].map(Option.fromPredicate(Number.isInteger))).toEqual([Some(1), None])
  })
})

describe("transforming", () => {
  it("map keeps a nullish outcome, and mapNullable drops it", () => {
    expect(
      pipe(
        two,
        Option.map(() => null),
      ),
    ).toEqual(Some(null))
    expect(
      pipe(
        two,
        Option.mapNullable(() => null),
      ),
    ).toEqual(None)
    expect(
      pipe(
        two,
        Option.mapNullable((n) => n - 2),
      ),
    ).toEqual(Some(0))
  })

  it("flatMap gives the step's Option", () => {
    expect(
      pipe(
        two,
        Option.flatMap((n) => Some([n])),
      ),
    ).toEqual(Some([2]))
    expect(
      pipe(
        two,
        Option.flatMap(() => None),
      ),
    ).toEqual(None)
  })

  it("flatten removes one level only", () => {
    expect(Option.flatten(Some(Some(two)))).toEqual(Some(two))
    expect(Option.flatten(Some(none))).toEqual(None)
  })

  it("filter keeps what passes", () => {
    expect(
      pipe(
        two,
        Option.filter((n) => n === 2),
      ),
    ).toEqual(two)
    expect(
      pipe(
        two,
        Option.filter((n) => n > 2),
      ),
    ).toEqual(None)
  })

  it("orElse runs only for None", () => {
    expect(pipe(two, Option.orElse(unreachable))).toEqual(two)
    expect(
      pipe(
        none,
        Option.orElse(() => Some(3)),
      ),
    ).toEqual(Some(3))
  })

  it("tap sees the value once", () => {
    const seen: unknown[] = []
    expect(
      pipe(
        two,
        Option.tap((...args) => seen.push(args)),
      ),
    ).toEqual(two)
    expect(seen).toEqual([[2]])
  })

  it("None passes every operator by", () => {
    const outcome = pipe(
      none,
      Option.map(unreachable),
      Option.mapNullable(unreachable),
      Option.flatMap(unreachable),
      Option.flatten,
      Option.filter(unreachable),
      Option.tap(unreachable),
    )
    expect(outcome).toEqual(None)
  })
})

describe("unwrapping", () => {
  it("match calls one handler", () => {
    expect(
      pipe(
        two,
        Option.match((n) => n + 1, unreachable),
      ),
    ).toBe(3)
    expect(
      pipe(
        none,
        Option.match(unreachable, () => "none"),
      ),
    ).toBe("none")
  })

  it("a fallback replaces None, not a value that is nullish", () => {
    const options = [Some(null), Some(undefined), none]
    expect(options.map(Option.unwrapOr(0))).toEqual([null, undefined, 0])
    expect(options.map(Option.unwrapOrElse(() => 0))).toEqual([null, undefined, 0])
    expect(options.map(Option.toNullable)).toEqual([null, undefined, null])
    expect(options.map(Option.toUndefined)).toEqual([null, undefined, undefined])
    expect(pipe(two, Option.unwrapOrElse(unreachable))).toBe(2)
  })
})

describe("many", () => {
  it("all keeps the shape of its input", () => {
    expect(Option.all([])).toEqual(Some([]))
    expect(Option.all(new Set([two, Some(3)]))).toEqual(Some([2, 3]))
    expect(Option.all({ some: two, value: Some("a") })).toEqual(Some({ some: 2, value: "a" }))
    expect(Option.all({ a: two, b: none })).toEqual(None)
  })

  it("all treats __proto__ as an own key", () => {
    const record = Option.toNullable(Option.all({ ["__proto__"]: Some({ admin: true }) }))!
    expect(Object.keys(record)).toEqual(["__proto__"])
    expect(record).not.toHaveProperty("admin")
  })

  it("all and firstSome read no further than they must, and close the source", () => {
    const forAll = watched([two, none, two])
    expect(Option.all(forAll)).toEqual(None)
    const forFirst = watched([none, two, Some(3)])
    expect(Option.firstSome(forFirst)).toEqual(two)
    expect([forAll, forFirst]).toMatchObject(Array(2).fill({ pulled: 2, closed: true }))
  })

  it("firstSome of no value is None", () => {
    expect(Option.firstSome([])).toEqual(None)
    expect(Option.firstSome([none])).toEqual(None)
  })
})

it("gen stops at None, runs finally and skips catch", () => {
  const log: unknown[] = []
  const outcome = Option.gen(function* ($) {
    try {
      log.push(yield* $(two), "before")
      return Some(log.push(yield* $(none)))
    } catch {
      return unreachable()
    } finally {
      log.push(yield* $(Some("finally")))
    }
  })
  expect(outcome).toEqual(None)
  expect(log).toEqual([2, "before", "finally"])
})
