// A Prisma client, or its `tx`. Private use: `_activeProvider`, and `_engineConfig` for the adapter and
// the default time limit.
import { noop } from "../../../internal/thenable.js"
import { startTimer } from "../../../internal/timer.js"
import type { Request, Transaction } from "../database.js"
import { dialectNamed } from "../dialects/choose.js"
import { codesOf, type Dialect, Doomed, type Guard } from "../dialects/dialect.js"
import {
  CANNOT_BE_PREPARED,
  DO_NOTHING,
  hasErrno,
  mysql,
  StatementGuard,
} from "../dialects/mysql.js"
import { postgresql, PROBE } from "../dialects/postgresql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { Fence } from "./fence.js"
import { isUnsent, untilAnswered } from "./pg-client.js"
import { inSavepoint } from "./savepoint.js"

interface Adapter {
  readonly adapterName?: string
  readonly config?: { readonly query_timeout?: number; readonly connectionString?: string }
}

interface Operation {
  /** A raw one has none. */
  readonly model?: string
  readonly args: unknown
  readonly query: (args: unknown) => PromiseLike<unknown>
}

interface Prisma {
  readonly _activeProvider: string
  readonly _engineConfig: {
    readonly adapter?: Adapter
    readonly transactionOptions: { readonly timeout: number }
  }
  $executeRawUnsafe(sql: string): PromiseLike<unknown>
  $extends(extension: { query: { $allOperations(operation: Operation): unknown } }): Prisma
  $transaction(callback: (tx: Prisma) => Promise<void>, options?: object): Promise<void>
}

type Callback = (tx: Prisma) => Promise<void>

const LEVELS = {
  "read committed": "ReadCommitted",
  "repeatable read": "RepeatableRead",
  serializable: "Serializable",
}

const LONGEST_TIMEOUT = 2 ** 31 - 1

// Prisma batches the statements of one tick. Those behind one that fails resolve unsent, with no count.
const sendIn = (tx: Prisma) => async (sql: string) => {
  if ((await tx.$executeRawUnsafe(sql)) === undefined) throw new Doomed()
}

const dialectOf = (db: Prisma): Dialect => dialectNamed(db._activeProvider)

const isOnPg = (db: Prisma): boolean =>
  db._activeProvider === "postgresql" &&
  db._engineConfig.adapter?.adapterName === "@prisma/adapter-pg"

const TRANSACTION_CLOSED = "P2028"

/** There the commit is a statement like any other, which may have failed before it was sent. */
const isRefusedOnPg = (error: unknown): boolean =>
  postgresql.isRefusal(error) || isUnsent(error) || codesOf(error).includes(TRANSACTION_CLOSED)

const optionsOf = ({ isolation }: Request): object | undefined =>
  isolation && { isolationLevel: LEVELS[isolation] }

const startsStatement = (key: PropertyKey, value: unknown): boolean =>
  /^\$.*Raw/.test(String(key)) || hasMethods(Object(value) as object, "findMany")

const behind = (fence: Fence, tx: Prisma): Prisma =>
  new Proxy(tx, {
    get(_, key) {
      const value = Reflect.get(tx, key) as unknown
      if (fence.closed && startsStatement(key, value)) fence.check()
      return value
    },
  })

const hasQueryTimeout = ({ config }: Adapter): boolean =>
  !!config?.query_timeout || /[?&]query_timeout=/.test(config?.connectionString ?? "")

/**
 * Behind a statement that has outlived `query_timeout`, Prisma's ROLLBACK is dropped, and its pool gets an
 * open transaction. It can't close one, so the callback keeps it until the server answers. Prisma's own
 * time limit would cut that short, and so is kept here.
 */
const transactKeepingStuck = (db: Prisma, request: Request, callback: Callback): Promise<void> =>
  new Promise((resolve, reject) => {
    const { timeout } = db._engineConfig.transactionOptions
    async function keeping(tx: Prisma): Promise<void> {
      const fence = new Fence()
      let stopTimer = noop
      const expired = new Promise<void>((_, fail) => {
        stopTimer = startTimer(timeout, () => fail(new Error(`it expired after ${timeout} ms`)))
      })
      try {
        await fence.during(Promise.race([callback(behind(fence, tx)), expired]).finally(stopTimer))
      } catch (failure) {
        await untilAnswered(
          () => sendIn(tx)(PROBE),
          () => reject(failure as Error),
        )
        throw failure
      }
    }
    const options = { ...optionsOf(request), timeout: LONGEST_TIMEOUT }
    db.$transaction(keeping, options).then(resolve, reject)
  })

