// One attempt at a transaction or a savepoint, and what can be known of its fate.
import { TransactionError } from "../../errors/builtin.js"
import { messageOf } from "../../errors/thrown.js"
import { noop } from "../../internal/thenable.js"
import { Err } from "../../result/result.js"
import { type Exit, halt, type Halt, isBroken, isErr, isOk, isThrown } from "../runtime/exit.js"
import type { Fiber } from "../runtime/fiber.js"
import { recordCommit, recordSavepoint } from "../runtime/irreversible.js"
import type { Callback, Transacting } from "../runtime/node.js"
import { Body } from "./body.js"
import type { Ask, Isolation } from "./drivers/driver.js"
import { recognise } from "./drivers/recognise.js"
import { type Failed, NAME, openAt, type Position, withConnection } from "./nesting.js"
import { DOOMED, Doomed, isRefusal, sqlStateOf } from "./sqlstate.js"

export interface Request {
  readonly f: Callback
  readonly isolation: Isolation | undefined
  readonly attempts: number
  /** How a host makes the driver fail. */
  readonly transacting?: Transacting
}

function failure(phase: "begin" | "commit", cause: unknown, rolledBack: boolean): Exit {
  const reason = sqlStateOf(cause) === DOOMED ? "an earlier statement failed" : messageOf(cause)
  // The driver's own words may be those of the rollback that it tried next.
  const doubt = rolledBack ? "" : " (it may have been saved)"
  const message = `Could not ${phase} the transaction: ${reason}${doubt}`
  return Err(new TransactionError({ phase, rolledBack, cause, message }))
}

export const failedToBegin = (fiber: Fiber, cause: unknown): Exit =>
  fiber.scope.aborted ?? failure("begin", cause, true)

export const misuse = (what: string): Exit => halt("threw", new TypeError(`${NAME}: ${what}`))

const didNotWait = (): Exit => misuse("db.transaction must call its callback and wait for it")

/** Runs it, once its turn has come. It never rejects. */
export async function attempt(fiber: Fiber, position: Position, request: Request): Promise<Exit> {
  const { database, parent } = position
  const { f, isolation, attempts } = request
  let isSavepoint = parent !== undefined || !database.transact
  let body: Body | undefined
  let failed: Failed
  let over = false

  function callback(tx: unknown, ask?: Ask): Promise<void> {
    const known = recognise(tx)
    const start = (connection: object | undefined): Promise<void> => {
      if (over) return Promise.reject(new Error("The transaction has ended"))
      const open = openAt(position, isSavepoint, { tx, database: known, connection })
      return (body = new Body(fiber, f, open, database.plain ? known?.ask : ask)).verdict
    }
    const inherited = isSavepoint && position.connection
    const verdict = Promise.resolve(inherited ? start(inherited) : withConnection(known, start))
    // The failure is reported below, whether or not the driver listens.
    verdict.catch(noop)
    return verdict
  }

  try {
    if (parent?.ended) throw new Error("The transaction around it has ended")
    if (!isSavepoint && database.isOpen) isSavepoint = await database.isOpen()
    if (isSavepoint && (isolation ?? attempts > 1)) {
      const option = isolation ? "isolation" : "attempts"
      return misuse(`a savepoint can't have ${option}; give it to the transaction around it`)
    }
    const { savepoint, transact } = database
    const callDriver = (work: typeof callback): unknown =>
      isSavepoint && savepoint ? savepoint(work) : transact!(work, isolation)
    await (request.transacting?.(callDriver, callback) ?? callDriver(callback))
  } catch (cause) {
    failed = { cause }
  }
  over = true
  if (!body) return failed ? failedToBegin(fiber, failed.cause) : didNotWait()

  const [exit, mayBeSaved] = await fateOf(body, failed, position)
  if (mayBeSaved) {
    const sharesFate = parent !== undefined && parent === position.around
    if (sharesFate) recordSavepoint(fiber)
    else recordCommit(fiber, isErr(exit) ? exit : undefined)
  }
  return exit
}

type Fate = [exit: Exit, mayBeSaved: boolean]

const failedToCommit = (cause: unknown, rolledBack: boolean): Fate => [
  failure("commit", cause, rolledBack),
  !rolledBack,
]

/** Weighs how the step ended against how the driver did. */
async function fateOf(body: Body, failed: Failed, { database, parent }: Position): Promise<Fate> {
  // A savepoint in doubt is undone after all, if what it is in can be kept from committing.
  const doomParent = (): boolean => !database.plain && !!parent && !!(parent.doomed ??= failed)

  if (body.running) {
    // The driver gave up, as on a lost connection, so the steps must stop too. Only a known one
    // is sure not to have committed, and to refuse their statements from now on.
    doomParent()
    const fate: Fate = failed ? failedToCommit(failed.cause, !database.plain) : [didNotWait(), true]
    body.scope.abort(halt("aborted", (fate[0] as Halt).error))
    const own = await body.ended
    return isThrown(own) || isBroken(own) ? [own, false] : fate
  }

  const own = await body.ended
  if (body.approved) {
    if (!failed) return [own, true]
    const refused = database.refused ?? isRefusal
    const { cause } = failed
    return failedToCommit(cause, cause instanceof Doomed || refused(cause) || doomParent())
  }
  // Any other error is that of the rollback.
  if (failed && failed.cause !== body.rejection) doomParent()
  // A driver that succeeds in spite of a veto was told to commit by hand.
  return isOk(own) ? failedToCommit(body.veto!.cause, failed !== undefined) : [own, false]
}
