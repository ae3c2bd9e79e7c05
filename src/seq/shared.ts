import { checkNumber, checkPredicate, refuse } from "../internal/check.js"
import type { NoChain, NoPromise } from "../internal/guards.js"
import { each, isPlainArray } from "./read.js"
import { isIndexBelow } from "./key-set.js"

export type Callback<A, B> = (item: A, index: number) => B

/** Intersect with a `forEach` callback to refuse work that nothing would wait for. */
export type NothingPending<FoundThen, FoundChain> = NoPromise<
  FoundThen,
  "forEach would not wait for the promise: use Stream.forEach or Chain.traverse"
> &
  NoChain<FoundChain, "forEach would never run this Chain: use Chain.traverse">

export const itself = <T>(item: T): T => item

const isWhole = (n: number): boolean => Math.floor(n) === n

/** A position, where a negative one counts from the end. */
export function checkIndex(fn: string, argument: string, value: number): void {
  checkNumber(fn, argument, value, "an integer", isWhole)
}

export function checkPair(fn: string, argument: string, value: unknown): void {
  if (!Array.isArray(value)) refuse(fn, argument, "a pair", value)
}

/** The position of the last item that passes, or -1. */
export function lastIndexWhere<A>(items: readonly A[], predicate: Callback<A, boolean>): number {
  let index = items.length - 1
  while (index >= 0 && !predicate(items[index] as A, index)) index--
  return index
}

export function negate<A>(fn: string, predicate: Callback<A, boolean>): Callback<A, boolean> {
  checkPredicate(fn, "predicate", predicate)
  return (item, index) => !predicate(item, index)
}

export function keysOf<A, K>(fn: string, items: Iterable<A>, key: Callback<A, K>): Set<K> {
  const keys = new Set<K>()
  let index = 0
  each(fn, items, (item) => {
    keys.add(key(item, index++))
  })
  return keys
}

/** Groups with a key below this are also kept by position, which is faster to look up than a hash. */
const SMALL_KEYS = 1024

function addTo<A, K>(groups: Map<K, A[]>, small: A[][], key: K, item: A): void {
  const isSmall = isIndexBelow(key, SMALL_KEYS)
  let group = isSmall ? small[key] : groups.get(key)
  if (group !== undefined) {
    group.push(item)
    return
  }
  groups.set(key, (group = [item]))
  if (isSmall) small[key] = group
}

export function groupsOf<A, K>(fn: string, items: Iterable<A>, key: Callback<A, K>): Map<K, A[]> {
  const groups = new Map<K, A[]>()
  const small: A[][] = []
  // The work for an item is so slight that a call for each one would show.
  if (isPlainArray(items)) {
    for (let i = 0; i < items.length; i++)
      addTo(groups, small, key(items[i] as A, i), items[i] as A)
  } else {
    let index = 0
    each(fn, items, (item) => addTo(groups, small, key(item, index++), item))
  }
  return groups
}

export function countsOf<A, K>(
  fn: string,
  items: Iterable<A>,
  key: Callback<A, K>,
): Map<K, number> {
  const counts = new Map<K, number>()
  let index = 0
  each(fn, items, (item) => {
    const k = key(item, index++)
    counts.set(k, (counts.get(k) ?? 0) + 1)
  })
  return counts
}
