import { pipe, Seq } from "railchain"
import { describe, expect, it } from "vitest"
import { probe } from "./support.js"

const naturals = Seq.range(0, Infinity)
const boom = new Error("boom")
const explode = (): never => {
  throw boom
}

describe.for<[string, <T>(items: Iterable<T>) => T[]]>([
  ["a fold", Seq.toArray],
  ["the iterator", (items) => [...items]],
])("read by %s", ([, read]) => {
  it("take pulls exactly its count, and closes once", () => {
    const { source, log } = probe()
    expect(read(pipe(source, Seq.take(3)))).toEqual([0, 1, 2])
    expect(log).toEqual({ opened: 1, pulled: 3, closed: 1, ended: 0 })
  })

  it("opens nothing that it doesn't need", () => {
    const { source, log } = probe()
    expect(read(pipe(source, Seq.map(explode), Seq.take(0)))).toEqual([])
    expect(read(pipe(source, Seq.prepend(9), Seq.take(1)))).toEqual([9])
    expect(read(pipe([9], Seq.concat(source), Seq.take(1)))).toEqual([9])
    expect(read(pipe([], Seq.zip(source)))).toEqual([])
    expect(log.opened).toBe(0)
  })

  it("closes a source only after its last item has been handled", () => {
    const { source, log } = probe()
    expect(
      read(
        pipe(
          source,
          Seq.take(1),
          Seq.map(() => log.closed),
        ),
      ),
    ).toEqual([0])
  })

  it("is lazy in an infinite inner sequence, and closes both levels", () => {
    const [outer, inner] = [probe(), probe()]
    expect(
      read(
        pipe(
          outer.source,
          Seq.flatMap(() => inner.source),
          Seq.take(2),
        ),
      ),
    ).toEqual([0, 1])
    expect([outer.log, inner.log]).toMatchObject([
      { pulled: 1, closed: 1 },
      { pulled: 2, closed: 1 },
    ])
  })

  it("ends on infinite input when the outcome is finite", () => {
    expect(read(pipe(naturals, Seq.intersection([2, 1])))).toEqual([1, 2])
    expect(read(pipe(naturals, Seq.cartesian([])))).toEqual([])
    expect(read(pipe(["a"], Seq.cartesian(naturals), Seq.take(1)))).toEqual([["a", 0]])
    expect(
      read(
        pipe(
          naturals,
          Seq.flatMap((n) => Seq.take(n)(naturals)),
          Seq.take(3),
        ),
      ),
    ).toEqual([0, 0, 1])
  })

  it("cycles a one-shot source, and an empty one", () => {
    expect(read(pipe([1, 2].values(), Seq.cycle, Seq.take(5)))).toEqual([1, 2, 1, 2, 1])
    expect(read(Seq.cycle([]))).toEqual([])
  })

  it("closes every source on a throw, which wins over a failure to close", () => {
    const { source, log } = probe()
    const stuck = {
      [Symbol.iterator]: () => ({ next: () => ({ value: 1 }), return: () => JSON.parse("") }),
    }
    expect(() => read(pipe(stuck, Seq.zipWith(source, explode)))).toThrow(boom)
    expect(() => read(pipe(stuck, Seq.zip(source), Seq.take(1)))).toThrow(SyntaxError)
    expect(log.closed).toBe(2)
  })

  it("doesn't close an iterator that threw", () => {
    let closed = 0
    const broken = {
      [Symbol.iterator]: () => ({ next: explode, return: () => ({ value: closed++ }) }),
    }
    expect(() => read(Seq.uniq(broken))).toThrow(boom)
    expect(closed).toBe(0)
  })

  it("respects an array's own iterator", () => {
    const odd = Object.assign([1, 2], { [Symbol.iterator]: () => [7].values() })
    expect(read(Seq.uniq(odd))).toEqual([7])
  })

  it.for<[string, (seq: Iterable<number>) => Iterable<number>, number]>([
    ["appends", Seq.append(1), 100_001],
    ["prepends", Seq.prepend(1), 100_001],
    ["concats", Seq.concat([1]), 100_001],
    ["concats nested to the right", (seq) => Seq.concat(seq)([1]), 100_001],
    ["maps", Seq.map((n: number) => n + 1), 100_001],
    ["scans", Seq.scan((state, n: number) => state + n, 1), 100_001],
    ["takes", Seq.take(1), 1],
    ["flatMaps", Seq.flatMap((n: number) => [n + 1]), 100_001],
    ["nested flatMaps", (seq) => Seq.flatMap(() => seq)([0]), 1],
  ])("holds 100,000 %s", ([, grow, sum]) => {
    let seq: Iterable<number> = [1]
    for (let i = 0; i < 100_000; i++) seq = grow(seq)
    expect(Seq.sum(read(seq))).toBe(sum)
  })

  it("flattens 500,000 items", () => {
    expect(read(Seq.flatten([Array(500_000).fill(0), [1]]))).toHaveLength(500_001)
  })
})

it("has independent, standard iterators", () => {
  const { source, log } = probe()
  const seq = pipe(
    source,
    Seq.scan((sum, n) => sum + n, 10),
  )
  const [a, b] = [seq[Symbol.iterator](), seq[Symbol.iterator]()]
  expect(log.opened).toBe(0)
  expect([a.next().value, a.next().value, b.next().value]).toEqual([10, 11, 10])
  a.return!()
  a.return!()
  expect(a.next()).toEqual({ done: true, value: undefined })
  expect(log).toMatchObject({ pulled: 3, closed: 1 })
})

it.for<[string, (items: Iterable<number>) => unknown, number]>([
  ["first", Seq.first, 1],
  ["single", Seq.single, 2],
  ["at", Seq.at(2), 3],
  ["find", Seq.find((n: number) => n === 1), 2],
  ["every", Seq.every((n: number) => n < 1), 2],
  ["includes", Seq.includes(1), 2],
  ["equals", Seq.equals([0, 1]), 3],
])("%s stops early and closes its source", ([, fold, pulled]) => {
  const { source, log } = probe()
  fold(source)
  expect(log).toMatchObject({ pulled, closed: 1 })
})
