// MikroORM, or an EntityManager. Version 6 runs on Knex, and 7 on Kysely. Private use: `getContext`,
// `getTransactionContext`, `disableTransactions` or `isTransactionDisabled`, and `getDefaultClientUrl`.
import { noop } from "../../../internal/thenable.js"
import type { Database, Request } from "../database.js"
import { dialectNamed, generic } from "../dialects/choose.js"
import { type Dialect, type Guard, MayBeSaved } from "../dialects/dialect.js"
import { postgresql } from "../dialects/postgresql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { Fence } from "./fence.js"
import {
  dialectOfKnex,
  guardOnKnex,
  inKnexSavepoint,
  isKnex,
  type Knex,
  onlyConnectionOf,
  outermost,
  watchedOnKnex,
} from "./knex.js"
import {
  connectionUnder,
  fenceCompiled,
  guardOnKysely,
  isKysely,
  type Kysely,
  watchOnKysely,
} from "./kysely.js"
import type { KyselyWatch } from "./kysely-connection.js"
import { closeStuckClients } from "./pg-client.js"
import { watch } from "./watch.js"

interface Manager {
  readonly disableTransactions?: boolean
  readonly config: { get(key: "pool"): { readonly max?: number } | undefined }
  isTransactionDisabled?(): boolean
  getContext(validate: false): Manager
  getPlatform(): { getDefaultClientUrl?(): string }
  getConnection(): { getKnex?(): Knex; getNativeClient?(): Promise<object> }
  getUnitOfWork(useContext: false): {
    getIdentityMap(): Iterable<object>
    unsetIdentity(entity: object): void
  }
  getEventManager(): { registerSubscriber(subscriber: object): void }
  getTransactionContext(): object | undefined
  flush(): Promise<void>
  transactional(callback: (tx: Manager) => Promise<void>, options: object): Promise<void>
}

/** `connection` is the one under the transaction, if that has been found already. */
type GuardedWork = (guard: Guard | undefined, connection?: object) => Promise<void>

/** Runs the work on the Knex or Kysely transaction that MikroORM has just begun for `tx`. */
type Runner = (context: object, work: GuardedWork, tx: Manager) => Promise<void>

const DISABLED = "has transactions disabled, so it can't roll back"

const isManager = (db: unknown): db is Manager =>
  hasMethods(Object(db) as object, "transactional", "getUnitOfWork", "getPlatform")

const managerOf = (db: object): unknown =>
  hasMethods(db, "discoverEntity") ? (db as { em?: unknown }).em : db

function dialectOf(em: Manager): Dialect {
  const knex = em.getConnection().getKnex?.()
  return knex ? dialectOfKnex(knex) : dialectNamed(em.getPlatform().getDefaultClientUrl?.() ?? "")
}

/** What a step only persisted is written at the end, and may fail then. */
const flushing = (tx: Manager, guard: Guard | undefined): Guard => ({
  beforeCommit: () => tx.flush().then(() => guard?.beforeCommit()),
  beforeRollback: (error) => guard?.beforeRollback?.(error),
  afterCommit: () => guard?.afterCommit?.(),
})

async function hasCommitted(context: object): Promise<boolean> {
  if (!isKnex(context)) return (context as Kysely).isCommitted === true
  return context.executionPromise.then(() => true, noop).then(Boolean)
}

async function transact(
  em: Manager,
  dialect: Dialect,
  { work, isolation }: Request,
  run: Runner,
): Promise<void> {
  let approved: { tx: Manager; context: object } | undefined
  async function callback(tx: Manager): Promise<void> {
    const context = tx.getTransactionContext()
    if (!context || tx === em) throw new TypeError(`db ${DISABLED}`)
    const guarded: GuardedWork = (guard, connection) =>
      work(tx, flushing(tx, guard), inContext(tx, dialect, context, connection))
    await run(context, guarded, tx)
    approved = { tx, context }
  }
  try {
    // An entity shared with `em` would keep a change that was rolled back, and save it later.
    await em.transactional(callback, { clear: true, isolationLevel: isolation })
  } catch (failure) {
    if (!approved) throw failure
    // MikroORM hands the entities to `em` before the commit, and leaves them there if that fails.
    const handed = [...approved.tx.getUnitOfWork(false).getIdentityMap()]
    for (const entity of handed) em.getUnitOfWork(false).unsetIdentity(entity)
    // A subscriber may fail after the commit.
    throw (await hasCommitted(approved.context)) ? new MayBeSaved(failure) : failure
  }
}

