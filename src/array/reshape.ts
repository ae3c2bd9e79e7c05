import { checkNumber } from "../internal/check.js"
import { collect, Lazy } from "../seq/engine.js"
import { checkArray } from "./eager.js"

/** What is left of `T` when every array around it is taken away. It is inferred, never written. */
export type Leaf<T, Depth extends unknown[] = []> = T extends readonly (infer Item)[]
  ? // A recursive type has shown all its leaves long before this.
    Depth["length"] extends 20
    ? never
    : Leaf<Item, [...Depth, unknown]>
  : T

/**
 * Turns rows into columns.
 *
 * Rows of unequal length are a `RangeError`.
 *
 * ```ts
 * pipe([[1, 2, 3], [4, 5, 6]], Arr.transpose) // => [[1, 4], [2, 5], [3, 6]]
 * ```
 */
export function transpose<Row extends readonly unknown[]>(rows: readonly Row[]): Row[number][][] {
  checkArray("Arr.transpose", "its input", rows)
  for (const row of rows) {
    checkArray("Arr.transpose", "each row", row)
    const width = rows[0]!.length
    checkNumber(
      "Arr.transpose",
      "each row's length",
      row.length,
      `${width}, as the first's is`,
      (n) => n === width,
    )
  }
  return Array.from(rows[0] ?? [], (_, column) => rows.map((row) => row[column]))
}

/**
 * Removes every level of nested arrays.
 *
 * Strings and other iterables are left whole. An array that contains itself is a `TypeError`.
 *
 * ```ts
 * pipe([1, [2, [[3]]]], Arr.flattenDeep) // => [1, 2, 3]
 * ```
 */
export function flattenDeep<A>(items: readonly A[]): Leaf<A>[]
export function flattenDeep(items: readonly unknown[]): unknown[] {
  checkArray("Arr.flattenDeep", "its input", items)
  const path = new Set<unknown>()
  // The engine's stack does the descent, so depth costs no recursion.
  const descend = (array: readonly unknown[]): Iterable<unknown> =>
    new Lazy((out) => {
      if (path.has(array)) throw new TypeError("Arr.flattenDeep: its input contains itself")
      path.add(array)
      out.later(() => path.delete(array))
      out.read(array, (item) => (Array.isArray(item) ? out.emitAll(descend(item)) : out.emit(item)))
    })
  return collect("Arr.flattenDeep", descend(items))
}
