import { Result, Seq, ValidationError } from "railchain"
import type { DatabaseUnavailable } from "./errors.js"
import type { ImportError } from "./import.js"
import type { Saved } from "./save.js"

type Failure = ImportError | DatabaseUnavailable

/** A Result is plain data, so it can carry the name of its file. */
export type Outcome = Result<Saved, Failure> & { readonly file: string }

export function toLine(outcome: Outcome): string {
  if (!outcome.ok) return `FAILED  ${outcome.file}: ${explain(outcome.error)}`
  const { table, rows, changed } = outcome.value
  return `ok      ${outcome.file}: ${count(rows, "row")} in ${table}, ${changed} changed`
}

export function toTotal(outcomes: readonly Outcome[]): string {
  const [saved, failures] = Result.partition(outcomes)
  const rows = Seq.sum(saved.map((file) => file.rows))
  const changed = Seq.sum(saved.map((file) => file.changed))
  const files = `${count(saved.length, "file")} imported, ${failures.length} failed`
  return `Total: ${files}; ${count(rows, "row")}, ${changed} changed`
}

export function toJson(outcomes: readonly Outcome[]): string {
  const items = outcomes.map(({ file, ...result }) =>
    result.ok ? { file, ok: true, rows: result.value.rows } : { file, ...result },
  )
  return JSON.stringify(items, null, 2)
}

// The message of a ValidationError stops at ten issues, so each is put on a line of its own.
function explain(error: Failure): string {
  if (error.kind !== "ValidationError") return error.message
  const lines = error.issues.map((issue) => new ValidationError({ issues: [issue] }).message)
  return [`Invalid data, ${count(lines.length, "issue")}`, ...lines].join("\n          ")
}

const count = (n: number, noun: string) => `${n} ${noun}${n === 1 ? "" : "s"}`
