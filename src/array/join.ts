import type { Inferred } from "../internal/guards.js"
import type { Option } from "../option/option.js"
import * as stages from "../seq/stages/index.js"
import { eager } from "./eager.js"

/**
 * Combines each item with every item of `inner` that has the same key.
 *
 * An item with no match is left out. Keys compare as in a `Map`, so unlike in SQL `null` matches
 * `null`.
 *
 * ```ts
 * pipe([3, 4], Arr.innerJoin(["fig", "yam"], (n) => n, (word) => word.length, (n, word) => word + n))
 * // => ["fig3", "yam3"]
 * ```
 */
export function innerJoin<
  I extends readonly unknown[] = never,
  B = unknown,
  K = unknown,
  C = unknown,
>(
  this: Inferred<I>,
  inner: Iterable<B>,
  outerKey: (item: I[number], index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: I[number], match: B) => C,
): (items: I) => C[]
export function innerJoin<A, B, K, C>(
  inner: Iterable<B>,
  outerKey: (item: A, index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: A, match: B) => C,
): (items: readonly A[]) => C[]
export function innerJoin<A, B, K, C>(
  inner: Iterable<B>,
  outerKey: (item: A, index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: A, match: B) => C,
): (items: readonly A[]) => C[] {
  return eager("Arr.innerJoin", (fn) => stages.innerJoin(fn, inner, outerKey, innerKey, combine))
}

/**
 * Combines each item with every match in `inner`, as a `Some`, or once with `None` if it has none.
 *
 * ```ts
 * pipe([3, 4], Arr.leftJoin(["fig", "yam"], (n) => n, (word) => word.length, (_, word) => word))
 * // => [Some("fig"), Some("yam"), None]
 * ```
 */
export function leftJoin<
  I extends readonly unknown[] = never,
  B = unknown,
  K = unknown,
  C = unknown,
>(
  this: Inferred<I>,
  inner: Iterable<B>,
  outerKey: (item: I[number], index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: I[number], match: Option<B>) => C,
): (items: I) => C[]
export function leftJoin<A, B, K, C>(
  inner: Iterable<B>,
  outerKey: (item: A, index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: A, match: Option<B>) => C,
): (items: readonly A[]) => C[]
export function leftJoin<A, B, K, C>(
  inner: Iterable<B>,
  outerKey: (item: A, index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: A, match: Option<B>) => C,
): (items: readonly A[]) => C[] {
  return eager("Arr.leftJoin", (fn) => stages.leftJoin(fn, inner, outerKey, innerKey, combine))
}

/**
 * Combines each item, once, with the array of all its matches in `inner`.
 *
 * Items with the same key are given the same array.
 *
 * ```ts
 * pipe([3, 4], Arr.groupJoin(["fig", "yam"], (n) => n, (word) => word.length, (_, all) => all.length))
 * // => [2, 0]
 * ```
 */
export function groupJoin<
  I extends readonly unknown[] = never,
  B = unknown,
  K = unknown,
  C = unknown,
>(
  this: Inferred<I>,
  inner: Iterable<B>,
  outerKey: (item: I[number], index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: I[number], matches: readonly B[]) => C,
): (items: I) => C[]
export function groupJoin<A, B, K, C>(
  inner: Iterable<B>,
  outerKey: (item: A, index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: A, matches: readonly B[]) => C,
): (items: readonly A[]) => C[]
export function groupJoin<A, B, K, C>(
  inner: Iterable<B>,
  outerKey: (item: A, index: number) => K,
  innerKey: (item: B, index: number) => K,
  combine: (item: A, matches: readonly B[]) => C,
): (items: readonly A[]) => C[] {
  return eager("Arr.groupJoin", (fn) => stages.groupJoin(fn, inner, outerKey, innerKey, combine))
}
