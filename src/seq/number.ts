import { checkFunction, checkPredicate, refuse } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { None, type Option, Some } from "../option/option.js"
import { compareRanks, type Rank, rankOf, type Sign } from "../order/compare.js"
import type { Comparable, Key } from "../order/order.js"
import type { Hinted, ItemIn, Reads } from "./operator.js"
import { each, isPlainArray, type ItemOf, until } from "./read.js"
import { type Callback, itself } from "./shared.js"

function checkedNumber(fn: string, argument: string, value: number): number {
  // `+` would join a string on, and say nothing.
  if (typeof value === "number") return value
  refuse(fn, argument, "a number", value)
}

// An array gets loops of its own here: a number that a callback shares is boxed at each change.

function addItems(fn: string, items: readonly number[]): number {
  let sum = 0
  for (let i = 0; i < items.length; i++) sum += checkedNumber(fn, "each item", items[i]!)
  return sum
}

function addResults<A>(fn: string, items: readonly A[], f: Callback<A, number>): number {
  let sum = 0
  for (let i = 0; i < items.length; i++) sum += checkedNumber(fn, "f's result", f(items[i] as A, i))
  return sum
}

function total<A>(
  fn: string,
  items: Iterable<A>,
  f?: Callback<A, number>,
): [sum: number, count: number] {
  const totals: [sum: number, count: number] = [0, 0]
  each(fn, items, (item) => {
    totals[0] += f
      ? checkedNumber(fn, "f's result", f(item, totals[1]))
      : checkedNumber(fn, "each item", item as number)
    totals[1]++
  })
  return totals
}

const average = (sum: number, count: number): Option<number> =>
  count === 0 ? None : Some(sum / count)

function extremeOfArray<A>(
  fn: string,
  items: readonly A[],
  sign: Sign,
  key?: Callback<A, unknown>,
): Option<A> {
  let best!: A
  let bestRank: Rank
  for (let i = 0; i < items.length; i++) {
    const item = items[i] as A
    let rank = (key ? key(item, i) : item) as Rank
    // Most keys are numbers, and one comparison settles those, `NaN` included.
    if (typeof rank === "number" && typeof bestRank === "number") {
      if (!(sign === 1 ? rank < bestRank : rank > bestRank)) continue
    } else if (compareRanks(fn, (rank = rankOf(fn, rank)), bestRank, sign) >= 0) continue
    best = item
    bestRank = rank
  }
  return bestRank === undefined ? None : Some(best)
}

function extremeOfIterable<A>(
  fn: string,
  items: Iterable<A>,
  sign: Sign,
  key: Callback<A, unknown> = itself,
): Option<A> {
  let best!: A
  let bestRank: Rank
  let index = 0
  each(fn, items, (item) => {
    const rank = rankOf(fn, key(item, index++))
    if (compareRanks(fn, rank, bestRank, sign) >= 0) return
    best = item
    bestRank = rank
  })
  return bestRank === undefined ? None : Some(best)
}

function extreme<A>(
  fn: string,
  items: Iterable<A>,
  sign: Sign,
  key?: Callback<A, unknown>,
): Option<A> {
  return isPlainArray(items)
    ? extremeOfArray(fn, items, sign, key)
    : extremeOfIterable(fn, items, sign, key)
}

/**
 * Counts the items.
 *
 * ```ts
 * pipe(new Set("hello"), Seq.count) // => 4
 * ```
 */
export function count(items: Iterable<unknown>): number {
  if (isPlainArray(items)) return items.length
  return total("count", items, () => 1)[1]
}

/**
 * Counts the items that pass a test.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.countWhere((n) => n > 1)) // => 2
 * ```
 */
export function countWhere<A>(
  predicate: (item: A, index: number) => boolean,
): Reads<A, number>["iterable"] {
  checkPredicate("countWhere", "predicate", predicate)
  return (items) => {
    let passed = 0
    until("countWhere", items, (item, index) => {
      if (predicate(item, index)) passed++
      return false
    })
    return passed
  }
}

/**
 * Adds numbers up, giving 0 for none.
 *
 * One `NaN` makes the sum `NaN`.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.sum) // => 6
 * ```
 */
export function sum(items: Iterable<number>): number {
  return isPlainArray(items) ? addItems("sum", items) : total("sum", items)[0]
}

