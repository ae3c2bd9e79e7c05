import { checkFunction, checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { checked, None, type Option, Some, type SomeOf } from "../option/option.js"
import type { Hinted, ItemIn, Keeps, Reads } from "./operator.js"
import { each, isPlainArray, type ItemOf, until } from "./read.js"
import { type Callback, checkIndex, lastIndexWhere } from "./shared.js"

function search<A>(fn: string, items: Iterable<A>, test: Callback<A, boolean>): Option<A> {
  if (isPlainArray(items)) {
    for (let i = 0; i < items.length; i++) {
      const item = items[i] as A
      if (test(item, i)) return Some(item)
    }
    return None
  }
  let latest!: A
  return until(fn, items, (item, index) => test((latest = item), index)) ? Some(latest) : None
}

function itemAt<A>(fn: string, items: Iterable<A>, index: number): Option<A> {
  if (isPlainArray(items)) {
    const at = index < 0 ? items.length + index : index
    return at >= 0 && at < items.length ? Some(items[at] as A) : None
  }
  if (index >= 0) return search(fn, items, (_, i) => i === index)
  // A ring of the latest items, in which the next place to fill holds the oldest.
  const ring: A[] = []
  let count = 0
  each(fn, items, (item) => {
    ring[count++ % -index] = item
  })
  return count >= -index ? Some(ring[count % -index] as A) : None
}

/**
 * Gives the first item, or `None` if there is none.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.first) // => Some(1)
 * ```
 */
export function first<A, I extends Iterable<unknown> = never>(
  items: Iterable<A> | I,
): Option<A | ItemIn<I>>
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
export function last<A, I extends Iterable<unknown> = never>(
  items: Iterable<A> | I,
): Option<A | ItemIn<I>>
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
export function single<A, I extends Iterable<unknown> = never>(
  items: Iterable<A> | I,
): Option<A | ItemIn<I>>
export function single<A>(items: Iterable<A>): Option<A> {
  if (isPlainArray(items)) return items.length === 1 ? Some(items[0] as A) : None
  const found: A[] = []
  until("single", items, (item) => found.push(item) > 1)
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
export function at(index: number): Keeps["item"]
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
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(
    items: Iterable<T> | I,
  ) => Option<(T | ItemIn<I>) & B>
>
export function find<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => boolean,
): (items: I) => Option<ItemOf<I>>
export function find<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(items: Iterable<T> | I) => Option<T | ItemIn<I>>
>
export function find<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => Option<A> {
  checkPredicate("find", "predicate", predicate)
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
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(
    items: Iterable<T> | I,
  ) => Option<(T | ItemIn<I>) & B>
>
export function findLast<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  predicate: (item: ItemOf<I>, index: number) => boolean,
): (items: I) => Option<ItemOf<I>>
export function findLast<A, _ = never>(
  predicate: (item: A, index: number) => boolean,
): Hinted<
  _,
  A,
  <T extends A, I extends Iterable<A> = never>(items: Iterable<T> | I) => Option<T | ItemIn<I>>
>
export function findLast<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => Option<A> {
  checkPredicate("findLast", "predicate", predicate)
  return (items) => {
    if (isPlainArray(items)) {
      const index = lastIndexWhere(items, predicate)
      return index < 0 ? None : Some(items[index] as A)
    }
    let found: Option<A> = None
    let index = 0
    each("findLast", items, (item) => {
      if (predicate(item, index++)) found = Some(item)
    })
    return found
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
): Reads<A, Option<SomeOf<S>>>["iterable"]
export function findMap<A, B>(
  f: (item: A, index: number) => Option<B>,
): (items: Iterable<A>) => Option<B> {
  checkFunction("findMap", "f", f)
  return (items) => {
    let found: Option<B> = None
    until("findMap", items, (item, index) => {
      const option = checked("findMap", f(item, index), "f's result")
      if (option.some) found = Some(option.value)
      return option.some
    })
    return found
  }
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
): Reads<A, Option<number>>["iterable"] {
  checkPredicate("findIndex", "predicate", predicate)
  return (items) => {
    let latest = 0
    return until("findIndex", items, (item, index) => predicate(item, (latest = index)))
      ? Some(latest)
      : None
  }
}
