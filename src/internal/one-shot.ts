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
