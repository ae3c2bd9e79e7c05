import { checkCount, checkDelay, checkFunction } from "../internal/check.js"
import { checkOptions } from "../internal/settings.js"
import { Cache } from "./cache.js"
import {
  type Callable,
  type FindThen,
  isFailure,
  type Started,
  watch,
  type Whole,
} from "./outcome.js"

// A local alias, which a user's declaration file spells out; it could not name the imported one.
type Kept<Out, Found> = Started<Out, Found>

/** A function that remembers its results. */
export interface Memoized<Args extends unknown[], Out, This = unknown> {
  (this: This, ...args: Args): Out
  /** Forgets every result, and every call in flight. */
  readonly clear: () => void
}

/** The options of `Fn.memoize`. */
export interface MemoizeOptions<Args extends unknown[], This = unknown> {
  /** Gives the value, or the array of values, to key a call on in place of its arguments. */
  readonly key?: ((this: This, ...args: Args) => unknown) | undefined
  /** How many results to keep; the one used longest ago goes first. No limit by default. */
  readonly maxSize?: number | undefined
  /** How many ms a result lasts, from when it settles. For ever by default. */
  readonly ttl?: number | undefined
}

// A fresh array would never be found again by identity. The flag keeps `[a]` apart from `a`.
const partsOf = (key: unknown): unknown[] =>
  Array.isArray(key) ? [true, ...(key as unknown[])] : [false, key]

/**
 * Remembers a function's result for each list of arguments, and shares a call that is in flight.
 *
 * A throw, a rejection or an `Err` is forgotten. Objects are compared by identity and `this` is not
 * compared at all, so give a `key` where that is wrong.
 *
 * ```ts
 * let queries = 0
 * const load = Fn.memoize(async (id: number) => ({ id, query: ++queries }), { maxSize: 100, ttl: 60_000 })
 * await Promise.all([load(7), load(7)]) // => [{ id: 7, query: 1 }, { id: 7, query: 1 }]
 * ```
 */
export function memoize<This, Args extends unknown[] = never[], Out = unknown, P = never>(
  fn: ((this: This, ...args: Args) => Out) & FindThen<P> & Whole,
  options?: NoInfer<MemoizeOptions<Args, This>>,
): Memoized<Args, Kept<Out, P>, This>
export function memoize(
  fn: Callable,
  options: MemoizeOptions<unknown[]> = {},
): Memoized<unknown[], unknown> {
  checkFunction("Fn.memoize", "fn", fn)
  checkOptions("Fn.memoize", options)
  const { key, maxSize = Infinity, ttl = Infinity } = options
  if (key !== undefined) checkFunction("Fn.memoize", "key", key)
  checkCount("Fn.memoize", "maxSize", maxSize, 1)
  checkDelay("Fn.memoize", "ttl", ttl)
  let current = new Cache(maxSize, ttl)

  function memoized(this: unknown, ...args: unknown[]): unknown {
    // A call that began before `clear` settles into the cache that was thrown away.
    const cache = current
    const parts = key ? partsOf(key.apply(this, args)) : args
    const found = cache.find(parts)
    if (found) return found.value
    const out = fn.apply(this, args)
    // Not added and then removed, which would push a good result out.
    if (isFailure(out)) return out
    const entry = cache.add(parts)
    entry.value = watch(out, (succeeded) => (succeeded ? cache.age(entry) : cache.remove(entry)))
    return entry.value
  }
  memoized.clear = (): void => {
    current = new Cache(maxSize, ttl)
  }
  return memoized
}
