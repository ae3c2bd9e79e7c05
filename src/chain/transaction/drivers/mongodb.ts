// A `MongoClient` or a Mongoose connection, whose `tx` is a session.
//
// It reads no private field. It relies on one thing that the driver doesn't document: an operation
// is sent as part of the transaction whenever the session's `inTransaction()` says so.
import { noop } from "../../../internal/thenable.js"
import type { Request } from "../database.js"
import type { Guard } from "../dialects/dialect.js"
import {
  isCommandRefused,
  isFreshConflict,
  isWorthAskingAgain,
  mongodb as dialect,
} from "../dialects/mongodb.js"
import type { Lease } from "../lease.js"
import type { Failed } from "../nesting.js"
import { declaresTransaction, type Driver, hasMethods } from "./driver.js"

interface Session {
  readonly serverSession?: { readonly isDirty: boolean }
  inTransaction(): boolean
  startTransaction(options: object): void
  commitTransaction(): Promise<unknown>
  abortTransaction(): Promise<unknown>
  endSession(): Promise<void>
}

interface Client {
  startSession(): Session
  db(): { command(command: object, options: object): Promise<unknown> }
}

interface Mongoose {
  readonly readyState: number
  getClient(): Client
  transaction(callback: (session: Session) => Promise<void>, options: object): Promise<unknown>
}

// A transaction can't read from a secondary, even if the client prefers one.
const ON_PRIMARY = { readPreference: "primary" }

/** It reads nothing, and so needs no privilege. */
const EMPTY_READ = { aggregate: 1, pipeline: [{ $documents: [] }], cursor: {} }

/** The driver itself sends each of them twice if need be, and waits for a new primary in between. */
const MOST_COMMITS = 5

/** How long Mongoose's own `transaction` goes on trying. */
const MONGOOSE_RETRY_MS = 120_000

/** The server begins a transaction with its first operation, and fails if several race to be that. */
async function beginOnServer(client: Client, session: Session): Promise<void> {
  try {
    await client.db().command(EMPTY_READ, { ...ON_PRIMARY, session })
  } catch (error) {
    if (!isCommandRefused(error)) throw error
    // A server from before `$documents`. There, the step's first operation begins it.
    await session.abortTransaction()
    session.startTransaction(ON_PRIMARY)
  }
}

/** The server rolls back when an operation fails, but knows nothing of one whose connection was lost. */
const guardOf = (session: Session): Guard => ({
  beforeCommit() {
    if (session.serverSession?.isDirty) throw new Error("An operation in it lost its connection")
  },
})

async function commit(session: Session, lease: Lease): Promise<unknown> {
  for (let count = 1; ; count++) {
    try {
      return await session.commitTransaction()
    } catch (error) {
      if (count === MOST_COMMITS || lease.isCancelled || !isWorthAskingAgain(error)) throw error
    }
  }
}

/**
 * Commits or aborts, and ends the session. Between two commits, or after the last, the driver would send
 * an operation that the step left behind outside the transaction, to be saved by itself. So until the
 * session has ended, it says that it is in the transaction, and the server refuses the operation.
 */
async function end(session: Session, finish: () => Promise<unknown>): Promise<void> {
  session.inTransaction = () => true
  try {
    await finish()
  } finally {
    delete (session as Partial<Session>).inTransaction
    // With no transaction to abort, this takes effect at once.
    session.endSession().catch(noop)
  }
}

/** Runs the work on a session that has started a transaction, and ends both. */
async function inSession(client: Client, session: Session, request: Request): Promise<void> {
  try {
    await beginOnServer(client, session)
    await request.work(session, guardOf(session))
  } catch (failure) {
    // What is never committed is never saved, so a failed abort changes nothing.
    await end(session, () => session.abortTransaction()).catch(noop)
    throw failure
  }
  await end(session, () => commit(session, request.lease))
}

function onClient(client: Client, request: Request): Promise<void> {
  const session = client.startSession()
  session.startTransaction(ON_PRIMARY)
  return inSession(client, session, request)
}

/**
 * Only Mongoose's own `transaction` resets documents after a rollback, and hands the session to models.
 * It would also repeat the step, so the transaction is ended in its callback, and it never sees why.
 */
async function onMongoose(connection: Mongoose, request: Request): Promise<void> {
  let failed: Failed
  try {
    await connection.transaction(async (session) => {
      await inSession(connection.getClient(), session, request).catch((cause: unknown) => {
        failed = { cause }
        throw new Error("Rolled back")
      })
    }, ON_PRIMARY)
  } catch (error) {
    throw failed ? failed.cause : error
  }
}

function retryAsMongoose(): (error: unknown) => boolean {
  const deadline = Date.now() + MONGOOSE_RETRY_MS
  return (error) => isFreshConflict(error) && Date.now() < deadline
}

const isSession = (db: object): boolean =>
  hasMethods(db, "withTransaction", "inTransaction", "endSession")

export const mongodb: Driver<Client> = {
  name: "MongoDB's driver",
  matches: (db) =>
    (hasMethods(db, "startSession", "withSession", "db") || isSession(db)) &&
    !hasMethods(db, "transaction"),
  adapt: (db) =>
    isSession(db)
      ? { kind: "unsupported", reason: "is a session, and MongoDB has no savepoints" }
      : { kind: "pool", dialect, transaction: (request) => onClient(db, request) },
}

export const mongoose: Driver<Mongoose> = {
  name: "Mongoose",
  matches: (db) =>
    typeof (db as Mongoose).readyState === "number" &&
    hasMethods(db, "getClient") &&
    declaresTransaction(db, "startSession"),
  adapt: (db) => ({
    kind: "pool",
    dialect,
    transaction: (request) => onMongoose(db, request),
    startRetries: retryAsMongoose,
  }),
}
