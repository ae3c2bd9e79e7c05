import { checkFunction, refuse } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { continuing } from "./compose.js"
import { breakWith, cleanUp, graver } from "./runtime/cleanup.js"
import { type Exit, halt } from "./runtime/exit.js"
import { commitCount, type Fiber, type Routine, type StepEvent } from "./runtime/fiber.js"
import { call, type Callback, type Operator, routine } from "./runtime/node.js"
import { afterShield, shielded } from "./runtime/shield.js"

/** The options of `Chain.step`. */
export interface StepOptions<T> {
  /** Takes the step back, given its value. It may return a promise or a step, which is run. */
  readonly undo?: ((value: T, context: Context) => unknown) | undefined
}

const now = (fiber: Fiber): number => (fiber.run.onStep ? performance.now() : 0)

/** Tells `onStep`. A throw there is a bug like any other, and must not stop a rollback. */
function report(
  fiber: Fiber,
  name: string,
  outcome: StepEvent["outcome"],
  since: number,
  exit: Exit,
): Exit {
  const { onStep } = fiber.run
  try {
    onStep?.({ name, outcome, ms: now(fiber) - since })
    return exit
  } catch (thrown) {
    return graver(exit, halt("threw", thrown))
  }
}

function outcomeOf(exit: Exit): StepEvent["outcome"] {
  if (exit.ok) return "ok"
  return exit.ok === false || exit.halt === "aborted" ? "err" : "threw"
}

function* undoStep(
  fiber: Fiber,
  name: string,
  undo: Callback,
  value: unknown,
  failure: Exit,
): Routine {
  const since = now(fiber)
  const commits = commitCount(fiber)
  const failures = yield* cleanUp(fiber, name, undo, value)
  // What an undo commits is the reversal itself, and no reason to refuse a retry.
  fiber.commits?.splice(commits)
  return failures.length > 0
    ? breakWith(failure, failures)
    : report(fiber, name, "undone", since, failure)
}

function* runStep(fiber: Fiber, name: string, work: unknown, undo: Callback | undefined): Routine {
  const since = now(fiber)
  if (!undo) {
    const exit = yield work
    return report(fiber, name, outcomeOf(exit), since, exit)
  }
  if (fiber.inTransaction) {
    throw new TypeError(
      `Chain.step: ${JSON.stringify(name)} has an undo inside a transaction; put the undo on a step around the transaction`,
    )
  }
  const commits = commitCount(fiber)
  const own = yield* shielded(fiber, work)
  const exit = afterShield(fiber, own)
  if (own.ok) {
    // The undo answers for whatever the step committed.
    fiber.commits?.splice(commits)
    fiber.undos.push({
      order: fiber.run.undosRegistered++,
      run: (unwinding, failure) => undoStep(unwinding, name, undo, own.value, failure),
    })
  }
  return report(fiber, name, outcomeOf(own), since, exit)
}

/**
 * Continues with a named step, whose `undo` runs if anything after it fails, throws or is aborted.
 *
 * A step with an `undo` is never signalled or abandoned, so put any timeout inside it.
 *
 * ```ts
 * let stock = 5
 * await pipe(
 *   Chain.wrap(2),
 *   Chain.step("reserve", (count) => ((stock -= count), Ok(count)), { undo: (count) => (stock += count) }),
 *   Chain.step("charge", () => Err("declined")),
 *   Chain.run,
 * ) // => Err("declined")
 * stock // => 5
 * ```
 */
export function step<C extends Chain<unknown, unknown> = never, S extends Step = never>(
  this: Inferred<C>,
  name: string,
  f: (value: OkOf<C>, context: Context) => S,
  options?: StepOptions<OkOf<S>>,
): (chain: C) => Chain<OkOf<S>, ErrOf<C> | ErrOf<S>>
export function step<A, S extends Step>(
  name: string,
  f: (value: A, context: Context) => S,
  options?: StepOptions<OkOf<S>>,
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<S>, ErrOf<C> | ErrOf<S>>
export function step(name: string, f: Callback, options: StepOptions<never> = {}): Operator {
  if (typeof name !== "string") refuse("Chain.step", "name", "a string", name)
  // An undo passed in place of the options would never run.
  if (typeof options !== "object" || !options) refuse("Chain.step", "options", "{ undo }", options)
  const undo = options.undo as Callback | undefined
  if (undo !== undefined) checkFunction("Chain.step", "undo", undo)
  const label = `Chain.step(${JSON.stringify(name)})`
  return continuing("bind", label, f, (value) =>
    routine(label, (fiber) => runStep(fiber, name, call(label, f, value), undo)),
  )
}
