import fc from "fast-check"
import { pipe, Stream } from "railchain"
import { describe, expect, it, vi } from "vitest"
import {
  boom,
  fail,
  idle,
  iteratorOf,
  never,
  probe,
  range,
  record,
  sleep,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

it("keeps its bounds and its order, whatever the timing", async () => {
  const delays = fc.array(fc.nat(50), { maxLength: 30 })
  const options = fc.record({ concurrency: fc.integer({ min: 1, max: 5 }), ordered: fc.boolean() })
  await fc.assert(
    fc.asyncProperty(delays, options, fc.nat(20), async (times, options, pause) => {
      const source = probe(times.length)
      const finished: number[] = []
      let [running, given] = [0, 0]
      const work = async (n: number) => {
        expect(++running).toBeLessThanOrEqual(options.concurrency)
        expect(source.pulls - given).toBeLessThanOrEqual(2 * options.concurrency)
        await sleep(times[n]!)
        running--
        finished.push(n)
        return n
      }
      const seen = await record(
        pipe(
          source,
          Stream.mapConcurrent(work, options),
          Stream.tap(() => given++),
        ),
        pause,
      )
      expect(seen.map(([, n]) => n)).toEqual(options.ordered ? range(times.length) : finished)
    }),
  )
})

it("runs at full concurrency, and works ahead of a slow reader", async () => {
  const stream = pipe(
    range(6),
    Stream.mapConcurrent(() => sleep(10), { concurrency: 2 }),
  )
  expect((await record(stream)).map(([time]) => time)).toEqual([10, 10, 20, 20, 30, 30])
  expect((await record(stream, 50)).map(([time]) => time)).toEqual([10, 60, 110, 160, 210, 260])
})

it("stops at twice the concurrency behind an item that hangs", async () => {
  const source = probe()
  void Stream.count(
    pipe(
      source,
      Stream.mapConcurrent(async (n) => n || never(), { concurrency: 3 }),
    ),
  )
  await idle()
  expect(source.pulls).toBe(6)
})

it("makes no more pulls or starts after a break", async () => {
  const source = probe()
  const work = vi.fn((n: number) => sleep(10 * n).then(() => n))
  const reading = (async () => {
    for await (const item of Stream.mapConcurrent(work, { concurrency: 3 })(source))
      if (item === 0) break
    return [source.pulls, work.mock.calls.length]
  })()
  await vi.runAllTimersAsync()
  expect([source.pulls, work.mock.calls.length]).toEqual(await reading)
  expect(source.closes).toBe(1)
})

describe("on a failure", () => {
  it("of the source while calls run, rejects once and leaves none unhandled", async () => {
    const failLater = () => sleep(10).then(() => Promise.reject("late"))
    await expect(
      pipe(probe(2, fail), Stream.mapConcurrent(failLater, { concurrency: 4 }), Stream.count),
    ).rejects.toBe(boom)
    await vi.runAllTimersAsync()
  })

  it.for([fail, async () => fail()])(
    "of a call, doesn't wait for earlier ones",
    async (failing) => {
      const source = probe()
      const work = (n: number) => (n === 0 ? never() : failing())
      await expect(
        pipe(source, Stream.mapConcurrent(work, { concurrency: 2 }), Stream.count),
      ).rejects.toBe(boom)
      expect(source).toMatchObject({ pulls: 2, closes: 1 })
    },
  )

  it("while the reader is busy, closes the source and keeps what was ready", async () => {
    const source = probe()
    const work = (n: number) => sleep(n + 1).then(() => (n === 2 ? fail() : n))
    const iterator = iteratorOf(
      Stream.mapConcurrent(work, { concurrency: 4, ordered: false })(source),
    )
    const first = iterator.next()
    await vi.runAllTimersAsync()
    expect(source.closes).toBe(1)
    expect([(await first).value, (await iterator.next()).value]).toEqual([0, 1])
    await expect(iterator.next()).rejects.toBe(boom)
  })
})
