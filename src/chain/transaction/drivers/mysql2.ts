// A pool or a connection of `mysql2/promise`. Private use: the pool's `pool.config.connectionLimit`, and
// what mysql-connection.ts lists.
import type { Connection, Pool, Request, Transaction } from "../database.js"
import { DO_NOTHING, isMysqlConflict, mysql } from "../dialects/mysql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { type Fence, listeningFence } from "./fence.js"
import { isMysqlConnection, type MysqlConnection, sendOn } from "./mysql-connection.js"
import { Mysql2Watch, showsTransaction } from "./mysql2-watch.js"
import { inSavepoint } from "./savepoint.js"

interface PromiseConnection {
  /** The same with callbacks. */
  readonly connection: MysqlConnection
  query(sql: string): Promise<[unknown]>
  prepare(sql: unknown): Promise<object>
  release(): void
}

interface PromisePool {
  readonly pool?: { readonly config?: { readonly connectionLimit?: number } }
  getConnection(): Promise<PromiseConnection>
}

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
    // The promise client would capture a stack trace for each.
    return sendOn(db.connection, sql)
  }
  const watch = new Mysql2Watch(db.connection, lease)
  const fence = listeningFence((error) => {
    watch.noteFailure(error)
    // What follows a deadlock would only take locks for a transaction that is lost.
    fence.closed ||= isMysqlConflict(error)
  })
  try {
    if (isolation) await send(`set transaction isolation level ${isolation}`)
    await send("begin")
    watch.afterBegin()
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
  const [answer] = await db.query(DO_NOTHING)
  return showsTransaction(answer)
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
