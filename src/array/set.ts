import { checkFunction, checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { readOnce, remembered } from "../internal/one-shot.js"
import { KeySet } from "../seq/key-set.js"
import type { Hinted, ItemIn, Keeps } from "../seq/operator.js"
import { each, until } from "../seq/read.js"
import { type Callback, countsOf, itself, keysOf } from "../seq/shared.js"
import { checkArray, type Eager, keep } from "./shared.js"

/** The items whose key is not yet in `seen`, which gains those keys. */
function unseen<A>(items: readonly A[], key: Callback<A, unknown>, seen: KeySet): A[] {
  const kept: A[] = []
  // With few distinct keys, the call that `keep` adds for each item would show.
  for (let i = 0; i < items.length; i++) {
    const item = items[i] as A
    if (seen.add(key(item, i))) kept.push(item)
  }
  return kept
}

function uniting<A, B>(
  fn: string,
  other: Iterable<B>,
  key: Callback<A | B, unknown>,
): Eager<A, A | B> {
  other = readOnce(fn, "other", other)
  checkFunction(fn, "key", key)
  return (items) => {
    checkArray(fn, items)
    const seen = new KeySet(items)
    const kept = unseen<A | B>(items, key, seen)
    let index = 0
    each(fn, other, (item) => {
      if (seen.add(key(item, index++))) kept.push(item)
    })
    return kept
  }
}

function intersecting<A, B>(
  fn: string,
  other: Iterable<B>,
  key: Callback<A | B, unknown>,
): Eager<A, A> {
  other = remembered(fn, "other", other)
  checkFunction(fn, "key", key)
  return (items) => {
    checkArray(fn, items)
    const wanted = keysOf(fn, other, key)
    const kept: A[] = []
    for (let i = 0; i < items.length && wanted.size > 0; i++) {
      const item = items[i] as A
      if (wanted.delete(key(item, i))) kept.push(item)
    }
    return kept
  }
}

function subtracting<A, B>(
  fn: string,
  other: Iterable<B>,
  key: Callback<A | B, unknown>,
): Eager<A, A> {
  other = remembered(fn, "other", other)
  checkFunction(fn, "key", key)
  return (items) => {
    checkArray(fn, items)
    const unwanted = new KeySet(other)
    let index = 0
    each(fn, other, (item) => unwanted.add(key(item, index++)))
    return keep(items, (item, i) => !unwanted.has(key(item, i)))
  }
}

/**
 * Keeps the first of each distinct item.
 *
 * Items compare as in a `Set`: `NaN` equals itself, and objects only by identity.
 *
 * ```ts
 * pipe([2, 1, 2], Arr.uniq) // => [2, 1]
 * ```
 */
export function uniq<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): (A | ItemIn<I>)[]
export function uniq<A>(items: readonly A[]): A[] {
  checkArray("Arr.uniq", items)
  const seen = new Set<A>()
  return keep(items, (item) => seen.size < seen.add(item).size)
}

/**
 * Keeps the first item for each distinct key.
 *
 * Keys compare as in a `Set`, so a fresh array or object is never a repeat.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Arr.uniqBy((word) => word.length)) // => ["fig", "pear"]
 * ```
 */
export function uniqBy<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  key: (item: I[number], index: number) => unknown,
): (items: I) => I[number][]
export function uniqBy<A, _ = never>(
  key: (item: A, index: number) => unknown,
): Hinted<_, A, Keeps<A>["array"]>
export function uniqBy<A>(key: (item: A, index: number) => unknown): (items: readonly A[]) => A[] {
  checkFunction("Arr.uniqBy", "key", key)
  return (items) => {
    checkArray("Arr.uniqBy", items)
    return unseen(items, key, new KeySet(items))
  }
}

/**
 * Keeps each item that equals no item kept before it, by `equal(kept, item)`.
 *
 * It compares every pair, so for a long array use `uniqBy` with a key.
 *
 * ```ts
 * pipe([[1], [2], [1]], Arr.uniqWith((a, b) => Predicate.equals(a)(b))) // => [[1], [2]]
 * ```
 */
