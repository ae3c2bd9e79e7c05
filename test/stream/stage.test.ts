import fc from "fast-check"
import { Err, None, Ok, pipe, Some, Stream } from "railchain"
import { describe, expect, it } from "vitest"
import { boom, fail, idle, iteratorOf, later, never, probe, range } from "./support.js"

type Op = (source: Stream.Source<number>) => AsyncIterable<number>
type Lift = <T>(value: T) => T | PromiseLike<T>
type Case = (k: number, lift: Lift) => [Op, (items: number[]) => number[]]

const sum = (items: number[]) => items.reduce((a, b) => a + b, 0)
const cut = (xs: number[], k: number) => [...xs, k].findIndex((x) => x >= k)
const then =
  (first: (s: Stream.Source<number>) => AsyncIterable<number[]>): Op =>
  (s) =>
    pipe(first(s), Stream.map(sum))

// prettier-ignore
const cases: Record<string, Case> = {
  from: () => [Stream.from, (xs) => xs],
  map: (k, lift) => [Stream.map((x, i) => lift(x + i - k)), (xs) => xs.map((x, i) => x + i - k)],
  filter: (k, lift) => [Stream.filter((x: number, i) => lift(x + i > k)), (xs) => xs.filter((x, i) => x + i > k)],
  tap: (k, lift) => [Stream.tap(() => lift(k)), (xs) => xs],
  filterMap: (k, lift) => [Stream.filterMap((x, i) => lift(x > k ? Some(i) : None)), (xs) => xs.flatMap((x, i) => (x > k ? [i] : []))],
  scan: (k, lift) => [Stream.scan((s, x, i) => lift(s + x + i), k), (xs) => xs.map((_, n) => k + sum(xs.slice(0, n + 1).map((x, i) => x + i)))],
  take: (k) => [Stream.take(k), (xs) => xs.slice(0, k)],
  drop: (k) => [Stream.drop(k), (xs) => xs.slice(k)],
  takeWhile: (k, lift) => [Stream.takeWhile((x: number) => lift(x < k)), (xs) => xs.slice(0, cut(xs, k))],
  dropWhile: (k, lift) => [Stream.dropWhile((x: number) => lift(x < k)), (xs) => xs.slice(cut(xs, k))],
  uniqBy: (_, lift) => [Stream.uniqBy((x: number) => lift(x)), (xs) => [...new Set(xs)]],
  flatMap: (k, lift) => [Stream.flatMap((x, i) => lift(k % 2 ? [x, i] : later([x, i]))), (xs) => xs.flatMap((x, i) => [x, i])],
  concat: (k) => [Stream.concat([k]), (xs) => [...xs, k]],
  zip: (k) => [then(Stream.zip(range(k))), (xs) => xs.slice(0, k).map((x, i) => x + i)],
  chunk: (k) => [then(Stream.chunk(k + 1)), (xs) => range(Math.ceil(xs.length / (k + 1))).map((i) => sum(xs.slice(i * (k + 1), (i + 1) * (k + 1))))],
  mapConcurrent: (k, lift) => [Stream.mapConcurrent((x, i) => lift(x - i), { concurrency: k + 1 }), (xs) => xs.map((x, i) => x - i)],
  merge: () => [(s) => Stream.merge(s, []), (xs) => xs],
  broadcast: () => [(s) => Stream.broadcast(1)(s)[0], (xs) => xs],
  until: () => [Stream.until(new AbortController().signal), (xs) => xs],
}

const lifts: Lift[] = [
  (value) => value,
  (value) => Promise.resolve(value),
  (value) => ({ then: (resolve: (v: unknown) => void) => resolve(value) }) as never,
]

it("any pipeline agrees with arrays, read either way, and leaves its source closed", async () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(cases)), fc.nat(8), fc.nat(2))
  const items = fc.array(fc.nat(9), { maxLength: 20 })
  await fc.assert(
    fc.asyncProperty(items, fc.array(step, { maxLength: 6 }), async (xs, steps) => {
      const built = steps.map(([name, k, lift]) => cases[name]!(k, lifts[lift]!))
      const run = (source: Stream.Source<number>) =>
        built.reduce((s, [op]) => op(s), Stream.from(source))
      const expected = built.reduce((ys, [, model]) => model(ys), xs)
      expect(await Stream.toArray(run(Object.freeze([...xs])))).toEqual(expected)
      const source = later(xs)
      const seen = []
      for await (const item of run(source)) seen.push(item)
      expect(seen).toEqual(expected)
      expect((await source.next()).done).toBe(true)
    }),
    { numRuns: 1000 },
  )
})

