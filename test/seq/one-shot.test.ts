// An operator kept in a `const` is used many times, and its argument may be an iterator.
import { Arr, Seq } from "railchain"
import { expect, it } from "vitest"

type Operator = (other: Iterable<number>) => (items: number[]) => unknown

const same = (n: number) => n
const pair = (a: unknown, b: unknown) => [a, b]

it.for<[string, Operator]>([
  ["difference", Arr.difference],
  ["intersection", Arr.intersection],
  ["isSubsetOf", Arr.isSubsetOf],
  ["sameItems", Arr.sameItems],
  ["innerJoin", (other) => Arr.innerJoin(other, same, same, pair)],
  ["leftJoin", (other) => Arr.leftJoin(other, same, same, pair)],
  ["groupJoin", (other) => Arr.groupJoin(other, same, same, pair)],
])("%s keeps what it read from an iterator", ([, make]) => {
  const expected = make([2, 1])([1, 2])
  for (const other of [[2, 1].values(), Seq.map(same)([2, 1].values())]) {
    const operator = make(other)
    expect([operator([1, 2]), operator([1, 2])]).toEqual([expected, expected])
  }
})

it.for<[string, Operator]>([
  ["concat", Arr.concat],
  ["union", Arr.union],
  ["interleave", Arr.interleave],
  ["cartesian", Arr.cartesian],
  ["zip", Arr.zip],
  ["zipLongest", Arr.zipLongest],
  ["equals", Arr.equals],
])("%s refuses to read an iterator again", ([name, make]) => {
  const operator = make([2, 1].values())
  expect(operator([1, 2])).toEqual(make([2, 1])([1, 2]))
  expect(() => operator([1, 2])).toThrow(`${name}: other is a one-shot iterator`)
})

it("isSubsetOf asks a Set, and doesn't read it for each row", () => {
  const allowed = new Set([1, 2])
  allowed[Symbol.iterator] = () => expect.unreachable()
  expect([[1], [1, 3]].map(Arr.isSubsetOf(allowed))).toEqual([true, false])
})
