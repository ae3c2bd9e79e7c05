import { Fn } from "railchain"
import { describe, expect, it, vi } from "vitest"
import { lazy, sleep, unhandledDuring, useFakeTime } from "./support.js"

useFakeTime()

const boom = new Error("boom")

it("stopwatch reads the time since its start, as often as asked", () => {
  vi.advanceTimersByTime(100)
  const elapsed = Fn.stopwatch()
  expect([5, 7].map((ms) => (vi.advanceTimersByTime(ms), elapsed()))).toEqual([5, 12])
})

describe("timed", () => {
  it("times each call of a synchronous function, and stays synchronous", () => {
    const work = Fn.timed((ms: number) => (vi.advanceTimersByTime(ms), "done"))
    expect([work(5), work(3)]).toEqual([5, 3].map((ms) => ({ value: "done", ms })))
  })

  it("times a lazy thenable until it resolves, and starts it once", async () => {
    let runs = 0
    const result = Fn.timed(() => lazy(() => sleep(20).then(() => ++runs)))()
    await vi.runAllTimersAsync()
    expect([await result, runs]).toEqual([{ value: 1, ms: 20 }, 1])
  })

  it("lets a throw and a rejection through", async () => {
    expect(Fn.timed(() => JSON.parse("{"))).toThrow(SyntaxError)
    await expect(Fn.timed(() => Promise.reject(boom))()).rejects.toBe(boom)
  })
})

describe("schedule", () => {
  function scheduled(body: () => unknown, ms = 10) {
    const starts: number[] = []
    const elapsed = Fn.stopwatch()
    return { starts, stop: Fn.schedule(() => (starts.push(elapsed()), body()), ms) }
  }

  it("runs after each delay, until it is stopped", () => {
    const { starts, stop } = scheduled(() => {})
    vi.advanceTimersByTime(35)
    stop()
    stop()
    expect([starts, vi.getTimerCount()]).toEqual([[10, 20, 30], 0])
  })

  it.for([() => sleep(25), () => lazy(() => sleep(25))])(
    "waits for a slow run, and sets no timer after a stop during one (%#)",
    async (body) => {
      const { starts, stop } = scheduled(body)
      await vi.advanceTimersByTimeAsync(85)
      stop()
      await vi.advanceTimersByTimeAsync(20)
      expect([starts, vi.getTimerCount()]).toEqual([[10, 45, 80], 0])
    },
  )

  it("can be stopped from inside a run", () => {
    const { starts, stop } = scheduled((): void => stop())
    vi.runAllTimers()
    expect(starts).toEqual([10])
  })

  it("lets a throw out of the timer, and goes on", () => {
    const { starts } = scheduled(() => {
      throw boom
    })
    expect(() => vi.advanceTimersByTime(10)).toThrow(boom)
    expect(() => vi.advanceTimersByTime(10)).toThrow(boom)
    expect(starts).toEqual([10, 20])
  })

  it("reports each rejection once, and goes on", async () => {
    scheduled(() => Promise.reject(boom))
    expect(await unhandledDuring(() => vi.advanceTimersByTimeAsync(20))).toEqual([boom, boom])
  })

  it("waits out a delay past 2^31-1 ms", () => {
    const { starts } = scheduled(() => {}, 2 ** 32)
    vi.advanceTimersByTime(2 ** 33)
    expect(starts).toEqual([2 ** 32, 2 ** 33])
  })
})
