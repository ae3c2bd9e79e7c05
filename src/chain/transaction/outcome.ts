// What can be known of a transaction's fate, from how its step ended and how its driver did.
import { TransactionError } from "../../errors/builtin.js"
import { messageOf } from "../../errors/thrown.js"
import { Err } from "../../result/result.js"
import { type Exit, halt, type Halt, isBroken, isOk, isThrown } from "../runtime/exit.js"
import type { Fiber } from "../runtime/fiber.js"
import { Doomed, MayBeSaved, NotSent } from "./dialects/dialect.js"
import { IN_FAILED_TRANSACTION, sqlStateOf } from "./dialects/postgresql.js"
import { type Failed, NAME, type Position } from "./nesting.js"
import type { Body } from "./body.js"

export interface Outcome {
  readonly exit: Exit
  /** Whether anything was saved, or may have been. */
  readonly mayBeSaved: boolean
  /** If nobody knows which, the failure that says so. */
  readonly doubt?: Err<unknown> | undefined
}

function failure(phase: "begin" | "commit", cause: unknown, rolledBack: boolean): Err<unknown> {
  const isDoomed = sqlStateOf(cause) === IN_FAILED_TRANSACTION
  const reason = isDoomed ? "an earlier statement failed" : messageOf(cause)
  // The driver's own words may be those of the rollback that it tried next.
  const doubt = rolledBack ? "" : " (it may have been saved)"
  const message = `Could not ${phase} the transaction: ${reason}${doubt}`
  return Err(new TransactionError({ phase, rolledBack, cause, message }))
}

export const failedToBegin = (fiber: Fiber, cause: unknown): Exit =>
  fiber.scope.aborted ?? failure("begin", cause, true)

export const misuse = (what: string): Halt => halt("threw", new TypeError(`${NAME}: ${what}`))

export const didNotWait = (): Halt =>
  misuse("db.transaction must call its callback and wait for it, which a synchronous one can't")

export const unsaved = (exit: Exit): Outcome => ({ exit, mayBeSaved: false })

function failedToCommit(cause: unknown, rolledBack: boolean): Outcome {
  const isWrapped = cause instanceof MayBeSaved || cause instanceof NotSent
  const exit = failure("commit", isWrapped ? cause.cause : cause, rolledBack)
  return rolledBack ? unsaved(exit) : { exit, mayBeSaved: true, doubt: exit }
}

/** A savepoint in doubt is undone after all, if what it is in can be kept from committing. */
function doomParent({ database, parent }: Position, cause: unknown): boolean {
  if (database.kind === "custom" || !parent) return false
  parent.doomed ??= { cause }
  return true
}

const isBug = (exit: Exit): boolean => isThrown(exit) || isBroken(exit)

/** The step failed, but some of what it did may be saved. That matters more than an `Err` or an abort. */
function leaked(own: Exit, cause: unknown): Outcome {
  const outcome = failedToCommit(cause, false)
  return isBug(own) ? { ...outcome, exit: own } : outcome
}

/** The driver ended, as on a lost connection, while the step was running. So the step must stop too. */
export async function afterDriverEndedFirst(body: Body, failed: Failed): Promise<Outcome> {
  const { position } = body.open
  if (failed) doomParent(position, failed.cause)
  // Only a known driver is sure not to have committed, and to refuse statements from now on.
  const outcome = failed
    ? failedToCommit(failed.cause, position.database.kind !== "custom")
    : { exit: didNotWait(), mayBeSaved: true }
  body.scope.abort(halt("aborted", (outcome.exit as Halt).error))
  const own = await body.ended
  return isBug(own) ? unsaved(own) : outcome
}

/** Both have ended. */
export function afterBothEnded(body: Body, own: Exit, failed: Failed): Outcome {
  const { position } = body.open
  if (body.isApproved) {
    failed ??= objectionAfterCommit(body)
    if (!failed) return { exit: own, mayBeSaved: true }
    const { cause } = failed
    const isRefused =
      cause instanceof Doomed ||
      cause instanceof NotSent ||
      (!(cause instanceof MayBeSaved) && position.database.dialect.isRefusal(cause))
    return failedToCommit(cause, isRefused || doomParent(position, cause))
  }
  if (body.leak && !doomParent(position, body.leak.cause)) return leaked(own, body.leak)
  // Any other error is that of the rollback.
  if (failed && failed.cause !== body.rejection) doomParent(position, failed.cause)
  // A driver that succeeds in spite of a veto was told to commit by hand.
  return isOk(own) ? failedToCommit(body.veto!.cause, failed !== undefined) : unsaved(own)
}

function objectionAfterCommit({ guard }: Body): Failed {
  try {
    guard?.afterCommit?.()
  } catch (cause) {
    return { cause }
  }
}

/** The driver did not end in time, and was given up on. */
export async function afterGivingUp(
  body: Body,
  cause: Error,
  isSavepoint: boolean,
): Promise<Outcome> {
  const { position } = body.open
  const isDoomed = doomParent(position, cause)
  if (body.isApproved) return failedToCommit(cause, isDoomed)

  const outcome = failedToCommit(cause, true)
  const stop = halt("aborted", (outcome.exit as Halt).error)
  if (body.isRunning) body.scope.abort(stop)
  const own = await body.ended
  // Nothing keeps the user from committing a transaction of their own, with this savepoint in it.
  const isLeftToUser = isSavepoint && !position.parent
  if (!isDoomed && (body.leak || isLeftToUser)) return leaked(own, body.leak ?? cause)
  return isOk(own) || own === stop ? outcome : unsaved(own)
}
