import { checkCount } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import type { Hinted } from "../seq/hint.js"
import * as stages from "../seq/stages/index.js"
import { copy, eager, onArray } from "./eager.js"

/**
 * Splits the items into arrays of `size`.
 *
 * The last may be shorter. A size below 1 is a `RangeError`.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.chunk(2)) // => [[1, 2], [3]]
 * ```
 */
export function chunk(size: number): <A>(items: readonly A[]) => A[][]
export function chunk<A>(size: number): (items: readonly A[]) => A[][] {
  checkCount("Arr.chunk", "size", size, 1)
  // Knowing each length at the start makes this several times as fast as the stage.
  return onArray("Arr.chunk", (items) => {
    const chunks = new Array<A[]>(Math.ceil(items.length / Math.min(size, items.length || 1)))
    for (let i = 0, start = 0; i < chunks.length; i++, start += size) {
      chunks[i] = copy(items, start, Math.min(start + size, items.length))
    }
    return chunks
  })
}

/**
 * Splits the items into runs of neighbours with the same key.
 *
 * A key that comes back later starts a new run; `groupBy` gathers them all.
 *
 * ```ts
 * pipe([1, 3, 2, 5], Arr.chunkBy((n) => n % 2)) // => [[1, 3], [2], [5]]
 * ```
 */
export function chunkBy<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  key: (item: I[number], index: number) => unknown,
): (items: I) => I[number][][]
export function chunkBy<A, _ = never>(
  key: (item: A, index: number) => unknown,
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[][]>
export function chunkBy<A>(
  key: (item: A, index: number) => unknown,
): (items: readonly A[]) => A[][] {
  return eager("Arr.chunkBy", (fn) => stages.chunkBy(fn, key))
}

/**
 * Gives every run of `size` neighbours, moving one item at a time.
 *
 * An input shorter than `size` gives none.
 *
 * ```ts
 * pipe([1, 2, 3, 4], Arr.windows(3)) // => [[1, 2, 3], [2, 3, 4]]
 * ```
 */
export function windows(size: number): <A>(items: readonly A[]) => A[][]
export function windows<A>(size: number): (items: readonly A[]) => A[][] {
  return eager("Arr.windows", (fn) => stages.windows(fn, size))
}

/**
 * Pairs each item with the next.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.pairwise) // => [[1, 2], [2, 3]]
 * ```
 */
export function pairwise<A>(items: readonly A[]): [A, A][] {
  return eager("Arr.pairwise", (fn) => stages.pairwise<A>(fn))(items)
}

/**
 * Splits an array into `count` parts as equal as can be, the longer ones first.
 *
 * No part is empty, so with fewer items than `count` there are fewer parts.
 *
 * ```ts
 * pipe([1, 2, 3, 4, 5], Arr.splitInto(3)) // => [[1, 2], [3, 4], [5]]
 * ```
 */
export function splitInto(count: number): <A>(items: readonly A[]) => A[][]
export function splitInto<A>(count: number): (items: readonly A[]) => A[][] {
  checkCount("Arr.splitInto", "count", count, 1)
  return onArray("Arr.splitInto", (items) => {
    const parts = Math.min(count, items.length)
    const start = (i: number): number =>
      i * Math.floor(items.length / parts) + Math.min(i, items.length % parts)
    return Array.from({ length: parts }, (_, i) => copy(items, start(i), start(i + 1)))
  })
}
