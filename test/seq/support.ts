import fc from "fast-check"
import { None, type Option, Some } from "railchain"

export type Operator = (items: Iterable<unknown>) => unknown

/** The operator of that name: called with `args`, or bare when there are none. */
export function operator(module: object, name: string, args: unknown[] | undefined): Operator {
  const member = (module as Record<string, (...args: unknown[]) => unknown>)[name]!
  return (args ? member(...args) : member) as Operator
}

export const awkward = fc.constantFrom<unknown>(
  0,
  -0,
  1,
  2,
  NaN,
  null,
  undefined,
  "1",
  "__proto__",
  "😀",
  "é",
  "e\u0301",
)

/** Frozen, with holes. */
export const awkwardArray = fc
  .sparseArray(awkward, { maxLength: 20, maxNumElements: 20, size: "max" })
  .map((items) => Object.freeze(items))

export const same = (a: unknown, b: unknown): boolean => [a].includes(b)

export const optionAt = <T>(items: readonly T[], index: number): Option<T> =>
  index >= 0 && index < items.length ? Some(items[index] as T) : None

/** Counts from 0, and records how it was used. */
export function probe(length = Infinity) {
  const log = { opened: 0, pulled: 0, closed: 0, ended: 0 }
  const source: Iterable<number> = {
    [Symbol.iterator]() {
      log.opened++
      let next = 0
      return {
        next() {
          if (next < length) {
            log.pulled++
            return { done: false, value: next++ }
          }
          log.ended++
          return { done: true, value: undefined }
        },
        return() {
          log.closed++
          return { done: true, value: undefined }
        },
      }
    },
  }
  return { source, log }
}
