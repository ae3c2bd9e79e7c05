import { checkFunction, checkPredicate } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { setOwn } from "../internal/own.js"
import { checked as checkedOption, None, type Option, Some, type SomeOf } from "../option/option.js"
import { hasOwn } from "../predicate/plain.js"
import { checked, checkedKey } from "./check.js"
import { setEntry } from "./entries.js"
import { copyable } from "./instance.js"
import type { Declared, Loosened, Unless, Wide } from "./key-types.js"
import type { Keyed, KeyOf, PlainObject, ValueOf } from "./types.js"

// Each operator's first signature infers from the pipe it is in, and its last serves a `const`.

type Callback<T, Out> = (value: ValueOf<T>, key: KeyOf<T>) => Out
type Holding<T, A> = PlainObject & { [K in keyof T]: A }
// Callbacks see no symbol key, and the record that they build has none.
type Symbols<T> = Extract<Declared<T>, symbol>
type Mapped<T, B> = Unless<
  Symbols<T>,
  { -readonly [K in keyof T]: B },
  { -readonly [K in keyof T as Exclude<K, symbol>]: B }
>
type Sparse<T> = Unless<
  Wide<keyof T> | Symbols<T>,
  string extends keyof T ? T : number extends keyof T ? T : Partial<T>,
  [Declared<T>] extends [never] ? T : Loosened<T, symbol, PropertyKey>
>
type Narrowed<T, B> = {
  -readonly [K in keyof T]: T[K] extends infer V
    ? V extends B
      ? V
      : B extends V
        ? B
        : never
    : never
}
type Pair = readonly [PropertyKey, unknown]
type Loose = (value: never, key: never) => unknown
type Operator = (record: object) => object

/** An operator that builds a record by letting `add` see each entry and what `f` made of it. */
function building(
  fn: string,
  argument: string,
  f: Loose,
  add: (built: object, answer: unknown, key: string, value: unknown) => void,
): Operator {
  checkFunction(fn, argument, f)
  return (input) => {
    const record = copyable(fn, input)
    const built = {}
    for (const key in record) {
      if (!hasOwn(record, key)) continue
      const value = record[key]
      add(built, f(value as never, key as never), key, value)
    }
    return built
  }
}

/**
 * Keeps the entries that pass a test; a type guard narrows the values.
 *
 * ```ts
 * pipe({ tea: 3, cake: 0 }, Rec.filter((stock) => stock > 0)) // => { tea: 3 }
 * ```
 */
export function filter<T extends PlainObject = never, B extends ValueOf<T> = never>(
  this: Inferred<T>,
  predicate: (value: ValueOf<T>, key: KeyOf<T>) => value is B,
): (record: T) => Sparse<Narrowed<T, B>>
export function filter<T extends PlainObject = never>(
  this: Inferred<T>,
  predicate: Callback<T, boolean>,
): (record: T) => Sparse<T>
export function filter<A, B extends A>(
  predicate: (value: A, key: string) => value is B,
): <T extends Holding<T, A>>(record: T) => Sparse<Narrowed<T, B>>
export function filter<A>(
  predicate: (value: A, key: string) => boolean,
): <T extends Holding<T, A>>(record: T) => Sparse<T>
export function filter(predicate: Loose): Operator {
  checkPredicate("Rec.filter", "predicate", predicate)
  return building("Rec.filter", "predicate", predicate, (built, passed, key, value) => {
    if (passed) setOwn(built, key, value)
  })
}

/**
 * Transforms each value to an Option, and keeps the entries that give `Some`.
 *
 * ```ts
 * pipe({ a: 1, b: -1 }, Rec.filterMap((n) => (n > 0 ? Some(n * 10) : None))) // => { a: 10 }
 * ```
 */
export function filterMap<T extends PlainObject = never, O extends Option<unknown> = never>(
  this: Inferred<T>,
  f: Callback<T, O>,
): (record: T) => Sparse<Mapped<T, SomeOf<O>>>
export function filterMap<A, O extends Option<unknown>>(
  f: (value: A, key: string) => O,
): <T extends Holding<T, A>>(record: T) => Sparse<Mapped<T, SomeOf<O>>>
export function filterMap(f: Loose): Operator {
  return building("Rec.filterMap", "f", f, (built, answer, key) => {
    const option = checkedOption("Rec.filterMap", answer as Option<unknown>, "f's result")
    if (option.some) setOwn(built, key, option.value)
  })
}

