import { checkFunction } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { setOwn } from "../internal/own.js"
import { checked, checkedKey } from "./check.js"
import type { Keyed, KeyOf, PlainObject, ValueOf } from "./types.js"

// Only the keys and their modifiers: `T & U` itself is `never` when two literals disagree.
type Slots<T> = { -readonly [K in keyof T]: unknown }
type At<T, K> = K extends keyof T ? Required<T>[K] : string extends K ? ValueOf<T> : never
type IfMayLack<T, K, Then> = K extends keyof T
  ? Record<never, never> extends Pick<T, K>
    ? Then
    : never
  : Then
type Both<T, U, K, Then> = [At<T, K>] extends [never]
  ? never
  : [At<U, K>] extends [never]
    ? never
    : Then

type Merged<T, U> = T extends unknown
  ? U extends unknown
    ? { [K in keyof (Slots<T> & Slots<U>)]: At<U, K> | IfMayLack<U, K, At<T, K>> }
    : never
  : never

type Combined<T, U, C> = {
  [K in keyof (Slots<T> & Slots<U>)]:
    Both<T, U, K, C> | IfMayLack<T, K, At<U, K>> | IfMayLack<U, K, At<T, K>>
} & {}

type Shared<T, U> = At<T, string extends keyof U ? string : keyof U>

// A key that is one of several may set any one of them.
type Assigned<K extends PropertyKey, V, All = K> = K extends unknown
  ? [All] extends [K]
    ? Record<K, V>
    : Keyed<All & PropertyKey, V>
  : never

/**
 * Copies a record with one key added or replaced.
 *
 * ```ts
 * pipe({ id: 1 }, Rec.set("name", "Ada")) // => { id: 1, name: "Ada" }
 * ```
 */
export function set<K extends keyof T, T extends PlainObject = never>(
  this: Inferred<T>,
  key: K,
  value: NoInfer<T[K]>,
): (record: T) => T
export function set<K extends PropertyKey, V>(
  key: K,
  value: V,
): <T extends PlainObject>(record: T) => Merged<T, Assigned<K, V>>
export function set(key: PropertyKey, value: unknown): (record: object) => object {
  checkedKey("Rec.set", key)
  return (record) => ({ ...checked("Rec.set", record), [key]: value })
}

/**
 * Copies a record with the entries of `other` on top.
 *
 * It is shallow, and an `undefined` in `other` wins like any value.
 *
 * ```ts
 * pipe({ host: "localhost", port: 80 }, Rec.merge({ port: 8080 })) // => { host: "localhost", port: 8080 }
 * ```
 */
export function merge<U extends Partial<T> & object, T extends PlainObject = never>(
  this: Inferred<T>,
  other: U,
): (record: T) => Merged<T, U>
export function merge<U extends PlainObject>(
  other: U,
): <T extends PlainObject>(record: T) => Merged<T, U>
export function merge(other: object): (record: object) => object {
  checked("Rec.merge", other, "other")
  return (record) => ({ ...checked("Rec.merge", record), ...other })
}

/**
 * Merges in `other`, and calls `f(value, otherValue, key)` for each key that both records have.
 *
 * ```ts
 * pipe({ tea: 1, cake: 2 }, Rec.mergeWith({ tea: 10 }, (a, b) => a + b)) // => { tea: 11, cake: 2 }
 * ```
 */
export function mergeWith<U extends PlainObject, C, T extends PlainObject = never>(
  this: Inferred<T>,
  other: U,
  f: (value: Shared<T, U>, otherValue: Shared<U, T>, key: KeyOf<T> & KeyOf<U>) => C,
): (record: T) => Combined<T, U, C>
export function mergeWith<U extends PlainObject, C, A = ValueOf<U>>(
  other: U,
  f: (value: A, otherValue: ValueOf<U>, key: KeyOf<U>) => C,
): <T extends PlainObject & { [K in keyof T]: K extends keyof U ? A : unknown }>(
  record: T,
) => Combined<T, U, C>
export function mergeWith(
  other: object,
  f: (value: never, otherValue: never, key: never) => unknown,
): (record: object) => object {
  const right = checked("Rec.mergeWith", other, "other")
  checkFunction("Rec.mergeWith", "f", f)
  return (input) => {
    const left = checked("Rec.mergeWith", input)
    const merged = { ...left, ...right }
    for (const key of Object.keys(right)) {
      if (!Object.hasOwn(left, key)) continue
      setOwn(merged, key, f(left[key] as never, right[key] as never, key as never))
    }
    return merged
  }
}

/**
 * Tells whether two records have the same keys, in any order, with the same values.
 *
 * It is shallow: nested objects are compared by identity. `NaN` equals `NaN`.
 *
 * ```ts
 * pipe({ a: 1, b: 2 }, Rec.equals({ b: 2, a: 1 })) // => true
 * ```
 */
export function equals(other: object): (record: object) => boolean {
  const right = checked("Rec.equals", other, "other")
  return (input) => {
    const left = checked("Rec.equals", input)
    const keys = Object.keys(left)
    return (
      keys.length === Object.keys(right).length &&
      keys.every(
        (key) =>
          Object.prototype.propertyIsEnumerable.call(right, key) &&
          (left[key] === right[key] || Object.is(left[key], right[key])),
      )
    )
  }
}
