import { checkCount, checkDelay, checkFunction } from "../internal/check.js"
import { checkOptions } from "../internal/settings.js"
import { isThenable, noop } from "../internal/thenable.js"
import { Cache, type Entry } from "./cache.js"
import {
  type Callable,
  type FindThen,
  isFailure,
  start,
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
  /** Forgets the result, or the call in flight, for these arguments, and tells whether there was one. */
  readonly delete: (...args: Args) => boolean
}

/** The options of `Fn.memoize`. */
export interface MemoizeOptions<Args extends unknown[], This = unknown> {
  /** Gives the value, or the array of values, to key a call on in place of its arguments. */
  readonly key?: ((this: This, ...args: Args) => unknown) | undefined
  /** How many results to keep; the one used longest ago goes first. No limit by default. */
  readonly maxSize?: number | undefined
  /** How many ms a result lasts, from when it settles. For ever by default. */
  readonly ttl?: number | undefined
  /** How many ms past `ttl` the old result is still given, while one call refreshes it. 0 by default. */
  readonly stale?: number | undefined
}

// A fresh array would never be found again by identity. The flag keeps `[a]` apart from `a`.
const partsOf = (key: unknown): unknown[] =>
  Array.isArray(key) ? [true, ...(key as unknown[])] : [false, key]

// The mark is inherited, so no parsed data can pass for a Chain's context.
const isContext = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  Boolean((Object.getPrototypeOf(value) as { "~context"?: unknown } | null)?.["~context"])

function remember(cache: Cache, parts: unknown[], out: unknown): unknown {
  // Not added and then removed, which would push a good result out.
  if (isFailure(out)) return out
  const entry = cache.add(parts)
  if (isThenable(out)) out = watch(out, (ok) => (ok ? cache.age(entry) : cache.remove(entry)))
  else cache.age(entry)
  return (entry.value = out)
}

/** Replaces a stale value. If that fails the old one stays, and there is no caller to tell. */
function refresh(cache: Cache, entry: Entry, call: () => unknown): void {
  const settle = (value: unknown, succeeded: boolean): void => {
    entry.refresh = undefined
    if (succeeded) {
      entry.value = value
      cache.age(entry)
    } else if (!entry.expiry) {
      cache.remove(entry)
    }
  }
  // Set first, so that a call from inside the function starts no second refresh.
  entry.refresh = { value: entry.value }
  try {
    const out = call()
    if (!isThenable(out)) return settle(out, !isFailure(out))
    const promise = watch(out, (succeeded) => settle(promise, succeeded)) as Promise<unknown>
    entry.refresh = { value: promise }
    promise.catch(noop)
  } catch {
    settle(undefined, false)
  }
}

/**
 * Remembers a function's result for each list of arguments, and shares a call that is in flight.
 *
 * A throw, a rejection or an `Err` is forgotten. Objects are compared by identity and `this` is not
 * compared at all, so give a `key` where that is wrong. The context that a Chain passes is no part
 * of the key, nor is the index after it. A function that declares the context is run every time,
 * unless you give a `key`, as one run's abort must not fail another. "Declares" goes by `fn.length`,
 * which misses a rest or default parameter, and is 0 for a wrapper such as `limit`.
 *
 * There is no timer: an expired result is dropped on the next call. A refresh that fails is reported
 * to no one, so log inside the function: the old result stays until `stale` is over, and the next call
 * tries again. `delete` takes its key from its arguments alone, so with a `key` that reads `this`,
 * write `memoized.delete.call(instance, ...args)`.
 *
 * A generic function's type parameters become their constraints.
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
  const { key, maxSize = Infinity, ttl = Infinity, stale = 0 } = options
  if (key !== undefined) checkFunction("Fn.memoize", "key", key)
  checkCount("Fn.memoize", "maxSize", maxSize, 1)
  checkDelay("Fn.memoize", "ttl", ttl)
  checkDelay("Fn.memoize", "stale", stale)
  const declared = fn.length
  let current = new Cache(maxSize, ttl, stale)

  /** What to key a call on, or nothing if its result belongs to one run of a Chain. */
  function keyOf(self: unknown, args: unknown[]): unknown[] | undefined {
    if (key) return partsOf(key.apply(self, args))
    for (let i = 0; i < args.length; i++) {
      if (isContext(args[i])) return i < declared ? undefined : args.slice(0, i)
    }
    return args
  }

  function memoized(this: unknown, ...args: unknown[]): unknown {
    // A call that began before `clear` settles into the cache that was thrown away.
    const cache = current
    const parts = keyOf(this, args)
    if (!parts) return start(fn.apply(this, args))
    const found = cache.find(parts)
    if (!found) return remember(cache, parts, fn.apply(this, args))
    const { value } = found
    if (cache.needsRefresh(found)) refresh(cache, found, fn.bind(this, ...args))
    return value
  }
  memoized.clear = (): void => {
    current = new Cache(maxSize, ttl, stale)
  }
  memoized.delete = function (this: unknown, ...args: unknown[]): boolean {
    const parts = keyOf(this, args)
    const found = parts && current.find(parts)
    if (found) current.remove(found)
    return found !== undefined
  }
  return memoized
}
