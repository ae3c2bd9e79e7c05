// The care of a `mysql2` connection, under whatever ORM. Plain statements that are sent one at a time, and
// succeed, can't end a transaction. So the four statements that guard it are sent only once something else
// happens.
import { noop } from "../../../internal/thenable.js"
import { Doomed, isCommitOrRollback } from "../dialects/dialect.js"
import { isPlainStatement } from "../dialects/mysql.js"
import type { Lease } from "../lease.js"
import { hasMethods } from "./driver.js"
import { ConnectionWatch, isMysqlConnection, type MysqlConnection } from "./mysql-connection.js"
import type { Watch } from "./watch.js"

type Method = (...args: unknown[]) => unknown

/** All that can send a statement or end a transaction. `commit()` and prepared statements go through these. */
const SENDERS = ["query", "execute", "prepare", "changeUser", "reset"]

const SERVER_STATUS_IN_TRANS = 1

/** Reads the answer to a statement that gives no rows. */
export const showsTransaction = (answer: unknown): boolean =>
  ((answer as { serverStatus: number }).serverStatus & SERVER_STATUS_IN_TRANS) !== 0

export const isMysql2Connection = (connection: object): connection is MysqlConnection =>
  hasMethods(connection, "promise", "unprepare") && isMysqlConnection(connection)

const sqlOf = (given: unknown): unknown => (given as { sql?: unknown } | undefined)?.sql ?? given

/** Where a connection keeps the watch that is told of each call. With none, calls pass untouched. */
interface Tap {
  listener: Mysql2Watch | undefined
  /** The `query` that it put there. */
  query: unknown
}

const taps = /* @__PURE__ */ new WeakMap<object, Tap>()

/** Replaces a connection's methods, once for all its transactions, unless something has put them back, as a spy does. */
function tapOf(connection: object): Tap {
  const methods = connection as Record<string, Method | undefined>
  const known = taps.get(connection)
  if (known && known.query === methods.query) return known
  const tap: Tap = { listener: undefined, query: undefined }
  for (const name of SENDERS) {
    const method = methods[name]
    if (!method) continue
    methods[name] = (...args) => method.apply(connection, tap.listener?.hearCall(args) ?? args)
  }
  tap.query = methods.query
  taps.set(connection, tap)
  return tap
}

export class Mysql2Watch implements Watch {
  private readonly watch: ConnectionWatch
  private readonly tap: Tap
  /** How many statements have failed or are still running. */
  private unfinished = 0
  private guarding: Promise<void> | undefined
  /** Whether the server had rolled it back before it was guarded. */
  private wasGone = false
  /** Whether the step is over, so that a COMMIT or a ROLLBACK is the driver's. */
  private isEnding = false
  private hasEnded = false

  constructor(connection: MysqlConnection, lease: Lease) {
    this.watch = new ConnectionWatch(connection, lease)
    this.tap = tapOf(connection)
  }

  afterBegin(): void {
    if (!this.hasEnded) this.tap.listener = this
  }

  private stopListening(): void {
    if (this.tap.listener === this) this.tap.listener = undefined
  }

  /** Called before anything is sent. It gives the arguments to send it with. */
  hearCall(args: unknown[]): unknown[] {
    const sql = sqlOf(args[0])
    const callback = args.at(-1)
    if (this.isEnding && isCommitOrRollback(sql)) {
      this.unfinished++
      return args
    }
    // With no callback, as for a stream, it can't be followed.
    if (this.unfinished > 0 || typeof callback !== "function" || !isPlainStatement(sql)) {
      this.startGuarding()
      return args
    }
    this.unfinished++
    const answered: Method = (error, ...rest) => {
      if (!error) this.unfinished--
      return (callback as Method)(error, ...rest)
    }
    args[args.length - 1] = answered
    return args
  }

  /** Guards whatever is sent from now on. */
  private startGuarding(): void {
    if (this.guarding || this.hasEnded) return
    this.stopListening()
    const mayBeGone = this.unfinished > 0
    this.guarding = this.watch.afterBegin().then((answer) => {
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
    if (this.unfinished > 0) this.startGuarding()
    this.isEnding = true
    return this.guarding?.then(async () => {
      await this.watch.beforeCommit()
      if (this.wasGone) throw new Doomed()
    })
  }

  beforeRollback(error: unknown): unknown {
    this.isEnding = true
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
    this.stopListening()
    return this.watch.end(committed)
  }
}
