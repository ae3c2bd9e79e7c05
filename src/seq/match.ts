import { checkFunction } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { type ItemOf, until } from "./engine.js"
import { negate, sameValueZero } from "./shared.js"
import * as stages from "./stages/index.js"

/**
 * Tells whether all the items pass a test, and stops at the first that fails.
 *
 * It is true of no items.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.every((n) => n > 0)) // => true
 * ```
 */
export function every<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => boolean {
  const fails = negate("every", predicate)
  return (items) => !until("every", items, fails)
}

/**
 * Tells whether any item passes a test, and stops at the first that does.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.some((n) => n > 2)) // => true
 * ```
 */
export function some<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => boolean {
  checkFunction("some", "predicate", predicate)
  return (items) => until("some", items, predicate)
}

/**
 * Tells whether no item passes a test, and stops at the first that does.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.none((n) => n < 0)) // => true
 * ```
 */
export function none<A>(
  predicate: (item: A, index: number) => boolean,
): (items: Iterable<A>) => boolean {
  checkFunction("none", "predicate", predicate)
  return (items) => !until("none", items, predicate)
}

/**
 * Tells whether a value is among the items.
 *
 * `NaN` is found, and objects compare by identity.
 *
 * ```ts
 * pipe([1, NaN], Seq.includes(NaN)) // => true
 * ```
 */
export function includes<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  value: ItemOf<I>,
): (items: I) => boolean
export function includes<A>(value: A): (items: Iterable<A>) => boolean
export function includes<A>(value: A): (items: Iterable<A>) => boolean {
  return (items) => until("includes", items, (item) => sameValueZero(item, value))
}

/**
 * Tells whether another iterable has the same items in the same order.
 *
 * The comparison is shallow: objects compare by identity.
 *
 * ```ts
 * pipe([1, 2, 3], Seq.equals(new Set([1, 2, 3]))) // => true
 * ```
 */
export function equals<I extends Iterable<unknown> = never>(
  this: Inferred<I>,
  other: Iterable<ItemOf<I>>,
): (items: I) => boolean
export function equals<A>(other: Iterable<A>): (items: Iterable<A>) => boolean
export function equals<A>(other: Iterable<A>): (items: Iterable<A>) => boolean {
  const pairUp = stages.zipLongest<A, A>("equals", other)
  return (items) =>
    !until(
      "equals",
      pairUp(items),
      ([a, b]) => !(a.some && b.some && sameValueZero(a.value, b.value)),
    )
}
