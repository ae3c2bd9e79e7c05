// A `pg` Pool or Client. Private use: the pool's `options.max`, and what pg-client.ts lists.
import { noop } from "../../../internal/thenable.js"
import type { Connection, Pool, Request, Transaction } from "../database.js"
import { Doomed } from "../dialects/dialect.js"
import { postgresql } from "../dialects/postgresql.js"
import { type Driver, hasMethods, need } from "./driver.js"
import { Fence, originalOf } from "./fence.js"
import {
  type Client,
  closable,
  closingIfStuck,
  destroy,
  isClient,
  isInTransaction,
  statusOf,
} from "./pg-client.js"
import { inSavepoint } from "./savepoint.js"

interface PgPool {
  readonly totalCount: number
  readonly options?: { readonly max: number }
  connect(): Promise<Client & { release(destroy: boolean): void }>
}

/** A `pg-cursor`, or a `pg-query-stream`, which has one. */
interface Cursor {
  readonly cursor?: Cursor
  readonly submit?: unknown
  close?(callback: () => void): unknown
}

const isPool = (db: object): db is PgPool =>
  typeof (db as PgPool).totalCount === "number" && hasMethods(db, "connect", "Client")

/** Runs the work behind a fence, and closes the cursors that it leaves open: no statement could pass them. */
function fencedWork(
  client: Client,
  work: (tx: Client) => Promise<void>,
): [Fence, () => Promise<void>] {
  const cursors: Cursor[] = []
  const fence = new Fence((returned, [first]) => {
    const sent = first as Cursor | undefined
    if (sent?.submit) cursors.push(sent.cursor ?? sent)
    return returned
  })
  const closeCursors = (): void => cursors.forEach((cursor) => cursor.close?.(noop))
  return [fence, () => work(fence.around(client, ["query"])).finally(closeCursors)]
}

/** Runs a transaction, and leaves the client outside it. If it can't, it calls `close`. */
async function transact(client: Client, request: Request, close: () => void): Promise<void> {
  const { work, isolation, lease, log } = request
  const send = (sql: string): Promise<{ command: string }> => {
    log?.(sql)
    return client.query(sql)
  }
  let lost: Error | undefined
  // With no listener, a lost connection would end the process.
  const hear = (error: Error): void => void (lost ??= error)
  const beforeCommit = (): void => {
    if (lost) throw lost
  }
  const [fence, run] = fencedWork(client, (tx) => work(tx, { beforeCommit }))
  client.on("error", hear)
  lease.hold(closable(client))
  try {
    await send(isolation ? `begin isolation level ${isolation}` : "begin")
    await run()
    fence.closed = true
    // The COMMIT would succeed, whichever way it ended.
    if (statusOf(client) === "I") throw new Error("A statement had already ended it")
    const { command } = await send("commit")
    if (command === "ROLLBACK") throw new Doomed()
  } catch (failure) {
    fence.closed = true
    // Left open, the transaction would be committed by whoever came next.
    if (statusOf(client) !== "I") await send("rollback").catch(hear)
    throw failure
  } finally {
    lease.release()
    // A broken client may have more to say, so it keeps the listener.
    if (lost) close()
    else client.off("error", hear)
  }
}

async function transactOnPool(pool: PgPool, request: Request): Promise<void> {
  const client = await pool.connect()
  let isBroken = false
  try {
    if (!request.lease.isCancelled) await transact(client, request, () => (isBroken = true))
  } finally {
    client.release(isBroken)
  }
}

function savepoint(client: Client, request: Request): Promise<void> {
  const [fence, run] = fencedWork(client, request.work)
  request.lease.hold(closable(originalOf(client) as Client))
  const work = (): Promise<void> => closingIfStuck(originalOf(client), fence.during(run()))
  return inSavepoint((sql) => client.query(sql), request, work, fence)
}

function onPool(pool: PgPool): Pool {
  need(pool.options, "options")
  return {
    kind: "pool",
    dialect: postgresql,
    transaction: (request) => transactOnPool(pool, request),
    onlyConnection: pool.options!.max === 1 ? pool : undefined,
  }
}

function onClient(client: Client): Connection {
  const id = originalOf(client)
  const transaction: Transaction = {
    kind: "transaction",
    dialect: postgresql,
    savepoint: (request) => savepoint(client, request),
    connection: () => id,
    guard: () => postgresql.guard((sql) => client.query(sql)),
  }
  return {
    kind: "connection",
    dialect: postgresql,
    id,
    transaction: (request) => transact(client, request, () => destroy(client)),
    byHand: { hasBegun: () => isInTransaction(client), transaction },
  }
}

export const pg: Driver<PgPool | Client> = {
  name: "pg",
  matches: (db) => (isPool(db) || isClient(db)) && !hasMethods(db, "transaction"),
  adapt: (db) => (isPool(db) ? onPool(db) : onClient(db)),
}
