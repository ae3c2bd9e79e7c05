// An ORM begins and ends its own transactions, so railchain watches the connection under it.
import { whenKnown } from "../../../internal/thenable.js"
import type { Dialect, Guard, Send } from "../dialects/dialect.js"
import { mysql } from "../dialects/mysql.js"
import { postgresql } from "../dialects/postgresql.js"
import type { Lease } from "../lease.js"
import { ConnectionWatch, isMysqlConnection } from "./mysql-connection.js"
import { isMysql2Connection, Mysql2Watch } from "./mysql2-watch.js"
import { ClientWatch, isClient } from "./pg-client.js"

export interface Watch extends Guard {
  /** Called before the step, with the ORM's way to send a statement. */
  afterBegin(send: Send): unknown
  /** Hears of a statement that failed. */
  noteFailure(error: unknown): void
  /**
   * Called when the ORM's commit or rollback is over, before the connection can be lent again. It tells
   * whether the connection has been destroyed. A second call does nothing more.
   */
  end(committed: boolean): boolean
}

/** Starts to watch a connection, if it is of a kind that is known. */
export function watch(connection: object, dialect: Dialect, lease: Lease): Watch | undefined {
  if (dialect === postgresql && isClient(connection)) return new ClientWatch(connection, lease)
  if (dialect !== mysql) return undefined
  if (isMysql2Connection(connection)) return new Mysql2Watch(connection, lease)
  return isMysqlConnection(connection) ? new ConnectionWatch(connection, lease) : undefined
}

/** The guard for a transaction that has just begun: its watch, or else what statements alone can tell. */
export function guardOf(
  watching: Watch | undefined,
  dialect: Dialect,
  send: Send,
): ReturnType<Dialect["guard"]> {
  return watching ? whenKnown(watching.afterBegin(send), () => watching) : dialect.guard(send)
}

/** Runs an ORM's transaction on a connection that the caller holds, and ends its watch. */
export async function watchedToEnd(
  watching: Watch | undefined,
  transaction: () => PromiseLike<unknown>,
): Promise<void> {
  try {
    await transaction()
    watching?.end(true)
  } finally {
    watching?.end(false)
  }
}