/** The `pg` pool of version 7, whose clients nothing but Kysely can reach. */
async function poolOf(em: Manager): Promise<object | undefined> {
  const native = await em.getConnection().getNativeClient?.().catch(noop)
  return native && "totalCount" in native ? native : undefined
}

async function transaction(em: Manager, dialect: Dialect, request: Request): Promise<void> {
  const pool = dialect === postgresql ? await poolOf(em) : undefined
  if (pool) closeStuckClients(pool)
  let watching: KyselyWatch | undefined

  // The Kysely that it comes with runs a statement after the rollback, and takes a doomed COMMIT for a success.
  async function onKysely(context: Kysely, work: GuardedWork): Promise<void> {
    const fence = new Fence()
    fenceCompiled(fence, context)
    const connection = await connectionUnder(context)
    watching = watchOnKysely(context, connection, { isOnlyWayToClient: pool !== undefined })
    await fence.during(work(watching ?? (await guardOnKysely(context)), connection))
  }

  const onKnex = (context: Knex, work: GuardedWork): Promise<void> =>
    context.client
      .acquireConnection()
      .then((own) => watchedOnKnex(context, own, watch(own, dialect, request.lease), work))

  try {
    await transact(em, dialect, request, (context, work) => {
      if (isKysely(context)) return onKysely(context, work)
      return isKnex(context) ? onKnex(context, work) : work(undefined)
    })
  } catch (failure) {
    throw watching?.refusal ?? failure
  } finally {
    watching?.stop()
  }
}

async function savepoint(em: Manager, dialect: Dialect, request: Request): Promise<void> {
  // What is pending belongs to the transaction around, and the savepoint must see it.
  await em.flush()
  // On Kysely, it only logs a rollback that fails.
  let awaitsRollback = false
  const run: Runner = async (context, work, tx) => {
    if (isKnex(context)) return inKnexSavepoint(context, work)
    if (!isKysely(context)) return work(undefined)
    awaitsRollback = true
    tx.getEventManager().registerSubscriber({
      afterTransactionRollback(event: { transaction?: object }) {
        if (event.transaction === context) awaitsRollback = false
      },
    })
    const fence = new Fence()
    await fence.during(work(await guardOnKysely(fenceCompiled(fence, context))))
  }
  try {
    await transact(em, dialect, request, run)
  } catch (cause) {
    throw awaitsRollback ? new Error("The savepoint could not be rolled back", { cause }) : cause
  }
}

function connectionOf(context: object): object | Promise<object> {
  if (isKysely(context)) return connectionUnder(context)
  return isKnex(context) ? outermost(context) : context
}

function guardOn(context: object): ReturnType<Dialect["guard"]> {
  if (isKysely(context)) return guardOnKysely(context)
  return isKnex(context) ? guardOnKnex(context) : undefined
}

const inContext = (
  em: Manager,
  dialect: Dialect,
  context: object,
  connection?: object,
): Database => ({
  kind: "transaction",
  dialect,
  standsFor: em,
  savepoint: (request) => savepoint(em, dialect, request),
  connection: () => connection ?? connectionOf(context),
  guard: async () => flushing(em, await guardOn(context)),
  savepointsTrackedBy: "MikroORM",
})

export const mikroOrm: Driver<object> = {
  name: "MikroORM",
  matches: (db) => isManager(managerOf(db)) && !hasMethods(db, "transaction"),
  adapt(db) {
    const given = managerOf(db) as Manager
    need(hasMethods(given, "getContext", "getTransactionContext"), "getTransactionContext")
    // The global manager stands for that of the request or transaction in hand.
    const em = given.getContext(false)
    if (em.isTransactionDisabled?.() ?? em.disableTransactions) {
      return { kind: "unsupported", reason: DISABLED }
    }
    const dialect = dialectOf(em)
    const context = em.getTransactionContext()
    if (context) return inContext(em, dialect, context)
    const connection = em.getConnection()
    const knex = connection.getKnex?.()
    need(dialect === generic || knex || hasMethods(connection, "createKysely"), "Knex or Kysely")
    const isPoolOfOne = em.config.get("pool")?.max === 1
    return {
      kind: "pool",
      dialect,
      transaction: (request) => transaction(em, dialect, request),
      onlyConnection: knex ? onlyConnectionOf(knex) : isPoolOfOne ? connection : undefined,
    }
  },
}
