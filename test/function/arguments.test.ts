import { Fn } from "railchain"
import { describe, expect, it } from "vitest"

const list = (a: number, b: number, c: number) => [a, b, c]

describe("curry", () => {
  it("keeps each partial call apart from the others", () => {
    const one = Fn.curry(list)(1)
    const two = one(2)
    expect([two(3), one(8)(9), two(4)]).toEqual([list(1, 2, 3), list(1, 8, 9), list(1, 2, 4)])
  })

  it("takes one argument a call, so map's index doesn't leak in", () => {
    expect([2].map(Fn.curry(list)(1))[0]!(3)).toEqual([1, 2, 3])
  })

  it("asks for the arity of a wrapper", () => {
    expect(() => Fn.curry(Fn.memoize(list))).toThrow(/pass arity/)
    expect(Fn.curry(Fn.memoize(list), 3)(1)(2)(3)).toEqual([1, 2, 3])
  })
})

it("partial fixes the first arguments for every call", () => {
  const rest = Fn.partial(list, 1)
  expect([rest(2, 3), rest(4, 5)]).toEqual([list(1, 2, 3), list(1, 4, 5)])
})

it("flip swaps the first two arguments only", () => {
  expect(Fn.flip(list)(1, 2, 3)).toEqual([2, 1, 3])
})

it("spread takes an array, and nothing else", () => {
  expect(Fn.spread(list)(Object.freeze([1, 2, 3] as const))).toEqual([1, 2, 3])
  expect(() => Fn.spread(list)(new Set() as never)).toThrow(
    new TypeError("Fn.spread: its input must be an array, got [object Set]"),
  )
})
