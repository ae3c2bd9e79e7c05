// A `final` step: whether it happened, and what follows if it did or may have.
import { InDoubtError } from "../../errors/builtin.js"
import { addNote } from "../../errors/notes.js"
import { messageOf } from "../../errors/thrown.js"
import { refuse } from "../../internal/check.js"
import { isOption, type Option } from "../../option/option.js"
import { Ok } from "../../result/result.js"
import { Abandoned } from "./abandoned.js"
import { asCleanup } from "./cleanup.js"
import { type Exit, type Failure, halt, type Halt, isBroken, isInDoubt, isOk } from "./exit.js"
import { type Fiber, inScope, type Routine } from "./fiber.js"
import {
  clearDoubt,
  mayHaveSaved,
  recordFinal,
  recordNotSaved,
  rewind,
  snapshotOf,
} from "./irreversible.js"
import { type Built, routine, waitFor } from "./node.js"
import { shielded } from "./shield.js"
import { keyOf, type StepRun } from "./step-run.js"
import { dropUndos } from "./undo.js"

/** Asks whether a step that failed with `error` happened all the same. It gives the step to run. */
export type Settling = (error: unknown) => Built

function inDoubt(step: StepRun, failure: Failure, what = "may have happened"): Halt {
  const error = new InDoubtError({
    message: `The final step ${JSON.stringify(step.name)} ${what}, so the steps before it were not undone`,
    step: step.name,
    key: keyOf(step),
    held: [],
    cause: failure.error,
  })
  return halt("inDoubt", error)
}

function settleFailed(step: StepRun, failure: Failure, { error }: Failure): Halt {
  const exit = inDoubt(
    step,
    failure,
    `may have happened, and its settle failed (${messageOf(error)})`,
  )
  addNote(exit.error as Error, { text: "its settle failed", error })
  return exit
}

/** Runs a `settle` as cleanup is run, and gives its Option. What it commits is not the step's doing. */
function* ask(fiber: Fiber, settle: Built): Routine {
  const before = snapshotOf(fiber)
  const exit = yield* asCleanup(fiber, settle)
  rewind(fiber, before)
  return exit
}

export const checkVerdict = (label: string, verdict: unknown): unknown =>
  isOption(verdict) ? verdict : refuse(label, "the value of settle", "Some(value) or None", verdict)

/** Runs the work of a `final` step, which no abort reaches, and decides whether to believe its failure. */
export function* decide(
  fiber: Fiber,
  step: StepRun,
  work: Built,
  settle: Settling | undefined,
): Routine {
  const before = snapshotOf(fiber)
  const abandoned = new Abandoned()
  const exit = yield* inScope(fiber, abandoned.scopeIn(fiber.scope, false), work)
  if (isOk(exit)) clearDoubt(fiber, before)
  if (isOk(exit) || isInDoubt(exit)) return exit
  if (!settle) return mayHaveSaved(fiber, before, exit) ? inDoubt(step, exit) : exit

  // A request that is still on its way could arrive after the verdict.
  if (abandoned.ended) void (yield waitFor(abandoned.ended))
  const asking = routine("", () => ask(fiber, settle(exit.error)), { type: "settle" })
  const asked = yield* shielded(fiber, asking)
  if (!isOk(asked)) return settleFailed(step, exit, asked)
  const verdict = asked.value as Option<unknown>
  if (!verdict.some) {
    recordNotSaved(fiber, before)
    return exit
  }
  // It happened, but not whole, so a person is needed all the same.
  if (isBroken(exit)) return inDoubt(step, exit, "happened, but cleanup inside it failed")
  if (step.isPartlyUndone) return inDoubt(step, exit, "happened, but a step inside it was undone")
  clearDoubt(fiber, before)
  return Ok(verdict.value)
}

/** Keeps the steps before one that happened, or that may have. A doubt's error is told which they are. */
export function passPointOfNoReturn(fiber: Fiber, step: StepRun, exit: Exit): void {
  const floor = fiber.inside.cleanup ?? 0
  const kept: StepRun[] = []
  // A sibling's undos are on its own fiber until the fork ends, so they stay.
  for (let at: Fiber | undefined = fiber; at; at = at.parent) dropUndos(at, floor, kept)
  recordFinal(fiber, isOk(exit) ? step.name : undefined)
  if (!isInDoubt(exit)) return
  const error = exit.error as InDoubtError
  const held = kept.reverse().map((each) => ({ step: each.name, key: keyOf(each) }))
  Object.assign(error, { held: [...held, ...error.held] })
}
