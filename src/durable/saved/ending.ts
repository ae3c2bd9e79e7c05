import {
  type Commits,
  type Exit,
  halt,
  type Halt,
  type HaltReason,
  isHalt,
  isInDoubt,
  isOk,
  reasonOf,
} from "../../chain/runtime/host.js"
import { isError } from "../../errors/thrown.js"
import { restoreTrace, trace } from "../../errors/trace.js"
import { Err, Ok } from "../../result/result.js"
import type { Classes } from "./classes.js"
import { decode } from "./decode.js"
import { encode, type Format, type Subject, TOO_LARGE, unsavable } from "./encode.js"
import { MAX_SIZE, type Saved, VERSION } from "./form.js"

/** How a step, an undo or a whole run ended. */
export interface Ending {
  readonly exit: Exit
  /** The transactions that it committed, if any. With `doubt`, its error is the failure of the last. */
  readonly commits?: Commits | undefined
  /** A throw that fails the run, though the step's own exit stands. */
  readonly fault?: Halt | undefined
  readonly undo?: boolean
}

/** The saved word for an exit. */
export type Ended = "ok" | "err" | HaltReason

export const needsPerson = (ended: Ended): boolean => ended === "broken" || ended === "inDoubt"

const LATEST: Format = { version: VERSION, classes: /* @__PURE__ */ new Map() }

interface SavedEnding {
  exit: "ok" | "err" | HaltReason
  value: Saved
  /** For an error that is no `Error`, and so can't hold its own. */
  trace?: string[] | undefined
  commits?: Ending["commits"]
  fault?: Saved | undefined
  undo?: true | undefined
}

// DBOS is given text, so that neither its serializer nor a user's own has a say in the form.
function write(version: number, content: object, subject: Subject): string {
  const text = JSON.stringify({ railchain: version, ...content })
  if (text.length > MAX_SIZE) throw unsavable(subject, [], TOO_LARGE)
  return text
}

export const isSaved = (text: unknown): text is string =>
  typeof text === "string" && text.startsWith('{"railchain":')

/** The format of a saved text. It throws if that is one that this release can't read. */
export function versionOf(text: unknown): number {
  if (!isSaved(text)) throw new Error("Durable: this run has data that railchain did not save")
  const version = parseInt(text.slice('{"railchain":'.length))
  if (version <= VERSION) return version
  throw new Error(
    `Durable: this run was saved in format ${version}, and this railchain reads up to format ${VERSION}; upgrade it`,
  )
}

function read<Content>(text: unknown): Content {
  versionOf(text)
  return JSON.parse(text as string) as Content
}

export function saveInput(input: unknown, of: string, classes: Classes = LATEST.classes): string {
  const subject: Subject = { of, root: "input" }
  return write(VERSION, { input: encode(input, subject, { ...LATEST, classes }) }, subject)
}

export const loadInput = (text: unknown, classes: Classes): unknown =>
  decode(read<{ input: Saved }>(text).input, classes)

export function saveEvent(event: string, value: unknown): string {
  const subject: Subject = { of: `the event ${JSON.stringify(event)}`, root: "value" }
  return write(VERSION, { event, value: encode(value, subject, LATEST) }, subject)
}

export const eventNameOf = (text: unknown): string => read<{ event: string }>(text).event

export const loadEvent = (text: unknown, classes: Classes): unknown =>
  decode(read<{ value: Saved }>(text).value, classes)

export const saveDeadline = (until: number, version: number): string =>
  JSON.stringify({ railchain: version, until })

export const loadDeadline = (text: unknown): number => read<{ until: number }>(text).until

/** Throws a `TypeError` that gives the path, if the value or the error has no saved form. */
export function saveEnding(ending: Ending, of: string, format: Format = LATEST): string {
  const { exit, commits, fault, undo } = ending
  const subject: Subject = { of, root: isOk(exit) ? "value" : "error" }
  const steps = isOk(exit) || isError(exit.error) ? [] : trace(exit.error)
  const saved: SavedEnding = {
    exit: isOk(exit) ? "ok" : reasonOf(exit),
    value: encode(isOk(exit) ? exit.value : exit.error, subject, format, isHalt(exit)),
    trace: steps.length > 0 ? steps : undefined,
    commits,
    fault: fault && encode(fault.error, { of, root: "error" }, format, true),
    undo: (undo && format.version > 1) || undefined,
  }
  // A release that reads only format 1 must refuse a doubt, and not take it for a throw.
  return write(isInDoubt(exit) ? Math.max(format.version, 2) : format.version, saved, subject)
}

/** All of a saved ending but its values. Any other checkpoint has none. */
export function summaryOf(
  text: unknown,
): { readonly version: number; readonly ended: Ended; readonly undo: boolean } | undefined {
  if (!isSaved(text)) return undefined
  const { exit, undo = false } = read<Partial<SavedEnding>>(text)
  return exit && { version: versionOf(text), ended: exit, undo }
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
