// Watches a transaction on a `mysql2` connection, under whatever ORM. A `ConnectionWatch` costs four
// statements: it turns autocommit off and on, and makes and releases a marker. But plain statements that
// are sent one at a time, and succeed, can't end a transaction. So it starts only when something else happens.
import { noop } from "../../../internal/thenable.js"
import { Doomed, isCommitOrRollback } from "../dialects/dialect.js"
import { asksAboutLastStatement, isPlainStatement } from "../dialects/mysql.js"
import type { Lease } from "../lease.js"
import { hasMethods } from "./driver.js"
import { ConnectionWatch, isMysqlConnection, type MysqlConnection } from "./mysql-connection.js"
import { type CallListener, type Tap, tapOf } from "./mysql2-tap.js"
import type { Watch } from "./watch.js"

type Callback = (error: unknown, ...results: unknown[]) => unknown

const SERVER_STATUS_IN_TRANS = 1

/** Reads the answer to a statement that gives no rows. */
export const showsTransaction = (answer: unknown): boolean =>
  ((answer as { serverStatus: number }).serverStatus & SERVER_STATUS_IN_TRANS) !== 0

export const isMysql2Connection = (connection: object): connection is MysqlConnection =>
  hasMethods(connection, "promise", "unprepare") && isMysqlConnection(connection)

const sqlOf = (given: unknown): unknown => (given as { sql?: unknown } | undefined)?.sql ?? given

export class Mysql2Watch implements Watch, CallListener {
  private readonly watch: ConnectionWatch
  private readonly tap: Tap
  /** How many statements have not succeeded: they failed, or are still running. */
  private unconfirmed = 0
  private isGuarded = false
  /** Resolves when the server has taken the guard's first statements. */
  private guarding: Promise<void> | undefined
  /** Whether the server had rolled the transaction back before it was guarded. */
  private wasGone = false
  /** Whether the step is over, so that a COMMIT or a ROLLBACK is the driver's. */
  private isStepOver = false
  private hasEnded = false

  constructor(connection: MysqlConnection, lease: Lease) {
    this.watch = new ConnectionWatch(connection, lease)
    this.tap = tapOf(connection)
  }

  afterBegin(): void {
    if (!this.hasEnded) this.tap.listener = this
  }

  hearCall(args: unknown[]): void {
    const sql = sqlOf(args[0])
    const callback = args.at(-1)
    if (this.isStepOver && isCommitOrRollback(sql)) {
      // It is never confirmed, so a statement that the step sends behind it is guarded.
      this.unconfirmed++
      return
    }
    // With no callback, as for a stream, its fate can't be known.
    if (typeof callback !== "function") return this.guardFromHere()
    const needsGuard = this.unconfirmed > 0 ? !asksAboutLastStatement(sql) : !isPlainStatement(sql)
    if (needsGuard) this.guardFromHere()
    this.unconfirmed++
    const answered: Callback = (error, ...results) => {
      if (error) this.noteFailure(error)
      else this.unconfirmed--
      return (callback as Callback)(error, ...results)
    }
    args[args.length - 1] = answered
  }

  private guardFromHere(): void {
    if (this.isGuarded) return
    this.isGuarded = true
    const mayBeGone = this.unconfirmed > 0
    this.guarding = this.watch.guardFromHere().then((answer) => {
      // Only plain statements came before, so what ended it was a rollback.
      this.wasGone = mayBeGone && !showsTransaction(answer)
    })
    this.guarding.catch(noop)
  }

  noteFailure(error: unknown): void {
    this.watch.noteFailure(error)
  }

  beforeCommit(): unknown {
    if (this.hasEnded) return this.watch.beforeCommit()
    if (this.watch.lost) throw this.watch.lost
    if (this.unconfirmed > 0) this.guardFromHere()
    this.isStepOver = true
    return this.guarding?.then(async () => {
      await this.watch.beforeCommit()
      if (this.wasGone) throw new Doomed()
    })
  }

  beforeRollback(error: unknown): unknown {
    this.isStepOver = true
    return this.guarding?.then(() => this.watch.beforeRollback(error))
  }

  afterCommit(): void {
    this.watch.afterCommit()
  }

  destroy(): void {
    this.watch.destroy()
  }

  end(committed: boolean): boolean {
    this.hasEnded = true
    if (this.tap.listener === this) this.tap.listener = undefined
    return this.watch.end(committed)
  }
}
