import { checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { readOnce } from "../internal/one-shot.js"
import { sameValueZero } from "../internal/same.js"
import type { Reads } from "./operator.js"
import { isPlainArray, type ItemOf, until } from "./read.js"
import { negate } from "./shared.js"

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
): Reads<A, boolean>["iterable"] {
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
): Reads<A, boolean>["iterable"] {
  checkPredicate("some", "predicate", predicate)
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
): Reads<A, boolean>["iterable"] {
  checkPredicate("none", "predicate", predicate)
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
  return (items) =>
    isPlainArray(items)
      ? items.includes(value)
      : until("includes", items, (item) => sameValueZero(item, value))
}

function sameArrays<A>(a: readonly A[], b: readonly A[]): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (!sameValueZero(a[i], b[i])) return false
  return true
}

/** An iterator that opens `items` at its first step, and closes them only if they are still open. */
function* delegating<A>(items: Iterable<A>): Generator<A, void> {
  for (const item of items) yield item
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
  other = readOnce("equals", "other", other)
  return (items) => {
    if (isPlainArray(items) && isPlainArray(other)) return sameArrays(items, other)
    const others = delegating(other)
    try {
      const differs = until("equals", items, (item) => {
        const next = others.next()
        return next.done === true || !sameValueZero(item, next.value)
      })
      return !differs && others.next().done === true
    } finally {
      others.return()
    }
  }
}
