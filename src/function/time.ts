import { checkDelay, checkFunction } from "../internal/check.js"
import type { NoChain } from "../internal/guards.js"
import { isThenable } from "../internal/thenable.js"
import { startTimer } from "../internal/timer.js"
import type { Callable } from "./outcome.js"

/** What a function gave, and how many milliseconds it took. */
export interface Timed<T> {
  readonly value: T
  readonly ms: number
}

type Immediate<Out> = Exclude<Out, PromiseLike<unknown>>
type Eventual<Out> = Extract<Out, PromiseLike<unknown>>
type Measured<Out> = 0 extends 1 & Out
  ? Timed<Out>
  : | ([Immediate<Out>] extends [never] ? never : Timed<Immediate<Out>>)
    | ([Eventual<Out>] extends [never] ? never : Promise<Timed<Awaited<Eventual<Out>>>>)

/**
 * Starts a clock, and gives the function that reads the milliseconds since then.
 *
 * The clock is monotonic: setting the system's time doesn't move it.
 *
 * ```ts
 * const elapsed = Fn.stopwatch()
 * elapsed() <= elapsed() // => true
 * ```
 */
export function stopwatch(): () => number {
  const started = performance.now()
  return () => Math.max(0, performance.now() - started)
}

/**
 * Makes a function give `{ value, ms }`: its result, and how long that took.
 *
 * A promise is timed until it resolves. A throw or a rejection passes through, with no time.
 *
 * ```ts
 * const { value, ms } = await Fn.timed(async (id: number) => `user ${id}`)(7)
 * const report = [value, ms >= 0] // => ["user 7", true]
 * ```
 */
export function timed<This, Args extends unknown[] = never[], Out = unknown, C = never>(
  fn: ((this: This, ...args: Args) => Out) &
    NoChain<C, "timed would never run this Chain: end it with Chain.run">,
): (this: This, ...args: Args) => Measured<Out>
export function timed(fn: Callable): Callable {
  checkFunction("Fn.timed", "fn", fn)
  return function (...args) {
    const elapsed = stopwatch()
    const withTime = (value: unknown): Timed<unknown> => ({ value, ms: elapsed() })
    const out = fn.apply(this, args)
    return isThenable(out) ? Promise.resolve(out).then(withTime) : withTime(out)
  }
}

/**
 * Runs a function again and again, with `ms` before each run, and gives the function that stops it.
 *
 * The wait starts when the last run has settled, so runs never overlap. A throw or a rejection is
 * reported as uncaught, and the schedule goes on.
 *
 * Stopping doesn't interrupt a run in progress.
 *
 * ```ts
 * let beats = 0
 * await new Promise<void>((done) => {
 *   const stop = Fn.schedule(() => {
 *     if (++beats < 3) return
 *     stop()
 *     done()
 *   }, 1)
 * })
 * beats // => 3
 * ```
 */
export function schedule<C = never>(
  fn: (() => unknown) & NoChain<C, "schedule would never run this Chain: end it with Chain.run">,
  ms: number,
): () => void
export function schedule(fn: () => unknown, ms: number): () => void {
  checkFunction("Fn.schedule", "fn", fn)
  checkDelay("Fn.schedule", "ms", ms)
  let stopped = false
  let stopTimer = startTimer(ms, run)

  function wait(): void {
    if (!stopped) stopTimer = startTimer(ms, run)
  }
  function run(): void {
    let out: unknown
    try {
      out = fn()
    } finally {
      if (isThenable(out)) void Promise.resolve(out).finally(wait)
      else wait()
    }
  }
  return () => {
    stopped = true
    stopTimer()
  }
}
