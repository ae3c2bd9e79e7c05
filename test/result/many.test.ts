import fc from "fast-check"
import { Err, Must, Ok, pipe, Result } from "railchain"
import { describe, expect, it } from "vitest"
import { unreachable, watched } from "./helpers.js"

it("each agrees with a filter over an array, and leaves it untouched", () => {
  const results = fc.array(
    fc.oneof({ arbitrary: fc.integer().map(Ok), weight: 4 }, fc.string().map(Err)),
  )
  fc.assert(
    fc.property(
      results.map((list) => Object.freeze(list)),
      (list) => {
        const values = list.flatMap((result) => (result.ok ? [result.value] : []))
        const errors = list.flatMap((result) => (result.ok ? [] : [result.error]))
        expect(Result.partition(list)).toEqual([values, errors])
        expect(Result.all(list)).toEqual(errors.length ? Err(errors[0]) : Ok(values))
        expect(Result.collect(list)).toEqual(errors.length ? Err(errors) : Ok(values))
        expect(Result.firstOk(list)).toEqual(values.length ? Ok(values[0]) : Err(errors))
        expect(
          pipe(
            list,
            Result.traverse((result) => result),
          ),
        ).toEqual(Result.all(list))
      },
    ),
  )
})

it("empty input succeeds, except for firstOk", () => {
  expect(Result.all([])).toStrictEqual(Ok([]))
  expect(Result.all({})).toStrictEqual(Ok({}))
  expect(Result.collect({})).toStrictEqual(Ok({}))
  expect(pipe([], Result.traverse(unreachable))).toStrictEqual(Ok([]))
  expect(Result.firstOk([])).toStrictEqual(Err([]))
})

it.for<[string, (results: Iterable<Result<number, string>>) => unknown, number]>([
  ["all", Result.all, 2],
  ["traverse", Result.traverse((result: Result<number, string>) => result), 2],
  ["firstOk", Result.firstOk, 1],
])("%s reads no further than it must, and closes the source", ([, fold, pulled]) => {
  const source = watched<Result<number, string>>([Ok(1), Err("stop"), Ok(3)])
  fold(source)
  expect(source).toMatchObject({ pulled, closed: true })
})

it("traverse passes the index, and starts again from 0 on each use", () => {
  const label = Result.traverse((item: string, index) => Ok(item + index))
  expect(label(new Set(["a", "b"]))).toEqual(Ok(["a0", "b1"]))
  expect(label(["c"])).toEqual(Ok(["c0"]))
})

it("500,000 Results don't overflow the stack", () => {
  const many = Array.from({ length: 500_000 }, (_, i) => Ok(i))
  expect(Must(Result.all(many)).length).toBe(many.length)
  expect(Must(Result.collect(many)).length).toBe(many.length)
  expect(Result.partition(many)[0].length).toBe(many.length)
})

describe("records", () => {
  const form = { id: Ok(7), name: Err("empty"), age: Ok(36), email: Err("taken") }

  it("all gives the first error in key order, and collect those of the failed keys", () => {
    expect(Result.all(form)).toEqual(Err("empty"))
    expect(Result.collect(form)).toStrictEqual(Err({ name: "empty", email: "taken" }))
  })

  it("keep symbol keys, and keys named like an array's or a Result's", () => {
    const key = Symbol()
    const record = { [key]: Ok(1), length: Ok(2), ok: Ok(3), then: Ok(4) }
    expect(Result.all(record)).toStrictEqual(Ok({ [key]: 1, length: 2, ok: 3, then: 4 }))
    expect(Result.collect(record)).toStrictEqual(Result.all(record))
  })

  it("treat __proto__ as an own key", () => {
    const payload = { admin: true }
    const [, errors] = Result.toTuple(Result.collect({ ["__proto__"]: Err(payload) }))
    for (const record of [Must(Result.all({ ["__proto__"]: Ok(payload) })), errors!]) {
      expect(Object.entries(record)).toEqual([["__proto__", payload]])
      expect(Object.getPrototypeOf(record)).toBe(Object.prototype)
    }
  })
})