// Prisma 6 never gives an adapter's connection back after a COMMIT that fails, so a few conflicts would
// empty the pool. It does after a statement that fails, and the chain leaves it something to commit.
async function transactOnAdapter(db: Prisma, adapter: Adapter, request: Request): Promise<void> {
  let committed = false
  async function callback(tx: Prisma): Promise<void> {
    // In one message, no statement that the step left behind comes between the probe and the commit.
    const probe = isOnPg(db) ? `${PROBE}; ` : ""
    await request.work(tx, probe ? undefined : await postgresql.guard(sendIn(tx)))
    await sendIn(tx)(`${probe}commit and chain`)
    committed = true
  }
  try {
    if (hasQueryTimeout(adapter)) await transactKeepingStuck(db, request, callback)
    else await db.$transaction(callback, optionsOf(request))
  } catch (failure) {
    if (!committed) throw failure
  }
}

/** The start of a raw operation's SQL, whether it came as a string or as a template. */
function sqlOf(args: unknown): unknown {
  return Array.isArray(args) ? args[0] : (args as { strings?: string[] }).strings?.[0]
}

/** Sends operations one at a time and none after a deadlock, as those would be saved one by one. */
function transactOnMysql(db: Prisma, request: Request): Promise<void> {
  let guard: StatementGuard | undefined
  const fence = new Fence()
  let last: Promise<unknown> = Promise.resolve()
  function $allOperations({ model, args, query }: Operation): Promise<unknown> {
    if (!model) guard?.noteStatement(sqlOf(args))
    const sent = last.then(() => {
      if (guard?.metConflict) throw new Doomed()
      fence.check()
      return query(args)
    })
    last = sent.catch((error: unknown) => guard?.noteFailure(error))
    return sent
  }
  return db.$extends({ query: { $allOperations } }).$transaction(async (tx) => {
    guard = new StatementGuard(sendIn(tx))
    try {
      await request.work(tx, guard)
    } finally {
      // An operation is prepared and then executed, and the ROLLBACK must not come between the two.
      fence.closed = true
      await last
    }
  }, optionsOf(request))
}

function transact(db: Prisma, request: Request): Promise<void> {
  const dialect = dialectOf(db)
  const { adapter } = db._engineConfig
  if (dialect === mysql) return transactOnMysql(db, request)
  if (adapter && db._activeProvider === "postgresql") return transactOnAdapter(db, adapter, request)
  const callback: Callback = async (tx) => request.work(tx, await dialect.guard(sendIn(tx)))
  return db.$transaction(callback, optionsOf(request))
}

const withoutSavepoints = /* @__PURE__ */ new WeakSet<object>()

/** For the `tx` of a user's own method, whose operations can't be watched. */
async function guardOn(tx: Prisma, dialect: Dialect): Promise<Guard | undefined> {
  if (withoutSavepoints.has(tx._engineConfig)) return undefined
  try {
    return await dialect.guard(sendIn(tx))
  } catch (error) {
    if (!hasErrno(error, CANNOT_BE_PREPARED)) throw error
    withoutSavepoints.add(tx._engineConfig)
  }
}

function onTx(tx: Prisma, dialect: Dialect): Transaction {
  const shared = {
    kind: "transaction",
    dialect,
    connection: () => tx,
    guard: () => guardOn(tx, dialect),
  } as const
  // Prisma 7 prepares raw statements, which MySQL's savepoints can't be. It has its own, though.
  if (dialect === mysql && hasMethods(tx, "$transaction")) {
    const savepoint = ({ work }: Request): Promise<void> =>
      tx.$transaction(async (own) => {
        const fence = new Fence()
        try {
          await fence.during(work(behind(fence, own)))
        } catch (failure) {
          // Its rollback would overtake the operations that are queued, and this doesn't.
          await sendIn(own)(DO_NOTHING).catch(noop)
          throw failure
        }
      })
    return { savepoint, savepointsTrackedBy: "Prisma", ...shared }
  }
  const savepoint = (request: Request): Promise<void> =>
    inSavepoint(sendIn(tx), request, (fence) => request.work(behind(fence, tx)))
  return { savepoint, ...shared }
}

export const prisma: Driver<Prisma> = {
  name: "Prisma",
  matches: (db) =>
    (typeof (db as Prisma)._activeProvider === "string" || hasMethods(db, "$executeRawUnsafe")) &&
    !hasMethods(db, "transaction"),
  adapt(db) {
    need(typeof db._activeProvider === "string", "_activeProvider")
    const dialect = dialectOf(db)
    if (hasMethods(db, "$connect")) {
      need(db._engineConfig, "_engineConfig")
      const refusing = isOnPg(db) ? { ...dialect, isRefusal: isRefusedOnPg } : dialect
      return { kind: "pool", dialect: refusing, transaction: (request) => transact(db, request) }
    }
    return onTx(db, dialect)
  },
}
