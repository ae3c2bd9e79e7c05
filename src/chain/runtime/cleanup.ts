import { RollbackError } from "../../errors/builtin.js"
import { messageOf } from "../../errors/thrown.js"
import { isThenable } from "../../internal/thenable.js"
import { isResult, Ok } from "../../result/result.js"
import {
  type Exit,
  type Failure,
  halt,
  type Halt,
  isBroken,
  isErr,
  isOk,
  reasonOf,
} from "./exit.js"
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

/** Cleanup may return anything; only a Result or a Chain has a meaning. */
export function asStep(returned: unknown): unknown {
  if (isThenable(returned)) return Promise.resolve(returned).then(asStep)
  if (Array.isArray(returned)) return returned.find(isFailed) ?? refuseChains(returned)
  return isChain(returned) || isResult(returned) ? returned : Ok()
}

const isFailed = (value: unknown): boolean => isResult(value) && isErr(value)

// `ids.map(cancel)` must not pass for done when nothing ran.
function refuseChains(returned: unknown[]): unknown {
  if (!returned.some(isChain)) return Ok()
  throw new TypeError("it returned an array of Chains, which would never run; use Chain.all")
}

/** Runs an undo or a release, and gives what went wrong: nothing, if it worked. */
export function* cleanUp(fiber: Fiber, step: string, work: unknown): Routine<FailedCleanup[]> {
  const mark = markOf(fiber)
  let exit = yield* inside(fiber, { cleanup: mark, reversible: undefined }, shielded(fiber, work))
  if (isOk(exit)) {
    // Nothing takes cleanup back.
    dropUndos(fiber, mark)
    return []
  }
  exit = yield* unwind(fiber, mark, exit)
  if (!isBroken(exit)) return [{ step, error: (exit as Failure).error }]
  // Its own cleanup failed too.
  return [{ step, error: (exit.error as Error).cause }, ...failuresOf(exit)]
}

const SEVERITY = { aborted: 0, err: 1, threw: 2, broken: 3 }
const severityOf = (exit: Exit): number => SEVERITY[isOk(exit) ? "err" : reasonOf(exit)]

/** Of two exits, the one to report: failed cleanup, then a bug, then a Result, then an abort. Ties go to the first. */
export function moreSevere(first: Exit, second: Exit): Exit {
  if (isBroken(second)) return breakWith(first, failuresOf(second))
  return severityOf(second) > severityOf(first) ? second : first
}