/**
 * Transforms each value, and keeps its key.
 *
 * Symbol keys are left out, as by every function here that takes a callback.
 *
 * ```ts
 * pipe({ tea: 3, cake: 5 }, Rec.mapValues((price) => price * 100)) // => { tea: 300, cake: 500 }
 * ```
 */
export function mapValues<T extends PlainObject = never, B = unknown>(
  this: Inferred<T>,
  f: Callback<T, B>,
): (record: T) => Mapped<T, B>
export function mapValues<A, B>(
  f: (value: A, key: string) => B,
): <T extends Holding<T, A>>(record: T) => Mapped<T, B>
export function mapValues(f: Loose): Operator {
  checkFunction("Rec.mapValues", "f", f)
  // Its own loop, as the call that `building` adds for each key would show.
  return (input) => {
    const record = copyable("Rec.mapValues", input)
    const mapped = {}
    for (const key in record) {
      if (hasOwn(record, key)) setOwn(mapped, key, f(record[key] as never, key as never))
    }
    return mapped
  }
}

/**
 * Gives each value a new key.
 *
 * Like every callback here, `f` gets the value first and then the key. Of two equal keys, the later wins.
 *
 * ```ts
 * pipe({ a: 1 }, Rec.mapKeys((_, key) => key.toUpperCase())) // => { A: 1 }
 * ```
 */
export function mapKeys<T extends PlainObject = never, K extends PropertyKey = never>(
  this: Inferred<T>,
  f: Callback<T, K>,
): (record: T) => Keyed<K, ValueOf<T>>
export function mapKeys<A, K extends PropertyKey>(
  f: (value: A, key: string) => K,
): <T extends Holding<T, A>>(record: T) => Keyed<K, ValueOf<T>>
export function mapKeys(f: Loose): Operator {
  return building("Rec.mapKeys", "f", f, (built, answer, _, value) =>
    setOwn(built, checkedKey("Rec.mapKeys", answer, "f's result"), value),
  )
}

/**
 * Replaces each entry with the `[key, value]` pair that `f` makes of its value and key.
 *
 * Of two equal keys, the later wins.
 *
 * ```ts
 * pipe({ a: 1 }, Rec.mapEntries((n, key) => [`${key}${n}`, n + 1])) // => { a1: 2 }
 * ```
 */
export function mapEntries<T extends PlainObject = never, E extends Pair = never>(
  this: Inferred<T>,
  f: Callback<T, E>,
): (record: T) => Keyed<E[0], E[1]>
export function mapEntries<A, E extends Pair>(
  f: (value: A, key: string) => E,
): <T extends Holding<T, A>>(record: T) => Keyed<E[0], E[1]>
export function mapEntries(f: Loose): Operator {
  return building("Rec.mapEntries", "f", f, (built, entry) =>
    setEntry("Rec.mapEntries", built, entry),
  )
}

/**
 * Finds the first key whose entry passes a test.
 *
 * ```ts
 * pipe({ tea: 3, cake: 0 }, Rec.findKey((stock) => stock === 0)) // => Some("cake")
 * ```
 */
export function findKey<T extends PlainObject = never>(
  this: Inferred<T>,
  predicate: Callback<T, boolean>,
): (record: T) => Option<KeyOf<T>>
export function findKey<A>(
  predicate: (value: A, key: string) => boolean,
): <T extends Holding<T, A>>(record: T) => Option<KeyOf<T>>
export function findKey(predicate: Loose): (record: object) => Option<string> {
  checkPredicate("Rec.findKey", "predicate", predicate)
  return (input) => {
    const record = checked("Rec.findKey", input)
    const found = Object.keys(record).find((key) => predicate(record[key] as never, key as never))
    return found === undefined ? None : Some(found)
  }
}
