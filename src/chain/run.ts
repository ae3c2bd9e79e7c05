import { AbortError } from "../errors/builtin.js"
import { onAbort } from "../internal/abort.js"
import { checkFunction, refuse } from "../internal/check.js"
import type { Result } from "../result/result.js"
import { type Around, watching } from "./around.js"
import type { Chain, ErrOf, OkOf } from "./chain.js"
import type { ErrorIn, Piped, ValueIn } from "./piped.js"
import { drive } from "./runtime/drive.js"
import { type Exit, halt, isAborted, isHalt, isOk, reported } from "./runtime/exit.js"
import { type Fiber, newFiber, type Run } from "./runtime/fiber.js"
import { checkChain } from "./runtime/node.js"
import { rollBack } from "./runtime/rollback.js"
import { Scope } from "./runtime/scope.js"
import type { StepEvent } from "./runtime/step-run.js"

type Outcome = Result<unknown, unknown>

function outcomeOf(exit: Exit): Outcome {
  if (!isHalt(exit)) return exit
  if (isAborted(exit)) return reported(exit)
  throw exit.error
}

const conclude = (exit: Exit, fiber: Fiber): Outcome | Promise<Outcome> =>
  rollBack(exit, fiber, outcomeOf)

// Its counter only has to grow, so runs with no options can share it.
const unobserved: Run = { undos: 0 }

/**
 * Runs a Chain, and gives a promise of its Result.
 *
 * The promise rejects only for a bug (a throw in a step) or failed cleanup. Each call starts afresh.
 *
 * ```ts
 * await pipe(Chain.wrap(1), Chain.run) // => Ok(1)
 * ```
 */
export function run<C extends Chain<unknown, unknown>>(chain: C): Promise<Result<OkOf<C>, ErrOf<C>>>
export function run(chain: unknown): Promise<Outcome> {
  return drive(
    newFiber(new Scope(undefined, false), unobserved),
    checkChain("Chain.run", chain),
    conclude,
  )
}

/** The options of `Chain.runWith`. */
export interface RunOptions {
  /** Aborts the run, which then cleans up and fails with an `AbortError`. */
  readonly signal?: AbortSignal | undefined
  /** Called when a `Chain.step` ends, and when it has been undone. It is not waited for. */
  readonly onStep?: ((event: StepEvent) => void) | undefined
  /** Wraps each named step and undo, which `next()` runs in the async context of its caller. */
  readonly around?: Around | undefined
}

/**
 * Runs a Chain with a signal that aborts it, or a listener for its named steps.
 *
 * With a signal, `AbortError` joins the error type. A signal that is already aborted runs nothing.
 *
 * ```ts
 * const log: string[] = []
 * await pipe(
 *   Chain.wrap(1),
 *   Chain.step("save", Ok),
 *   Chain.runWith({ signal: AbortSignal.timeout(5000), onStep: (step) => log.push(`${step.name}: ${step.outcome}`) }),
 * ) // => Ok(1)
 * log // => ["save: ok"]
 * ```
 */
export function runWith(
  options: RunOptions & { readonly signal?: undefined },
): <C extends Chain<unknown, unknown>>(chain: C) => Promise<Result<OkOf<C>, ErrOf<C>>>
export function runWith(
  options: RunOptions,
): <C extends Chain<unknown, unknown>>(chain: C) => Promise<Result<OkOf<C>, ErrOf<C> | AbortError>>
export function runWith(options: RunOptions): (chain: Chain<unknown, unknown>) => Promise<unknown> {
  const name = "Chain.runWith"
  // A signal passed in place of the options would never be heard.
  if (typeof options !== "object" || !options || ("aborted" in options && !("signal" in options))) {
    refuse(name, "options", "{ signal, onStep }", options)
  }
  const { signal, onStep, around } = options
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    refuse(name, "signal", "an AbortSignal", signal)
  }
  if (onStep !== undefined) checkFunction(name, "onStep", onStep)
  if (around !== undefined) checkFunction(name, "around", around)
  const intercept = around && watching(around)
  return (input) => {
    const chain = checkChain(name, input)
    const scope = new Scope(undefined, signal !== undefined)
    const fiber = newFiber(scope, { undos: 0, onStep, intercept })
    if (!signal) return drive(fiber, chain, conclude)

    const abort = (): void => {
      const cause: unknown = signal.reason
      scope.abort(halt("aborted", new AbortError({ message: "The run was aborted", cause })), cause)
    }
    const stopListening = signal.aborted ? abort() : onAbort(signal, abort)
    return drive(fiber, chain, (exit) => {
      stopListening?.()
      return conclude(exit, fiber)
    })
  }
}

/**
 * Runs a Chain and folds its Result into one value, with a function for each case.
 *
 * ```ts
 * await pipe(Chain.wrap(3), Chain.match((rows) => `saved ${rows}`, () => "failed")) // => "saved 3"
 * ```
 */
export function match<C extends Chain<unknown, unknown> = never, B = unknown, F = unknown>(
  this: Piped<C>,
  onOk: (value: ValueIn<C>) => B,
  onErr: (error: ErrorIn<C>) => F,
): (chain: C) => Promise<Awaited<B> | Awaited<F>>
export function match<A, E, B, F>(
  onOk: (value: A) => B,
  onErr: (error: E) => F,
): (chain: Chain<A, E>) => Promise<Awaited<B> | Awaited<F>>
export function match(
  onOk: (value: unknown) => unknown,
  onErr: (error: unknown) => unknown,
): (chain: Chain<unknown, unknown>) => Promise<unknown> {
  checkFunction("Chain.match", "onOk", onOk)
  checkFunction("Chain.match", "onErr", onErr)
  return (chain) =>
    run(checkChain("Chain.match", chain)).then((result) =>
      isOk(result) ? onOk(result.value) : onErr(result.error),
    )
}
