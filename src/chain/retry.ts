import { checkCount, checkDelay, checkFunction, checkNumber } from "../internal/check.js"
import type { Guarded } from "../internal/narrowing.js"
import { checkOptions } from "../internal/settings.js"
import { verdictOf } from "../internal/thenable.js"
import type { Chain, ErrOf, Ignored, OkOf } from "./chain.js"
import { sleep } from "./make.js"
import type { ErrorIn, Piped, ValueIn } from "./piped.js"
import { isErr, isHalt, isOk } from "./runtime/exit.js"
import type { Fiber, Routine } from "./runtime/fiber.js"
import { type EndOfRetry, mayRetry, recordRetry, snapshotOf } from "./runtime/irreversible.js"
import { CONTROL, enclosing, type Operator } from "./runtime/node.js"
import { beforeHandler, markOf } from "./runtime/undo.js"

/** The options of `Chain.retry`. Attempts count from 1. */
export interface RetryOptions<E = unknown> {
  /** The most runs in all, counting the first. */
  readonly attempts: number
  /** The wait in ms after a failed attempt. By default there is none. */
  readonly delay?: number | ((attempt: number, error: E) => number) | undefined
  /** Whether to try again. By default any error is retried, except a failed commit. */
  readonly when?: ((error: E, attempt: number) => boolean) | undefined
  /** Called before each wait, with its length. It is not waited for. */
  readonly onRetry?: ((error: E, attempt: number, ms: number) => Ignored) | undefined
}

const RETRY = "Chain.retry"

// With no delay, endless retries would starve the event loop, and a timeout could never fire.
const ATTEMPTS_BETWEEN_PAUSES = 1000

function* retrying(
  fiber: Fiber,
  chain: unknown,
  attempts: number,
  delay: NonNullable<RetryOptions["delay"]>,
  when: RetryOptions["when"],
  onRetry: RetryOptions["onRetry"],
): Routine {
  const mark = markOf(fiber)
  const before = snapshotOf(fiber)
  let last: ErrorOptions | undefined
  let afterDoubt: EndOfRetry | undefined
  for (let attempt = 1; ; attempt++) {
    let exit = yield chain
    // A failed commit may have been saved, so `when` must be shown that very failure.
    if (isErr(exit) && attempt < attempts && mayRetry(fiber, before, when && exit)) {
      const { error } = exit
      last = { cause: error }
      exit = yield* beforeHandler(fiber, mark, exit)
      if (isErr(exit) && (!when || verdictOf(RETRY, "when", when(error, attempt)))) {
        afterDoubt = recordRetry(fiber, before, exit) ?? afterDoubt
        const ms = typeof delay === "function" ? delay(attempt, error) : delay
        checkDelay(RETRY, "delay", ms)
        onRetry?.(error, attempt, ms)
        // A replay must sleep wherever the first execution did, though a random delay may be 0.
        const waits = fiber.run.admit ? delay : ms
        // An abort ends the sleep, and the next attempt then ends at once.
        if (waits || attempt % ATTEMPTS_BETWEEN_PAUSES === 0) void (yield sleep(ms || 1))
        continue
      }
    }
    if (isHalt(exit)) exit.after ??= last
    return afterDoubt?.(exit) ?? exit
  }
}

/**
 * Runs a chain again when it fails, after undoing the failed attempt.
 *
 * It never retries a throw, an abort, or an attempt that passed a `final` step or committed a transaction
 * which no undo reversed.
 *
 * ```ts
 * let calls = 0
 * const flaky = Chain.lift(() => (++calls < 3 ? Err("busy") : Ok(calls)))
 * await pipe(flaky, Chain.retry({ attempts: 5, delay: 1 }), Chain.run) // => Ok(3)
 * ```
 */
