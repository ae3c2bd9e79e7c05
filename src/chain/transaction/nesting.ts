// Whether a `Chain.transaction` is a transaction or a savepoint, and what it takes turns with.
import { whenKnown } from "../../internal/thenable.js"
import { asTransaction, connectionOf, type Database } from "./database.js"
import type { Lease } from "./lease.js"
import { type Lock, Mutex } from "./mutex.js"

export const NAME = "Chain.transaction"

/** What was thrown, if anything was. */
export type Failed = { readonly cause: unknown } | undefined

/** A transaction or a savepoint that has begun. */
export interface Open {
  readonly tx: unknown
  /** What `tx` is, if its driver is known. */
  readonly database: Database | undefined
  readonly position: Position
  readonly connection: object | undefined
  readonly lease: Lease
  /** Whether it is a whole transaction of a known driver. */
  readonly isOutermost: boolean
  /** Why it must not commit: a savepoint in it could not be rolled back. */
  doomed: Failed
  readonly handle: Handle
}

/** Where a transaction or a savepoint is about to begin. */
export interface Position {
  /** What begins it. */
  readonly database: Database
  /** The innermost transaction of the run, on whatever database. */
  readonly enclosing: Open | undefined
  /** What it is a savepoint of, unless the user began that. */
  readonly parent?: Open | undefined
  readonly connection?: object | undefined
  readonly mutex?: Mutex | undefined
}

/**
 * The way from a `tx` to its `Open`. What a WeakMap holds is slow to be collected, so it is emptied at the
 * end. As a literal in an `Open`, it would make V8 take that for long-lived too.
 */
class Handle {
  open: Open | undefined = undefined
}

/** So that a savepoint finds its parent from another run too. */
const handedOut = /* @__PURE__ */ new WeakMap<object, Handle>()

const transactionMutexes = /* @__PURE__ */ new WeakMap<object, Mutex>()
const savepointMutexes = /* @__PURE__ */ new WeakMap<object, Mutex>()

function mutexOf(all: WeakMap<object, Mutex>, connection: object): Mutex {
  if (!all.has(connection)) all.set(connection, new Mutex())
  return all.get(connection)!
}

/** What its savepoints take turns on. A transaction shares that with any `tx` that the user derived from its own. */
const levelOf = (open: Open): object => (open.isOutermost && open.connection) || open

/** Queues behind the savepoints that are open in it, if there are any. */
export function lockAfterSavepoints(open: Open): Lock | undefined {
  const mutex = savepointMutexes.get(levelOf(open))
  return mutex?.isLocked ? mutex.lock() : undefined
}

export function openAt(
  position: Position,
  isSavepoint: boolean,
  { tx, database, connection, lease }: Pick<Open, "tx" | "database" | "connection" | "lease">,
): Open {
  const open: Open = {
    tx,
    database,
    position,
    connection,
    lease,
    isOutermost: !isSavepoint && position.database.kind !== "custom",
    doomed: undefined,
    handle: new Handle(),
  }
  open.handle.open = open
  if (database) handedOut.set(keyOf(open), open.handle)
  return open
}

const keyOf = ({ database, tx }: Open): object => database?.standsFor ?? (tx as object)

/** Bars new savepoints in it. */
export function close(open: Open): void {
  open.handle.open = undefined
  // A user's own driver may hand out a client that has a life of its own afterwards.
  const livesOn = open.database && open.position.database.kind === "custom"
  if (livesOn && handedOut.get(keyOf(open)) === open.handle) handedOut.delete(keyOf(open))
}

export const isClosed = ({ handle }: Open): boolean => !handle.open

/** Whether it keeps that single connection from every other transaction. */
const occupies = ({ isOutermost, position }: Open, connection: object): boolean =>
  isOutermost && position.connection === connection

export const parentHasEnded = (): Error => new Error("The transaction around it has ended")

function innermost(open: Open | undefined, test: (open: Open) => boolean): Open | undefined {
  while (open && !test(open)) open = open.position.enclosing
  return open
}

/** The position of a known driver's `db`. There is none if it could only wait for itself. */
export function locate(
  db: object,
  database: Database,
  enclosing: Open | undefined,
): Position | undefined | Promise<Position | undefined> {
  const handle = handedOut.get(database.standsFor ?? db)
  if (handle?.open) return savepointIn(handle.open.connection, handle.open)
  if (handle) throw parentHasEnded()
  return whenKnown(connectionOf(database), (connection): Position | undefined => {
    if (!connection) return { database, enclosing }
    if (database.kind === "transaction") return savepointIn(connection)
    if (innermost(enclosing, (open) => occupies(open, connection))) return undefined
    if (innermost(enclosing, (open) => open.connection === connection)) {
      return savepointIn(connection)
    }
    const mutex = database.kind === "pool" ? undefined : mutexOf(transactionMutexes, connection)
    return { database, enclosing, connection, mutex }
  })

  function savepointIn(connection: object | undefined, owner?: Open): Position {
    const shares = (open: Open): boolean => open.connection === connection
    const parent = innermost(enclosing, shares) ?? owner
    const tracker = asTransaction(database)?.savepointsTrackedBy
    const isTracked = (open: Open): boolean =>
      shares(open) && asTransaction(open.database)?.savepointsTrackedBy === tracker
    const host = tracker ? innermost(enclosing, isTracked) : undefined
    return {
      database: host?.database ?? database,
      enclosing,
      parent,
      connection,
      mutex: mutexOf(savepointMutexes, parent ? levelOf(parent) : connection!),
    }
  }
}

/** The position of a `Transactional`, which is a savepoint only as the `tx` of one that is open. */
export function locateCustom(
  db: unknown,
  database: Database,
  enclosing: Open | undefined,
): Position {
  let owner = enclosing
  while (owner && owner.tx !== db) owner = owner.position.parent
  return { database, enclosing, parent: owner && enclosing }
}
