import { refuse } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { setOwn } from "../internal/own.js"
import { None, type Option, Some } from "../option/option.js"
import { copiedKeys, hasOwn } from "../predicate/plain.js"
import { checkArray, checked, checkedKey, isOrdinary, type Plain } from "./check.js"
import { copyable, hasMember } from "./instance.js"
import type { Loosened, Unless, Unsure, Wide } from "./key-types.js"
import type { PlainObject, ValueOf } from "./types.js"

type AnyKey<T> = T extends unknown ? keyof T : never
// The `Record` lets generic code through, where the conditional stays unresolved.
type Having<T, K extends PropertyKey> = T &
  (Record<K, unknown> | ([K] extends [AnyKey<T>] ? unknown : never))
type Picked<T, K, Maybe> = T extends unknown
  ? Unless<Maybe, Pick<T, K & keyof T>, Loosened<Pick<T, K & keyof T>, never, Maybe>>
  : never
type Omitted<T, K extends PropertyKey, Maybe> = T extends unknown
  ? Unless<Maybe | Wide<K> | Wide<keyof T>, Omit<T, K>, Loosened<T, Exclude<K, Maybe | Wide<K>>, K>>
  : never
type Prop<T, K> = T extends unknown ? (K extends keyof T ? T[K] : undefined) : never
// `P` if the two keys may be one, as `1` and `"1"` are.
type MayBe<P, K> = [Wide<P> | Wide<K>] extends [never] ? (Name<P> extends Name<K> ? P : never) : P
type Name<K> = K extends number ? `${K}` : K
type Found<T, K> = T extends unknown
  ? K extends keyof T
    ? Required<T>[K]
    : ValueOf<{ [P in keyof T as MayBe<P, K>]: T[P] }>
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
  const isShared = key in Object.prototype
  return (record: object) => {
    if (record === null || record === undefined)
      refuse("Rec.prop", "its input", "an object", record)
    return isShared && !hasMember(Object(record) as object, key)
      ? undefined
      : (record as Plain)[key]
  }
}

/** A copy of the keys, with each number as the string that a record holds. */
function keyList(fn: string, keys: readonly PropertyKey[]): (string | symbol)[] {
  checkArray(fn, "keys", keys)
  const list = keys.slice()
  for (let i = 0; i < list.length; i++) {
    if (typeof list[i] === "string") continue
    if (typeof checkedKey(fn, list[i], "each key") === "number") list[i] = String(list[i])
  }
  return list as (string | symbol)[]
}

/**
 * Copies only the given keys, which may be a class's getters.
 *
 * A key that the type lacks doesn't compile, and one that the value lacks is left out. Keys from an
 * array that is not a literal are optional in the result, as it may not hold them all.
 *
 * ```ts
 * pipe({ id: 1, name: "Ada", password: "x" }, Rec.pick(["id", "name"])) // => { id: 1, name: "Ada" }
 * ```
 */
export function pick<
  K extends keyof T,
  T extends PlainObject = never,
  const List extends readonly K[] = never,
>(this: Inferred<T>, keys: List | readonly K[]): (record: T) => Picked<T, K, Unsure<K, List>>
export function pick<K extends PropertyKey, const List extends readonly K[] = never>(
  keys: List | readonly K[],
): <T extends PlainObject>(record: Having<T, K>) => Picked<T, K, Unsure<K, List>>
export function pick(keys: readonly PropertyKey[]): unknown {
  const wanted = keyList("Rec.pick", keys)
  return (input: object) => {
    const record = checked("Rec.pick", input)
    const picked = {}
    for (let i = 0; i < wanted.length; i++) {
      const key = wanted[i]!
      if (hasOwn(record, key) || hasMember(record, key)) setOwn(picked, key, record[key])
    }
    return picked
  }
}

/**
 * Copies all but the given keys.
 *
 * A key that the type lacks doesn't compile.
 *
 * Keys from an array that is not a literal are optional in the result, as it may not hold them all.
 *
 * ```ts
 * pipe({ id: 1, password: "x" }, Rec.omit(["password"])) // => { id: 1 }
 * ```
 */
export function omit<
  K extends keyof T,
  T extends PlainObject = never,
  const List extends readonly K[] = never,
>(this: Inferred<T>, keys: List | readonly K[]): (record: T) => Omitted<T, K, Unsure<K, List>>
export function omit<K extends PropertyKey, const List extends readonly K[] = never>(
  keys: List | readonly K[],
): <T extends PlainObject>(record: Having<T, K>) => Omitted<T, K, Unsure<K, List>>
export function omit(keys: readonly PropertyKey[]): unknown {
  const unwanted = keyList("Rec.omit", keys)
  // A search of a short list beats making a Set.
  const many = unwanted.length > 8 ? new Set(unwanted) : undefined
  return (input: object) => {
    // The engine's own copy is the fastest, but it reads the key, which on a class could run a getter.
    if (unwanted.length === 1 && isOrdinary(input)) {
      // eslint-disable-next-line @typescript-eslint/no-unused-vars
      const { [unwanted[0]!]: _, ...rest } = input
      return rest
    }
    const record = copyable("Rec.omit", input)
    // Deleting from a copy would leave it in the engine's slow form.
    const rest = {}
    for (const key of copiedKeys(record)) {
      if (!(many ? many.has(key) : unwanted.includes(key))) setOwn(rest, key, record[key])
    }
    return rest
  }
}
