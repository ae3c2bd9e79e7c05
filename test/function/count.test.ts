import fc from "fast-check"
import { Err, Fn, Ok } from "railchain"
import { describe, expect, it } from "vitest"
import { lazy, unhandledDuring } from "./support.js"

const boom = new Error("boom")
const fail = (): never => {
  throw boom
}

describe("once", () => {
  it("keeps the first result, even undefined", () => {
    const seen: number[] = []
    const note = Fn.once((n: number) => void seen.push(n))
    expect([note(1), note(2), seen]).toEqual([undefined, undefined, [1]])
  })

  it("tries again after a throw, a rejection or an Err, and then keeps the success", async () => {
    const attempts = [fail, async () => fail(), () => Err(1), async () => Err(2), async () => Ok(3)]
    const connect = Fn.once((): unknown => attempts.shift()!())
    expect(connect).toThrow(boom)
    await expect(connect()).rejects.toBe(boom)
    expect(connect()).toEqual(Err(1))
    expect(await connect()).toEqual(Err(2))
    expect([await connect(), await connect()]).toEqual([Ok(3), Ok(3)])
  })

  it("doesn't run again for a call from inside itself", () => {
    const inner: unknown[] = []
    const close: () => number = Fn.once(() => inner.push(close()))
    expect([close(), inner]).toEqual([1, [undefined]])
  })

  it("doesn't swallow a rejection that no caller handles", async () => {
    expect(await unhandledDuring(() => void Fn.once(async () => fail())())).toEqual([boom])
  })
})

it.for([Fn.once, (fn: () => PromiseLike<number>) => Fn.before(fn, 1)])(
  "a lazy thenable that is kept starts once (%#)",
  async (wrap: (fn: () => PromiseLike<number>) => () => unknown) => {
    let runs = 0
    const query = wrap(() => lazy(() => ++runs))
    expect([...(await Promise.all([query(), query()])), await query()]).toEqual([1, 1, 1])
  },
)

it("before runs the first n calls, and after runs from the nth", () => {
  fc.assert(
    fc.property(fc.nat(6), (n) => {
      const calls = [1, 2, 3, 4, 5]
      expect(calls.map(Fn.before((i) => i, n))).toEqual(
        calls.map((i) => Math.min(i, n) || undefined),
      )
      expect(calls.map(Fn.after((i) => i, n))).toEqual(calls.map((i) => (i >= n ? i : undefined)))
    }),
  )
})

it("before counts a run that throws", () => {
  const charge = Fn.before(fail, 1)
  expect(charge).toThrow(boom)
  expect(charge()).toBeUndefined()
})
