// The likely cure for a failed check, from what the case shows. Each rule is a guess, so the surest come first.
import { isAborted, isOk } from "../chain/runtime/host.js"
import type { Activity, Visit } from "./activity.js"
import type { Script } from "./script.js"
import { capitalised, foundItHappened } from "./words.js"

interface Evidence {
  readonly script: Script
  /** Whether the run gave `Ok`. */
  readonly isDone: boolean
}

/** A rule about one of the faults that struck. */
type Rule = (visit: Visit, evidence: Evidence) => string | undefined

const succeeded = ({ exit }: Activity): boolean => exit !== undefined && isOk(exit)

const quoted = ({ step }: Activity): string => JSON.stringify(step!.name)

const hasOption = ({ definition }: Activity): boolean =>
  !!(definition?.undo ?? definition?.cancel ?? definition?.final)

/** The step that answers for a call: the nearest that says how it is taken back, or else the nearest. */
const ownerOf = ({ activity }: Visit): Activity => activity.lineage.find(hasOption) ?? activity

/** Whether it changed the world, as far as can be seen. */
const tookEffect = (visit: Visit): boolean =>
  visit.isMade === true && !visit.failure && !visit.isInTransaction && visit.type !== "event"

function hadEffect(activity: Activity): boolean {
  const { isBare, visits, exit } = activity
  // Nothing is known of a bare step but how it ended. An abort leaves it running.
  return isBare ? succeeded(activity) || (!!exit && isAborted(exit)) : visits.some(tookEffect)
}

const settleOf = (step: Activity): Activity | undefined =>
  step.all.find(({ role, outer }) => role === "settle" && outer === step)

/** The attempts at the same call, in the same run of its step. */
const attemptsAt = ({ activity, point }: Visit): Visit[] =>
  activity.visits.filter((other) => other.point.source === point.source)

const isFailedCall = (visit: Visit): boolean =>
  ["call", "begin", "commit"].includes(visit.type) && !visit.isMade

const SEND_THE_KEY =
  "Send the step's `key` with the call, and have the other side do the work once for each key."

const swallowed: Rule = (visit, { isDone }) => {
  const { activity } = visit
  if (!isFailedCall(visit) || !succeeded(activity)) return
  if (attemptsAt(visit).some(({ isMade }) => isMade)) return
  if (activity.phase === "undo") {
    return `${capitalised(activity.title)} reported success, though its call failed. Let that failure out, so that the run rejects with a RollbackError and a person hears of it.`
  }
  if (activity.phase === "settle") {
    return `${capitalised(activity.title)} gave an answer, though its call failed. Let that failure out, so that the run rejects with an InDoubtError and a person decides.`
  }
  if (!isDone) return
  if (foundItHappened(settleOf(activity)?.exit)) {
    return `The settle of ${quoted(activity)} gave Some, though the step never took effect. It must find the work of this very step, by its \`key\`.`
  }
  return `${capitalised(activity.title)} reported success, though its call failed. If that call matters, let its failure out.`
}

const unbarred: Rule = (visit) => {
  const owner = ownerOf(visit)
  const bar = owner.undoneBy && owner.definition?.cancel ? owner.undoneBy : settleOf(owner)
  if (visit.fault !== "late" || !bar || foundItHappened(bar.exit)) return
  return `${capitalised(bar.title)} ran before the request arrived. It must bar a late request too: have it record the step's \`key\` as void, and have the other side refuse a key that is void.`
}

const repeatedByCrash: Rule = ({ fault, detail, point }, { script }) => {
  if (fault !== "crash-before" || point.step === undefined) return
  const runs = script.run.all.filter(
    (each) => each.step?.name === point.step && each.role === point.phase,
  )
  const last = runs.at(-1)!
  const isLeft = last.role === "step" && !succeeded(last) && !last.undoneBy && !settleOf(last)
  if (isLeft && runs.some(hadEffect)) {
    return `${capitalised(last.title)} took effect before the crash, and failed when it ran again, so nothing took it back. Give it a \`cancel\`; or, if it decides the matter, \`final: true\` and a \`settle\`.`
  }
  if (runs.filter(hadEffect).length < 2) return
  return `After a crash, ${detail} runs again, so it must be safe to repeat. ${SEND_THE_KEY} The code between steps runs again too, so it must have no effect.`
}

const repeatedInStep: Rule = (visit) => {
  const { activity } = visit
  if (!tookEffect(visit) || attemptsAt(visit).filter(tookEffect).length < 2) return
  const where = activity.role === "run" ? "A call" : `A call in ${activity.title}`
  if (!activity.step) return `${where} took effect twice. Put it in a named step. ${SEND_THE_KEY}`
  if (activity.phase !== "step") {
    return `${where} took effect twice, so it must be safe to repeat. Have it act on the step's \`key\`, and do nothing the second time.`
  }
  if (activity.lineage.every(({ step }) => step!.key === undefined)) {
    return `${where} was retried, and took effect twice. ${SEND_THE_KEY}`
  }
  return `${where} was retried, and took effect twice. Check that every attempt sends the same \`key\`, and that the other side does the work once for each.`
}

