// How a commit in doubt stays visible in the failure that is reported. irreversible.ts says when there is one.
import { causes } from "../../errors/cause.js"
import { addNote, dropNote } from "../../errors/notes.js"
import { isError } from "../../errors/thrown.js"
import { kindOf } from "../../internal/kind.js"
import { isPlain } from "../../predicate/plain.js"
import { Err } from "../../result/result.js"

/** A commit that got no answer, and that nothing has settled since. */
export interface Doubt {
  /** Its `TransactionError`. */
  readonly error: unknown
}

// An array is what `firstOk` fails with. Any other value may well be a constant that other runs share.
const takesNotes = (error: unknown): error is object => isError(error) || Array.isArray(error)

/** Reading an error can run a user's getter, whose throw must not stop a rollback. */
function orNone(read: () => unknown[]): unknown[] {
  try {
    return read()
  } catch {
    return []
  }
}

const causesOf = (error: unknown): unknown[] => orNone(() => causes(error))
const kindsIn = (error: unknown): unknown[] => orNone(() => causes(error).map(kindOf))

const IN_DOUBT = "a commit is in doubt"

export const hideDoubt = (error: unknown): void => dropNote(error, IN_DOUBT)

function note(error: object, doubt: Doubt): void {
  if (causesOf(error).includes(doubt.error)) return
  addNote(error, { text: IN_DOUBT, error: doubt.error })
}

/** Adds the doubt to the causes of an error, if it is one that can have them. */
export function showInError(error: unknown, doubt: Doubt): void {
  if (takesNotes(error)) note(error, doubt)
}

/** A `TimeoutError` or an `AbortError` is our own, so it can say so where a logger looks too. */
export function flagAbort(error: Error): void {
  Object.assign(error, { rolledBack: false })
}

/** Gives another failure with the doubt among its causes, or else the doubt's `own` failure. */
export function showInFailure(
  other: Err<unknown>,
  doubt: Doubt,
  own: Err<unknown> | undefined,
): Err<unknown> {
  const { error } = other
  if (causesOf(error).includes(doubt.error)) return other
  if (takesNotes(error)) {
    note(error, doubt)
    return other
  }
  if (other === own || !isPlain(error)) return own ?? other
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(error))
  note(copy, doubt)
  return Err(copy)
}

export const isTimeout = ({ error }: Err<unknown>): boolean =>
  kindsIn(error).includes("TimeoutError")

/** Whether a failure only says that the database was not reached, which is no answer to a doubt. */
export const isNoAnswer = (failure: Err<unknown>): boolean =>
  isTimeout(failure) || kindsIn(failure.error).includes("TransactionError")

/** Whether a handler's failure is an answer, and holds none of the errors `given`: as a cause, or in a field. */
export function isOwnAnswer(made: Err<unknown>, given: unknown[]): boolean {
  const held = causesOf(made.error).flatMap((cause) => [cause, ...fieldsOf(cause)])
  return !isNoAnswer(made) && !held.some((error) => error !== undefined && given.includes(error))
}

const fieldsOf = (error: unknown): unknown[] =>
  typeof error === "object" && error !== null ? orNone(() => Object.values(error)) : []