export function uniqWith<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  equal: (kept: I[number], item: I[number]) => boolean,
): (items: I) => I[number][]
export function uniqWith<A, _ = never>(
  equal: (kept: A, item: A) => boolean,
): Hinted<_, A, Keeps<A>["array"]>
export function uniqWith<A>(equal: (kept: A, item: A) => boolean): Eager<A, A> {
  checkPredicate("Arr.uniqWith", "equal", equal)
  return (items) => {
    checkArray("Arr.uniqWith", items)
    const kept: A[] = []
    for (const item of items) if (!kept.some((earlier) => equal(earlier, item))) kept.push(item)
    return kept
  }
}

/**
 * Gives the distinct items of the input, then those of another iterable that are new.
 *
 * ```ts
 * pipe([1, 1, 2], Arr.union([2, 3])) // => [1, 2, 3]
 * ```
 */
export function union<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: NoInfer<Iterable<I[number]>>,
): (items: I) => I[number][]
export function union<B>(
  other: Iterable<B>,
): <A, I extends readonly unknown[] = never>(items: readonly A[] | I) => (A | ItemIn<I> | B)[]
export function union<A, B>(other: Iterable<B>): (items: readonly A[]) => (A | B)[] {
  return uniting("Arr.union", other, itself)
}

/**
 * Gives the first item for each distinct key, from the input and then from another iterable.
 *
 * ```ts
 * pipe(["fig"], Arr.unionBy(["yam", "pear"], (word) => word.length)) // => ["fig", "pear"]
 * ```
 */
export function unionBy<I extends readonly unknown[] = never, B = unknown>(
  this: Inferred<I>,
  other: Iterable<B>,
  key: (item: I[number] | B, index: number) => unknown,
): (items: I) => (I[number] | B)[]
export function unionBy<B extends A, A = B>(
  other: Iterable<B>,
  key: (item: A, index: number) => unknown,
): <T extends A, I extends readonly A[] = never>(items: readonly T[] | I) => (T | ItemIn<I> | B)[]
export function unionBy<A, B>(
  other: Iterable<B>,
  key: (item: A | B, index: number) => unknown,
): (items: readonly A[]) => (A | B)[] {
  return uniting<A, B>("Arr.unionBy", other, key)
}

/**
 * Keeps the distinct items that are also in another iterable.
 *
 * ```ts
 * pipe([1, 2, 2, 3], Arr.intersection([3, 2])) // => [2, 3]
 * ```
 */
export function intersection<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: Iterable<I[number]>,
): (items: I) => I[number][]
export function intersection<A>(other: Iterable<A>): Keeps<A>["array"]
export function intersection<A>(other: Iterable<A>): (items: readonly A[]) => A[] {
  return intersecting("Arr.intersection", other, itself)
}

/**
 * Keeps the first item for each key that is also a key of another iterable.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Arr.intersectionBy(["nut"], (word) => word.length)) // => ["fig"]
 * ```
 */
export function intersectionBy<I extends readonly unknown[] = never, B = unknown>(
  this: Inferred<I>,
  other: Iterable<B>,
  key: (item: I[number] | B, index: number) => unknown,
): (items: I) => I[number][]
export function intersectionBy<B extends A, A = B>(
  other: Iterable<B>,
  key: (item: A, index: number) => unknown,
): Keeps<A>["array"]
export function intersectionBy<A, B>(
  other: Iterable<B>,
  key: (item: A | B, index: number) => unknown,
): (items: readonly A[]) => A[] {
  return intersecting<A, B>("Arr.intersectionBy", other, key)
}

/**
 * Leaves out the items that are in another iterable.
 *
 * Repeats among the rest stay.
 *
 * ```ts
 * pipe([1, 1, 2, 3], Arr.difference([2])) // => [1, 1, 3]
 * ```
 */
export function difference<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: Iterable<I[number]>,
): (items: I) => I[number][]
export function difference<A>(other: Iterable<A>): Keeps<A>["array"]
export function difference<A>(other: Iterable<A>): (items: readonly A[]) => A[] {
  return subtracting("Arr.difference", other, itself)
}

