import { checkDelay, checkFunction } from "../internal/check.js"
import type { NoChain } from "../internal/guards.js"
import { checkBoolean, checkOptions } from "../internal/settings.js"
import { noop } from "../internal/thenable.js"
import { startTimer } from "../internal/timer.js"
import { clock } from "./clock.js"
import { type Callable, type FindThen, start, type Started, type Whole } from "./outcome.js"

// Windows are read off the clock, and a timer exists only while a call is held. So an idle wrapper
// doesn't keep the process alive, and a loop too busy to let timers fire still gets its runs.

/**
 * A debounced or throttled function, whose calls give nothing as they may run later or never.
 *
 * `cancel()` drops what is waiting to run and starts afresh; `flush()` runs it now and gives its
 * result. One from `debounceBy`, whose `flush` gives an array, also has `cancelKey` and `flushKey`.
 *
 * A timer exists only while a call is waiting, so an idle one doesn't keep the process alive. A call
 * that waited runs in the async context of its own caller, and a flushed one in that of the `flush`. A
 * generic function's type parameters become their constraints.
 */
export type Paced<Args extends unknown[], Flushed, This = unknown> = {
  (this: This, ...args: Args): void
  /** Drops what is waiting to run, and starts afresh. */
  readonly cancel: () => void
  /** Runs what is waiting now, and gives its result. */
  readonly flush: () => Flushed
} & ByKey<Flushed>

// Only what `debounceBy` flushes can't be `undefined`.
type ByKey<Flushed> = undefined extends Flushed
  ? unknown
  : [Flushed] extends [(infer Out)[]]
    ? {
        /** Drops the call that is waiting under one key. */
        readonly cancelKey: (key: unknown) => void
        /** Runs the call that is waiting under one key now, and gives its result. */
        readonly flushKey: (key: unknown) => Out | undefined
      }
    : unknown

// A local alias, which a user's declaration file spells out; it could not name the imported one.
type Ran<Out, Found> = Started<Out, Found>
type Deferrable<FoundThen, FoundChain> = FindThen<FoundThen> &
  Whole &
  NoChain<FoundChain, "a debounced or throttled Chain would never run: end it with Chain.run">

type Call = () => unknown

/** Holds at most one call. It is empty before a call runs, so a throw or a nested call is safe. */
class Slot {
  held: Call | undefined = undefined
  private stopTimer = noop
  private readonly fire = (): unknown => this.run()

  /** Replaces the held call, and its timer too: a timer fires in the async context that set it. */
  hold(call: Call, ms: number): void {
    const stopLast = this.stopTimer
    this.held = call
    this.stopTimer = startTimer(ms, this.fire)
    // Only now, or Node would drop its list of such timers and build it again.
    stopLast()
  }

  /** Runs the held call, or another in its place. */
  run(call = this.held): unknown {
    this.clear()
    return start(call?.())
  }

  clear(): void {
    this.stopTimer()
    this.held = undefined
  }
}

/** Adds `flush`, and a `cancel` that also calls `reset`. */
function withControls(fn: Callable, slot: Slot, reset: () => void): Paced<unknown[], unknown> {
  const cancel = (): void => {
    slot.clear()
    reset()
  }
  return Object.assign(fn, { cancel, flush: () => slot.run() })
}

/** The options of `Fn.debounce`. */
export interface DebounceOptions {
  /** The longest that a run is put off while calls keep coming. No limit by default. */
  readonly maxWait?: number | undefined
  /** Whether the first call of a burst runs at once. False by default. */
  readonly leading?: boolean | undefined
}

/**
 * Runs a function with the latest call's arguments once calls have paused for `ms`.
 *
 * Calls that never pause never run, unless there is a `maxWait`. With `leading`, the first call of a
 * burst runs at once, and the last still runs after it.
 *
 * ```ts
 * const searches: string[] = []
 * const search = Fn.debounce((text: string) => searches.push(text), 200)
 * search("ra")
 * search("rail")
 * search.flush()
 * searches // => ["rail"]
 * ```
 */
export function debounce<
  This,
  Args extends unknown[] = never[],
  Out = unknown,
  P = never,
  C = never,
