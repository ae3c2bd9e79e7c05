import { Chain, Err, Ok, pipe } from "railchain"
import { describe, expect, it, vi } from "vitest"
import { bug, kindOf, run, throwBug, undoable, useFakeTimers } from "./support.js"

useFakeTimers()

/** Fails with its call number until call `okAt`, and notes the time of each call. */
function flaky(okAt = Infinity) {
  const start = Date.now()
  const times: number[] = []
  const chain = Chain.lift(() =>
    times.push(Date.now() - start) >= okAt ? Ok("done") : Err(times.length),
  )
  return { chain, times }
}

describe("retry", () => {
  it("counts the first attempt, gives the last error, and doesn't sleep after the end", async () => {
    const { chain, times } = flaky()
    const start = Date.now()
    expect(await run(pipe(chain, Chain.retry({ attempts: 3, delay: 100 })))).toEqual(Err(3))
    expect(times).toEqual([0, 100, 200])
    expect(Date.now() - start).toBe(200)
  })

  it("stops at a success, and needs no timer without a delay", async () => {
    const { chain, times } = flaky(3)
    expect(await pipe(chain, Chain.retry({ attempts: 9 }), Chain.run)).toEqual(Ok("done"))
    expect(times).toHaveLength(3)
  })

  it("gives delay and when the attempt, counted from 1, and the error", async () => {
    const { chain, times } = flaky()
    const delay = vi.fn((attempt: number, _error: string) => attempt * 10)
    const when = vi.fn((error: string, _attempt: number) => error !== "e3")
    expect(
      await run(
        pipe(
          chain,
          Chain.mapErr((n) => `e${n}`),
          Chain.retry({ attempts: 9, delay, when }),
        ),
      ),
    ).toEqual(Err("e3"))
    expect(delay.mock.calls).toEqual([
      [1, "e1"],
      [2, "e2"],
    ])
    expect(when.mock.calls).toEqual([
      ["e1", 1],
      ["e2", 2],
      ["e3", 3],
    ])
    expect(times).toEqual([0, 10, 30])
  })

  it("undoes each attempt before the next", async () => {
    const log: string[] = []
    void (await run(
      pipe(
        undoable(log, "a"),
        Chain.bind(() => flaky().chain),
        Chain.retry({ attempts: 2 }),
      ),
    ))
    expect(log).toEqual(["a", "undo a", "a", "undo a"])
  })

  it("doesn't retry a throw, and rejects on a bad delay", async () => {
    const step = vi.fn(throwBug)
    await expect(run(pipe(Chain.lift(step), Chain.retry({ attempts: 3 })))).rejects.toBe(bug)
    expect(step).toHaveBeenCalledOnce()
    await expect(
      run(pipe(flaky().chain, Chain.retry({ attempts: 3, delay: () => NaN }))),
    ).rejects.toThrow(new RangeError("Chain.retry: delay must be a number >= 0, got NaN"))
  })

  it("stops in its delay on a timeout", async () => {
    const { chain, times } = flaky()
    const result = await run(
      pipe(chain, Chain.retry({ attempts: Infinity, delay: 40 }), Chain.timeout(100)),
    )
    expect(kindOf(result)).toBe("TimeoutError")
    expect(times).toEqual([0, 40, 80])
  })

  it("lets a timeout end endless attempts that never wait", async () => {
    const result = await run(
      pipe(flaky().chain, Chain.retry({ attempts: Infinity }), Chain.timeout(2)),
    )
    expect(kindOf(result)).toBe("TimeoutError")
  })
})

describe("backoff", () => {
  it("grows by its factor up to max", () => {
    expect([1, 2, 3].map(Chain.backoff({ base: 10 }))).toEqual([10, 20, 40])
    expect([1, 2, 3].map(Chain.backoff({ base: 10, factor: 1 }))).toEqual([10, 10, 10])
    expect([1, 2, 3, 5000].map(Chain.backoff({ base: 10, factor: 3, max: 50 }))).toEqual([
      10, 30, 50, 50,
    ])
    expect(Chain.backoff({ base: 0 })(5000)).toBe(0)
  })

  it("cuts a random share with jitter", () => {
    const random = vi.spyOn(Math, "random").mockReturnValue(0.5)
    const delays = [true, 1, 0.2, 0, false].map((jitter) => Chain.backoff({ base: 100, jitter })(1))
    random.mockRestore()
    expect(delays).toEqual([50, 50, 90, 100, 100])
  })
})

describe("poll", () => {
  it("repeats at its interval until the value passes", async () => {
    const start = Date.now()
    const elapsed = Chain.lift(() => Ok(Date.now() - start))
    expect(
      await run(
        pipe(
          elapsed,
          Chain.poll((ms) => ms > 25, { interval: 10 }),
        ),
      ),
    ).toEqual(Ok(30))
  })

  it("ends on an error or a timeout", async () => {
    const forever = Chain.poll(() => false, { interval: 10 })
    expect(await run(forever(Chain.fail("gone")))).toEqual(Err("gone"))
    expect(kindOf(await run(pipe(Chain.wrap(1), forever, Chain.timeout(35))))).toBe("TimeoutError")
  })
})
