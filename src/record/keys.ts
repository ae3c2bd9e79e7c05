import { refuse } from "../internal/check.js"
import { readField } from "../internal/field.js"
import type { Inferred } from "../internal/guards.js"
import { setOwn } from "../internal/own.js"
import { None, type Option, Some } from "../option/option.js"
import { checkArray, checked, checkedKey } from "./check.js"
import type { PlainObject, ValueOf } from "./types.js"

type AnyKey<T> = T extends unknown ? keyof T : never
// The `Record` lets generic code through, where the conditional stays unresolved.
type Having<T, K extends PropertyKey> = T &
  (Record<K, unknown> | ([K] extends [AnyKey<T>] ? unknown : never))
type Picked<T, K> = T extends unknown ? Pick<T, K & keyof T> : never
type Omitted<T, K extends PropertyKey> = T extends unknown ? Omit<T, K> : never
type Prop<T, K> = T extends unknown ? (K extends keyof T ? T[K] : undefined) : never
type Found<T, K> = T extends unknown
  ? K extends keyof T
    ? Required<T>[K]
    : string extends K
      ? ValueOf<T>
      : number extends K
        ? ValueOf<T>
        : never
  : never

/**
 * Tells whether a record has a key of its own.
 *
 * A key whose value is `undefined` counts, and an inherited one doesn't.
 *
 * ```ts
 * pipe({ a: 1 }, Rec.has("toString")) // => false
 * ```
 */
export function has(key: PropertyKey): (record: object) => boolean {
  checkedKey("Rec.has", key)
  return (record) => Object.hasOwn(checked("Rec.has", record), key)
}

/**
 * Looks up a key that may be absent.
 *
 * Only own keys are found, so the key can safely come from a user.
 *
 * ```ts
 * const prices: Record<string, number> = { tea: 3 }
 * pipe(prices, Rec.get("tea")) // => Some(3)
 * pipe(prices, Rec.get("constructor")) // => None
 * ```
 */
export function get<K extends PropertyKey>(
  key: K,
): <T extends PlainObject>(record: T) => Option<Found<T, K>>
export function get(key: PropertyKey): (record: object) => Option<unknown> {
  checkedKey("Rec.get", key)
  return (input) => {
    const record = checked("Rec.get", input)
    return Object.hasOwn(record, key) ? Some(record[key]) : None
  }
}

/**
 * Reads a property that the type is known to have.
 *
 * Unlike `get`, it also reads a class's getter, or the `length` of an array.
 *
 * ```ts
 * [{ id: 1 }, { id: 2 }].map(Rec.prop("id")) // => [1, 2]
 * ```
 */
export function prop<K extends keyof T, T = never>(this: Inferred<T>, key: K): (record: T) => T[K]
export function prop<K extends PropertyKey>(
  key: K,
): <T extends object>(record: Having<T, K>) => Prop<T, K>
export function prop(key: PropertyKey): unknown {
  checkedKey("Rec.prop", key)
  return (record: object) => {
    if (record !== null && record !== undefined) return readField(record, key)
    refuse("Rec.prop", "its input", "an object", record)
  }
}

function keyList(fn: string, keys: readonly PropertyKey[]): PropertyKey[] {
  checkArray(fn, "keys", keys)
  return Array.from(keys, (key) => checkedKey(fn, key, "each key"))
}

/**
 * Copies only the given keys.
 *
 * A key that the type lacks doesn't compile, and one that the value lacks is left out.
 *
 * ```ts
 * pipe({ id: 1, name: "Ada", password: "x" }, Rec.pick(["id", "name"])) // => { id: 1, name: "Ada" }
 * ```
 */
export function pick<K extends keyof T, T extends PlainObject = never>(
  this: Inferred<T>,
  keys: readonly K[],
): (record: T) => Picked<T, K>
export function pick<K extends PropertyKey>(
  keys: readonly K[],
): <T extends PlainObject>(record: Having<T, K>) => Picked<T, K>
export function pick(keys: readonly PropertyKey[]): unknown {
  const wanted = keyList("Rec.pick", keys)
  return (input: object) => {
    const record = checked("Rec.pick", input)
    const picked = {}
    for (const key of wanted) if (Object.hasOwn(record, key)) setOwn(picked, key, record[key])
    return picked
  }
}

/**
 * Copies all but the given keys.
 *
 * A key that the type lacks doesn't compile.
 *
 * ```ts
 * pipe({ id: 1, password: "x" }, Rec.omit(["password"])) // => { id: 1 }
 * ```
 */
export function omit<K extends keyof T, T extends PlainObject = never>(
  this: Inferred<T>,
  keys: readonly K[],
): (record: T) => Omitted<T, K>
export function omit<K extends PropertyKey>(
  keys: readonly K[],
): <T extends PlainObject>(record: Having<T, K>) => Omitted<T, K>
export function omit(keys: readonly PropertyKey[]): unknown {
  const unwanted = keyList("Rec.omit", keys)
  return (record: object) => {
    const rest = { ...checked("Rec.omit", record) }
    for (const key of unwanted) delete rest[key]
    return rest
  }
}
