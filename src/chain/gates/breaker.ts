import { CircuitOpenError } from "../../errors/builtin.js"
import { checkCount, checkDelay, checkFunction } from "../../internal/check.js"
import { checkOptions } from "../../internal/settings.js"
import { verdictOf } from "../../internal/thenable.js"
import { type Clock, realClock } from "../../internal/timer.js"
import { Err } from "../../result/result.js"
import { isHalt, isOk } from "../runtime/exit.js"
import { type Fiber, inside, type Routine, running } from "../runtime/fiber.js"
import { type Gate, passing } from "./through.js"

/** The options of `Chain.breaker`. */
export interface BreakerOptions<E = unknown> {
  /** How many failures in a row open it. */
  readonly failures: number
  /** How long it stays open before a trial, in ms. */
  readonly cooldown: number
  /** Whether an error is a failure; by default any is. One that is not counts as a success. */
  readonly when?: ((error: E) => boolean) | undefined
}

/** A gate that stops calling a dependency which keeps failing. */
export interface Breaker<E = unknown> extends Gate<CircuitOpenError, E> {
  /** It is "half-open" from the end of the cooldown until a trial decides. */
  readonly state: "closed" | "open" | "half-open"
}

/** The time between two changes of state. A result counts only in the period in which it began. */
interface Period {
  /** When it opened, unless it is closed. */
  readonly opened: number | undefined
  failures: number
  onTrial: boolean
}

const NAME = "Chain.breaker"

const newPeriod = (opened?: number): Period => ({ opened, failures: 0, onTrial: false })

/**
 * Makes a gate for `Chain.through` that fails at once, for a while, after several failures in a row.
 *
 * A throw or an abort counts as nothing, so put `timeout` before it, or a hang never opens it.
 *
 * ```ts
 * const payments = Chain.breaker({ failures: 2, cooldown: 30_000 })
 * const result = await pipe(Chain.fail("down"), Chain.through(payments), Chain.retry({ attempts: 3 }), Chain.run)
 * !result.ok && result.error instanceof CircuitOpenError // => true
 * payments.state // => "open"
 * ```
 */
export function breaker<E = unknown>(options: BreakerOptions<E>): Breaker<E> {
  checkOptions(NAME, options)
  const { failures, cooldown, when = () => true } = options
  checkCount(NAME, "failures", failures, 1)
  checkDelay(NAME, "cooldown", cooldown)
  checkFunction(NAME, "when", when)
  return newBreaker({ failures, cooldown, when }, realClock)
}

type Settings<E> = { failures: number; cooldown: number; when: (error: E) => boolean }

function newBreaker<E>(settings: Settings<E>, clock: Clock): Breaker<E> {
  const { failures, cooldown, when } = settings
  let period = newPeriod()

  function cooldownLeft(opened: number): number {
    const elapsed = clock.now() - opened
    // The clock went back, as a new fake one does.
    return elapsed < 0 ? 0 : Math.max(0, Math.ceil(cooldown - elapsed))
  }

  function* pass(fiber: Fiber, chain: unknown): Routine {
    const own = period
    const isTrial = own.opened !== undefined
    const { cleanup, trials = [] } = fiber.inside
    if (isTrial) {
      // An undo must be tried, whatever its chances, and a trial that refused itself would always fail.
      if (cleanup !== undefined || trials.includes(own)) return yield chain
      // While a trial runs nobody knows, and 0 would make callers spin.
      const retryAfter = own.onTrial ? cooldown : cooldownLeft(own.opened)
      if (own.onTrial || retryAfter > 0) {
        return Err(
          new CircuitOpenError({
            retryAfter,
            message: `The circuit is open; try again in ${retryAfter} ms`,
          }),
        )
      }
      own.onTrial = true
    }
    const exit = isTrial
      ? yield* inside(fiber, { trials: [...trials, own] }, running(chain))
      : yield chain
    own.onTrial = false
    if (isHalt(exit) || own !== period) return exit
    if (isOk(exit) || !verdictOf(NAME, "when", when(exit.error as E))) {
      own.failures = 0
      if (isTrial) period = newPeriod()
    } else if (isTrial || ++own.failures >= failures) {
      period = newPeriod(clock.now())
    }
    return exit
  }

  return {
    "~gate": passing(pass, (other) => newBreaker(settings, other)),
    get state() {
      if (period.opened === undefined) return "closed"
      return cooldownLeft(period.opened) > 0 ? "open" : "half-open"
    },
  }
}
