import fc from "fast-check"
import { pipe, Stream } from "railchain"
import { describe, expect, it } from "vitest"
import {
  boom,
  fail,
  idle,
  iteratorOf,
  later,
  never,
  probe,
  range,
  record,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

const readAll = <T>(branches: AsyncIterable<T>[]) => Promise.all(branches.map(Stream.toArray))
const itemsOf = async <T>(branch: AsyncIterable<T>, pause: number) =>
  (await record(branch, pause)).map(([, item]) => item)
const readers = fc.array(fc.record({ pause: fc.nat(9), limit: fc.nat(12) }), { maxLength: 3 })

describe("broadcast", () => {
  it("gives each branch every item, whatever its pace and wherever it stops", async () => {
    await fc.assert(
      fc.asyncProperty(readers, fc.nat(20), fc.nat(3), async (others, length, room) => {
        const all = [{ pause: 1, limit: Infinity }, ...others]
        const branches = Stream.broadcast(all.length, { capacity: room + 1 })(probe(length))
        const seen = all.map(({ pause, limit }, i) =>
          itemsOf(Stream.take(limit)(branches[i]!), pause),
        )
        expect(await Promise.all(seen)).toEqual(
          all.map(({ limit }) => range(Math.min(limit, length))),
        )
      }),
    )
  })

  it("waits for the slowest branch, and closes the source with the last", async () => {
    const source = probe()
    const [quick, stalled] = Stream.broadcast(2)(source)
    const counting = pipe(quick, Stream.take(100), Stream.count)
    await idle()
    expect(source).toMatchObject({ pulls: 16, closes: 0 })
    await iteratorOf(stalled).return()
    expect(await counting).toBe(100)
    expect(source).toMatchObject({ pulls: 100, closes: 1 })
  })

  it("fails every branch, after its items", async () => {
    const [first, second] = Stream.broadcast(2)(probe(2, fail))
    await expect(Stream.count(first)).rejects.toBe(boom)
    const seen: number[] = []
    await expect(
      pipe(
        second,
        Stream.forEach((n) => seen.push(n)),
      ),
    ).rejects.toBe(boom)
    expect(seen).toEqual([0, 1])
  })
})

describe("distribute", () => {
  const strategies: Stream.Strategy<number>[] = [
    "roundRobin",
    "random",
    "leastBusy",
    { weights: [1, 2, 3] },
    { key: (n) => n % 5 },
  ]

  it.for(strategies)(
    "by %o gives each item to exactly one branch, as others leave",
    async (strategy) => {
      await fc.assert(
        fc.asyncProperty(
          fc.nat(9),
          fc.nat(9),
          fc.nat(5),
          fc.nat(3),
          async (pause, other, limit, room) => {
            const source = probe(30, () => new Promise((end) => setTimeout(end, 1000)))
            const [a, b, c] = Stream.distribute(3, strategy, { capacity: room + 1 })(source)
            const seen = await Promise.all([
              itemsOf(a, pause),
              itemsOf(b, 0),
              itemsOf(Stream.take(limit)(c), other),
            ])
            expect(seen.flat().sort((x, y) => x - y)).toEqual(range(30))
          },
        ),
        { numRuns: 40 },
      )
    },
  )

  it("deals in turn by default, and by weight smoothly", async () => {
    expect(await readAll(Stream.distribute(2)(later(range(5))))).toEqual([
      [0, 2, 4],
      [1, 3],
    ])
    expect(await readAll(Stream.distribute(2, { weights: [2, 1] })(range(6)))).toEqual([
      [0, 2, 3, 5],
      [1, 4],
    ])
  })

  it("keeps a key on one branch, in order, and uses them all", async () => {
    const seen = await readAll(pipe(range(400), Stream.distribute(4, { key: (n) => n % 40 })))
    for (const items of seen) {
      expect(items.length).toBeGreaterThan(0)
      expect(items).toEqual(range(400).filter((n) => items.includes(n % 40)))
    }
  })

  it("uses every branch at random", async () => {
    for (const items of await readAll(Stream.distribute(3, "random")(range(3000)))) {
      expect(items.length).toBeGreaterThan(500)
    }
  })

  it("lets no busy branch hold up the rest under leastBusy", async () => {
    const [stuck, free] = Stream.distribute(2, "leastBusy")(probe(100))
    void pipe(stuck, Stream.forEach(never))
    expect(await Stream.count(free)).toBe(99)
  })

  it("fails every branch and closes the source when key throws", async () => {
    const source = probe()
    const outcomes = await Promise.allSettled(
      Stream.distribute(2, { key: fail })(source).map(Stream.count),
    )
    expect(outcomes).toEqual(range(2).map(() => ({ status: "rejected", reason: boom })))
    expect(source.closes).toBe(1)
  })
})
