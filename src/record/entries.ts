import { refuse } from "../internal/check.js"
import { checkIterable } from "../internal/many.js"
import { setOwn } from "../internal/own.js"
import { checked, checkedKey } from "./check.js"
import { copyable } from "./instance.js"
import type { Keyed, KeyOf, PlainObject, ValueOf } from "./types.js"

type Entry<T> = T extends unknown
  ? {
      [K in keyof T]-?: K extends string | number ? [KeyOf<Record<K, 0>>, Required<T>[K]] : never
    }[keyof T]
  : never

/**
 * Lists a record's own enumerable string keys.
 *
 * Integer keys come first, in ascending order and as strings.
 *
 * ```ts
 * Rec.keys({ b: 1, 2: 1 }) // => ["2", "b"]
 * ```
 */
export function keys<T extends PlainObject>(record: T): KeyOf<T>[]
export function keys(record: object): string[] {
  return Object.keys(checked("Rec.keys", record))
}

/**
 * Lists a record's values, in the order of its keys.
 *
 * ```ts
 * Rec.values({ a: 1, b: 2 }) // => [1, 2]
 * ```
 */
export function values<T extends PlainObject>(record: T): ValueOf<T>[]
export function values(record: object): unknown[] {
  return Object.values(checked("Rec.values", record))
}

/**
 * Lists a record's `[key, value]` pairs.
 *
 * ```ts
 * Rec.entries({ a: 1 }) // => [["a", 1]]
 * ```
 */
export function entries<T extends PlainObject>(record: T): Entry<T>[]
export function entries(record: object): unknown[] {
  return Object.entries(checked("Rec.entries", record))
}

export function setEntry(fn: string, record: object, entry: unknown): void {
  if (!Array.isArray(entry)) refuse(fn, "each entry", "a pair", entry)
  setOwn(record, checkedKey(fn, entry[0], "each key"), entry[1])
}

/**
 * Builds a record from any iterable of `[key, value]` pairs, such as a `Map`.
 *
 * Of two pairs with one key, the later wins.
 *
 * ```ts
 * Rec.fromEntries(new Map([["a", 1]])) // => { a: 1 }
 * ```
 */
export function fromEntries<E extends readonly [PropertyKey, unknown]>(
  entries: Iterable<E>,
): Keyed<E[0], E[1]>
export function fromEntries(entries: Iterable<unknown>): object {
  checkIterable("Rec.fromEntries", "its input", entries)
  const record = {}
  for (const entry of entries) setEntry("Rec.fromEntries", record, entry)
  return record
}

type Inverted<T> = string extends keyof T
  ? Keyed<ValueOf<T> & PropertyKey, string>
  : {
      -readonly [K in keyof T as K extends symbol ? never : T[K] & PropertyKey]: KeyOf<Record<K, 0>>
    }

/**
 * Swaps a record's keys and values.
 *
 * Of two keys with one value, the later wins.
 *
 * If the values' type is a union, every member is typed as a key, though the record may not use them
 * all.
 *
 * ```ts
 * Rec.invert({ ok: 200, gone: 410 }) // => { 200: "ok", 410: "gone" }
 * ```
 */
export function invert<T extends PlainObject & { [K in keyof T]: PropertyKey }>(
  record: T,
): Inverted<T>
export function invert(record: object): object {
  const source = copyable("Rec.invert", record)
  const inverted = {}
  for (const key of Object.keys(source)) {
    setOwn(inverted, checkedKey("Rec.invert", source[key], "each value"), key)
  }
  return inverted
}
