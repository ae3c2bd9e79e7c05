import { checkFunction, checkPredicate } from "../internal/check.js"
import type { Inferred, NothingDropped } from "../internal/guards.js"
import { checkIterable } from "../internal/many.js"
import { checked, type Option, type SomeOf } from "../option/option.js"
import type { Hinted, ItemIn, Keeps, Reads } from "../seq/operator.js"
import { collect, isPlainArray, type ItemOf } from "../seq/read.js"
import { type Callback, itself } from "../seq/shared.js"
import type { Like } from "./non-empty.js"
import { checkArray, type Eager, keep } from "./shared.js"

function mapped<A, B>(items: readonly A[], f: Callback<A, B>): B[] {
  // Knowing the length at the start makes this about three times as fast as pushing.
  const outputs = new Array<B>(items.length)
  for (let i = 0; i < outputs.length; i++) outputs[i] = f(items[i] as A, i)
  return outputs
}

function flattened<A, B>(
  fn: string,
  argument: string,
  items: readonly A[],
  f: Callback<A, Iterable<B>>,
): B[] {
  checkArray(fn, items)
  const flat: B[] = []
  for (let i = 0; i < items.length; i++) {
    const inner = f(items[i] as A, i)
    if (isPlainArray(inner)) {
      for (let j = 0; j < inner.length; j++) flat.push(inner[j] as B)
    } else {
      checkIterable(fn, argument, inner)
      collect(fn, inner, flat)
    }
  }
  return flat
}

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
  return (items) => {
    checkArray("Arr.map", items)
    return mapped(items, f)
  }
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
): Hinted<
  _,
  A,
  <T extends A, I extends readonly A[] = never>(items: readonly T[] | I) => ((T | ItemIn<I>) & B)[]
>
export function filter<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function filter<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, Keeps<A>["array"]>
export function filter<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  checkPredicate("Arr.filter", "predicate", predicate)
  return (items) => {
    checkArray("Arr.filter", items)
    return keep(items, predicate)
  }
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
): Hinted<
  _,
  A,
  <T extends A, I extends readonly A[] = never>(
    items: readonly T[] | I,
  ) => Exclude<T | ItemIn<I>, B>[]
>
export function reject<I extends readonly unknown[] = never>(
  this: Inferred<I>,
  predicate: (item: I[number], index: number) => boolean,
): (items: I) => I[number][]
export function reject<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, Keeps<A>["array"]>
export function reject<A>(
  predicate: (item: A, index: number) => boolean,
): (items: readonly A[]) => A[] {
  checkPredicate("Arr.reject", "predicate", predicate)
  return (items) => {
    checkArray("Arr.reject", items)
    return keep(items, (item, index) => !predicate(item, index))
  }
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
): Reads<A, SomeOf<S>[]>["array"]
export function filterMap<A, B>(
  f: (item: A, index: number) => Option<B>,
): (items: readonly A[]) => B[] {
  checkFunction("Arr.filterMap", "f", f)
  return (items) => {
    checkArray("Arr.filterMap", items)
    const values: B[] = []
    for (let i = 0; i < items.length; i++) {
      const option = checked("Arr.filterMap", f(items[i] as A, i), "f's result")
      if (option.some) values.push(option.value)
    }
    return values
  }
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
export function compact<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): NonNullable<A | ItemIn<I>>[]
export function compact<A>(items: readonly A[]): NonNullable<A>[] {
  checkArray("Arr.compact", items)
  const present: NonNullable<A>[] = []
  for (const item of items) if (item !== null && item !== undefined) present.push(item)
  return present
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
): Reads<A, ItemOf<J>[]>["array"]
export function flatMap<A, B>(
  f: (item: A, index: number) => Iterable<B>,
): (items: readonly A[]) => B[] {
  checkFunction("Arr.flatMap", "f", f)
  return (items) => flattened("Arr.flatMap", "f's result", items, f)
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
export function flatten<
  J extends Iterable<unknown>,
  I extends readonly Iterable<unknown>[] = never,
>(items: readonly J[] | I): ItemOf<J | ItemIn<I>>[]
export function flatten(items: readonly Iterable<unknown>[]): unknown[] {
  return flattened("Arr.flatten", "each item", items, itself)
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
): Hinted<_, A, Keeps<A>["array"]>
export function tap<A>(f: (item: A, index: number) => unknown): (items: readonly A[]) => A[] {
  checkFunction("Arr.tap", "f", f)
  return (items) => {
    checkArray("Arr.tap", items)
    return mapped(items, (item, index) => {
      f(item, index)
      return item
    })
  }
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
): Reads<A, S[]>["array"] {
  checkFunction("Arr.scan", "f", f)
  return (items) => {
    checkArray("Arr.scan", items)
    let state = seed
    return mapped(items, (item, index) => (state = f(state, item, index)))
  }
}

/**
 * Pairs each item with its position, as `[index, item]`.
 *
 * ```ts
 * pipe(["a", "b"], Arr.enumerate) // => [[0, "a"], [1, "b"]]
 * ```
 */
export function enumerate<A, I extends readonly unknown[] = never>(
  items: readonly A[] | I,
): [index: number, item: A | ItemIn<I>][]
export function enumerate<A>(items: readonly A[]): [index: number, item: A][] {
  checkArray("Arr.enumerate", items)
  return mapped(items, (item, index) => [index, item])
}
