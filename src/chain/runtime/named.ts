import { leave, nextMoment } from "../../errors/trace.js"
import { Ok } from "../../result/result.js"
import type { StepContext } from "../chain.js"
import { Abandoned } from "./abandoned.js"
import { asStep, breakWith, cleanUp, moreSevere } from "./cleanup.js"
import { type Exit, halt, isAborted, isErr, isInDoubt, isOk, reasonOf } from "./exit.js"
import { enter, type Fiber, inScope, inside, type Inside, type Routine } from "./fiber.js"
import { checkVerdict, decide, passPointOfNoReturn, type Settling } from "./final.js"
import { coverWithUndo, rewind, snapshotOf } from "./irreversible.js"
import { type Built, call, CONTROL, node, routine, waitFor } from "./node.js"
import type { Scope } from "./scope.js"
import { afterShield, shielded } from "./shield.js"
import { NamedContext, randomKey, type StepCall, type StepEvent, type StepRun } from "./step-run.js"
import { register } from "./undo.js"

export type NamedCallback = (value: unknown, context: StepContext) => unknown

/** A named step, as it was declared. It has at most one of `undo`, `cancel` and `final`. */
export interface StepDefinition {
  /** The public function that made it. */
  readonly fn: string
  readonly name: string
  /** Both of those, for error messages. */
  readonly label: string
  readonly f: NamedCallback
  readonly undo: NamedCallback | undefined
  readonly cancel: NamedCallback | undefined
  readonly final: boolean
  /** Only a `final` step has one. */
  readonly settle: ((input: unknown, context: StepContext, error: unknown) => unknown) | undefined
}

const now = (fiber: Fiber): number => (fiber.run.onStep ? performance.now() : 0)

/** Tells `onStep`. A throw there or in `around` is a bug like any other, and must not stop a rollback. */
function report(
  fiber: Fiber,
  { step, fault }: StepCall,
  outcome: StepEvent["outcome"],
  since: number,
  exit: Exit,
): Exit {
  const { onStep } = fiber.run
  if (fault) exit = moreSevere(exit, fault)
  try {
    onStep?.({ name: step.name, outcome, ms: now(fiber) - since })
    return exit
  } catch (thrown) {
    return moreSevere(exit, halt("threw", thrown))
  }
}

function outcomeOf(exit: Exit): StepEvent["outcome"] {
  if (isOk(exit)) return "ok"
  return isErr(exit) || isAborted(exit) ? "err" : "threw"
}

const calling = (label: string, f: NamedCallback, value: unknown, step: StepRun): Built =>
  call(label, (value, scope) => f(value, new NamedContext(scope as Scope, step)), value)

function intercepted(fiber: Fiber, stepCall: StepCall): Built {
  const { intercept } = fiber.run
  return intercept ? routine("", () => intercept(fiber, stepCall), CONTROL) : stepCall.work
}

function* runUndo(
  fiber: Fiber,
  failure: Exit,
  step: StepRun,
  undo: NamedCallback,
  value: unknown,
  abandoned: Abandoned | undefined,
): Routine {
  // A request that is still on its way could arrive after its cancellation.
  if (abandoned?.ended) void (yield waitFor(abandoned.ended))
  for (let at = step.outer; at; at = at.outer) at.isPartlyUndone = true
  const since = now(fiber)
  const before = snapshotOf(fiber)
  const work = calling(step.name, (value, context) => asStep(undo(value, context)), value, step)
  const stepCall: StepCall = { step, phase: "undo", input: value, work }
  const undoing = cleanUp(fiber, step.name, intercepted(fiber, stepCall))
  const failures = yield* inside(fiber, { step }, undoing)
  // What an undo commits is the reversal itself, and no reason to refuse a retry.
  rewind(fiber, before)
  return failures.length > 0
    ? breakWith(failure, failures)
    : report(fiber, stepCall, "undone", since, failure)
}

export function registerUndo(
  owner: Fiber,
  step: StepRun,
  undo: NamedCallback,
  value: unknown,
  abandoned?: Abandoned,
): void {
  register(owner, step, (fiber, failure) => runUndo(fiber, failure, step, undo, value, abandoned))
}

function checkPosition({ transaction, reversible }: Inside, step: StepDefinition): void {
  const refuse = (why: string): never => {
    throw new TypeError(`${step.fn}: ${JSON.stringify(step.name)} ${why}`)
  }
  if (step.final && (transaction ?? reversible)) {
    const around = transaction ? "a transaction" : reversible
    refuse(`is final inside ${around}, which promises that it can be taken back`)
  }
  if (transaction && (step.undo ?? step.cancel)) {
    const [article, option] = step.undo ? ["an", "undo"] : ["a", "cancel"]
    refuse(
      `has ${article} ${option} inside a transaction; put the ${option} on a step around the transaction`,
    )
  }
}

/** The step is signalled like any other, but an abort then waits for it. */
function* cancellable(fiber: Fiber, work: Built, abandoned: Abandoned): Routine {
  const exit = yield* inScope(fiber, abandoned.scopeIn(fiber.scope), work)
  if (fiber.scope.aborted) void (yield waitFor(abandoned.ended))
  return exit
}

function settling(
  { label, settle }: StepDefinition,
  input: unknown,
  step: StepRun,
): Settling | undefined {
  if (!settle) return undefined
  return (error) => {
    const asking = calling(
      `${label}'s settle`,
      (_, context) => settle(input, context, error),
      input,
      step,
    )
    return node("check", label, (verdict) => Ok(checkVerdict(label, verdict)), asking)
  }
}

export function* runNamed(fiber: Fiber, definition: StepDefinition, input: unknown): Routine {
  const { name, label, undo, cancel, final } = definition
  const outer = fiber.inside
  const before = snapshotOf(fiber)
  checkPosition(outer, definition)
  const since = now(fiber)
  const began = nextMoment()
  const step: StepRun = { name, outer: outer.step, began, key: undefined, newKey: randomKey }

  const bare = calling(label, definition.f, input, step)
  let work = bare
  if (cancel) {
    const abandoned = new Abandoned()
    registerUndo(fiber, step, cancel, input, abandoned)
    work = routine(label, (fiber) => cancellable(fiber, bare, abandoned))
  } else if (undo) {
    work = routine(label, (fiber) => shielded(fiber, bare))
  } else if (final) {
    work = routine(label, (fiber) => decide(fiber, step, bare, settling(definition, input, step)))
  }

  const stepCall: StepCall = { step, phase: "step", definition, input, work }
  const reversible = undo ? "a step with an undo" : cancel && "a step with a cancel"
  enter(fiber, { step, reversible: reversible ?? outer.reversible })
  const own = yield intercepted(fiber, stepCall)
  fiber.inside = outer

  if (final && (isOk(own) || isInDoubt(own))) passPointOfNoReturn(fiber, step, own)
  if (isOk(own) && undo) registerUndo(fiber, step, undo, own.value)
  if (cancel ?? (isOk(own) && undo)) coverWithUndo(fiber, before)
  const exit = (undo ?? final) ? afterShield(fiber, before, own) : own
  if (!isOk(exit)) leave(step, exit, reasonOf(exit))
  return report(fiber, stepCall, outcomeOf(own), since, exit)
}
