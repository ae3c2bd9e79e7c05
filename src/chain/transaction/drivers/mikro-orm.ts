// MikroORM, or an EntityManager. Version 6 runs on Knex, and 7 on Kysely. Private use: `getContext`,
// `getTransactionContext`, `disableTransactions` or `isTransactionDisabled`, and `getDefaultClientUrl`.
import { noop } from "../../../internal/thenable.js"
import type { Database, Request } from "../database.js"
import { dialectNamed, generic } from "../dialects/choose.js"
import { type Dialect, Doomed, type Guard, MayBeSaved } from "../dialects/dialect.js"
import { postgresql, sqlStateOf } from "../dialects/postgresql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { Fence, listeningFence } from "./fence.js"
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
  guardedOnKysely,
  guardOnKysely,
  isKysely,
  type Kysely,
} from "./kysely.js"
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

type GuardedWork = (guard: Guard | undefined) => Promise<void>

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
  async beforeCommit() {
    await tx.flush()
    await guard?.beforeCommit()
  },
  beforeRollback: (error) => guard?.beforeRollback?.(error),
  afterCommit: () => guard?.afterCommit?.(),
})

async function hasCommitted(context: object): Promise<boolean> {
  if (!isKnex(context)) return (context as Kysely).isCommitted === true
  return context.executionPromise.then(() => true, noop).then(Boolean)
}

async function transact(em: Manager, { work, isolation }: Request, run: Runner): Promise<void> {
  let approved: { tx: Manager; context: object } | undefined
  async function callback(tx: Manager): Promise<void> {
    const context = tx.getTransactionContext()
    if (!context || tx === em) throw new TypeError(`db ${DISABLED}`)
    await run(context, (guard) => work(tx, flushing(tx, guard)), tx)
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

/** The Kysely that it comes with runs a statement after the rollback, and takes a doomed COMMIT for a success. */
function onKysely(context: Kysely, dialect: Dialect, work: GuardedWork): Promise<void> {
  let hasFailed = false
  const fence = listeningFence((error) => {
    hasFailed ||= !context.isCommitted && sqlStateOf(error) !== undefined
  })
  const confirming = (guard: Guard | undefined): Guard => ({
    async beforeCommit() {
      await guard?.beforeCommit()
      hasFailed = false
    },
    afterCommit() {
      if (hasFailed) throw new Doomed()
    },
  })
  return guardedOnKysely(fenceCompiled(fence, context), (guard) =>
    fence.during(work(dialect === postgresql ? confirming(guard) : guard)),
  )
}

async function transaction(em: Manager, dialect: Dialect, request: Request): Promise<void> {
  const connection = em.getConnection()
  if (dialect === postgresql && connection.getNativeClient) {
    await connection.getNativeClient().then(closeStuckClients, noop)
  }
  await transact(em, request, async (context, work) => {
    if (isKysely(context)) return onKysely(context, dialect, work)
    if (!isKnex(context)) return work(undefined)
    const own = await context.client.acquireConnection()
    return watchedOnKnex(context, own, watch(own, dialect, request.lease), work)
  })
}

async function savepoint(em: Manager, request: Request): Promise<void> {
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
    await transact(em, request, run)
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

const inContext = (em: Manager, dialect: Dialect, context: object): Database => ({
  kind: "transaction",
  dialect,
  standsFor: em,
  savepoint: (request) => savepoint(em, request),
  connection: () => connectionOf(context),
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