/**
 * Adds up a number computed from each item, giving 0 for none.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.sumBy((word) => word.length)) // => 10
 * ```
 */
export function sumBy<A>(f: (item: A, index: number) => number): Reads<A, number>["iterable"] {
  checkFunction("sumBy", "f", f)
  return (items) =>
    isPlainArray(items) ? addResults("sumBy", items, f) : total("sumBy", items, f)[0]
}

/**
 * Multiplies numbers together, giving 1 for none.
 *
 * ```ts
 * pipe([1, 2, 3, 4], Seq.product) // => 24
 * ```
 */
export function product(items: Iterable<number>): number {
  let result = 1
  each("product", items, (item) => {
    result *= checkedNumber("product", "each item", item)
  })
  return result
}

/**
 * Gives the arithmetic mean of numbers, or `None` for none.
 *
 * One `NaN` makes the mean `NaN`.
 *
 * ```ts
 * pipe([1, 2, 3, 4], Seq.mean) // => Some(2.5)
 * ```
 */
export function mean(items: Iterable<number>): Option<number> {
  return isPlainArray(items)
    ? average(addItems("mean", items), items.length)
    : average(...total("mean", items))
}

/**
 * Gives the mean of a number computed from each item, or `None` for no items.
 *
 * ```ts
 * pipe(["fig", "pear"], Seq.meanBy((word) => word.length)) // => Some(3.5)
 * ```
 */
export function meanBy<A>(
  f: (item: A, index: number) => number,
): Reads<A, Option<number>>["iterable"] {
  checkFunction("meanBy", "f", f)
  return (items) =>
    isPlainArray(items)
      ? average(addResults("meanBy", items, f), items.length)
      : average(...total("meanBy", items, f))
}

/**
 * Gives the smallest item in natural order, or `None` if there is none.
 *
 * `NaN` and invalid Dates are skipped.
 *
 * ```ts
 * pipe([3, NaN, 1], Seq.min) // => Some(1)
 * ```
 */
export function min<A extends Comparable, I extends Iterable<Comparable> = never>(
  items: Iterable<A> | I,
): Option<A | ItemIn<I>>
export function min<A extends Comparable>(items: Iterable<A>): Option<A> {
  return extreme("min", items, 1)
}

/**
 * Gives the item with the smallest key, or `None` if there is none.
 *
 * The first wins a tie, and an item whose key is `NaN` is skipped.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.minBy((word) => word.length)) // => Some("fig")
 * ```
 */
export function minBy<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  key: (item: ItemOf<I>, index: number) => Key,
): (items: I) => Option<ItemOf<I>>
export function minBy<A, _ = never>(
  key: (item: A, index: number) => Key,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(items: Iterable<T> | I) => Option<T | ItemIn<I>>
>
export function minBy<A>(key: (item: A, index: number) => Key): (items: Iterable<A>) => Option<A> {
  checkFunction("minBy", "key", key)
  return (items) => extreme("minBy", items, 1, key)
}

/**
 * Gives the largest item in natural order, or `None` if there is none.
 *
 * `NaN` and invalid Dates are skipped.
 *
 * ```ts
 * pipe([3, NaN, 1], Seq.max) // => Some(3)
 * ```
 */
export function max<A extends Comparable, I extends Iterable<Comparable> = never>(
  items: Iterable<A> | I,
): Option<A | ItemIn<I>>
export function max<A extends Comparable>(items: Iterable<A>): Option<A> {
  return extreme("max", items, -1)
}

/**
 * Gives the item with the largest key, or `None` if there is none.
 *
 * The first wins a tie, and an item whose key is `NaN` is skipped.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.maxBy((word) => word.length)) // => Some("pear")
 * ```
 */
export function maxBy<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  key: (item: ItemOf<I>, index: number) => Key,
): (items: I) => Option<ItemOf<I>>
export function maxBy<A, _ = never>(
  key: (item: A, index: number) => Key,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(items: Iterable<T> | I) => Option<T | ItemIn<I>>
>
export function maxBy<A>(key: (item: A, index: number) => Key): (items: Iterable<A>) => Option<A> {
  checkFunction("maxBy", "key", key)
  return (items) => extreme("maxBy", items, -1, key)
}
