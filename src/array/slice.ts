import { checkCount, checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import type { Hinted, ItemIn, Keeps } from "../seq/operator.js"
import { type Callback, checkIndex, lastIndexWhere, negate } from "../seq/shared.js"
import { checkArray, copy, within } from "./shared.js"

/** How many items pass before the first that fails. */
function leading<A>(items: readonly A[], predicate: Callback<A, boolean>): number {
  let count = 0
  while (count < items.length && predicate(items[count] as A, count)) count++
  return count
}

/**
 * Keeps the first `count` items, or all if there are fewer.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.take(2)) // => [1, 2]
 * ```
 */
export function take(count: number): Keeps["array"]
export function take<A>(count: number): (items: readonly A[]) => A[] {
  checkCount("Arr.take", "count", count, 0)
  return (items) => {
    checkArray("Arr.take", items)
    return copy(items, 0, Math.min(count, items.length))
  }
}

/**
 * Keeps items up to the first that fails a test.
 *
 * ```ts
 * pipe([1, 2, 9, 3], Arr.takeWhile((n) => n < 5)) // => [1, 2]
 * ```
 */
export function takeWhile<I extends readonly unknown[] = never, B extends I[number] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => item is B,
): (items: I) => B[]
export function takeWhile<A, B extends A, _ = never>(
  predicate: (item: A, index: number) => item is B,
): Hinted<
  _,
  A,
  <T extends A, I extends readonly A[] = never>(items: readonly T[] | I) => ((T | ItemIn<I>) & B)[]
>
export function takeWhile<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function takeWhile<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, Keeps<A>["array"]>
export function takeWhile<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  checkPredicate("Arr.takeWhile", "predicate", predicate)
  return (items) => {
    checkArray("Arr.takeWhile", items)
    return copy(items, 0, leading(items, predicate))
  }
}

/**
 * Keeps the last `count` items, or all if there are fewer.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.takeLast(2)) // => [2, 3]
 * ```
 */
export function takeLast(count: number): Keeps["array"]
export function takeLast<A>(count: number): (items: readonly A[]) => A[] {
  checkCount("Arr.takeLast", "count", count, 0)
  return (items) => {
    checkArray("Arr.takeLast", items)
    return copy(items, Math.max(0, items.length - count))
  }
}

/**
 * Leaves out the first `count` items.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.drop(2)) // => [3]
 * ```
 */
export function drop(count: number): Keeps["array"]
export function drop<A>(count: number): (items: readonly A[]) => A[] {
  checkCount("Arr.drop", "count", count, 0)
  return (items) => {
    checkArray("Arr.drop", items)
    return copy(items, count)
  }
}

/**
 * Leaves out items up to the first that fails a test.
 *
 * ```ts
 * pipe([1, 2, 9, 3], Arr.dropWhile((n) => n < 5)) // => [9, 3]
 * ```
 */
export function dropWhile<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function dropWhile<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, Keeps<A>["array"]>
export function dropWhile<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  checkPredicate("Arr.dropWhile", "predicate", predicate)
  return (items) => {
    checkArray("Arr.dropWhile", items)
    return copy(items, leading(items, predicate))
  }
}

/**
 * Leaves out the last `count` items.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.dropLast(2)) // => [1]
 * ```
 */
export function dropLast(count: number): Keeps["array"]
export function dropLast<A>(count: number): (items: readonly A[]) => A[] {
  checkCount("Arr.dropLast", "count", count, 0)
  return (items) => {
    checkArray("Arr.dropLast", items)
    return copy(items, 0, items.length - count)
  }
}

/**
 * Copies the items from `from` up to, but not including, `to`.
 *
 * A negative position counts from the end, and one out of range is moved to the nearest end.
 *
 * ```ts
 * pipe([1, 2, 3, 4], Arr.slice(1, -1)) // => [2, 3]
 * ```
 */
export function slice(from: number, to?: number): Keeps["array"]
export function slice<A>(from: number, to: number = Infinity): (items: readonly A[]) => A[] {
  checkIndex("Arr.slice", "from", from)
  checkIndex("Arr.slice", "to", to)
  return (items) => {
    checkArray("Arr.slice", items)
    return copy(items, within(items, from), within(items, to))
  }
}

/**
 * Gives all the items but the first.
 *
 * An empty array gives an empty array.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.tail) // => [2, 3]
 * ```
 */
export function tail<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): (A | ItemIn<I>)[]
export function tail<A>(items: readonly A[]): A[] {
  checkArray("Arr.tail", items)
  return copy(items, 1)
}

/**
 * Gives all the items but the last.
 *
 * An empty array gives an empty array.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.init) // => [1, 2]
 * ```
 */
export function init<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): (A | ItemIn<I>)[]
export function init<A>(items: readonly A[]): A[] {
  checkArray("Arr.init", items)
  return copy(items, 0, items.length - 1)
}

/**
 * Leaves out items from the end, back to the last that fails a test.
 *
 * ```ts
 * pipe([1, 0, 2, 0, 0], Arr.dropLastWhile((n) => n < 1)) // => [1, 0, 2]
 * ```
 */
export function dropLastWhile<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function dropLastWhile<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, Keeps<A>["array"]>
export function dropLastWhile<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  const fails = negate("Arr.dropLastWhile", predicate)
  return (items) => {
    checkArray("Arr.dropLastWhile", items)
    return copy(items, 0, lastIndexWhere(items, fails) + 1)
  }
}

/**
 * Splits an array into the items before a position and the rest.
 *
 * A negative position counts from the end.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.splitAt(1)) // => [[1], [2, 3]]
 * ```
 */
export function splitAt(index: number): Keeps["halves"]
export function splitAt<A>(index: number): (items: readonly A[]) => [before: A[], rest: A[]] {
  checkIndex("Arr.splitAt", "index", index)
  return (items) => {
    checkArray("Arr.splitAt", items)
    const at = within(items, index)
    return [copy(items, 0, at), copy(items, at)]
  }
}
