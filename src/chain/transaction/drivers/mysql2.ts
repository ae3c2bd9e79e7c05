// A pool or a connection of `mysql2/promise`. Private use: the pool's `pool.config.connectionLimit`, and
// what mysql-connection.ts lists.
import type { Connection, Pool, Request, Transaction } from "../database.js"
import { DO_NOTHING, isMysqlConflict, mysql } from "../dialects/mysql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { type Fence, listeningFence } from "./fence.js"
import { ConnectionWatch, isMysqlConnection, type MysqlConnection } from "./mysql-connection.js"
import { inSavepoint } from "./savepoint.js"

interface PromiseConnection {
  /** The same with callbacks. */
  readonly connection: MysqlConnection
  query(sql: string): Promise<[{ serverStatus: number }]>
  prepare(sql: unknown): Promise<object>
  release(): void
}

interface PromisePool {
  readonly pool?: { readonly config?: { readonly connectionLimit?: number } }
  getConnection(): Promise<PromiseConnection>
}

const SERVER_STATUS_IN_TRANS = 1

function behind(fence: Fence, db: PromiseConnection): PromiseConnection {
  const prepare = async (sql: unknown): Promise<object> =>
    fence.around(await db.prepare(sql), ["execute"])
  return fence.around(db, ["query", "execute"], { prepare })
}

/** Runs a transaction, and leaves the connection outside it or else destroyed. */
async function transact(db: PromiseConnection, request: Request): Promise<void> {
  const { work, isolation, lease, log } = request
  const send = (sql: string): Promise<unknown> => {
    log?.(sql)
    return db.query(sql)
  }
  const watch = new ConnectionWatch(db.connection, lease)
  const fence = listeningFence((error) => {
    watch.noteFailure(error)
    // What follows a deadlock would only take locks for a transaction that is lost.
    fence.closed ||= isMysqlConflict(error)
  })
  try {
    if (isolation) await send(`set transaction isolation level ${isolation}`)
    await send("begin")
    await watch.afterBegin()
    await work(behind(fence, db), watch)
    fence.closed = true
    await send("commit")
    watch.end(true)
  } catch (failure) {
    fence.closed = true
    await send("rollback").catch(() => watch.destroy())
    if (watch.end(false)) db.connection.destroy()
    throw failure
  }
}

async function transactOnPool(pool: PromisePool, request: Request): Promise<void> {
  const connection = await pool.getConnection()
  try {
    if (!request.lease.isCancelled) await transact(connection, request)
  } finally {
    connection.release()
  }
}

function onPool(pool: PromisePool): Pool {
  const config = pool.pool?.config
  need(config, "pool.config")
  return {
    kind: "pool",
    dialect: mysql,
    transaction: (request) => transactOnPool(pool, request),
    onlyConnection: config!.connectionLimit === 1 ? pool.pool : undefined,
  }
}

async function isInTransaction(db: PromiseConnection): Promise<boolean> {
  const [{ serverStatus }] = await db.query(DO_NOTHING)
  return (serverStatus & SERVER_STATUS_IN_TRANS) !== 0
}

function onConnection(db: PromiseConnection): Connection {
  const id = db.connection
  need(isMysqlConnection(Object(id) as object), "connection")
  const send = (sql: string): Promise<unknown> => db.query(sql)
  const transaction: Transaction = {
    kind: "transaction",
    dialect: mysql,
    savepoint: (request) => inSavepoint(send, request, (fence) => request.work(behind(fence, db))),
    connection: () => id,
    guard: () => mysql.guard(send),
  }
  return {
    kind: "connection",
    dialect: mysql,
    id,
    transaction: (request) => transact(db, request),
    byHand: { hasBegun: () => isInTransaction(db), transaction },
  }
}

const isPool = (db: object): db is PromisePool => hasMethods(db, "getConnection")

export const mysql2: Driver<PromisePool | PromiseConnection> = {
  name: "mysql2",
  matches: (db) =>
    hasMethods(db, "escapeId", "format", "execute", "query") && !hasMethods(db, "transaction"),
  adapt(db) {
    if (hasMethods(db, "promise")) {
      return { kind: "unsupported", reason: "is mysql2's callback client; pass db.promise()" }
    }
    return isPool(db) ? onPool(db) : onConnection(db)
  },
}