export function retry<C extends Chain<unknown, unknown> = never>(
  this: Piped<C>,
  options: RetryOptions<ErrorIn<C>>,
): (chain: C) => Chain<ValueIn<C>, ErrorIn<C>>
export function retry<E = unknown>(
  options: RetryOptions<E>,
): <C extends Chain<unknown, E>>(chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function retry(options: RetryOptions): Operator {
  checkOptions(RETRY, options)
  const { attempts, delay = 0, when, onRetry } = options
  checkCount(RETRY, "attempts", attempts, 1)
  if (typeof delay !== "function") checkDelay(RETRY, "delay", delay)
  if (when !== undefined) checkFunction(RETRY, "when", when)
  if (onRetry !== undefined) checkFunction(RETRY, "onRetry", onRetry)

  return enclosing(
    RETRY,
    (fiber, chain) => retrying(fiber, chain, attempts, delay, when, onRetry),
    CONTROL,
  )
}

/** The options of `Chain.backoff`. */
export interface BackoffOptions {
  /** The first delay, in ms. */
  readonly base: number
  /** What each delay is multiplied by. The default is 2. */
  readonly factor?: number | undefined
  /** The longest delay, in ms. */
  readonly max?: number | undefined
  /** The share of each delay, from 0 (the default) to 1, that may be cut at random. `true` is 1. */
  readonly jitter?: number | boolean | undefined
}

/**
 * Makes a growing delay for `retry`.
 *
 * Jitter only shortens a delay, so `max` always holds.
 *
 * ```ts
 * [1, 2, 3, 4].map(Chain.backoff({ base: 100, max: 500 })) // => [100, 200, 400, 500]
 * ```
 */
export function backoff(options: BackoffOptions): (attempt: number) => number {
  const name = "Chain.backoff"
  checkOptions(name, options)
  const { base, factor = 2, max = Infinity, jitter = 0 } = options
  const share = typeof jitter === "boolean" ? Number(jitter) : jitter
  checkDelay(name, "base", base)
  checkDelay(name, "max", max)
  checkNumber(name, "factor", factor, "a finite number >= 1", (n) => n >= 1 && n < Infinity)
  checkNumber(name, "jitter", share, "between 0 and 1", (n) => n >= 0 && n <= 1)
  // The power overflows in the end, and zero times infinity is NaN.
  return (attempt) =>
    base && Math.min(base * factor ** (attempt - 1), max) * (1 - share * Math.random())
}

/** The options of `Chain.poll`. */
export interface PollOptions {
  /** The wait in ms between one run and the next. */
  readonly interval: number
}

function* polling(chain: unknown, until: (value: unknown) => boolean, pause: unknown): Routine {
  for (;;) {
    const exit = yield chain
    if (!isOk(exit) || verdictOf("Chain.poll", "until", until(exit.value))) return exit
    void (yield pause)
  }
}

/**
 * Runs a chain again and again, `interval` ms apart, until its value passes a test.
 *
 * An error ends it. It has no limit of its own, so put a `timeout` after it.
 *
 * ```ts
 * let progress = 0
 * const status = Chain.lift(() => Ok((progress += 50)))
 * await pipe(status, Chain.poll((percent) => percent === 100, { interval: 1 }), Chain.run) // => Ok(100)
 * ```
 */
export function poll<C extends Chain<unknown, unknown> = never, B extends ValueIn<C> = never>(
  this: Piped<C>,
  until: (value: ValueIn<C>) => value is B,
  options: PollOptions,
): (chain: C) => Chain<B, ErrorIn<C>>
export function poll<C extends Chain<unknown, unknown> = never, B = never>(
  this: Piped<C>,
  until: (value: ValueIn<C> | B) => value is B,
  options: PollOptions,
): (chain: C) => Chain<Guarded<ValueIn<C>, B>, ErrorIn<C>>
export function poll<C extends Chain<unknown, unknown> = never>(
  this: Piped<C>,
  until: (value: ValueIn<C>) => boolean,
  options: PollOptions,
): (chain: C) => Chain<ValueIn<C>, ErrorIn<C>>
export function poll<A, B extends A>(
  until: (value: A) => value is B,
  options: PollOptions,
): <C extends Chain<A, unknown>>(chain: C) => Chain<Guarded<OkOf<C>, B>, ErrOf<C>>
export function poll<A>(
  until: (value: A) => boolean,
  options: PollOptions,
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function poll(until: (value: unknown) => boolean, options: PollOptions): Operator {
  checkFunction("Chain.poll", "until", until)
  checkDelay("Chain.poll", "interval", options?.interval)
  const pause = sleep(options.interval)
  return enclosing("Chain.poll", (_, chain) => polling(chain, until, pause), CONTROL)
}
