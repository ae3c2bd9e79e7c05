// How a piece of a run ended. Other files read an exit only through the tests here.
import { Err, type Ok, type Result } from "../../result/result.js"

/** An end that no handler may see. */
export interface Halt<Why extends HaltReason = HaltReason> {
  readonly ok: undefined
  readonly halt: Why
  readonly error: unknown
  /** For an abort: `{ cause }`, with the last error of the `retry` that it ended, or the one it replaced. */
  after?: ErrorOptions | undefined
}

/**
 * Two need a person: "broken" is failed cleanup, with a `RollbackError`, and "inDoubt" has an
 * `InDoubtError`. Durable runs save these words.
 */
export type HaltReason = "aborted" | "threw" | "inDoubt" | "broken"

export type Exit = Result<unknown, unknown> | Halt
export type Failure = Err<unknown> | Halt

export const halt = (why: HaltReason, error: unknown): Halt => ({ ok: undefined, halt: why, error })

export const isOk = (exit: Exit): exit is Ok<unknown> => exit.ok === true
export const isErr = (exit: Exit): exit is Err<unknown> => exit.ok === false
export const isHalt = (exit: Exit): exit is Halt => exit.ok === undefined

export const isAborted = (exit: Exit): exit is Halt<"aborted"> =>
  isHalt(exit) && exit.halt === "aborted"

export const isThrown = (exit: Exit): exit is Halt<"threw"> => isHalt(exit) && exit.halt === "threw"

export const isBroken = (exit: Exit): exit is Halt<"broken"> =>
  isHalt(exit) && exit.halt === "broken"

export const isInDoubt = (exit: Exit): exit is Halt<"inDoubt"> =>
  isHalt(exit) && exit.halt === "inDoubt"

export const reasonOf = (failure: Failure): HaltReason | "err" =>
  isHalt(failure) ? failure.halt : "err"

/** An abort as the `Err` that reports it. Its stack was a timer's or a listener's; now it is the caller's. */
export function reported({ error }: Halt): Err<unknown> {
  ;(Error as { captureStackTrace?(error: unknown): void }).captureStackTrace?.(error)
  return Err(error)
}
