// What was given as `db`, in terms that are the same for every driver.
import type { Dialect, Guard } from "./dialects/dialect.js"
import type { Lease } from "./lease.js"

export type Isolation = "read committed" | "repeatable read" | "serializable"

/**
 * Runs the user's step on `tx`, which must be an object that no other transaction or savepoint hands
 * out. The driver commits if it resolves, and rolls back if it rejects. A driver that is slow to
 * recognise can say what `tx` is, in `known`.
 */
export type Work = (tx: unknown, guard?: Guard, known?: Database) => Promise<void>

/** What a driver needs for one transaction or savepoint. */
export interface Request {
  readonly work: Work
  readonly isolation: Isolation | undefined
  readonly lease: Lease
  /** Hears the statements that railchain sends, for an ORM that logs its own. */
  readonly log?: ((sql: string) => void) | undefined
}

/** Begins, runs the work, and commits or rolls back. It rejects with what the work did only if it rolled that back. */
export type Transact = (request: Request) => unknown

interface Known {
  readonly dialect: Dialect
  /** What it is known by as a `tx`, if that is not `db` itself: an ORM stands for the client under it. */
  readonly standsFor?: object
  /** Whether a `tx` of its would still send a statement after the rollback. */
  readonly sendsLateStatements?: boolean
}

/** Lends a connection to each transaction, and has its own queue of those that wait for one. */
export interface Pool extends Known {
  readonly kind: "pool"
  readonly transaction: Transact
  /** In a pool of one, an object that stands for that connection. */
  readonly onlyConnection?: object | undefined
  /** If its own transactions try again unasked: starts their policy, which holds when `attempts` isn't given. */
  readonly startRetries?: () => (error: unknown) => boolean
}

/** One connection, on which transactions take turns. */
export interface Connection extends Known {
  readonly kind: "connection"
  readonly transaction: Transact
  /** An object that stands for it. */
  readonly id: object
  /** If the user can begin a transaction on it by hand: whether they have, and what it is then. */
  readonly byHand?: {
    hasBegun(): boolean | Promise<boolean>
    readonly transaction: Transaction
  }
}

/** A transaction that has begun, in which only savepoints can be made. */
export interface Transaction extends Known {
  readonly kind: "transaction"
  readonly savepoint: Transact
  /** An object that stands for its connection. */
  connection(): object | Promise<object>
  /** Starts a guard, for when a user's own `transaction` method hands it out. */
  guard(): Guard | undefined | Promise<Guard | undefined>
  /** The driver's name, if it tracks its own savepoints, so that each must be made on its innermost `tx`. */
  readonly savepointsTrackedBy?: string
}

/** A user's own `Transactional`, of which nothing more is known. */
export interface Custom extends Known {
  readonly kind: "custom"
  readonly transaction: Transact
}

export type Database = Pool | Connection | Transaction | Custom

/** A client that can't keep the promises of a transaction. The reason follows "db" in a TypeError. */
export interface Unsupported {
  readonly kind: "unsupported"
  readonly reason: string
}

/** What a savepoint would be made in. */
export function asTransaction(database: Database | undefined): Transaction | undefined {
  if (database?.kind === "connection") return database.byHand?.transaction
  return database?.kind === "transaction" ? database : undefined
}

/** The object that stands for its connection, if it has only one. */
export function connectionOf(database: Database | undefined): object | Promise<object> | undefined {
  switch (database?.kind) {
    case "pool":
      return database.onlyConnection
    case "connection":
      return database.id
    case "transaction":
      return database.connection()
    default:
      return undefined
  }
}

/** How to begin a transaction or a savepoint. A user's own method is the same for both. */
export function transactOf(database: Database, isSavepoint: boolean): Transact {
  if (database.kind === "transaction") return database.savepoint
  return (isSavepoint && asTransaction(database)?.savepoint) || database.transaction
}
