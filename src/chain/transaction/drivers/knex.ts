// Knex, or its `trx`. MikroORM 6 runs on it too. Private use: `client`, with its `dialect`, `pool`,
// `acquireConnection` and `releaseConnection`; `parentTransaction`; and `__knex__disposed`.
import { whenKnown } from "../../../internal/thenable.js"
import type { Request } from "../database.js"
import { dialectNamed } from "../dialects/choose.js"
import type { Dialect, Guard } from "../dialects/dialect.js"
import { declaresTransaction, type Driver, hasMethods, need } from "./driver.js"
import { closingIfStuck } from "./pg-client.js"
import { guardOf, watch, type Watch } from "./watch.js"

export interface Knex {
  readonly isTransaction?: boolean
  readonly parentTransaction?: Knex
  readonly executionPromise: Promise<unknown>
  readonly context?: object
  readonly client: {
    readonly dialect: string
    readonly pool?: { readonly max: number }
    acquireConnection(): Promise<object>
    releaseConnection(connection: object): unknown
  }
  isCompleted(): boolean
  on(event: "query-error", listener: (error: unknown) => void): unknown
  raw(sql: string): PromiseLike<unknown>
  transaction(callback: (tx: Knex) => Promise<void>, config?: object): PromiseLike<void>
}

type GuardedWork = (guard: Guard | undefined) => Promise<void>

/** Its methods are its own, so a Proxy that hands them on is known by what they call. */
const isForwarded = (db: Knex): boolean =>
  !Reflect.has(db, "transaction") &&
  hasMethods(db, "transactionProvider") &&
  typeof db.context === "object"

export const isKnex = (db: object): db is Knex =>
  typeof (db as Knex).client === "object" &&
  ((typeof db === "function" && declaresTransaction(db, "transactionProvider")) ||
    isForwarded(db as Knex))

export const dialectOfKnex = (db: Knex): Dialect => dialectNamed(db.client.dialect)

export const outermost = (tx: Knex): Knex =>
  tx.parentTransaction ? outermost(tx.parentTransaction) : tx

export const onlyConnectionOf = ({ client: { pool } }: Knex): object | undefined =>
  pool?.max === 1 ? pool : undefined

export const guardOnKnex = (tx: Knex): ReturnType<Dialect["guard"]> =>
  dialectOfKnex(tx).guard((sql) => tx.raw(sql))

function endWatch(watching: Watch | undefined, connection: object, committed: boolean): void {
  // Its pool would hear of the closing too late.
  if (watching?.end(committed))
    Object.assign(connection, { __knex__disposed: "Closed by railchain" })
}

/** Runs the work of a transaction that Knex has begun, or has failed to: it calls back either way. */
export function watchedOnKnex(
  tx: Knex,
  connection: object,
  watching: Watch | undefined,
  work: GuardedWork,
): Promise<void> {
  // It settles before the pool can lend the connection again.
  const ended = tx.executionPromise.then(
    () => endWatch(watching, connection, true),
    () => endWatch(watching, connection, false),
  )
  if (tx.isCompleted()) return ended.then(() => tx.executionPromise as Promise<void>)
  if (watching) tx.on("query-error", (error) => watching.noteFailure(error))
  const guard = guardOf(watching, dialectOfKnex(tx), (sql) => tx.raw(sql))
  return Promise.resolve(whenKnown(guard, work))
}

/** The same for a savepoint. */
export async function inKnexSavepoint(tx: Knex, work: GuardedWork): Promise<void> {
  if (tx.isCompleted()) return void (await tx.executionPromise)
  const connection = await tx.client.acquireConnection()
  await closingIfStuck(connection, work(await guardOnKnex(tx)))
}

async function transact(db: Knex, { work, isolation, lease }: Request): Promise<void> {
  // Taken here, so that it can be closed if BEGIN gets no answer.
  const connection = await db.client.acquireConnection()
  const watching = lease.isCancelled ? undefined : watch(connection, dialectOfKnex(db), lease)
  try {
    if (lease.isCancelled) return
    await db.transaction(
      (tx) => watchedOnKnex(tx, connection, watching, (guard) => work(tx, guard)),
      { connection, isolationLevel: isolation },
    )
    endWatch(watching, connection, true)
  } finally {
    endWatch(watching, connection, false)
    void db.client.releaseConnection(connection)
  }
}

export const knex: Driver<Knex> = {
  name: "Knex",
  matches: isKnex,
  adapt(db) {
    need(typeof db.client.dialect === "string", "client.dialect")
    need(hasMethods(db.client, "acquireConnection", "releaseConnection"), "acquireConnection")
    const dialect = dialectOfKnex(db)
    if (!db.isTransaction) {
      const transaction = (request: Request): Promise<void> => transact(db, request)
      return { kind: "pool", dialect, transaction, onlyConnection: onlyConnectionOf(db) }
    }
    return {
      kind: "transaction",
      dialect,
      savepoint: ({ work }) =>
        db.transaction((tx) => inKnexSavepoint(tx, (guard) => work(tx, guard))),
      connection: () => outermost(db),
      guard: () => guardOnKnex(db),
      savepointsTrackedBy: "Knex",
    }
  },
}
