import type { Inferred } from "../internal/guards.js"
import type { Option } from "../option/option.js"
import * as stages from "../seq/stages/index.js"
import { eager } from "./eager.js"

// A first signature takes its item type from the pipe, so that a literal in it isn't widened.

/**
 * Adds one item at the end.
 *
 * ```ts
 * pipe([1, 2], Arr.append(3)) // => [1, 2, 3]
 * ```
 */
export function append<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  value: NoInfer<I[number]>,
): (items: I) => I[number][]
export function append<B>(value: B): <A>(items: readonly A[]) => (A | B)[]
export function append<A, B>(value: B): (items: readonly A[]) => (A | B)[] {
  return eager("Arr.append", (fn) => stages.append(fn, value))
}

/**
 * Adds one item at the start.
 *
 * ```ts
 * pipe([2, 3], Arr.prepend(1)) // => [1, 2, 3]
 * ```
 */
export function prepend<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  value: NoInfer<I[number]>,
): (items: I) => I[number][]
export function prepend<B>(value: B): <A>(items: readonly A[]) => (A | B)[]
export function prepend<A, B>(value: B): (items: readonly A[]) => (A | B)[] {
  return eager("Arr.prepend", (fn) => stages.prepend(fn, value))
}

/**
 * Adds the items of another iterable at the end.
 *
 * ```ts
 * pipe([1], Arr.concat([2, 3])) // => [1, 2, 3]
 * ```
 */
export function concat<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: NoInfer<Iterable<I[number]>>,
): (items: I) => I[number][]
export function concat<B>(other: Iterable<B>): <A>(items: readonly A[]) => (A | B)[]
export function concat<A, B>(other: Iterable<B>): (items: readonly A[]) => (A | B)[] {
  return eager("Arr.concat", (fn) => stages.concat(fn, other))
}

/**
 * Takes items in turn from the input and from another iterable.
 *
 * When one runs out, the rest of the other follows.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.interleave(["a"])) // => [1, "a", 2, 3]
 * ```
 */
export function interleave<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  other: NoInfer<Iterable<I[number]>>,
): (items: I) => I[number][]
export function interleave<B>(other: Iterable<B>): <A>(items: readonly A[]) => (A | B)[]
export function interleave<A, B>(other: Iterable<B>): (items: readonly A[]) => (A | B)[] {
  return eager("Arr.interleave", (fn) => stages.interleave(fn, other))
}

/**
 * Puts a separator between each item and the next.
 *
 * ```ts
 * pipe(["a", "b"], Arr.intersperse("/")) // => ["a", "/", "b"]
 * ```
 */
export function intersperse<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  separator: NoInfer<I[number]>,
): (items: I) => I[number][]
export function intersperse<B>(separator: B): <A>(items: readonly A[]) => (A | B)[]
export function intersperse<A, B>(separator: B): (items: readonly A[]) => (A | B)[] {
  return eager("Arr.intersperse", (fn) => stages.intersperse(fn, separator))
}

/**
 * Gives one value in place of an empty input, and any other input as it is.
 *
 * ```ts
 * pipe([] as string[], Arr.defaultIfEmpty("guest")) // => ["guest"]
 * ```
 */
export function defaultIfEmpty<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  value: NoInfer<I[number]>,
): (items: I) => I[number][]
export function defaultIfEmpty<B>(value: B): <A>(items: readonly A[]) => (A | B)[]
export function defaultIfEmpty<A, B>(value: B): (items: readonly A[]) => (A | B)[] {
  return eager("Arr.defaultIfEmpty", (fn) => stages.defaultIfEmpty(fn, value))
}

/**
 * Pairs each item with the one at the same position in another iterable.
 *
 * It ends with the shorter of the two; `zipLongest` goes on.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.zip(["a", "b"])) // => [[1, "a"], [2, "b"]]
 * ```
 */
export function zip<B>(other: Iterable<B>): <A>(items: readonly A[]) => [A, B][]
export function zip<A, B>(other: Iterable<B>): (items: readonly A[]) => [A, B][] {
  return eager("Arr.zip", (fn) => stages.zip(fn, other))
}

/**
 * Combines each item with the one at the same position in another iterable.
 *
 * It ends with the shorter of the two.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.zipWith([10, 20], (a, b) => a * b)) // => [10, 40]
 * ```
 */
export function zipWith<A, B, C>(
  other: Iterable<B>,
  f: (item: A, otherItem: B, index: number) => C,
): (items: readonly A[]) => C[] {
  return eager("Arr.zipWith", (fn) => stages.zipWith(fn, other, f))
}

/**
 * Pairs items by position until both sides run out, with `None` for the side that already has.
 *
 * ```ts
 * pipe([1, 2], Arr.zipLongest(["a"])) // => [[Some(1), Some("a")], [Some(2), None]]
 * ```
 */
export function zipLongest<B>(
  other: Iterable<B>,
): <A>(items: readonly A[]) => [Option<A>, Option<B>][]
export function zipLongest<A, B>(
  other: Iterable<B>,
): (items: readonly A[]) => [Option<A>, Option<B>][] {
  return eager("Arr.zipLongest", (fn) => stages.zipLongest(fn, other))
}

/**
 * Pairs each item with every item of another iterable.
 *
 * ```ts
 * pipe([1, 2], Arr.cartesian(["a", "b"])) // => [[1, "a"], [1, "b"], [2, "a"], [2, "b"]]
 * ```
 */
export function cartesian<B>(other: Iterable<B>): <A>(items: readonly A[]) => [A, B][]
export function cartesian<A, B>(other: Iterable<B>): (items: readonly A[]) => [A, B][] {
  return eager("Arr.cartesian", (fn) => stages.cartesian(fn, other))
}
