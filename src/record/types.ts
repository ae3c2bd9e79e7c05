import type { Unless, Wide } from "./key-types.js"

/** The keys of a record as `Rec.keys` gives them: as strings, and without symbols. */
export type KeyOf<T> = T extends unknown ? Spelled<keyof T & (string | number)> : never

// A template would strip the brand from an id.
type Spelled<K extends string | number> = Unless<
  Wide<K> & string,
  `${K}`,
  (Wide<K> & string) | `${Exclude<K, Wide<K> & string>}`
>

/** The values of a record. */
export type ValueOf<T> = T extends unknown ? Required<T>[keyof T & (string | number)] : never

/** A record whose keys are some of `K`: each is optional, unless `K` is as wide as `string`. */
export type Keyed<K extends PropertyKey, V> =
  Record<never, never> extends Record<K, V> ? Record<K, V> : { [P in K]?: V }

/**
 * What Rec works on: an object that is not a `Map`, an array or any other iterable.
 *
 * - A symbol key is kept by `pick`, `omit`, `set` and the merges. It is left out, of both value and
 *   type, by `keys`, `values`, `entries`, `invert`, `mapValues` and `filter`.
 * - A class's getter is read by `prop`, `pick` and `pickPaths`. `get`, `getPath`, `has`, `keys`,
 *   `values` and `entries` see only own keys.
 * - A copy of an instance has its own fields, as from a spread. If it has none, as a URL hasn't, its
 *   getters stand for them. A type can't tell a field from a getter or a method, so the copy's type
 *   keeps them all: `pick` the getters that you need.
 */
export type PlainObject = object & {
  readonly [Symbol.iterator]?: "Rec takes plain objects: convert a Map with Rec.fromEntries"
}