describe.for(Object.entries(cases))("%s", ([name, make]) => {
  const [op, model] = make(3, lifts[0]!)

  it("is lazy, and keeps no state from one reading to the next", async () => {
    const source = probe()
    op(source)[Symbol.asyncIterator]()
    expect(source.pulls).toBe(0)
    const stream = op([1, 2, 5, 2])
    expect(await Stream.toArray(stream)).toEqual(model([1, 2, 5, 2]))
    const again = expect(Stream.toArray(stream))
    if (name === "broadcast") await again.rejects.toThrow("a branch can be read only once")
    else await again.resolves.toEqual(model([1, 2, 5, 2]))
  })

  it("closes its source once on an early exit, having read little", async () => {
    const source = probe()
    await Stream.first(op(source))
    expect(source.closes).toBe(1)
    expect(source.pulls).toBeLessThanOrEqual(5)
  })

  it("passes on its source's failure, and doesn't close what has failed", async () => {
    const source = probe(2, fail)
    await expect(Stream.toArray(op(source))).rejects.toBe(boom)
    expect(source.closes).toBe(0)
  })

  // Deep enough to overflow the stack, were polling, waking or closing recursive.
  it("can be stacked 20,000 deep", async () => {
    const source = probe(1, never)
    let stream: AsyncIterable<number> = source
    const [shallow] = make(1, lifts[0]!)
    for (let i = 0; i < 20_000; i++) stream = shallow(stream)
    const iterator = iteratorOf(stream)
    const pull = iterator.next()
    await idle()
    await Promise.all([pull, iterator.return()])
    expect(source.closes).toBe(1)
  })
})

it("take pulls no more than it gives, and nothing for 0", async () => {
  const source = probe()
  expect(await pipe(source, Stream.take(0), Stream.toArray)).toEqual([])
  expect(source.pulls).toBe(0)
  await pipe(
    source,
    Stream.take(3),
    Stream.filter(async () => false),
    Stream.toArray,
  )
  expect(source).toMatchObject({ pulls: 3, closes: 1 })
})

it("tap waits for its promise before the item goes on", async () => {
  const log: string[] = []
  await pipe(
    [1, 2],
    Stream.tap((n) => Promise.resolve().then(() => log.push(`tap ${n}`))),
    Stream.forEach((n, i) => Promise.resolve().then(() => log.push(`each ${n} ${i}`))),
  )
  expect(log).toEqual(["tap 1", "each 1 0", "tap 2", "each 2 1"])
})

it("takes no tick for a callback that returns no thenable", async () => {
  const seen: number[] = []
  const done = pipe(
    [1, 2],
    Stream.map((n) => n * 2),
    Stream.forEach((n) => seen.push(n)),
  )
  expect(seen).toEqual([2, 4])
  await done
})

it("keeps undefined, null and holes, and compares keys by SameValueZero", async () => {
  expect(await Stream.toArray([null, ...new Array(1)])).toEqual([null, undefined])
  const keys = [NaN, NaN, 0, -0, 1]
  expect(
    await pipe(
      keys,
      Stream.uniqBy((k) => k),
      Stream.toArray,
    ),
  ).toEqual([NaN, 0, 1])
  expect(
    await pipe(
      keys,
      Stream.chunkBy(async (k) => k),
      Stream.toArray,
    ),
  ).toEqual([[NaN, NaN], [0, -0], [1]])
  expect(await pipe([], Stream.chunkBy(String), Stream.toArray)).toEqual([])
})

it("flattens 500,000 items, and a stream nested 20,000 deep", async () => {
  expect(await pipe([range(500_000)], Stream.flatten, Stream.count)).toBe(500_000)
  const nest = (n: number): AsyncIterable<string> =>
    pipe(
      [n],
      Stream.flatMap(() => (n === 0 ? later(["core"], fail) : nest(n - 1))),
    )
  expect(await Stream.first(nest(20_000))).toEqual(Some("core"))
  await expect(Stream.count(nest(20_000))).rejects.toBe(boom)
})

describe("folds", () => {
  it("agree with arrays", async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(9)), fc.constantFrom(...lifts), async (xs, lift) => {
        const big = (x: number) => x > 4
        const test = (x: number) => lift(big(x))
        const option = (x?: number) => (x === undefined ? None : Some(x))
        expect(await Stream.count(later(xs))).toBe(xs.length)
        expect(await Stream.first(later(xs))).toEqual(option(xs[0]))
        expect(await pipe(later(xs), Stream.find(test))).toEqual(option(xs.find(big)))
        expect(await pipe(later(xs), Stream.some(test))).toBe(xs.some(big))
        expect(await pipe(later(xs), Stream.every(test))).toBe(xs.every(big))
        expect(
          await pipe(
            later(xs),
            Stream.reduce((s, x) => lift(s + x), "="),
          ),
        ).toBe(`=${xs.join("")}`)
        expect([...(await pipe(later(xs), Stream.groupBy(test)))]).toEqual(
          [...new Set(xs.map(big))].map((key) => [key, xs.filter((x) => big(x) === key)]),
        )
      }),
    )
  })

  it("read Results, even after JSON, and all stops at the first error", async () => {
    const results = [Ok(1), Err("a"), Ok(), Err("b")].map(
      (r) => JSON.parse(JSON.stringify(r)) as typeof r,
    )
    expect(await Stream.partition(results)).toEqual([
      [1, undefined],
      ["a", "b"],
    ])
    expect(await Stream.toArray(Stream.oks(results))).toEqual([1, undefined])
    expect(await Stream.all([Ok(1), Ok(2)])).toEqual(Ok([1, 2]))
    const source = probe()
    expect(
      await pipe(
        source,
        Stream.map((n) => (n < 2 ? Ok(n) : Err(n))),
        Stream.all,
      ),
    ).toEqual(Err(2))
    expect(source).toMatchObject({ pulls: 3, closes: 1 })
  })
})
