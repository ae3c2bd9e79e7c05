import type { Result } from "../../result/result.js"

/** An end that no handler may see. */
export interface Halt {
  readonly ok: undefined
  /** "broken" is failed cleanup, and its error is a `RollbackError`. */
  readonly halt: "aborted" | "threw" | "broken"
  readonly error: unknown
}

/** How a piece of a run ended. `ok` is true, false for an `Err`, and undefined for a halt. */
export type Exit = Result<unknown, unknown> | Halt

export const halt = (why: Halt["halt"], error: unknown): Halt => ({
  ok: undefined,
  halt: why,
  error,
})

export const haltOf = (exit: Exit): Halt["halt"] | undefined =>
  exit.ok === undefined ? exit.halt : undefined
