// How a commit in doubt stays visible in the failure that is reported. irreversible.ts says when there is one.
import { causes } from "../../errors/cause.js"
import { addNote } from "../../errors/notes.js"
import { isError } from "../../errors/thrown.js"
import { kindOf } from "../../internal/kind.js"
import { Err } from "../../result/result.js"

/** A commit that got no answer, and that nothing has settled since. */
export interface Doubt {
  /** Its `TransactionError`. */
  readonly error: unknown
}

// An array is what `firstOk` fails with. Any other value may well be a constant that other runs share.
const takesNotes = (error: unknown): error is object => isError(error) || Array.isArray(error)

const isPlainObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype

function note(error: object, doubt: Doubt): void {
  if (causes(error).includes(doubt.error)) return
  addNote(error, { text: "a commit is in doubt", error: doubt.error })
}

/** Adds the doubt to the causes of an error, if it is one that can have them. */
export function showInError(error: unknown, doubt: Doubt): void {
  if (takesNotes(error)) note(error, doubt)
}

/** A `TimeoutError` or an `AbortError` is our own, so it can say so where a logger looks too. */
export function showInAbort(error: Error, doubt: Doubt): void {
  note(error, doubt)
  Object.assign(error, { rolledBack: false })
}

/** Gives another failure with the doubt among its causes, or else the doubt's `own` failure. */
export function showInFailure(
  other: Err<unknown>,
  doubt: Doubt,
  own: Err<unknown> | undefined,
): Err<unknown> {
  const { error } = other
  if (causes(error).includes(doubt.error)) return other
  if (takesNotes(error)) {
    note(error, doubt)
    return other
  }
  if (other === own || !isPlainObject(error)) return own ?? other
  const copy = { ...error }
  note(copy, doubt)
  return Err(copy)
}

/** Whether a failure only says that the database was not reached, which is no answer to a doubt. */
export function isNoAnswer({ error }: Err<unknown>): boolean {
  const kinds = causes(error).map(kindOf)
  return kinds.includes("TransactionError") || kinds.includes("TimeoutError")
}

/** Whether a handler's error holds one of those `given`: as itself, as a cause, or in a field. */
export function passesOn(made: unknown, given: unknown[]): boolean {
  const held = causes(made).flatMap((cause) => [cause, ...fieldsOf(cause)])
  return held.some((error) => error !== undefined && given.includes(error))
}

const fieldsOf = (error: unknown): unknown[] =>
  typeof error === "object" && error !== null ? Object.values(error) : []
