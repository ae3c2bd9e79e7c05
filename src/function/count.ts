import { checkCount, checkFunction } from "../internal/check.js"
import { type Callable, type FindThen, start, type Started, watch } from "./outcome.js"

// A local alias, which a user's declaration file spells out; it could not name the imported one.
type Kept<Out, Found> = Started<Out, Found>

/**
 * Runs a function on the first call, and gives every later call the same result.
 *
 * A throw, a rejection or an `Err` is not kept: the next call tries again. For one run whatever comes
 * of it, use `before(fn, 1)`. A call from inside the first run gives `undefined`.
 *
 * ```ts
 * let connections = 0
 * const connect = Fn.once(async () => ++connections)
 * await Promise.all([connect(), connect()]) // => [1, 1]
 * ```
 */
export function once<This, Args extends unknown[] = never[], Out = unknown, P = never>(
  fn: ((this: This, ...args: Args) => Out) & FindThen<P>,
): (this: This, ...args: Args) => Kept<Out, P>
export function once(fn: Callable): Callable {
  checkFunction("Fn.once", "fn", fn)
  let taken = false
  let kept: unknown
  return function (...args) {
    if (taken) return kept
    // Set first, so that a call from inside `fn` doesn't run it again.
    taken = true
    kept = undefined
    try {
      return (kept = watch(fn.apply(this, args), (succeeded) => (taken = succeeded)))
    } catch (error) {
      taken = false
      throw error
    }
  }
}

/**
 * Runs a function on the first `n` calls only, and gives later calls the last result.
 *
 * A run that throws or fails counts too. With no result to repeat, as from inside the first run, a
 * call gives `undefined`.
 *
 * ```ts
 * const double = Fn.before((n: number) => n * 2, 2)
 * const results = [double(1), double(2), double(3)] // => [2, 4, 4]
 * ```
 */
export function before<This, Args extends unknown[] = never[], Out = unknown, P = never>(
  fn: ((this: This, ...args: Args) => Out) & FindThen<P>,
  n: number,
): (this: This, ...args: Args) => Kept<Out, P> | undefined
export function before(fn: Callable, n: number): Callable {
  checkFunction("Fn.before", "fn", fn)
  checkCount("Fn.before", "n", n, 0)
  let calls = 0
  let last: unknown
  return function (...args) {
    if (++calls <= n) last = start(fn.apply(this, args))
    return last
  }
}

/**
 * Runs a function on the `n`th call and on each one after it.
 *
 * The calls before that give `undefined`.
 *
 * ```ts
 * const finished = Fn.after(() => "all done", 2)
 * const results = [finished(), finished(), finished()] // => [undefined, "all done", "all done"]
 * ```
 */
export function after<This, Args extends unknown[] = never[], Out = unknown>(
  fn: (this: This, ...args: Args) => Out,
  n: number,
): (this: This, ...args: Args) => Out | undefined {
  checkFunction("Fn.after", "fn", fn)
  checkCount("Fn.after", "n", n, 0)
  let calls = 0
  return function (...args) {
    return ++calls >= n ? fn.apply(this, args) : undefined
  }
}
