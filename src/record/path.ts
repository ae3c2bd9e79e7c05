import { refuse } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { setOwn } from "../internal/own.js"
import { None, type Option, Some } from "../option/option.js"
import { checkArray, checked, isObject, type Plain } from "./check.js"

// The types follow the one path they are given. Listing every path of `T` would never end for a tree.

type Step<T, K> = K extends keyof T
  ? Required<T>[K]
  : K extends `${infer N extends keyof T & number}`
    ? Required<T>[N]
    : never

/** What lies at a path in `T`: an array for each array on the way, and `never` if nothing can. */
export type PathValue<T, P extends string> = string extends P
  ? unknown
  : unknown extends T
    ? unknown
    : T extends readonly (infer Item)[]
      ? PathValue<Item, P>[]
      : T extends object
        ? P extends `${infer K}.${infer Rest}`
          ? PathValue<Step<T, K>, Rest>
          : Step<T, P>
        : never

/** What a path in `T` ends at, whatever arrays are on the way, and `never` if nothing. It is inferred, never written. */
export type PathEnd<T, P extends string> = string extends P
  ? unknown
  : unknown extends T
    ? unknown
    : T extends readonly (infer Item)[]
      ? PathEnd<Item, P>
      : T extends object
        ? P extends `${infer K}.${infer Rest}`
          ? PathEnd<Step<T, K>, Rest>
          : Step<T, P>
        : never

/** `T` with only what lies on the paths `P`. */
export type PathsPicked<T, P extends string> = string extends P
  ? unknown
  : T extends readonly unknown[]
    ? { -readonly [I in keyof T]: PathsPicked<T[I], P> }
    : T extends object
      ? string extends keyof T
        ? { [K in Head<P>]?: Below<T[keyof T], P, K> }
        : { [K in keyof T as Name<K> extends Head<P> ? K : never]: Below<T[K], P, Name<K>> }
      : T

type Name<K> = `${K & (string | number)}`
type Head<P extends string> = P extends `${infer K}.${string}` ? K : P
type Tail<P, K extends string> = P extends `${K}.${infer Rest}` ? Rest : never
type Below<V, P, K extends string> = K extends P ? V : PathsPicked<V, Tail<P, K>>

/** The least that an object needs to have a path; strings and arrays don't offer their `length`. It is inferred, never written. */
export type PathShape<P extends string> = { [Symbol.iterator]?: never } & {
  [K in Head<P>]: K extends P ? unknown : PathShape<Tail<P, K>>
}

type Unknown<T, P extends string> = P extends unknown
  ? [PathEnd<T, P>] extends [never]
    ? P
    : never
  : never

// `PathShape` lets generic code through, where the conditional stays unresolved.
type Having<T, P extends string> = T &
  (PathShape<P> | ([Unknown<T, P>] extends [never] ? unknown : never))

// Any value; naming the primitives keeps a literal from widening.
type Literal = string | number | boolean | bigint | symbol | object | null | undefined

type Taking<T, P extends string, V> = [Unknown<T, P>] extends [never]
  ? [V] extends [PathEnd<T, P>]
    ? unknown
    : "setPath: the value doesn't fit this path"
  : "setPath: no such path"

function split(fn: string, argument: string, path: string): string[] {
  if (typeof path !== "string") refuse(fn, argument, "a string", path)
  return path.split(".")
}

/** Arrays may be at the top, as anywhere on a path. */
const checkedRoot = (fn: string, root: object): object =>
  Array.isArray(root) ? root : checked(fn, root)

/**
 * Looks up a dotted path of own keys.
 *
 * Past an array it gives an array, of the items that have the rest of the path. There are no indexes.
 *
 * ```ts
 * const order = { items: [{ sku: "tea" }, { sku: "cake" }] }
 * pipe(order, Rec.getPath("items.sku")) // => Some(["tea", "cake"])
 * ```
 */
export function getPath<P extends string>(
  path: P,
): <T extends object>(record: Having<T, P>) => Option<PathValue<T, P>>
export function getPath(path: string): (record: object) => Option<unknown> {
  const keys = split("Rec.getPath", "path", path)
  return (record) => {
    const lists: [items: unknown[], depth: number, found: unknown[]][] = []
    const follow = (value: unknown, depth: number): Option<unknown> => {
      for (; depth < keys.length; depth++) {
        if (Array.isArray(value)) {
          const found: unknown[] = []
          lists.push([value, depth, found])
          return Some(found)
        }
        if (!isObject(value) || !Object.hasOwn(value, keys[depth]!)) return None
        value = value[keys[depth]!]
      }
      return Some(value)
    }
    const result = follow(checkedRoot("Rec.getPath", record), 0)
    // `lists` grows as it is read, so that nested arrays need no recursion.
    for (const [items, depth, found] of lists) {
      for (const item of items) {
        const option = follow(item, depth)
        if (option.some) found.push(option.value)
      }
    }
    return result
  }
}

