import { checkPredicate, refuse } from "../internal/check.js"
import { kindOf } from "../internal/kind.js"
import { None, type Option, Some } from "../option/option.js"
import { ContextError, type RollbackError } from "./builtin.js"
import { notesOf } from "./notes.js"
import { summaryOf } from "./summary.js"

/**
 * Wraps an error in a `ContextError` that says what was being done.
 *
 * ```ts
 * Errors.context("loading user 7")(new Error("no such row")).message // => "loading user 7: no such row"
 * ```
 */
export function context(message: string): <E>(error: E) => ContextError<E> {
  return contextNamed("Errors.context", message)
}

export function contextNamed(fn: string, message: string): <E>(error: E) => ContextError<E> {
  if (typeof message !== "string") refuse(fn, "message", "a string", message)
  return (cause) => new ContextError({ message: `${message}: ${summaryOf(cause)}`, cause })
}

const NONE: readonly never[] = []

// Both go by name or kind too, for an error from another realm or from JSON.
export function membersOf(error: unknown): readonly unknown[] {
  const errors = (error as Partial<AggregateError> | undefined)?.errors
  if (!Array.isArray(errors)) return NONE
  return error instanceof AggregateError || (error as Error).name === "AggregateError"
    ? errors
    : NONE
}

export function failuresOf(error: unknown): RollbackError["failures"] {
  if (kindOf(error) !== "RollbackError") return NONE
  const { failures } = error as Partial<RollbackError>
  return Array.isArray(failures) ? failures : NONE
}

/**
 * Lists an error and everything that caused it, outermost first.
 *
 * It goes through an `AggregateError`'s members, a `RollbackError`'s failures and any commit in doubt, and lists each error once.
 *
 * ```ts
 * const error = new Error("saving", { cause: "disk full" })
 * Errors.causes(error) // => [error, "disk full"]
 * ```
 */
export function causes(error: unknown): unknown[] {
  const seen = new Set<unknown>()
  const pending = [error]
  while (pending.length > 0) {
    const next = pending.pop()
    if (seen.has(next)) continue
    seen.add(next)
    for (const note of notesOf(next).reverse()) if ("error" in note) pending.push(note.error)
    const failures = failuresOf(next)
    for (let i = failures.length - 1; i >= 0; i--) pending.push(failures[i]?.error)
    const cause = (next as Error | undefined)?.cause
    if (cause !== undefined) pending.push(cause)
    const members = membersOf(next)
    for (let i = members.length - 1; i >= 0; i--) pending.push(members[i])
  }
  return [...seen]
}

// Only a class or a built-in constructor has a read-only prototype; older compilers emit neither.
const isClass = (fn: object): boolean => {
  const prototype = Object.getOwnPropertyDescriptor(fn, "prototype")
  return prototype?.writable === false || prototype?.value instanceof Error
}

/**
 * Finds the first error in a cause chain that is an instance of a class or passes a guard.
 *
 * The error itself is tried first.
 *
 * ```ts
 * const inner = new RangeError("too large")
 * pipe(new Error("saving", { cause: inner }), Errors.find(RangeError)) // => Some(inner)
 * ```
 */
export function find<T>(
  classOrGuard: (abstract new (...args: never) => T) | ((error: unknown) => error is T),
): (error: unknown) => Option<T> {
  checkPredicate("Errors.find", "classOrGuard", classOrGuard)
  const matches = isClass(classOrGuard)
    ? (error: unknown) => error instanceof classOrGuard
    : (classOrGuard as (error: unknown) => boolean)
  return (error) => {
    for (const cause of causes(error)) if (matches(cause)) return Some(cause as T)
    return None
  }
}
