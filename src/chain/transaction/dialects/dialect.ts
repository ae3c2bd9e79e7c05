// What differs between databases, whatever the driver. Each has a file beside this one.

export type Send = (sql: string) => PromiseLike<unknown>

/** Finds out, around the end of a transaction, what its driver wouldn't report. Each check throws to object. */
export interface Guard {
  /** After a step that succeeded: can it still commit? */
  beforeCommit(): unknown
  /** After one that failed with `error`: will the rollback take all of it back? Only `MayBeSaved` says no. */
  beforeRollback?(error: unknown): unknown
  /** After the driver reported a commit: was it one? */
  afterCommit?(): void
}

export interface Dialect {
  /** Whether an isolation level can be chosen. */
  readonly supportsIsolation: boolean
  /** Whether a failed commit was turned down by the server, so that it certainly saved nothing. */
  isRefusal(error: unknown): boolean
  /** Starts to guard a transaction or a savepoint that has just begun, by statements alone. */
  guard(send: Send): Guard | undefined | Promise<Guard | undefined>
}

/** A failed statement has kept a transaction from committing, though its driver reported none. */
export class Doomed extends Error {
  /** PostgreSQL's code for the same. */
  readonly code: string = "25P02"

  constructor() {
    super("A statement in it failed, so the server rolled it back")
  }
}

/** A failure after which the data may be saved, whatever its `cause` seems to say. */
export class MayBeSaved extends Error {
  constructor(cause: unknown) {
    super("The transaction may have been saved", { cause })
  }
}

/** A COMMIT that failed before it was sent, though its `cause` doesn't say so. */
export class NotSent extends Error {
  constructor(cause: unknown) {
    super("The commit was never sent", { cause })
  }
}

export const isCommit = (sql: string): boolean => /^commit;?$/i.test(sql)

export const isCommitOrRollback = (sql: unknown): boolean =>
  typeof sql === "string" && /^(commit|rollback);?$/i.test(sql)

const MOST_WRAPPERS = 64

/** An error and those that it wraps, wherever a driver keeps them. */
export function errorsIn(error: unknown): Record<string, unknown>[] {
  const found: Record<string, unknown>[] = []
  // The loop sees what it adds.
  const errors = new Set([error])
  for (const each of errors) {
    if (typeof each !== "object" || each === null) continue
    found.push(each as Record<string, unknown>)
    const { cause, parent, meta, driverAdapterError } = each as Record<string, unknown>
    if (errors.size < MOST_WRAPPERS) errors.add(cause).add(parent).add(meta).add(driverAdapterError)
  }
  return found
}

/** The codes of an error and of those that it wraps. */
export const codesOf = (error: unknown): string[] =>
  errorsIn(error)
    .flatMap(({ code, originalCode, sqlState }) => [code, originalCode, sqlState])
    .filter((code) => typeof code === "string")

/** Prisma's code for a conflict, on any database. */
export const PRISMA_CONFLICT = "P2034"