>(
  fn: ((this: This, ...args: Args) => Out) & Deferrable<P, C>,
  ms: number,
  options?: DebounceOptions,
): Paced<Args, Ran<Out, P> | undefined, This>
export function debounce(
  fn: Callable,
  ms: number,
  options: DebounceOptions = {},
): Paced<unknown[], unknown> {
  checkFunction("Fn.debounce", "fn", fn)
  checkDelay("Fn.debounce", "ms", ms)
  checkOptions("Fn.debounce", options)
  const { maxWait = Infinity, leading = false } = options
  checkDelay("Fn.debounce", "maxWait", maxWait)
  checkBoolean("Fn.debounce", "leading", leading)
  const slot = new Slot()
  let burstEnds = -Infinity
  let deadline: number | undefined
  const reset = (): void => {
    burstEnds = -Infinity
    deadline = undefined
  }
  const readClock = clock(reset)

  function debounced(this: unknown, ...args: unknown[]): void {
    const now = readClock()
    const runsNow = (leading && now >= burstEnds) || (slot.held && now >= (deadline ?? Infinity))
    burstEnds = now + ms
    if (!slot.held || deadline === undefined) deadline = now + maxWait
    const call = (): unknown => fn.apply(this, args)
    if (runsNow) slot.run(call)
    else slot.hold(call, Math.min(ms, deadline - now))
  }
  return withControls(debounced, slot, reset)
}

/** The options of `Fn.throttle`. */
export interface ThrottleOptions {
  /** Whether the latest call made during a window runs at its end. True by default. */
  readonly trailing?: boolean | undefined
}

/**
 * Runs a function at once, and then at most once every `ms`.
 *
 * The latest call made during a window runs at its end, and opens the next. With `trailing: false`
 * it is dropped.
 *
 * ```ts
 * const shown: number[] = []
 * const show = Fn.throttle((percent: number) => shown.push(percent), 1000)
 * for (const percent of [10, 50, 100]) show(percent)
 * show.flush()
 * shown // => [10, 100]
 * ```
 */
export function throttle<
  This,
  Args extends unknown[] = never[],
  Out = unknown,
  P = never,
  C = never,
>(
  fn: ((this: This, ...args: Args) => Out) & Deferrable<P, C>,
  ms: number,
  options?: ThrottleOptions,
): Paced<Args, Ran<Out, P> | undefined, This>
export function throttle(
  fn: Callable,
  ms: number,
  options: ThrottleOptions = {},
): Paced<unknown[], unknown> {
  checkFunction("Fn.throttle", "fn", fn)
  checkDelay("Fn.throttle", "ms", ms)
  checkOptions("Fn.throttle", options)
  const { trailing = true } = options
  checkBoolean("Fn.throttle", "trailing", trailing)
  const slot = new Slot()
  let windowEnds = -Infinity
  const reset = (): unknown => (windowEnds = -Infinity)
  const readClock = clock(reset)

  function throttled(this: unknown, ...args: unknown[]): void {
    const now = readClock()
    const left = windowEnds - now
    if (left > 0 && !trailing) return
    const call = (): unknown => {
      windowEnds = readClock() + ms
      return fn.apply(this, args)
    }
    if (left > 0) slot.hold(call, left)
    else slot.run(call)
  }
  return withControls(throttled, slot, reset)
}

/**
 * Debounces a function separately for each key, so that calls about one thing don't displace others.
 *
 * A key is forgotten when its call runs. `cancel` and `flush` act on every key, and `flush` gives an
 * array of results; `cancelKey` and `flushKey` act on one.
 *
 * ```ts
 * const save = Fn.debounceBy((id: number, text: string) => `${id}: ${text}`, (id) => id, 500)
 * save(1, "draft")
 * save(2, "note")
 * save(1, "final")
 * save.flushKey(2) // => "2: note"
 * save.flush() // => ["1: final"]
 * ```
 */
export function debounceBy<
  This,
  Args extends unknown[] = never[],
  Out = unknown,
  P = never,
  C = never,
>(
  fn: ((this: This, ...args: Args) => Out) & Deferrable<P, C>,
  key: NoInfer<(this: This, ...args: Args) => unknown>,
  ms: number,
): Paced<Args, Ran<Out, P>[], This>
export function debounceBy(fn: Callable, key: Callable, ms: number): Paced<unknown[], unknown[]> {
  checkFunction("Fn.debounceBy", "fn", fn)
  checkFunction("Fn.debounceBy", "key", key)
  checkDelay("Fn.debounceBy", "ms", ms)
  let slots = new Map<unknown, Slot>()

  function debounced(this: unknown, ...args: unknown[]): void {
    const id = key.apply(this, args)
    const slot = slots.get(id) ?? new Slot()
    slots.set(id, slot)
    slot.hold(() => {
      slots.delete(id)
      return fn.apply(this, args)
    }, ms)
  }
  debounced.cancelKey = (id: unknown): void => {
    slots.get(id)?.clear()
    slots.delete(id)
  }
  debounced.flushKey = (id: unknown): unknown => slots.get(id)?.run()
  debounced.cancel = (): void => {
    for (const slot of slots.values()) slot.clear()
    // V8 keeps what a long-lived Map held before `clear()` until its next full collection.
    slots = new Map()
  }
  // Over a copy, as a run may call or cancel the wrapper. After a throw the rest keep their timers.
  debounced.flush = (): unknown[] =>
    Array.from(slots.values()).flatMap((slot) => (slot.held ? [slot.run()] : []))
  return debounced
}
