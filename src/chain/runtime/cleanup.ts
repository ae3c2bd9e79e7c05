import { InDoubtError, RollbackError } from "../../errors/builtin.js"
import { addNote } from "../../errors/notes.js"
import { messageOf } from "../../errors/thrown.js"
import { isForeignErr } from "../../internal/foreign.js"
import { isThenable } from "../../internal/thenable.js"
import { Err, isResult, Ok } from "../../result/result.js"
import { type Exit, halt, type Halt, isBroken, isErr, isInDoubt, isOk, reasonOf } from "./exit.js"
import { type Fiber, inside, type Routine } from "./fiber.js"
import { isChain } from "./node.js"
import { shielded } from "./shield.js"
import { dropUndos, markOf, unwind } from "./undo.js"

type FailedCleanup = RollbackError["failures"][number]

const failuresOf = (broken: Halt): FailedCleanup[] =>
  (broken.error as RollbackError).failures as FailedCleanup[]

/** Adds failed cleanups to an exit. The run has not rejected yet, so its error can still grow. */
export function breakWith(exit: Exit, failures: FailedCleanup[]): Halt {
  if (isBroken(exit)) {
    for (const failure of failures) failuresOf(exit).push(failure)
    return exit
  }
  const { step, error } = failures[0]!
  const message = `Cleanup of ${JSON.stringify(step)} failed: ${messageOf(error)}`
  return halt(
    "broken",
    new RollbackError({ message, cause: isOk(exit) ? error : exit.error, failures }),
  )
}

/** Cleanup may return anything; only a Result, a Chain, or a promise or an array of those has a meaning. */
export function asStep(returned: unknown): unknown {
  if (isThenable(returned)) return Promise.resolve(returned).then(asStep)
  if (Array.isArray(returned)) return allOf(returned.flat(MOST_NESTING))
  if (isForeignErr(returned)) return Err(returned.error)
  return isChain(returned) || isResult(returned) ? returned : Ok()
}

// An array may contain itself.
const MOST_NESTING = 4

/** `ids.map(release)` must not pass for done when one of them failed, is under way, or never ran. */
function allOf(items: unknown[]): unknown {
  if (items.some(isThenable)) return Promise.allSettled(items).then(valuesOf).then(asStep)
  const failed = items.find((item) => (isResult(item) && isErr(item)) || isForeignErr(item))
  if (failed) return asStep(failed)
  if (!items.some(isChain)) return Ok()
  throw new TypeError("it returned an array of Chains, which would never run; use Chain.all")
}

function valuesOf(settled: PromiseSettledResult<unknown>[]): unknown[] {
  const reasons = settled.flatMap((each) =>
    each.status === "rejected" ? [each.reason as unknown] : [],
  )
  if (reasons.length > 0) throw reasons.length === 1 ? reasons[0] : new AggregateError(reasons)
  return settled.map((each) => (each as PromiseFulfilledResult<unknown>).value)
}

/** Runs work that no abort reaches, and that nothing takes back once it has succeeded. */
export function* asCleanup(fiber: Fiber, work: unknown): Routine {
  const mark = markOf(fiber)
  const exit = yield* inside(fiber, { cleanup: mark, reversible: undefined }, shielded(fiber, work))
  if (!isOk(exit)) return yield* unwind(fiber, mark, exit)
  dropUndos(fiber, mark)
  return exit
}

/** Runs an undo or a release, and gives what went wrong: nothing, if it worked. */
export function* cleanUp(fiber: Fiber, step: string, work: unknown): Routine<FailedCleanup[]> {
  const exit = yield* asCleanup(fiber, work)
  if (isOk(exit)) return []
  if (!isBroken(exit)) return [{ step, error: exit.error }]
  // Its own cleanup failed too.
  return [{ step, error: (exit.error as Error).cause }, ...failuresOf(exit)]
}

const SEVERITY = { aborted: 0, err: 1, threw: 2, inDoubt: 3, broken: 4 }
const severityOf = (exit: Exit): number => SEVERITY[isOk(exit) ? "err" : reasonOf(exit)]

/** The `InDoubtError` that an exit has, itself or behind the cleanup that failed after it. */
function inDoubtErrorOf(exit: Exit): InDoubtError | undefined {
  const error = isBroken(exit) ? (exit.error as Error).cause : isInDoubt(exit) && exit.error
  return error instanceof InDoubtError ? error : undefined
}

/**
 * Of two exits, the one to report: failed cleanup, then a doubt, a bug, a Result, and last an abort. Ties go
 * to the first. Whatever needs a person in the other one is added to it.
 */
export function moreSevere(first: Exit, second: Exit): Exit {
  const doubt = inDoubtErrorOf(second)
  if (doubt && (isInDoubt(first) || isBroken(first))) {
    addNote(first.error as Error, {
      text: `also in doubt, with the key ${doubt.key}`,
      error: doubt,
    })
  } else if (doubt) {
    return second
  }
  if (isBroken(second)) return breakWith(first, failuresOf(second))
  return severityOf(second) > severityOf(first) ? second : first
}
