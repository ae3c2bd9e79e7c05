import { OverloadedError } from "../../errors/builtin.js"
import { checkCount, checkNumber, refuse } from "../../internal/check.js"
import { checkOptions } from "../../internal/settings.js"
import { type Clock, realClock } from "../../internal/timer.js"
import { Err } from "../../result/result.js"
import { Abandoned } from "../runtime/abandoned.js"
import { type Fiber, inScope, inside, type Routine } from "../runtime/fiber.js"
import { waitFor } from "../runtime/node.js"
import { Semaphore } from "./semaphore.js"
import { SlidingWindow } from "./sliding-window.js"
import { type Gate, passing } from "./through.js"

/** The options of `Chain.limiter`. Give `concurrency`, `rate` or both. */
export interface LimiterOptions {
  /** The most that run at once. */
  readonly concurrency?: number | undefined
  /** At most `limit` start in any `per` ms. */
  readonly rate?: { readonly limit: number; readonly per: number } | undefined
  /** The most that may wait. One more fails with an `OverloadedError`. */
  readonly queue?: number | undefined
}

/** A gate that bounds how many chains run at once, and how fast they start. */
export interface Limiter<Refusal = never> extends Gate<Refusal> {
  /** How many hold a place, counting abandoned work that has not ended. */
  readonly running: number
  readonly waiting: number
}

const NAME = "Chain.limiter"

/** Queues, and tells whether it was let in. An abort takes it out of the queue at once. */
function* queueUp({ scope }: Fiber, semaphore: Semaphore, hasPermit: boolean): Routine<boolean> {
  let admitted = false
  let leave!: () => void
  const turn = new Promise<void>((resolve) => {
    leave = semaphore.join(hasPermit, () => {
      admitted = true
      resolve()
    })
  })
  void (yield waitFor(scope.wait(turn, leave)))
  scope.endWait()
  if (admitted) semaphore.resume(!scope.aborted)
  return admitted
}

function* limited(semaphore: Semaphore, queue: number, fiber: Fiber, chain: unknown): Routine {
  const { scope } = fiber
  const { limiters = [], cleanup } = fiber.inside
  const hasPermit = limiters.includes(semaphore)
  if (hasPermit && cleanup === undefined) {
    throw new TypeError(
      "Chain.through: this work is already inside that limiter, and could wait for itself",
    )
  }
  if (!semaphore.tryStart(hasPermit)) {
    if (cleanup === undefined && semaphore.waiting >= queue && !semaphore.isOpen(hasPermit)) {
      return Err(new OverloadedError({ message: `The limiter's queue of ${queue} is full` }))
    }
    if (!(yield* queueUp(fiber, semaphore, hasPermit))) return scope.aborted!
  }
  if (hasPermit) return yield chain

  const abandoned = new Abandoned()
  const own = abandoned.scopeIn(scope, scope.abortable)
  // The same signal as without the gate: a response's body may still be read after its step.
  if (scope.abortable) own.shareSignal(scope)
  const work = inScope(fiber, own, chain)
  const exit = yield* inside(fiber, { limiters: [...limiters, semaphore] }, work)
  // The dependency is still busy with what an abort left running.
  if (abandoned.ended) void abandoned.ended.then(() => semaphore.release())
  else semaphore.release()
  return exit
}

/**
 * Makes a gate for `Chain.through` that limits concurrency and rate, first come, first served.
 *
 * Work that a timeout abandons keeps its place until it really ends. Only with `queue` can it refuse.
 *
 * ```ts
 * const api = Chain.limiter({ concurrency: 1, queue: 0 })
 * const call = pipe(Chain.sleep(1), Chain.through(api), Chain.mapErr((error) => error.kind))
 * await Promise.all([Chain.run(call), Chain.run(call)]) // => [Ok(), Err("OverloadedError")]
 * ```
 */
export function limiter(options: LimiterOptions & { readonly queue?: undefined }): Limiter
export function limiter(options: LimiterOptions): Limiter<OverloadedError>
export function limiter(options: LimiterOptions): Limiter {
  checkOptions(NAME, options)
  const { concurrency = Infinity, rate, queue = Infinity } = options
  if (options.concurrency === undefined && rate === undefined) {
    throw new TypeError(`${NAME}: options must have a concurrency or a rate`)
  }
  checkCount(NAME, "concurrency", concurrency, 1)
  checkCount(NAME, "queue", queue, 0)
  if (rate !== undefined) {
    if (typeof rate !== "object" || !rate) refuse(NAME, "rate", "{ limit, per }", rate)
    checkCount(NAME, "rate.limit", rate.limit, 1)
    checkNumber(NAME, "rate.per", rate.per, "a finite number > 0", (n) => n > 0 && n < Infinity)
  }
  return newLimiter({ concurrency, rate, queue }, realClock)
}

type Settings = { concurrency: number; rate: LimiterOptions["rate"]; queue: number }

function newLimiter(settings: Settings, clock: Clock): Limiter {
  const { concurrency, rate, queue } = settings
  const window = rate && new SlidingWindow(rate.limit, rate.per, clock)
  const semaphore = new Semaphore(concurrency, window, clock)
  return {
    "~gate": passing(
      (fiber, chain) => limited(semaphore, queue, fiber, chain),
      (other) => newLimiter(settings, other),
    ),
    get running() {
      return semaphore.running
    },
    get waiting() {
      return semaphore.waiting
    },
  }
}
