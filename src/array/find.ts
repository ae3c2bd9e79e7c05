import { checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { sameValueZero } from "../internal/same.js"
import { None, type Option, Some } from "../option/option.js"
import type { Reads } from "../seq/operator.js"
import { lastIndexWhere } from "../seq/shared.js"
import { checkArray } from "./shared.js"

/** A step of Knuth-Morris-Pratt: `fallback[n]` is how much still matches when a match of length n fails. */
function extend(
  slice: readonly unknown[],
  fallback: number[],
  matched: number,
  item: unknown,
): number {
  for (; ; matched = fallback[matched]!) {
    if (sameValueZero(item, slice[matched])) return matched + 1
    if (matched === 0) return 0
  }
}

/**
 * Gives the position of the last item that passes a test, or `None`.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Arr.findLastIndex((word) => word.length === 3)) // => Some(2)
 * ```
 */
export function findLastIndex<A>(
  predicate: (item: A, index: number) => boolean,
): Reads<A, Option<number>>["array"] {
  checkPredicate("Arr.findLastIndex", "predicate", predicate)
  return (items) => {
    checkArray("Arr.findLastIndex", items)
    const index = lastIndexWhere(items, predicate)
    return index < 0 ? None : Some(index)
  }
}

/**
 * Gives the position where another array first appears as a run of items, or `None`.
 *
 * An empty slice is found at 0.
 *
 * ```ts
 * pipe([1, 2, 1, 2, 3], Arr.indexOfSlice([2, 3])) // => Some(3)
 * ```
 */
export function indexOfSlice<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  slice: readonly I[number][],
): (items: I) => Option<number>
export function indexOfSlice<A>(slice: readonly A[]): (items: readonly A[]) => Option<number>
export function indexOfSlice<A>(slice: readonly A[]): (items: readonly A[]) => Option<number> {
  checkArray("Arr.indexOfSlice", slice, "slice")
  return (items) => {
    checkArray("Arr.indexOfSlice", items)
    const fallback = new Array<number>(slice.length + 2)
    fallback[1] = 0
    for (let n = 1; n < slice.length; n++)
      fallback[n + 1] = extend(slice, fallback, fallback[n]!, slice[n])
    let matched = 0
    let end = 0
    while (matched < slice.length && end < items.length)
      matched = extend(slice, fallback, matched, items[end++])
    return matched === slice.length ? Some(end - matched) : None
  }
}
