import { checkFunction } from "../internal/check.js"
import type { Inferred, NothingDropped } from "../internal/guards.js"
import type { Option, SomeOf } from "../option/option.js"
import type { ItemOf } from "../seq/engine.js"
import type { Hinted } from "../seq/hint.js"
import * as stages from "../seq/stages/index.js"
import { eager, type Eager, keep, onArray } from "./eager.js"
import type { Like } from "./non-empty.js"

/**
 * Transforms each item.
 *
 * A `NonEmpty` array stays `NonEmpty`. Unlike the native method, it visits holes, as `undefined`.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.map((n) => `#${n}`)) // => ["#1", "#2", "#3"]
 * ```
 */
export function map<I extends readonly unknown[] = never, B = unknown>(
  this: Inferred<I>,
  f: (item: I[number], index: number) => B,
): (items: I) => Like<I, B>
export function map<A, B, _ = never>(
  f: (item: A, index: number) => B,
): Hinted<_, A, <I extends readonly A[]>(items: I) => Like<I, B>>
export function map<A, B>(f: (item: A, index: number) => B): Eager<A, B> {
  checkFunction("Arr.map", "f", f)
  // Knowing the length at the start makes this about three times as fast as the stage.
  return onArray("Arr.map", (items) => {
    const mapped = new Array<B>(items.length)
    for (let i = 0; i < mapped.length; i++) mapped[i] = f(items[i] as A, i)
    return mapped
  })
}

/**
 * Keeps the items that pass a test; a type guard narrows them.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.filter((n) => n !== 2)) // => [1, 3]
 * ```
 */
export function filter<I extends readonly unknown[] = never, B extends I[number] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => item is B,
): (items: I) => B[]
export function filter<A, B extends A, _ = never>(
  predicate: (item: A, index: number) => item is B,
): Hinted<_, A, <T extends A>(items: readonly T[]) => (T & B)[]>
export function filter<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function filter<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[]>
export function filter<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  checkFunction("Arr.filter", "predicate", predicate)
  return onArray("Arr.filter", (items) => keep(items, predicate))
}

/**
 * Leaves out the items that pass a test; a type guard narrows the rest.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.reject((n) => n > 1)) // => [1]
 * ```
 */
export function reject<I extends readonly unknown[] = never, B extends I[number] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => item is B,
): (items: I) => Exclude<I[number], B>[]
export function reject<A, B extends A, _ = never>(
  predicate: (item: A, index: number) => item is B,
): Hinted<_, A, <T extends A>(items: readonly T[]) => Exclude<T, B>[]>
export function reject<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function reject<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[]>
export function reject<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  return eager("Arr.reject", (fn) => stages.reject(fn, predicate))
}

/**
 * Transforms and filters at once: keeps the value of each `Some` that `f` gives.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Arr.filterMap((word) => (word < "q" ? Some(word.length) : None)))
 * // => [3, 4]
 * ```
 */
export function filterMap<A, S extends Option<unknown>>(
  f: (item: A, index: number) => S,
): (items: readonly A[]) => SomeOf<S>[]
export function filterMap<A, B>(
  f: (item: A, index: number) => Option<B>,
): (items: readonly A[]) => B[] {
  return eager("Arr.filterMap", (fn) => stages.filterMap(fn, f))
}

/**
 * Leaves out `null` and `undefined`.
 *
 * Other falsy values, such as `0` and `""`, stay.
 *
 * ```ts
 * pipe([0, null, 2, undefined], Arr.compact) // => [0, 2]
 * ```
 */
export function compact<A>(items: readonly A[]): NonNullable<A>[] {
  return eager("Arr.compact", (fn) => stages.compact<A>(fn))(items)
}

/**
 * Replaces each item with the items of the iterable that `f` gives.
 *
 * A string is an iterable of its code points.
 *
 * ```ts
 * pipe(["a b", "c"], Arr.flatMap((line) => line.split(" "))) // => ["a", "b", "c"]
 * ```
 */
export function flatMap<A, J extends Iterable<unknown>>(
  f: (item: A, index: number) => J,
): (items: readonly A[]) => ItemOf<J>[]
export function flatMap<A, B>(
  f: (item: A, index: number) => Iterable<B>,
): (items: readonly A[]) => B[] {
  return eager("Arr.flatMap", (fn) => stages.flatMap(fn, f))
}

/**
 * Removes one level of nesting.
 *
 * Every item must be iterable, and a string is an iterable of its code points.
 *
 * ```ts
 * pipe([[1, 2], [], [3]], Arr.flatten) // => [1, 2, 3]
 * ```
 */
export function flatten<J extends Iterable<unknown>>(items: readonly J[]): ItemOf<J>[]
export function flatten(items: readonly Iterable<unknown>[]): unknown[] {
  return eager("Arr.flatten", (fn) => stages.flatten(fn))(items)
}

/**
 * Calls a function with each item, and keeps the items as they are.
 *
 * A callback that returns a promise, a Result or a Chain doesn't compile, as that would be dropped.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.tap((n) => n.toFixed())) // => [1, 2, 3]
 * ```
 */
export function tap<
  I extends readonly unknown[] = never,
  Out = unknown,
  P = never,
  C = never,
  K = never,
>(
  this: Inferred<I>,
  f: ((item: I[number], index: number) => Out) & NothingDropped<Out, P, C, K>,
): (items: I) => I[number][]
export function tap<A, Out, P = never, C = never, K = never, _ = never>(
  f: ((item: A, index: number) => Out) & NothingDropped<Out, P, C, K>,
): Hinted<_, A, <T extends A>(items: readonly T[]) => T[]>
export function tap<A>(f: (item: A, index: number) => unknown): (items: readonly A[]) => A[] {
  return eager("Arr.tap", (fn) => stages.tap(fn, f))
}

/**
 * Gives the state after each item, as `reduce` would compute it.
 *
 * The seed itself is not among them; `prepend` it if you want it.
 *
 * ```ts
 * pipe([1, 2, 3], Arr.scan((total, n) => total + n, 0)) // => [1, 3, 6]
 * ```
 */
export function scan<A, S>(
  f: (state: S, item: A, index: number) => S,
  seed: S,
): (items: readonly A[]) => S[] {
  return eager("Arr.scan", (fn) => stages.scan(fn, f, seed))
}

/**
 * Pairs each item with its position, as `[index, item]`.
 *
 * ```ts
 * pipe(["a", "b"], Arr.enumerate) // => [[0, "a"], [1, "b"]]
 * ```
 */
export function enumerate<A>(items: readonly A[]): [index: number, item: A][] {
  return eager("Arr.enumerate", (fn) => stages.enumerate<A>(fn))(items)
}
