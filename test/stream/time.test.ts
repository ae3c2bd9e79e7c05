import fc from "fast-check"
import { Channel, pipe, Some, Stream } from "railchain"
import { describe, expect, it, vi } from "vitest"
import {
  boom,
  fail,
  iteratorOf,
  later,
  never,
  probe,
  range,
  record,
  sleep,
  timeline,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

type Timed<T = number> = [time: number, item: T]

// Events fall on multiples of 100 and waits are 251, so that no timer ties with an event.
const WAIT = 251
const schedules = fc.array(fc.nat(5), { maxLength: 15 }).map((gaps) => {
  let time = 0
  const events = gaps.map((gap, i): Timed => [(time += gap * 100), i])
  return { events, end: time + 100 }
})

function agrees<T>(
  op: (source: AsyncIterable<number>) => AsyncIterable<T>,
  model: (events: Timed[], end: number) => Timed<T>[],
): Promise<void> {
  return fc.assert(
    fc.asyncProperty(schedules, async ({ events, end }) => {
      expect(await record(op(timeline(events, end)))).toEqual(model(events, end))
    }),
  )
}

it("debounce agrees with its model", () =>
  agrees(Stream.debounce(WAIT), (events, end) =>
    events
      .filter(([time], i) => (events[i + 1]?.[0] ?? Infinity) > time + WAIT)
      .map(([time, item]) => [Math.min(time + WAIT, end), item]),
  ))

it("throttle agrees with its model", () =>
  agrees(Stream.throttle(WAIT), (events) => {
    const out: Timed[] = []
    events.forEach(([time, item], i) => {
      const due = Math.max(time, (out.at(-1)?.[0] ?? -Infinity) + WAIT)
      if (due === time || (events[i + 1]?.[0] ?? Infinity) > due) out.push([due, item])
    })
    return out
  }))

it("batch agrees with its model", () =>
  agrees(Stream.batch({ size: 3, maxWait: WAIT }), (events, end) => {
    const out: Timed<number[]>[] = []
    for (const rest = [...events]; rest.length > 0;) {
      const deadline = Math.min(rest[0]![0] + WAIT, end)
      const taken = rest.splice(0, Math.min(3, rest.filter(([time]) => time < deadline).length))
      out.push([taken[2]?.[0] ?? deadline, taken.map(([, item]) => item)])
    }
    return out
  }))

it("throttle gives one item a window when they never pause", async () => {
  const seen = await record(pipe(Stream.interval(7), Stream.throttle(100), Stream.take(4)))
  expect(seen.map(([time]) => time)).toEqual([7, 107, 207, 307])
})

it("throttle keeps up with its source when the reader is slower than its window", async () => {
  const channel = Channel.make<number>(100)
  const ticking = pipe(
    Stream.interval(2),
    Stream.take(50),
    Stream.forEach(() => channel.trySend(Date.now())),
  ).then(channel.close)
  const seen = await record(pipe(channel, Stream.throttle(20)), 30)
  await ticking
  expect(seen.map(([, sent]) => sent).at(-1)).toBe(100)
  expect(seen.slice(0, -1).map(([time, sent]) => time - sent <= 2)).toEqual([
    true,
    true,
    true,
    true,
  ])
})

it("batch reads nothing while its reader is busy", async () => {
  const source = probe()
  const iterator = iteratorOf(Stream.batch({ size: 3, maxWait: 10 })(source))
  await iterator.next()
  await vi.advanceTimersByTimeAsync(1000)
  expect(source.pulls).toBe(3)
})

it.for([Stream.debounce(50), Stream.throttle(50), Stream.batch({ size: 9, maxWait: 50 })])(
  "a failing source stops the timer",
  async (op) => {
    await expect(Stream.count(op(probe(2, fail)))).rejects.toBe(boom)
  },
)

describe("interval", () => {
  it("keeps its pace under a quick reader, and piles up no ticks for a slow one", async () => {
    const ticks = pipe(Stream.interval(10), Stream.take(3))
    expect(await record(ticks, 4)).toEqual([
      [10, 0],
      [20, 1],
      [30, 2],
    ])
    expect(await record(ticks, 35)).toEqual([
      [10, 0],
      [45, 1],
      [80, 2],
    ])
  })

  it("waits past 2^31 ms", async () => {
    expect(await record(pipe(Stream.interval(2 ** 32), Stream.take(1)))).toEqual([[2 ** 32, 0]])
  })
})

describe("merge", () => {
  it("gives items as they arrive", async () => {
    const merged = Stream.merge(
      timeline([
        [10, "a"],
        [30, "c"],
      ]),
      timeline([[20, "b"]], 50),
    )
    expect(await record(merged)).toEqual([
      [10, "a"],
      [20, "b"],
      [30, "c"],
    ])
    expect(await Stream.count(Stream.merge())).toBe(0)
  })

  it("lets no source starve another", async () => {
    expect(await Stream.toArray(Stream.merge([1, 2, 3], ["a", "b"]))).toEqual([1, "a", 2, "b", 3])
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 0 }) }) }
    expect(
      await pipe(
        Stream.merge(endless, later([1])),
        Stream.find((n) => n === 1),
      ),
    ).toEqual(Some(1))
  })

  it("closes the others when one fails", async () => {
    const others = range(3).map(() => probe(0, never))
    await expect(Stream.count(Stream.merge(...others, later([], fail)))).rejects.toBe(boom)
    expect(others.map((other) => other.closes)).toEqual([1, 1, 1])
  })
})

describe("switchMap", () => {
  it("follows the newest inner stream, to its end", async () => {
    const switched = pipe(
      timeline([
        [0, "a"],
        [25, "b"],
      ]),
      Stream.switchMap((name, i) =>
        pipe(
          Stream.interval(10),
          Stream.take(3),
          Stream.map((n) => name + i + n),
        ),
      ),
    )
    expect(await record(switched)).toEqual([
      [10, "a00"],
      [20, "a01"],
      [35, "b10"],
      [45, "b11"],
      [55, "b12"],
    ])
  })

  it("doesn't wait for a stale promise, and ignores its failure", async () => {
    const search = (n: number) => sleep(n === 1 ? 100 : 10).then(() => (n === 1 ? fail() : [n]))
    expect(
      await record(
        Stream.switchMap(search)(
          timeline(
            [
              [0, 1],
              [5, 2],
            ],
            200,
          ),
        ),
      ),
    ).toEqual([[15, 2]])
  })

  it("reports the failed cleanup of a stream that it left", async () => {
    const brittle = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }), return: fail }) }
    const switched = pipe(
      timeline([
        [0, 1],
        [5, 2],
      ]),
      Stream.switchMap(() => brittle),
    )
    await expect(record(switched, 10)).rejects.toBe(boom)
  })
})
