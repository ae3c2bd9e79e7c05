import {
  type Commits,
  type Exit,
  halt,
  type Halt,
  type HaltReason,
  isHalt,
  isOk,
  reasonOf,
} from "../../chain/runtime/host.js"
import { isError } from "../../errors/thrown.js"
import { trace } from "../../errors/trace.js"
import { Err, Ok } from "../../result/result.js"
import type { Classes } from "./classes.js"
import { decode, restoreTrace } from "./decode.js"
import { encode, type Subject, TOO_LARGE, unsavable } from "./encode.js"
import { MAX_SIZE, type Saved, VERSION } from "./form.js"

/** How a step, an undo or a whole run ended. */
export interface Ending {
  readonly exit: Exit
  /** The transactions that it committed, if any. With `doubt`, its error is the failure of the last. */
  readonly commits?: Commits | undefined
  /** A throw that fails the run, though the step's own exit stands. */
  readonly fault?: Halt | undefined
}

interface SavedEnding {
  exit: "ok" | "err" | HaltReason
  value: Saved
  /** For an error that is no `Error`, and so can't hold its own. */
  trace?: string[] | undefined
  commits?: Ending["commits"]
  fault?: Saved | undefined
}

// DBOS is given text, so that neither its serializer nor a user's own has a say in the form.
function write(content: object, subject: Subject): string {
  const text = JSON.stringify({ railchain: VERSION, ...content })
  if (text.length > MAX_SIZE) throw unsavable(subject, [], TOO_LARGE)
  return text
}

function read<Content>(text: unknown): Content {
  const isOurs = typeof text === "string" && text.startsWith('{"railchain":')
  if (!isOurs) throw new Error("Durable: this run has data that railchain did not save")
  const content = JSON.parse(text) as Content & { railchain: number }
  if (content.railchain === VERSION) return content
  throw new Error(
    `Durable: this run was saved in format ${content.railchain}, and this railchain reads format ${VERSION}; upgrade it`,
  )
}

export function saveInput(input: unknown, of: string): string {
  const subject: Subject = { of, root: "input" }
  return write({ input: encode(input, subject) }, subject)
}

export const loadInput = (text: unknown, classes: Classes): unknown =>
  decode(read<{ input: Saved }>(text).input, classes)

export const saveDeadline = (until: number): string => JSON.stringify({ railchain: VERSION, until })

export const loadDeadline = (text: unknown): number => read<{ until: number }>(text).until

/** Throws a `TypeError` that gives the path, if the value or the error has no saved form. */
export function saveEnding({ exit, commits, fault }: Ending, of: string): string {
  const subject: Subject = { of, root: isOk(exit) ? "value" : "error" }
  const steps = isOk(exit) || isError(exit.error) ? [] : trace(exit.error)
  const saved: SavedEnding = {
    exit: isOk(exit) ? "ok" : reasonOf(exit),
    value: encode(isOk(exit) ? exit.value : exit.error, subject, isHalt(exit)),
    trace: steps.length > 0 ? steps : undefined,
    commits,
    fault: fault && encode(fault.error, { of, root: "error" }, true),
  }
  return write(saved, subject)
}

export function loadEnding(text: unknown, classes: Classes): Ending {
  const saved = read<SavedEnding>(text)
  const value = decode(saved.value, classes)
  const exit =
    saved.exit === "ok" ? Ok(value) : saved.exit === "err" ? Err(value) : halt(saved.exit, value)
  // With this exit as its carrier, the step that it now leaves adds to the trace.
  if (!isOk(exit)) restoreTrace(exit, saved.trace ?? trace(value))
  const fault = saved.fault === undefined ? undefined : halt("threw", decode(saved.fault, classes))
  return { exit, commits: saved.commits, fault }
}
