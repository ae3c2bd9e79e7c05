import { checkIterable } from "./many.js"

/** An iterable that is its own iterator, such as a generator, gives its items only once. */
export const isOneShot = (items: Iterable<unknown>): boolean =>
  typeof (items as Partial<Iterator<unknown>>).next === "function"

export const usedUp = (fn: string, argument: string): TypeError =>
  new TypeError(
    `${fn}: ${argument} is a one-shot iterator that an earlier run used up; pass an array`,
  )

/** The iterable at the start of a row of Seq stages, each of which names the one it reads. */
export function rootOf(items: Iterable<unknown>): Iterable<unknown> {
  for (;;) {
    const source = (items as { "~source"?: Iterable<unknown> })["~source"]
    if (source === undefined) return items
    items = source
  }
}

// An operator can be used many times, and a used-up argument would pass for an empty one.

/** Checks an argument that is read whole, and keeps its items if it can't be read again. */
export function remembered<T>(fn: string, argument: string, items: Iterable<T>): Iterable<T> {
  checkIterable(fn, argument, items)
  if (!isOneShot(rootOf(items))) return items
  const once = readOnce(fn, argument, items)
  let kept: T[] | undefined
  return { [Symbol.iterator]: () => (kept ??= Array.from(once)).values() }
}

/** Checks an argument that may be endless, and refuses a second reading that it can't give. */
export function readOnce<T>(fn: string, argument: string, items: Iterable<T>): Iterable<T> {
  checkIterable(fn, argument, items)
  if (!isOneShot(rootOf(items))) return items
  let opened = false
  return {
    [Symbol.iterator]() {
      if (opened) throw usedUp(fn, argument)
      opened = true
      return items[Symbol.iterator]()
    },
  }
}
