import { describe } from "../internal/describe.js"
import { kindOf } from "../internal/kind.js"
import type { InDoubtError } from "./builtin.js"
import { failuresOf, membersOf } from "./cause.js"
import { notesOf } from "./notes.js"
import { summaryOf } from "./summary.js"
import { isError } from "./thrown.js"
import { traceLines } from "./trace.js"
import { formatKey } from "./validation.js"

/** An error that is still to be written, and how it belongs to the one above. */
interface Entry {
  readonly error: unknown
  readonly label: string
  readonly depth: number
  readonly isCause?: boolean
}

// A getter can make causes without end, and indenting without end would take quadratic space.
const MOST_LINES = 100_000
const MOST_DEPTH = 20

/** As `firstOk` and `collect` give. In JSON, each `Error` would be `{}`. */
const isErrorList = (error: unknown): error is unknown[] =>
  Array.isArray(error) && error.some((item) => isError(item) || kindOf(item) !== undefined)

function headline(error: unknown): string {
  if (isErrorList(error)) return error.length === 1 ? "1 error" : `${error.length} errors`
  if (error === "") return describe(error)
  const text = summaryOf(error)
  const { kind, name, message } = Object(error) as Partial<Error> & { kind?: unknown }
  const title = typeof kind === "string" ? kind : name
  const isTitled = typeof title === "string" && typeof message === "string"
  return isTitled && title !== text ? `${title}: ${text}` : text
}

const FIELD_DEPTH = 3

const isPlain = (value: unknown): value is object =>
  Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype)

/** Each `Error` in a field, or in the plain data there, with its path. No getter is run. */
function* errorsIn(holder: object, path: PropertyKey[]): Generator<[path: string, error: Error]> {
  for (const key of Object.keys(holder)) {
    const value: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value
    if (typeof value !== "object") continue
    const here = [...path, Array.isArray(holder) ? Number(key) : key]
    if (isError(value)) yield [here.map(formatKey).join(""), value]
    else if (here.length < FIELD_DEPTH && isPlain(value)) yield* errorsIn(value, here)
  }
}

function entriesBelow({ error, depth, isCause }: Entry): Entry[] {
  const inner = Math.min(depth + 1, MOST_DEPTH)
  const members = isErrorList(error) ? error : membersOf(error)
  const failures = failuresOf(error)
  const entries: Entry[] = Array.from(members, (member, i) => ({
    error: member,
    label: `error ${i + 1} of ${members.length}: `,
    depth: inner,
  }))
  const { cause } = Object(error) as Error
  // A schema's own issues repeat the message, and may hold the input.
  const isIssues = kindOf(error) === "ValidationError" && Array.isArray(cause)
  // When the work itself succeeded, the cause is the first failed cleanup.
  const isFailure = failures.length > 0 && failures[0]?.error === cause
  if (cause !== undefined && !isIssues && !isFailure) {
    // A plain line of causes stays in one column.
    const level = isCause && members.length + failures.length === 0 ? depth : inner
    entries.push({ error: cause, label: "caused by: ", depth: level, isCause: true })
  }
  for (const failure of failures) {
    const label = `cleanup of ${JSON.stringify(failure?.step)} failed: `
    entries.push({ error: failure?.error, label, depth: inner })
  }
  for (const note of notesOf(error)) {
    if ("error" in note) entries.push({ error: note.error, label: `${note.text}: `, depth: inner })
  }
  const listed = new Set([cause, ...entries.map((entry) => entry.error)])
  for (const [path, held] of errorsIn(error as object, [])) {
    if (!listed.has(held)) entries.push({ error: held, label: `${path}: `, depth: inner })
    listed.add(held)
  }
  return entries
}

/** What a failed run has left standing. */
function leftBy(error: unknown): string[] {
  const lines = notesOf(error).flatMap((note) => ("error" in note ? [] : [note.text]))
  if (kindOf(error) !== "InDoubtError") return lines
  const { step, key, held } = error as InDoubtError
  const named = (step: string, key: string): string =>
    `${JSON.stringify(step)}, with the key ${key}`
  return [
    `in doubt: ${named(step, key)}`,
    ...held.map((each) => `left standing: ${named(each.step, each.key)}`),
    ...lines,
  ]
}

/** A getter or a proxy may throw, which costs only the part that it hides. */
function attempt<A, B>(read: (from: A) => B, from: A, otherwise: B): B {
  try {
    return read(from)
  } catch {
    return otherwise
  }
}

/**
 * Writes any error as text for a log: its message, its steps, every cause, every failed cleanup and any
 * `Error` in its fields.
 *
 * It never throws, and has no stack, so log the error beside it. Don't send it to a client. The error's own
 * `stack` reaches the function that awaits the run, though V8 keeps ten frames without `--stack-trace-limit`.
 *
 * ```ts
 * const save = Chain.task("save", () => Err(new Error("no space", { cause: "disk full" })))
 * const result = await Chain.run(Chain.task("import", () => save))
 * !result.ok && Errors.explain(result.error).split("\n")
 * // => ["Error: no space", "  in import > save", "  caused by: disk full"]
 * ```
 */
export function explain(error: unknown): string {
  const lines: string[] = []
  const seen = new Set<unknown>()
  const pending: Entry[] = [{ error, label: "", depth: 0 }]
  for (let entry; (entry = pending.pop());) {
    if (lines.length >= MOST_LINES) return `${lines.join("\n")}\nand more`
    const { error, label, depth } = entry
    const indent = "  ".repeat(depth)
    // The bar keeps a message's later lines from passing for entries of their own.
    const write = (text: string) =>
      lines.push(indent + text.replace(/\r\n?|\n/g, `\n${indent}  | `))
    const line = label + attempt(headline, error, "(unreadable)")
    if (seen.has(error)) {
      write(`${line} (see above)`)
      continue
    }
    write(line)
    if (Object(error) !== error) continue
    seen.add(error)
    for (const path of traceLines(error)) write(`  in ${path}`)
    for (const left of attempt(leftBy, error, [])) write(`  ${left}`)
    for (const below of attempt(entriesBelow, entry, []).reverse()) pending.push(below)
  }
  return lines.join("\n")
}
