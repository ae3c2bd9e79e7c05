// Methods that mirror Seq are checked against it in test/seq/agreement.test.ts.
import { Query, Seq, Some } from "railchain"
import { expect, it } from "vitest"
import { probe } from "../seq/support.js"

const words = Query.from(Object.freeze(["yam", "pear", "fig", "kiwi"]))

it("sorts by several keys, and leaves the query it built on as it was", () => {
  const byLength = words.orderBy((word) => word.length, "desc")
  expect(
    byLength
      .thenBy((word) => word)
      .take(3)
      .toArray(),
  ).toEqual(["kiwi", "pear", "fig"])
  expect([...byLength]).toEqual(["pear", "kiwi", "yam", "fig"])
})

it("reads nothing until it is consumed, and closes on an early exit", () => {
  const { source, log } = probe()
  const query = Query.from(source).map((n) => n * 2)
  query.orderBy((n) => n)
  expect(log.opened).toBe(0)
  const [first, second] = query
  expect([first, second, log.pulled, log.closed]).toEqual([0, 2, 2, 1])
})

it("pipes into transforms and folds", () => {
  expect(words.pipe(Seq.takeLast(1)).toArray()).toEqual(["kiwi"])
  expect(words.pipe(Seq.countBy((word) => word.length)).toMap()).toEqual(
    new Map([
      [3, 2],
      [4, 2],
    ]),
  )
  expect(words.pipe(Seq.max)).toEqual(Some("yam"))
  expect(words.take(2).pipe(Seq.join("+"))).toBe("yam+pear")
})

it("calls forEach with each item", () => {
  const seen: string[] = []
  words.take(2).forEach((word, index) => seen.push(word + index))
  expect(seen).toEqual(["yam0", "pear1"])
})

it("holds 100,000 nested queries", () => {
  let query = Query.from([0])
  for (let i = 0; i < 100_000; i++) query = Query.from([1]).concat(query)
  expect(query.count()).toBe(100_001)
})

it("names its own methods in errors", () => {
  expect(() => Query.from(1 as never)).toThrow("Query.from: items must be iterable, got 1")
  expect(() => words.pipe(1 as never)).toThrow("Query.pipe: operator")
  expect(() => words.orderBy(() => ({}) as never).first()).toThrow("Query.orderBy: each key")
  expect(() => words.orderBy(String).thenBy(String, "up" as never)).toThrow(
    "Query.thenBy: direction",
  )
})
