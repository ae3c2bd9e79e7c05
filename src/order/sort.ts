import { checkFunction } from "../internal/check.js"
import { compareRanks, type Rank, rankOf, type Sign } from "./compare.js"
import { type Order, toOrder } from "./order.js"

export interface Criterion<A> {
  readonly key: (item: A, index: number) => unknown
  /** How to compare keys: naturally in a direction, or by a comparator. */
  readonly order: Sign | Order<never>
}

export function criterion<A>(
  fn: string,
  key: Criterion<A>["key"],
  direction: unknown = "asc",
): Criterion<A> {
  checkFunction(fn, "key", key)
  if (direction === "asc" || direction === "desc")
    return { key, order: direction === "asc" ? 1 : -1 }
  return { key, order: toOrder(fn, direction) }
}

type ComparePositions = (i: number, j: number) => number

function comparing<A>(
  fn: string,
  items: readonly A[],
  { key, order }: Criterion<A>,
  onTie: ComparePositions | undefined,
): ComparePositions {
  if (typeof order === "function") {
    const keys = Array.from(items, (item, i) => key(item, i) as never)
    return (i, j) => order(keys[i]!, keys[j]!) || (onTie ? onTie(i, j) : 0)
  }
  const ranks: Rank[] = []
  for (let i = 0; i < items.length; i++) ranks.push(rankOf(fn, key(items[i] as A, i)))
  return (i, j) => compareRanks(fn, ranks[i], ranks[j], order) || (onTie ? onTie(i, j) : 0)
}

/** A merge sort. Unlike in the native sort, the comparison can be inlined, which halves the time. */
function sortedPositions(length: number, compare: ComparePositions): number[] {
  let from: number[] = []
  for (let i = 0; i < length; i++) from.push(i)
  let to = from.slice()
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length)
      const end = Math.min(middle + width, length)
      let left = start
      let right = middle
      let next = start
      // Halves that are already in order are only copied.
      if (middle < end && compare(from[middle - 1]!, from[middle]!) > 0) {
        while (left < middle && right < end) {
          to[next++] = compare(from[left]!, from[right]!) > 0 ? from[right++]! : from[left++]!
        }
      }
      while (left < middle) to[next++] = from[left++]!
      while (right < end) to[next++] = from[right++]!
    }
    ;[from, to] = [to, from]
  }
  return from
}

/** A stable sort into a fresh array, which computes each key once an item. */
export function sortByCriteria<A>(
  fn: string,
  items: readonly A[],
  criteria: readonly Criterion<A>[],
): A[] {
  let compare: ComparePositions | undefined
  for (const next of [...criteria].reverse()) compare = comparing(fn, items, next, compare)
  return sortedPositions(items.length, compare ?? (() => 0)).map((i) => items[i] as A)
}
