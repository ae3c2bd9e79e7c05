import { checkFunction } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { None, type Option, Some, type SomeOf } from "../option/option.js"
import { collect, isPlainArray, type ItemOf, until } from "./engine.js"
import type { Hinted } from "./hint.js"
import { type Callback, checkIndex, lastIndexWhere } from "./shared.js"
import * as stages from "./stages/index.js"

function search<A>(fn: string, items: Iterable<A>, test: Callback<A, boolean>): Option<A> {
  let latest!: A
  return until(fn, items, (item, index) => test((latest = item), index)) ? Some(latest) : None
}

function itemAt<A>(fn: string, items: Iterable<A>, index: number): Option<A> {
  if (isPlainArray(items))
    return index >= -items.length && index < items.length ? Some(items.at(index) as A) : None
  if (index >= 0) return search(fn, items, (_, i) => i === index)
  const tail = collect(fn, stages.takeLast<A>(fn, -index)(items))
  return tail.length === -index ? Some(tail[0] as A) : None
}

/**
 * Gives the first item, or `None` if there is none.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.first) // => Some(1)
 * ```
 */
export function first<A>(items: Iterable<A>): Option<A> {
  return itemAt("first", items, 0)
}

/**
 * Gives the last item, or `None` if there is none.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.last) // => Some(3)
 * ```
 */
export function last<A>(items: Iterable<A>): Option<A> {
  return itemAt("last", items, -1)
}

/**
 * Gives the only item, or `None` if there is not exactly one.
 *
 * It reads two items at most.
 *
 * ```ts
 * pipe([1, 2], Seq.single) // => None
 * ```
 */
export function single<A>(items: Iterable<A>): Option<A> {
  const found = collect("single", stages.take<A>("single", 2)(items))
  return found.length === 1 ? Some(found[0] as A) : None
}

/**
 * Gives the item at a position, or `None` if that is out of range.
 *
 * A negative position counts from the end.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.at(-1)) // => Some(3)
 * ```
 */
export function at(index: number): <A>(items: Iterable<A>) => Option<A>
export function at<A>(index: number): (items: Iterable<A>) => Option<A> {
  checkIndex("at", "index", index)
  return (items) => itemAt("at", items, index)
}

/**
 * Gives the first item that passes a test, or `None`; a type guard narrows it.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.find((n) => n > 1)) // => Some(2)
 * ```
 */
export function find<I extends Iterable<unknown> = never, B extends ItemOf<I> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => item is B,
): (items: I) => Option<B>
export function find<A, B extends A, _ = never>(
  predicate: (item: A, index: number) => item is B,
): Hinted<_, A, <T extends A>(items: Iterable<T>) => Option<T & B>>
export function find<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => boolean,
): (items: I) => Option<ItemOf<I>>
export function find<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, <T extends A>(items: Iterable<T>) => Option<T>>
export function find<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => Option<A> {
  checkFunction("find", "predicate", predicate)
  return (items) => search("find", items, predicate)
}

/**
 * Gives the last item that passes a test, or `None`; a type guard narrows it.
 *
 * An array is searched from its end, and anything else is read whole from its start.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.findLast((n) => n < 3)) // => Some(2)
 * ```
 */
export function findLast<I extends Iterable<unknown> = never, B extends ItemOf<I> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => item is B,
): (items: I) => Option<B>
export function findLast<A, B extends A, _ = never>(
  predicate: (item: A, index: number) => item is B,
): Hinted<_, A, <T extends A>(items: Iterable<T>) => Option<T & B>>
export function findLast<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => boolean,
): (items: I) => Option<ItemOf<I>>
export function findLast<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<_, A, <T extends A>(items: Iterable<T>) => Option<T>>
export function findLast<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => Option<A> {
  const passing = stages.filter("findLast", predicate)
  return (items) => {
    if (!isPlainArray(items)) return itemAt("findLast", passing(items), -1)
    const index = lastIndexWhere(items, predicate)
    return index < 0 ? None : Some(items[index] as A)
  }
}

/**
 * Gives the first `Some` that `f` returns, or `None`.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.findMap((word) => (word > "g" ? Some(word.length) : None)))
 * // => Some(4)
 * ```
 */
export function findMap<A, S extends Option<unknown>>(
  f: (item: A, index: number) => S,
): (items: Iterable<A>) => Option<SomeOf<S>>
export function findMap<A, B>(
  f: (item: A, index: number) => Option<B>,
): (items: Iterable<A>) => Option<B> {
  const values = stages.filterMap("findMap", f)
  return (items) => itemAt("findMap", values(items), 0)
}

/**
 * Gives the position of the first item that passes a test, or `None`.
 *
 * ```ts
 * pipe(["fig", "pear", "yam"], Seq.findIndex((word) => word.length > 3)) // => Some(1)
 * ```
 */
export function findIndex<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => Option<number> {
  checkFunction("findIndex", "predicate", predicate)
  return (items) => {
    let latest = 0
    return until("findIndex", items, (item, index) => predicate(item, (latest = index)))
      ? Some(latest)
      : None
  }
}
