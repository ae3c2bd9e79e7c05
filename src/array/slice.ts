import { checkCount } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import type { Hinted } from "../seq/hint.js"
import { checkIndex, lastIndexWhere, negate } from "../seq/shared.js"
import * as stages from "../seq/stages/index.js"
import { checkArray, copy, eager, onArray, within } from "./eager.js"

/**
 * Keeps the first `count` items, or all if there are fewer.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.take(2)) // => [1, 2]
 * ```
 */
export function take(count: number): <A>(items: readonly A[]) => A[]
export function take<A>(count: number): (items: readonly A[]) => A[] {
  return eager("Arr.take", (fn) => stages.take(fn, count))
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
): Hinted<_, A, <T extends A>(items: readonly T[]) => (T & B)[]>
export function takeWhile<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function takeWhile<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[]>
export function takeWhile<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  return eager("Arr.takeWhile", (fn) => stages.takeWhile(fn, predicate))
}

/**
 * Keeps the last `count` items, or all if there are fewer.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.takeLast(2)) // => [2, 3]
 * ```
 */
export function takeLast(count: number): <A>(items: readonly A[]) => A[]
export function takeLast<A>(count: number): (items: readonly A[]) => A[] {
  checkCount("Arr.takeLast", "count", count, 0)
  return onArray("Arr.takeLast", (items) => copy(items, Math.max(0, items.length - count)))
}

/**
 * Leaves out the first `count` items.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.drop(2)) // => [3]
 * ```
 */
export function drop(count: number): <A>(items: readonly A[]) => A[]
export function drop<A>(count: number): (items: readonly A[]) => A[] {
  return eager("Arr.drop", (fn) => stages.drop(fn, count))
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
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[]>
export function dropWhile<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  return eager("Arr.dropWhile", (fn) => stages.dropWhile(fn, predicate))
}

/**
 * Leaves out the last `count` items.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.dropLast(2)) // => [1]
 * ```
 */
export function dropLast(count: number): <A>(items: readonly A[]) => A[]
export function dropLast<A>(count: number): (items: readonly A[]) => A[] {
  return eager("Arr.dropLast", (fn) => stages.dropLast(fn, count))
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
export function slice(from: number, to?: number): <A>(items: readonly A[]) => A[]
export function slice<A>(from: number, to: number = Infinity): (items: readonly A[]) => A[] {
  checkIndex("Arr.slice", "from", from)
  checkIndex("Arr.slice", "to", to)
  return onArray("Arr.slice", (items) => copy(items, within(items, from), within(items, to)))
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
export function tail<A>(items: readonly A[]): A[] {
  checkArray("Arr.tail", "its input", items)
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
export function init<A>(items: readonly A[]): A[] {
  checkArray("Arr.init", "its input", items)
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
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[]>
export function dropLastWhile<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  const fails = negate("Arr.dropLastWhile", predicate)
  return onArray("Arr.dropLastWhile", (items) => copy(items, 0, lastIndexWhere(items, fails) + 1))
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
export function splitAt(index: number): <A>(items: readonly A[]) => [before: A[], rest: A[]]
export function splitAt<A>(index: number): (items: readonly A[]) => [before: A[], rest: A[]] {
  checkIndex("Arr.splitAt", "index", index)
  return onArray("Arr.splitAt", (items) => {
    const at = within(items, index)
    return [copy(items, 0, at), copy(items, at)]
  })
}
