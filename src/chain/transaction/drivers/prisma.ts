// A Prisma client, or its `tx`. Private use: `_activeProvider`, and `_engineConfig` for the default time
// limit and the adapter, with its `config` and `externalPool`.
import type { Request, Transaction, Work } from "../database.js"
import { dialectNamed } from "../dialects/choose.js"
import type { Dialect, Guard } from "../dialects/dialect.js"
import { CANNOT_BE_PREPARED, hasErrno, mysql } from "../dialects/mysql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { type Adapter, behind, isPrisma7, optionsOf, type Prisma, sendIn } from "./prisma-client.js"
import { nestOnMysql, transactOnMysql } from "./prisma-mysql.js"
import { isOnPg, postgresqlOnPg, transactOnAdapter } from "./prisma-postgresql.js"
import { inSavepoint } from "./savepoint.js"

/** What is read from a client once, as each read passes through several proxies. */
interface Setup {
  readonly provider: string
  readonly adapter: Adapter | undefined
  readonly dialect: Dialect
}

function transact(
  db: Prisma,
  { provider, adapter, dialect }: Setup,
  given: Request,
): Promise<void> {
  const work: Work = (tx, guard) => given.work(tx, guard, onTx(tx as Prisma, dialect))
  const request = { work, isolation: given.isolation, lease: given.lease }
  if (dialect === mysql) return transactOnMysql(db, request)
  if (adapter && provider === "postgresql") return transactOnAdapter(db, adapter, request)
  const callback = async (tx: Prisma): Promise<void> => work(tx, await dialect.guard(sendIn(tx)))
  return db.$transaction(callback, optionsOf(request))
}

const withoutSavepoints = /* @__PURE__ */ new WeakSet<object>()

/** For the `tx` of a user's own method, whose operations can't be watched. */
async function guardOn(tx: Prisma, dialect: Dialect): Promise<Guard | undefined> {
  if (withoutSavepoints.has(tx._engineConfig)) return undefined
  try {
    return await dialect.guard(sendIn(tx))
    /* v8 ignore start -- Only MySQL itself comes here, and CI has MariaDB. */
  } catch (error) {
    if (!hasErrno(error, CANNOT_BE_PREPARED)) throw error
    withoutSavepoints.add(tx._engineConfig)
  }
  /* v8 ignore stop */
}

function onTx(tx: Prisma, dialect: Dialect): Transaction {
  const shared = {
    kind: "transaction",
    dialect,
    connection: () => tx,
    guard: () => guardOn(tx, dialect),
  } as const
  // Prisma 7 prepares raw statements, which MySQL's savepoints can't be. It has its own, though.
  if (dialect === mysql && isPrisma7(tx)) {
    const savepoint = (request: Request): Promise<void> => nestOnMysql(tx, request)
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
    const provider = db._activeProvider
    need(typeof provider === "string", "_activeProvider")
    const dialect = dialectNamed(provider)
    if (!hasMethods(db, "$connect")) return onTx(db, dialect)
    const config = db._engineConfig
    need(config, "_engineConfig")
    const setup = { provider, adapter: config.adapter, dialect }
    return {
      kind: "pool",
      dialect: provider === "postgresql" && isOnPg(config.adapter) ? postgresqlOnPg : dialect,
      transaction: (request) => transact(db, setup, request),
    }
  },
}
