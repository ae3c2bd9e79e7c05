import { Fn, pipe } from "railchain"
import { expect, it } from "vitest"

const isEven = (n: number) => n % 2 === 0
const never = (): never => {
  throw new Error("not to be called")
}

it("constant gives the same value each time", () => {
  const value = {}
  expect(pipe(1, Fn.constant(value))).toBe(value)
})

it("tap sees the value and passes it on, and lets a throw through", () => {
  const seen: unknown[] = []
  expect([5].map(Fn.tap((...args: [number]) => seen.push(args)))).toEqual([5])
  expect(seen).toEqual([[5]])
  expect(() => pipe(1, Fn.tap(never))).toThrow("not to be called")
})

it("when, unless and ifElse run the branch that the test picks", () => {
  expect([1, 2].map(Fn.when(isEven, String))).toEqual([1, "2"])
  expect([1, 2].map(Fn.unless(isEven, String))).toEqual(["1", 2])
  expect([1, 2].map(Fn.ifElse(isEven, String, (n) => -n))).toEqual([-1, "2"])
})

it("cond takes the first case that passes, and tests no further", () => {
  expect(
    pipe(
      2,
      Fn.cond(
        [
          [isEven, String],
          [never, never],
        ],
        never,
      ),
    ),
  ).toBe("2")
  expect(
    pipe(
      1,
      Fn.cond([[isEven, never]], (n) => -n),
    ),
  ).toBe(-1)
  expect(pipe(1, Fn.cond([], String))).toBe("1")
})
