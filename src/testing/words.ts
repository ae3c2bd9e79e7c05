// A case in plain words: its faults, and what each step then did.
import { type Exit, isAborted, isErr, isOk } from "../chain/runtime/host.js"
import { isError, messageOf } from "../errors/thrown.js"
import { show } from "../internal/show.js"
import { Activity, type Visit } from "./activity.js"
import { type Kind, tidy } from "./fault.js"
import { SIGNATURE } from "./injected.js"

const MOST_LINES = 40

export const clip = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text

export function nameOf(error: unknown): string {
  const { kind } = Object(error) as { kind?: unknown }
  if (kind === "InjectedFault") return JSON.stringify(messageOf(error).replace(SIGNATURE, ""))
  if (typeof kind === "string") return kind
  return clip(
    isError(error) ? `${error.name}: ${messageOf(error)}`.split("\n")[0]! : show(error),
    80,
  )
}

function whatStruck({ type, detail, point }: Visit, fault: Kind): string {
  const event = `the event ${JSON.stringify(point.source)}`
  switch (fault) {
    case "unmade":
      return "a call failed before it reached the other side"
    case "lost":
      return "a call took effect, but its answer was lost"
    case "late":
      return "a call failed, but was only delayed, and took effect after the run had ended"
    case "timeout":
      return `a call took effect, but answered only after its timeout of ${detail}`
    case "abort":
      if (type === "event") return `the run was aborted while it waited for ${event}`
      if (type === "step") return "the run was aborted while the step was under way"
      return "a call took effect, and the run was aborted before its answer came"
    case "no-begin":
      return "a transaction could not begin"
    case "commit-refused":
      return "the database refused a commit"
    case "doubt-saved":
      return "a commit was saved, but its answer was lost"
    case "doubt-unsaved":
      return "a commit was lost on its way, and nothing was saved"
    case "throw":
      return "the step threw before it had done anything"
    case "crash-before":
      return `the process died after ${detail}, before that was recorded`
    case "crash-after":
      return `the process died just after ${detail} was recorded`
    case "no-event":
      return `${event} never came`
  }
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

/** A planned fault, and below it the code that it struck. */
export function faultLines(visit: Visit): string[] {
  const { activity, point, fault, lasting, type } = visit
  const where = activity.role === "run" ? "" : `in ${activity.title}, `
  const later = fault === "commit-refused" ? "commit there was refused" : "call there failed"
  const sentence = `${where}${whatStruck(visit, fault!)}.${lasting ? ` Every later ${later}.` : ""}`
  const hasCode = point.source !== "" && type !== "event"
  return [capitalised(sentence), ...(hasCode ? [clip(tidy(point.source), 100)] : [])]
}

function endingOf({ role, exit }: Activity): string {
  if (role === "cleanup") return "ran"
  if (!exit) return "had not ended"
  if (isOk(exit)) return role === "settle" ? `gave ${optionOf(exit)}` : "succeeded"
  if (isAborted(exit)) return `was cut short by ${nameOf(exit.error)}`
  return `${isErr(exit) ? "failed with" : "threw"} ${nameOf(exit.error)}`
}

export const foundItHappened = (exit: Exit | undefined): boolean =>
  !!exit && isOk(exit) && (Object(exit.value) as { some?: unknown }).some === true

const optionOf = (exit: Exit): string =>
  foundItHappened(exit) ? "Some: it did happen" : "None: it did not happen"

function visitLine(visit: Visit): string | undefined {
  const { type, fault, number, failure, isMade, point } = visit
  if (fault) return `${whatStruck(visit, fault)}${number ? `  <- fault ${number}` : ""}`
  if (type === "call")
    return `a call ${failure ? `threw ${nameOf(failure.error)}` : "went through"}`
  if (failure) return `a commit failed with ${nameOf(failure.error)}`
  if (type === "commit") return "a commit was saved"
  if (type !== "event") return undefined
  return `the event ${JSON.stringify(point.source)} ${isMade ? "came" : "did not come"}`
}

function linesOf(activity: Activity, indent: string): string[] {
  // The calls of a step that no fault touched would only hide those that matter.
  const showsCalls = activity.role === "run" || activity.visits.some(({ fault }) => fault)
  return activity.entries.flatMap((entry) => {
    if (entry instanceof Activity) {
      return [`${indent}${entry.title} ${endingOf(entry)}`, ...linesOf(entry, `${indent}  `)]
    }
    const line = showsCalls ? visitLine(entry) : undefined
    return line ? [indent + line] : []
  })
}

function withoutRepeats(lines: readonly string[]): string[] {
  const runs: { line: string; times: number }[] = []
  for (const line of lines) {
    const last = runs.at(-1)
    if (last?.line === line) last.times++
    else runs.push({ line, times: 1 })
  }
  return runs.map(({ line, times }) => (times > 1 ? `${line} (${times} times)` : line))
}

/** What each step and undo did, in the order in which they began. A long story keeps its ends and its faults. */
export function storyOf(run: Activity): string[] {
  const lines = withoutRepeats(linesOf(run, ""))
  if (lines.length <= MOST_LINES) return lines
  const landmarks = [0, lines.length - 1]
  lines.forEach((line, index) => /<- fault \d+$/.test(line) && landmarks.push(index))
  const isKept = (index: number): boolean => landmarks.some((at) => Math.abs(at - index) <= 5)
  return lines.flatMap((line, index) => (isKept(index) ? [line] : isKept(index - 1) ? ["…"] : []))
}
