import { checkFunction, checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import type { Hinted, ItemIn, Reads } from "./operator.js"
import { each, type ItemOf } from "./read.js"
import { countsOf, groupsOf } from "./shared.js"

/**
 * Splits the items into those that pass a test and those that fail it; a type guard narrows both.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.partition((n) => n % 2 === 1)) // => [[1, 3], [2]]
 * ```
 */
export function partition<I extends Iterable<unknown> = never, B extends ItemOf<I> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => item is B,
): (items: I) => [passed: B[], failed: Exclude<ItemOf<I>, B>[]]
export function partition<A, B extends A, _ = never>(
  predicate: (item: A, index: number) => item is B,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(
    items: Iterable<T> | I,
  ) => [passed: ((T | ItemIn<I>) & B)[], failed: Exclude<T | ItemIn<I>, B>[]]
>
export function partition<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => boolean,
): (items: I) => [passed: ItemOf<I>[], failed: ItemOf<I>[]]
export function partition<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(
    items: Iterable<T> | I,
  ) => [passed: (T | ItemIn<I>)[], failed: (T | ItemIn<I>)[]]
>
export function partition<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => [passed: A[], failed: A[]] {
  checkPredicate("partition", "predicate", predicate)
  return (items) => {
    const passed: A[] = []
    const failed: A[] = []
    let index = 0
    each("partition", items, (item) => {
      const side = predicate(item, index++) ? passed : failed
      side.push(item)
    })
    return [passed, failed]
  }
}

/**
 * Gathers the items into a `Map` of arrays by key, in the order they came.
 *
 * Keys compare as in any `Map`: for a key of several fields, join them into a string.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.groupBy((word) => word.length))
 * // => new Map([[3, ["fig", "yam"]], [4, ["pear"]]])
 * ```
 */
export function groupBy<I extends Iterable<unknown> = never, K = unknown>(
  this: Inferred<I>,
  key: (item: ItemOf<I>, index: number) => K,
): (items: I) => Map<K, ItemOf<I>[]>
export function groupBy<A, K, _ = never>(
  key: (item: A, index: number) => K,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(items: Iterable<T> | I) => Map<K, (T | ItemIn<I>)[]>
>
export function groupBy<A, K>(
  key: (item: A, index: number) => K,
): (items: Iterable<A>) => Map<K, A[]> {
  checkFunction("groupBy", "key", key)
  return (items) => groupsOf("groupBy", items, key)
}

/**
 * Makes a `Map` from each key to its item.
 *
 * When a key repeats, the last item wins, unless `onDuplicate` chooses or merges.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.keyBy((word) => word.length))
 * // => new Map([[3, "yam"], [4, "pear"]])
 * ```
 */
export function keyBy<I extends Iterable<unknown> = never, K = unknown>(
  this: Inferred<I>,
  key: (item: ItemOf<I>, index: number) => K,
  onDuplicate?: (kept: ItemOf<I>, item: ItemOf<I>) => ItemOf<I>,
): (items: I) => Map<K, ItemOf<I>>
export function keyBy<A, K, _ = never>(
  key: (item: A, index: number) => K,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(items: Iterable<T> | I) => Map<K, T | ItemIn<I>>
>
export function keyBy<A, K>(
  key: (item: A, index: number) => K,
  onDuplicate?: (kept: A, item: A) => A,
): (items: Iterable<A>) => Map<K, A>
export function keyBy<A, K>(
  key: (item: A, index: number) => K,
  onDuplicate?: (kept: A, item: A) => A,
): (items: Iterable<A>) => Map<K, A> {
  checkFunction("keyBy", "key", key)
  if (onDuplicate !== undefined) checkFunction("keyBy", "onDuplicate", onDuplicate)
  return (items) => {
    const byKey = new Map<K, A>()
    let index = 0
    each("keyBy", items, (item) => {
      const k = key(item, index++)
      byKey.set(k, onDuplicate && byKey.has(k) ? onDuplicate(byKey.get(k) as A, item) : item)
    })
    return byKey
  }
}

/**
 * Makes a `Map` from each key to the number of items that have it.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.countBy((word) => word.length)) // => new Map([[3, 2], [4, 1]])
 * ```
 */
export function countBy<A, K>(
  key: (item: A, index: number) => K,
): Reads<A, Map<K, number>>["iterable"] {
  checkFunction("countBy", "key", key)
  return (items) => countsOf("countBy", items, key)
}
