import { checkCount, checkDelay, checkFunction, checkNumber } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import type { Chain, ErrOf, OkOf } from "./chain.js"
import { sleep } from "./make.js"
import { beforeHandler } from "./runtime/fiber.js"
import { around, type Operator } from "./runtime/node.js"

// As in `ensure`. Local, so that a user's declaration file spells it out.
type Guarded<T, B> = T extends B ? T : B extends T ? B : T & B

/** The options of `Chain.retry`. Attempts count from 1. */
export interface RetryOptions<E = unknown> {
  /** The most runs in all, counting the first. */
  readonly attempts: number
  /** The wait in ms after a failed attempt. By default there is none. */
  readonly delay?: number | ((attempt: number, error: E) => number) | undefined
  /** Whether to try again. By default any error is retried, except a failed commit. */
  readonly when?: ((error: E, attempt: number) => boolean) | undefined
}

// With no delay, endless retries would starve the event loop, and a timeout could never fire.
const ATTEMPTS_BETWEEN_PAUSES = 1000

/**
 * Runs a chain again when it fails, after undoing the failed attempt.
 *
 * It never retries a throw, an abort, or an attempt that committed a transaction which no undo reversed.
 *
 * ```ts
 * let calls = 0
 * const flaky = Chain.lift(() => (++calls < 3 ? Err("busy") : Ok(calls)))
 * await pipe(flaky, Chain.retry({ attempts: 5, delay: 1 }), Chain.run) // => Ok(3)
 * ```
 */
export function retry<C extends Chain<unknown, unknown> = never>(
  this: Inferred<C>,
  options: RetryOptions<ErrOf<C>>,
): (chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function retry<E = unknown>(
  options: RetryOptions<E>,
): <C extends Chain<unknown, E>>(chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function retry({ attempts, delay = 0, when }: RetryOptions): Operator {
  const name = "Chain.retry"
  checkCount(name, "attempts", attempts, 1)
  if (typeof delay !== "function") checkDelay(name, "delay", delay)
  if (when !== undefined) checkFunction(name, "when", when)
  return around(name, function* (fiber, chain) {
    const undos = fiber.undos.length
    const commits = fiber.commits.length
    for (let attempt = 1; ; attempt++) {
      let exit = yield chain
      if (exit.ok !== false || attempt >= attempts) return exit
      const { error } = exit
      if (fiber.commits.slice(commits).some((commit) => !commit.allowsRetry(error, !!when)))
        return exit
      exit = yield* beforeHandler(fiber, undos, exit)
      if (exit.ok !== false || (when && !when(error, attempt))) return exit
      fiber.commits.length = commits
      const ms = typeof delay === "function" ? delay(attempt, error) : delay
      checkDelay(name, "delay", ms)
      // An abort ends the sleep, and the next attempt then ends at once.
      if (ms > 0 || attempt % ATTEMPTS_BETWEEN_PAUSES === 0) yield sleep(ms || 1)
    }
  })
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
export function backoff({
  base,
  factor = 2,
  max = Infinity,
  jitter = 0,
}: BackoffOptions): (attempt: number) => number {
  const name = "Chain.backoff"
  const share = typeof jitter === "boolean" ? Number(jitter) : jitter
  checkDelay(name, "base", base)
  checkDelay(name, "max", max)
  checkNumber(name, "factor", factor, "a finite number >= 1", (n) => n >= 1 && n < Infinity)
  checkNumber(name, "jitter", share, "between 0 and 1", (n) => n >= 0 && n <= 1)
  // The power overflows in the end, and zero times infinity is NaN.
  return (attempt) =>
    base && Math.min(base * factor ** (attempt - 1), max) * (1 - share * Math.random())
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
export function poll<C extends Chain<unknown, unknown> = never, B extends OkOf<C> = never>(
  this: Inferred<C>,
  until: (value: OkOf<C>) => value is B,
  options: { readonly interval: number },
): (chain: C) => Chain<B, ErrOf<C>>
export function poll<C extends Chain<unknown, unknown> = never, B = never>(
  this: Inferred<C>,
  until: (value: OkOf<C> | B) => value is B,
  options: { readonly interval: number },
): (chain: C) => Chain<Guarded<OkOf<C>, B>, ErrOf<C>>
export function poll<C extends Chain<unknown, unknown> = never>(
  this: Inferred<C>,
  until: (value: OkOf<C>) => boolean,
  options: { readonly interval: number },
): (chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function poll<A, B extends A>(
  until: (value: A) => value is B,
  options: { readonly interval: number },
): <C extends Chain<A, unknown>>(chain: C) => Chain<Guarded<OkOf<C>, B>, ErrOf<C>>
export function poll<A>(
  until: (value: A) => boolean,
  options: { readonly interval: number },
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<C>, ErrOf<C>>
export function poll(
  until: (value: unknown) => boolean,
  options: { readonly interval: number },
): Operator {
  checkFunction("Chain.poll", "until", until)
  checkDelay("Chain.poll", "interval", options?.interval)
  const pause = sleep(options.interval)
  return around("Chain.poll", function* (_, chain) {
    for (;;) {
      const exit = yield chain
      if (!exit.ok || until(exit.value)) return exit
      yield pause
    }
  })
}
