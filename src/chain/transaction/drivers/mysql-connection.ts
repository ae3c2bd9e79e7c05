// The care of a MySQL connection from `mysql2`, `mysql` or `mariadb`, which several ORMs use too.
// Private use, each with a fallback: `stream` and `_command` of `mysql2`.
import { noop } from "../../../internal/thenable.js"
import { Doomed, MayBeSaved } from "../dialects/dialect.js"
import { MarkerGuard, RESTORE_AUTOCOMMIT, SUSPEND_AUTOCOMMIT } from "../dialects/mysql.js"
import type { Lease } from "../lease.js"
import { hasMethods } from "./driver.js"
import type { Watch } from "./watch.js"

export interface MysqlConnection {
  readonly stream?: { destroy(error: Error): void }
  readonly _command?: unknown
  query(sql: string, callback: (error: Error | null, result: unknown) => void): unknown
  on(event: "error", listener: (error: Error) => void): unknown
  off(event: "error", listener: (error: Error) => void): unknown
  destroy(): void
}

export const isMysqlConnection = (connection: object): connection is MysqlConnection =>
  hasMethods(connection, "query", "on", "off", "destroy", "ping")

/** Queues a statement at once, behind all that were sent before. */
export const sendOn = (connection: MysqlConnection, sql: string): Promise<unknown> =>
  new Promise((resolve, reject) => {
    const returned = connection.query(sql, (error, result) =>
      error ? reject(error) : resolve(result),
    )
    // `mariadb` takes no callback.
    if (returned instanceof Promise) returned.then(resolve, reject)
  })

/** Keeps a transaction undoable to its end, even past a deadlock, and then leaves the connection as it was. */
export class ConnectionWatch implements Watch {
  /** Why the connection was lost, if its driver has heard. */
  lost: Error | undefined
  private readonly marker: MarkerGuard
  private isSuspended = false
  private ending: "commit" | "rollback" | undefined
  private isDestroyed = false
  private readonly onError = this.hearLoss.bind(this)

  constructor(
    private readonly connection: MysqlConnection,
    private readonly lease: Lease,
  ) {
    this.marker = new MarkerGuard((sql) => sendOn(connection, sql))
    // With no listener, a lost connection would end the process.
    connection.on("error", this.onError)
    lease.hold({ destroy: () => this.destroy(), isBusy: () => !!connection._command })
  }

  private hearLoss(error: Error): void {
    this.lost ??= error
  }

  destroy(): void {
    const { connection } = this
    this.isDestroyed = true
    connection.on("error", noop)
    // Its own `destroy` would leave the statements that are under way waiting for ever.
    if (connection.stream) connection.stream.destroy(new Error("The connection was given up on"))
    else connection.destroy()
  }

  afterBegin(): Promise<unknown> {
    return this.guardFromHere()
  }

  /** Queues two statements at once, ahead of any that are sent later, and gives the answer to the first. */
  async guardFromHere(): Promise<unknown> {
    this.isSuspended = true
    const suspended = sendOn(this.connection, SUSPEND_AUTOCOMMIT)
    await Promise.all([suspended, this.marker.start()])
    return suspended
  }

  noteFailure(error: unknown): void {
    this.marker.noteFailure(error)
  }

  beforeCommit(): unknown {
    // The ORM has ended it, as Sequelize does at a deadlock, and the connection may be another's.
    if (this.ending === "rollback") throw new Doomed()
    if (this.ending) throw new MayBeSaved(new Error("a statement had already ended it"))
    return this.marker.beforeCommit()
  }

  beforeRollback(error: unknown): unknown {
    return this.ending ? undefined : this.marker.beforeRollback(error)
  }

  afterCommit(): void {
    this.marker.afterCommit()
  }

  // Whoever has the connection next is queued behind these, so nothing need wait for them.
  end(committed: boolean): boolean {
    const { connection } = this
    if (this.ending) return this.isDestroyed
    this.ending = committed ? "commit" : "rollback"
    this.lease.release()
    if (this.isDestroyed) return true
    const sent = committed ? [] : [sendOn(connection, "rollback")]
    if (this.isSuspended) sent.push(sendOn(connection, RESTORE_AUTOCOMMIT))
    const stopListening = (): unknown => connection.off("error", this.onError)
    if (sent.length === 0) stopListening()
    else Promise.all(sent).then(stopListening, () => this.destroy())
    return false
  }
}