/**
 * Leaves out the items whose key is a key of another iterable.
 *
 * Repeats among the rest stay.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Arr.differenceBy(["nut"], (word) => word.length)) // => ["pear"]
 * ```
 */
export function differenceBy<I extends readonly unknown[] = never, B = unknown>(
  this: Inferred<I>,
  other: Iterable<B>,
  key: (item: I[number] | B, index: number) => unknown,
): (items: I) => I[number][]
export function differenceBy<B extends A, A = B>(
  other: Iterable<B>,
  key: (item: A, index: number) => unknown,
): Keeps<A>["array"]
export function differenceBy<A, B>(
  other: Iterable<B>,
  key: (item: A | B, index: number) => unknown,
): (items: readonly A[]) => A[] {
  return subtracting<A, B>("Arr.differenceBy", other, key)
}

function withCount<A>(fn: string, items: readonly A[], test: (count: number) => boolean): A[] {
  checkArray(fn, items)
  const counts = countsOf(fn, items, itself)
  return keep(items, (item) => test(counts.get(item) ?? 0) && counts.delete(item))
}

/**
 * Gives each item that appears more than once, once, in order of first appearance.
 *
 * ```ts
 * pipe([1, 2, 3, 2, 1, 1], Arr.duplicates) // => [1, 2]
 * ```
 */
export function duplicates<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): (A | ItemIn<I>)[]
export function duplicates<A>(items: readonly A[]): A[] {
  return withCount("Arr.duplicates", items, (count) => count > 1)
}

/**
 * Keeps the items that appear exactly once.
 *
 * ```ts
 * pipe([1, 2, 3, 2], Arr.singles) // => [1, 3]
 * ```
 */
export function singles<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): (A | ItemIn<I>)[]
export function singles<A>(items: readonly A[]): A[] {
  return withCount("Arr.singles", items, (count) => count === 1)
}

/**
 * Tells whether no item appears twice.
 *
 * ```ts
 * pipe([1, 2, 1], Arr.isUniq) // => false
 * ```
 */
export function isUniq(items: readonly unknown[]): boolean {
  checkArray("Arr.isUniq", items)
  const seen = new Set()
  return !until("Arr.isUniq", items, (item, index) => seen.add(item).size === index)
}

/**
 * Tells whether every item is also in another iterable.
 *
 * How often an item appears does not matter.
 *
 * ```ts
 * pipe([2, 2, 1], Arr.isSubsetOf([1, 2, 3])) // => true
 * ```
 */
export function isSubsetOf<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: Iterable<I[number]>,
): (items: I) => boolean
export function isSubsetOf<A>(other: Iterable<A>): (items: readonly A[]) => boolean
export function isSubsetOf<A>(other: Iterable<A>): (items: readonly A[]) => boolean {
  const fn = "Arr.isSubsetOf"
  other = remembered(fn, "other", other)
  return (items) => {
    checkArray(fn, items)
    // As a filter's test this runs for each row, so a Set is asked as it is.
    const allowed = other instanceof Set ? other : new Set(other)
    return !until(fn, items, (item) => !allowed.has(item))
  }
}

/**
 * Tells whether another iterable has the same items, each as often, in any order.
 *
 * ```ts
 * pipe([1, 2, 2], Arr.sameItems([2, 1, 2])) // => true
 * ```
 */
export function sameItems<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: Iterable<I[number]>,
): (items: I) => boolean
export function sameItems<A>(other: Iterable<A>): (items: readonly A[]) => boolean
export function sameItems<A>(other: Iterable<A>): (items: readonly A[]) => boolean {
  other = remembered("Arr.sameItems", "other", other)
  return (items) => {
    checkArray("Arr.sameItems", items)
    const left = countsOf("Arr.sameItems", items, itself)
    const surplus = until("Arr.sameItems", other, (item) => {
      const count = left.get(item) ?? 0
      if (count > 1) left.set(item, count - 1)
      else left.delete(item)
      return count === 0
    })
    return !surplus && left.size === 0
  }
}