type Descend<Place> = (holder: object, key: PropertyKey, place: Place) => void

/** Copies from the top down, without recursion: arrays item by item, and all else by `copy`. */
function rebuild<Place>(
  root: object,
  start: Place,
  copy: (value: unknown, place: Place, descend: Descend<Place>) => unknown,
): unknown {
  const top = { root }
  const pending: Parameters<Descend<Place>>[] = [[top, "root", start]]
  const descend: Descend<Place> = (...slot) => pending.push(slot)
  for (let slot; (slot = pending.pop());) {
    const [holder, key, place] = slot
    const value = Object.hasOwn(holder, key) ? (holder as Plain)[key] : undefined
    if (Array.isArray(value)) {
      const items: unknown[] = Array.from(value)
      // An empty place in a list is not a missing parent, so nothing is made there.
      items.forEach((item, i) => isObject(item) && descend(items, i, place))
      setOwn(holder, key, items)
    } else {
      setOwn(holder, key, copy(value, place, descend))
    }
  }
  return top.root
}

/**
 * Copies a record with a value put at a dotted path, in every item of any array on the way.
 *
 * A missing parent is made as an object that holds only this path, even where the type has an array.
 *
 * ```ts
 * pipe({ db: { host: "localhost", port: 5432 } }, Rec.setPath("db.port", 6432))
 * // => { db: { host: "localhost", port: 6432 } }
 * ```
 */
export function setPath<P extends string, T extends object = never>(
  this: Inferred<T>,
  path: P & NoInfer<[Unknown<T, P>] extends [never] ? unknown : never>,
  value: NoInfer<PathEnd<T, P>>,
): (record: T) => T
export function setPath<P extends string, V extends Literal>(
  path: P,
  value: V,
): <T extends object>(record: T & Taking<T, P, V>) => T
export function setPath(path: string, value: unknown): (record: object) => unknown {
  const keys = split("Rec.setPath", "path", path)
  return (record) =>
    rebuild(checkedRoot("Rec.setPath", record), 0, (found, depth, descend) => {
      const parent = found ?? {}
      if (!isObject(parent)) return parent
      const copy = { ...parent }
      if (depth === keys.length - 1) setOwn(copy, keys[depth]!, value)
      else descend(copy, keys[depth]!, depth + 1)
      return copy
    })
}

/** The keys to keep; `undefined` keeps all that is under a key. */
type Selection = Map<string, Selection | undefined>

function select(selection: Selection, keys: string[]): void {
  const last = keys.pop()!
  for (const key of keys) {
    if (!selection.has(key)) selection.set(key, new Map())
    const below = selection.get(key)
    if (!below) return
    selection = below
  }
  selection.set(last, undefined)
}

/**
 * Copies only what lies on the given dotted paths, in the same shape, through any arrays.
 *
 * A path that the type lacks doesn't compile, and one that the value lacks is left out.
 *
 * ```ts
 * const order = { id: 1, items: [{ sku: "tea", cost: 2 }] }
 * pipe(order, Rec.pickPaths(["id", "items.sku"])) // => { id: 1, items: [{ sku: "tea" }] }
 * ```
 */
export function pickPaths<P extends string>(
  paths: readonly P[],
): <T extends object>(record: Having<T, P>) => PathsPicked<T, P>
export function pickPaths(paths: readonly string[]): (record: object) => unknown {
  checkArray("Rec.pickPaths", "paths", paths)
  const all: Selection = new Map()
  for (const path of paths) select(all, split("Rec.pickPaths", "each path", path))
  return (record) =>
    rebuild(checkedRoot("Rec.pickPaths", record), all, (value, selection, descend) => {
      if (!isObject(value)) return value
      const copy = {}
      for (const [key, below] of selection) {
        if (!Object.hasOwn(value, key)) continue
        setOwn(copy, key, value[key])
        if (below) descend(copy, key, below)
      }
      return copy
    })
}
