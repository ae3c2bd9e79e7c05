// The error for a case that failed. It is written for someone who has never seen railchain.
import { isError, messageOf } from "../errors/thrown.js"
import { show } from "../internal/show.js"
import type { Failure } from "./case.js"
import { cureFor, IMPURE } from "./cures.js"
import { formatPlan, tidy } from "./fault.js"
import { MOST_TURNS } from "./scheduler.js"
import type { Script } from "./script.js"
import { clip, faultLines, nameOf, storyOf } from "./words.js"

const WIDTH = 96
const MOST_ERROR_LINES = 20

const wrapped = (text: string): string[] =>
  text.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, "g")) ?? []

const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [[`${heading}:`, ...lines.map((line) => `  ${line}`)].join("\n")] : []

function errorLines(error: unknown): string[] {
  const text = isError(error) ? `${error.name}: ${messageOf(error)}` : show(error)
  const lines = text.split("\n").filter((line) => line.trim() !== "")
  return lines.length > MOST_ERROR_LINES ? [...lines.slice(0, MOST_ERROR_LINES), "…"] : lines
}

interface Account {
  readonly headline: string
  /** The last line of the story. */
  readonly ending: string
  readonly evidence: readonly string[]
  readonly cure: string | undefined
}

function accountOf(script: Script, failure: Failure): Account {
  switch (failure.type) {
    case "check": {
      const { result, error } = failure
      const given = result.ok ? "Ok" : `Err(${nameOf(result.error)})`
      return {
        headline: "the check failed",
        ending: `the run gave ${given}`,
        evidence: section("What the check found", errorLines(error)),
        cure: cureFor(script, result.ok),
      }
    }
    case "threw":
      return {
        headline: "the run threw",
        ending: "the run rejected",
        evidence: section("What it threw", errorLines(failure.error)),
        cure: "A throw is a bug, unless it comes from a fault. Mend the code that threw; if that is a call that may fail, make it in Chain.attempt.",
      }
    case "diverged":
      return {
        headline: "the replay took another path",
        ending: "a new process replayed the run from the top, and stopped",
        evidence: section("How the replay differed", wrapped(failure.error.message)),
        cure: IMPURE,
      }
    case "stuck":
      return {
        headline: failure.hasRunEnded
          ? "a call outlived its run, and never ended"
          : "the run never ended",
        ending: `nothing more happened for ${Math.round(failure.ms / 1000)} seconds`,
        evidence: section(
          "What was still under way",
          failure.waitingFor.slice(0, 5).map((title) => clip(tidy(title), 140)),
        ),
        cure: "Give a call that may never answer a Chain.timeout, and pass its `signal` on. If it waits for a timer of its own, a fake one never fires.",
      }
    case "endless":
      return {
        headline: "the run never ended",
        ending: `it was still going after ${MOST_TURNS.toLocaleString("en")} calls and delays`,
        evidence: [],
        cure: "Something repeats with no limit. Give a Chain.poll, or a Chain.retry with endless attempts, a Chain.timeout.",
      }
  }
}

function faultsSection({ struck }: Script): string[] {
  const lines = struck.flatMap((visit) => {
    const [sentence, ...code] = faultLines(visit)
    const [first, ...rest] = wrapped(sentence!)
    return [
      `${visit.number}. ${first}`,
      ...rest.map((line) => `   ${line}`),
      ...code.map((line) => `     ${line}`),
    ]
  })
  return section("What explore made go wrong", lines)
}

export function failureOf(script: Script, failure: Failure, number: number): Error {
  const { headline, ending, evidence, cure } = accountOf(script, failure)
  const { length } = script.struck
  const faults = length === 0 ? "no fault at all" : length === 1 ? "1 fault" : `${length} faults`
  const message = [
    `explore: ${headline} in case ${number}, with ${faults}.`,
    ...faultsSection(script),
    ...section("What the run did", [...storyOf(script.run), ending]),
    ...evidence,
    ...section("Likely cure", wrapped(cure ?? "")),
    `To repeat just this case, add the option  only: "${formatPlan(script.plan)}"`,
  ].join("\n\n")
  return new Error(message, "error" in failure ? { cause: failure.error } : {})
}

export function unreachedError(script: Script, isOnly: boolean): Error {
  const why = isOnly
    ? "The Chain or the options have changed since that text was printed. Take `only` away to try every case."
    : "An earlier case got there, so the Chain does not do the same each time. Have setUp make all that the run reads or changes, and keep chance and the clock out of its choices."
  const message = [
    `explore: the run never reached the fault "${formatPlan([script.unreached!])}".`,
    wrapped(why).join("\n"),
    ...faultsSection(script),
    ...section("What the run did", storyOf(script.run)),
  ]
  return new Error(message.join("\n\n"))
}
