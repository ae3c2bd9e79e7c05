import { checkFunction, refuse } from "../internal/check.js"
import { None, type Option, Some } from "../option/option.js"
import { ContextError } from "./builtin.js"
import { messageOf } from "./thrown.js"

/**
 * Wraps an error in a `ContextError` that says what was being done.
 *
 * ```ts
 * Errors.context("loading user 7")(new Error("no such row")).message // => "loading user 7: no such row"
 * ```
 */
export function context(message: string): <E>(error: E) => ContextError<E> {
  if (typeof message !== "string") {
    refuse("Errors.context", "message", "a string", message)
  }
  return (cause) => new ContextError({ message: `${message}: ${messageOf(cause)}`, cause })
}

/**
 * Lists an error and everything that caused it, outermost first.
 *
 * It goes through the members of an `AggregateError`, and lists each error once, even in a cycle.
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
    const { cause, errors, name } = Object(next) as Partial<AggregateError>
    if (cause !== undefined) pending.push(cause)
    if ((next instanceof AggregateError || name === "AggregateError") && Array.isArray(errors)) {
      for (let i = errors.length - 1; i >= 0; i--) pending.push(errors[i])
    }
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
  checkFunction("Errors.find", "classOrGuard", classOrGuard)
  const matches = isClass(classOrGuard)
    ? (error: unknown) => error instanceof classOrGuard
    : (classOrGuard as (error: unknown) => boolean)
  return (error) => {
    for (const cause of causes(error)) if (matches(cause)) return Some(cause as T)
    return None
  }
}