const repeatedAroundStep: Rule = (visit, { script }) => {
  const owner = ownerOf(visit)
  if (!owner.step || succeeded(owner) || owner.undoneBy || !hadEffect(owner)) return
  const runs = script.run.all.filter(({ label }) => label === owner.label)
  const ranAgain = runs.slice(runs.indexOf(owner) + 1).some(hadEffect)
  if (!ranAgain) return
  return `${capitalised(owner.title)} took effect, failed, and then ran again with a new \`key\`. Put the retry inside the step, where every attempt has the same key, or give the step a \`cancel\`.`
}

const failedWithEffect: Rule = (visit) => {
  const owner = ownerOf(visit)
  if (owner.role !== "step" || owner.phase !== "step") return
  if (succeeded(owner) || !hadEffect(owner) || owner.undoneBy) return
  const name = quoted(owner)
  if (owner.definition!.undo) {
    return `${name} has an \`undo\`, but its answer can be lost: use \`cancel\`. An undo runs only if its step succeeded, while a cancel runs even if the step seemed to fail.`
  }
  if (settleOf(owner)) {
    return `The settle of ${name} gave None, though the step had taken effect. It must find the step's work by its \`key\`.`
  }
  if (owner.definition!.final) {
    return `${name} is \`final\`, and it can take effect and still fail: give it a \`settle\`, which finds out whether it happened before anything is undone.`
  }
  return `${name} took effect though it failed, and nothing takes it back. Give it a \`cancel\`; or, if it decides the matter, \`final: true\` and a \`settle\`.`
}

const rolledBack: Rule = (visit, { isDone }) => {
  const { activity } = visit
  const isSaved = activity.visits.some(({ type, isMade }) => type === "commit" && isMade)
  const isCall = ({ isInTransaction, isMade }: Visit) => isInTransaction && isMade
  const { undoneBy } = ownerOf(visit)
  if (isDone || isSaved || undoneBy || !activity.visits.some(isCall)) return
  return "A rollback takes back only statements on its `tx`. Move any other call out of the transaction, into a step with a `cancel`."
}

const RULES = [
  swallowed,
  unbarred,
  repeatedByCrash,
  repeatedInStep,
  repeatedAroundStep,
  failedWithEffect,
]

/** For a run that failed, and left standing what an earlier step did. */
function leftStanding({ run, struck }: Script): string | undefined {
  const steps = run.all.filter(({ role, phase }) => role === "step" && phase === "step")
  const final = steps.find((step) => step.definition!.final && succeeded(step))
  if (final && struck.at(-1)!.fault === "abort") {
    return `An abort stops a run even after ${quoted(final)}, which is \`final\`, and so stands. Make that step the last, with none beside it; or, if your callers expect this, allow for it in the check.`
  }
  if (final) {
    return `The run failed after ${quoted(final)}, which is \`final\`, and so stands. Move what can fail before that step, or recover from its failure with \`orElse\`.`
  }
  const bare = steps.filter((step) => !step.lineage.some(hasOption) && !step.all.some(hasOption))
  const committer = bare.find(({ visits }) =>
    visits.some((visit) => visit.type === "commit" && tookEffect(visit)),
  )
  if (committer) {
    return `${quoted(committer)} committed, and a commit stays when the run fails later. Give the step a \`cancel\`; or, if it decides the matter, make it \`final: true\` and put it last.`
  }
  const needless = steps.find(
    (step) => step.definition!.cancel && step.undoneBy && !hadEffect(step),
  )
  const suspects = [...new Set(bare.filter(hadEffect).map(quoted))]
  if (suspects.length > 0) {
    return `Nothing takes back ${suspects.join(" or ")}. A step that changes something needs a \`cancel\` or an \`undo\`; the one that decides the matter needs \`final: true\`.`
  }
  if (run.visits.some((visit) => visit.activity === run && tookEffect(visit))) {
    return "A call or a commit outside any named step took effect, and nothing takes it back. If it changes something, put it in a step with a `cancel`, or in a `final` one."
  }
  return (
    needless &&
    `The cancel of ${quoted(needless)} ran, though its step had not taken effect. A cancel must do nothing then: have it act on the step's \`key\`.`
  )
}

export const IMPURE =
  "The code between a durable run's steps runs again on each replay, so it must do the same each time. Move whatever reads the clock, a random number or anything that changes, and whatever has an effect, into a named step."

export function cureFor(script: Script, isDone: boolean): string | undefined {
  if (script.struck.length === 0) return undefined
  // The last fault is the one that the run could not stand.
  for (const visit of [...script.struck].reverse()) {
    for (const rule of RULES) {
      const cure = rule(visit, { script, isDone })
      if (cure) return cure
    }
  }
  const last = script.struck.at(-1)!
  if (last.type === "checkpoint") return IMPURE
  return isDone ? undefined : (leftStanding(script) ?? rolledBack(last, { script, isDone }))
}
