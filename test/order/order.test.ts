import fc from "fast-check"
import { Arr, Order, Query, Some } from "railchain"
import { expect, it } from "vitest"

const { by, clamp, combine, locale, natural, reverse } = Order

it.for<[string, fc.Arbitrary<Order.Comparable>]>([
  [
    "numbers and bigints",
    fc.oneof(fc.double(), fc.bigInt(-2n, 2n), fc.constantFrom(NaN, 0, -0, 1)),
  ],
  ["strings", fc.string({ unit: "grapheme", maxLength: 2 })],
  ["booleans", fc.boolean()],
  ["Dates", fc.date({ noInvalidDate: false })],
])("natural is a total order on %s", ([, key]) => {
  fc.assert(
    fc.property(key, key, key, (a, b, c) => {
      expect(natural(a, b) + natural(b, a)).toBe(0)
      if (a < b) expect(natural(a, b)).toBe(-1)
      if (natural(a, b) <= 0 && natural(b, c) <= 0) expect(natural(a, c)).toBeLessThanOrEqual(0)
    }),
  )
})

it("keeps NaN last through any reversal", () => {
  const own = by((n: number) => n)
  for (const order of [natural, own, combine(own)] as Order.Order<number>[]) {
    expect([NaN, 1, 2].sort(reverse(order))).toEqual([2, 1, NaN])
    expect([NaN, 2, 1].sort(reverse(reverse(order)))).toEqual([1, 2, NaN])
  }
})

it("treats a nullish key that got past the types as missing", () => {
  expect([null as never, 1].sort(natural)).toEqual([1, null])
})

it("compares by locale, alone, by a key and reversed", () => {
  expect(["z", "ä"].sort(locale("de"))).toEqual(["ä", "z"])
  expect([["ä"], ["z"]].sort(reverse(by((row) => row[0]!, locale("de"))))).toEqual([["z"], ["ä"]])
  expect(["ä", "z"].sort(locale("sv"))).toEqual(["z", "ä"])
  expect(locale("en")("é", "e\u0301")).toBe(0)
})

it("clamps", () => {
  expect([-1, 0, 5, 11, NaN].map(clamp(0, 10))).toEqual([0, 0, 5, 10, NaN])
  expect(clamp(new Date(1), new Date(2))(new Date(3))).toEqual(new Date(2))
})

it("refuses what has no order", () => {
  expect(() => natural("1", 2)).toThrow(new TypeError('Order.natural: can\'t compare "1" with 2'))
  expect(() => natural({} as never, 2)).toThrow("Order.natural: each key must be")
  expect(() => clamp(2, 1)).toThrow(
    new RangeError("Order.clamp: min must be at most max (1), got 2"),
  )
  expect(() => clamp(NaN, 1)).toThrow(RangeError)
  for (const make of [by, reverse, combine] as ((f: never) => unknown)[])
    expect(() => make(1 as never)).toThrow(TypeError)
})

it("sorts alike in Order, Arr and Query: by a direction or a locale, with missing keys last", () => {
  const self = <T>(item: T): T => item
  const scores = [1, null, 3, NaN, 2]
  const best = [3, 2, 1, null, NaN]
  expect([...scores].sort(by(self, "desc"))).toEqual(best)
  expect(Arr.sortBy([self<number | null>, "desc"])(scores)).toEqual(best)
  expect(Query.from(scores).orderBy(self, "desc").toArray()).toEqual(best)
  expect(Arr.minBy(self<number | null>)(scores)).toEqual(Some(1))

  const names = ["Zoé", "éa", "eb", "Ed"]
  const lower = (name: string) => name[0]!.toLowerCase()
  const french = locale("fr", { sensitivity: "base" })
  const sorted = ["éa", "eb", "Ed", "Zoé"]
  expect(Arr.sortBy([lower, french], [self<string>, "desc"])(names)).toEqual(sorted)
  expect(
    Query.from(names)
      .orderBy(() => 0)
      .thenBy(self, french)
      .toArray(),
  ).toEqual(sorted)
})

it("names a bad direction and a bad locale", () => {
  expect(() => by(String, "down" as never)).toThrow(
    'Order.by: direction must be "asc", "desc" or a comparator, got "down"',
  )
  expect(() => locale("en_US")).toThrow(/^Order.locale: can't use "en_US"/)
})
