// In MySQL and MariaDB a failed statement dooms nothing, but two things end a transaction unasked: a
// deadlock rolls it back, and DDL commits it. Later statements are then saved one by one, and COMMIT
// succeeds.
import {
  codesOf,
  type Dialect,
  Doomed,
  errorsIn,
  type Guard,
  MayBeSaved,
  PRISMA_CONFLICT,
  type Send,
} from "./dialect.js"

const DEADLOCK = 1213
/** MariaDB's serialization failure. */
const RECORD_CHANGED = 1020
const LOCK_WAIT_TIMEOUT = 1205
const LOCK_TABLE_FULL = 1206
const NO_SUCH_SAVEPOINT = 1305
const TRANSACTION_IN_PROGRESS = 1568
/** MySQL's answer to a savepoint that comes as a prepared statement. MariaDB takes those. */
export const CANNOT_BE_PREPARED = 1295

/** Prisma has the number as text, where a code would be. */
export const hasErrno = (error: unknown, errno: number): boolean =>
  errorsIn(error).some((each) => each.errno === errno) || codesOf(error).includes(String(errno))

/** Whether it is a deadlock or a serialization failure, either of which has rolled the transaction back. */
export const isMysqlConflict = (error: unknown): boolean =>
  hasErrno(error, DEADLOCK) ||
  hasErrno(error, RECORD_CHANGED) ||
  codesOf(error).includes(PRISMA_CONFLICT)

/** Whether it may have ended the transaction though it is no conflict, as with `innodb_rollback_on_timeout`. */
export const mayHaveRolledBack = (error: unknown): boolean =>
  hasErrno(error, LOCK_WAIT_TIMEOUT) || hasErrno(error, LOCK_TABLE_FULL)

/** Whether the server answers `sql` with that error. Any other is thrown. */
async function failsWith(errno: number, send: Send, sql: string): Promise<boolean> {
  try {
    await send(sql)
    return false
  } catch (error) {
    if (hasErrno(error, errno)) return true
    throw error
  }
}

/** Whether a transaction is open. A yes comes as an error, which the driver may log, so ask only with a reason. */
export const isInTransaction = (send: Send): Promise<boolean> =>
  failsWith(TRANSACTION_IN_PROGRESS, send, "set transaction read write")

export const DO_NOTHING = "do 0"

/** While it is off, what follows a deadlock is a new transaction, and so is rolled back with the rest. */
export const SUSPEND_AUTOCOMMIT = "set @railchain_autocommit = @@autocommit, autocommit = 0"
/** It commits whatever is pending. */
export const RESTORE_AUTOCOMMIT = "set autocommit = @railchain_autocommit"

/** Finds out whether a transaction is still the one that began. */
abstract class EndGuard implements Guard {
  /** Whether a conflict is known to have rolled the transaction back. */
  metConflict = false
  private isWhole: Promise<boolean> | undefined

  constructor(protected readonly send: Send) {}

  protected abstract askIfWhole(): Promise<boolean>

  /** Hears of a failed statement. The server can't be asked whether it was a deadlock or DDL that ended it. */
  noteFailure(error: unknown): void {
    this.metConflict ||= isMysqlConflict(error)
  }

  async beforeCommit(): Promise<void> {
    const isWhole = !this.metConflict && (await (this.isWhole ??= this.askIfWhole()))
    if (this.metConflict) throw new Doomed()
    if (!isWhole) throw new MayBeSaved(new Error("a statement had already ended it, as DDL does"))
  }

  beforeRollback(error: unknown): Promise<void> {
    this.noteFailure(error)
    return this.beforeCommit()
  }

  // A statement that the step left behind may have come between the check and the COMMIT.
  afterCommit(): void {
    if (this.metConflict) throw new MayBeSaved(new Doomed())
  }
}

let made = 0

/** A savepoint marks the start, and the transaction is whole as long as that is there. */
export class MarkerGuard extends EndGuard {
  private readonly id = ++made

  private get marker(): string {
    return `savepoint railchain_start_${this.id}`
  }

  async start(send: Send = this.send): Promise<this> {
    await send(this.marker)
    return this
  }

  protected async askIfWhole(): Promise<boolean> {
    return !(await failsWith(NO_SUCH_SAVEPOINT, this.send, `release ${this.marker}`))
  }
}

/** An ordinary comment may come first. One that starts with `!` or `M!` is run. */
const READS_OR_WRITES =
  /^\s*(\/\*(?!M?!)([^*]|\*(?!\/))*\*\/\s*)?((select|insert|update|delete|replace|with|show|get)\b|set\s+@\w)/i
/** A second statement, or a second setting that could commit. It may be only text in a string. */
const MAY_DO_MORE = /;\s*\S|autocommit/i

/** Whether it is a single statement that leaves its transaction open if it succeeds. */
export const isPlainStatement = (sql: unknown): boolean =>
  typeof sql === "string" && READS_OR_WRITES.test(sql) && !MAY_DO_MORE.test(sql)

const ASKS_ABOUT_LAST = /^\s*(show warnings|select (row_count|found_rows)\(\)( as)?( \w+)?);?\s*$/i

/** Whether it only asks about the statement before it, so that none of ours may come between the two. */
export const asksAboutLastStatement = (sql: unknown): boolean =>
  typeof sql === "string" && ASKS_ABOUT_LAST.test(sql)

const NEVER_COMMITS = /^\s*(select|insert|update|delete|replace|with|savepoint|release|do)\b/i

/** For a driver that can't send a savepoint, but shows every statement and sends none after a deadlock. */
export class StatementGuard extends EndGuard {
  private mayHaveEnded = false

  noteStatement(sql: unknown): void {
    this.mayHaveEnded ||= !NEVER_COMMITS.test(String(sql))
  }

  override noteFailure(error: unknown): void {
    super.noteFailure(error)
    this.mayHaveEnded ||= mayHaveRolledBack(error)
  }

  protected async askIfWhole(): Promise<boolean> {
    if (this.mayHaveEnded) return isInTransaction(this.send)
    // A connection that is found lost now leaves no doubt.
    await this.send(DO_NOTHING)
    return true
  }
}

export const mysql: Dialect = {
  supportsIsolation: true,
  isRefusal: isMysqlConflict,
  guard: (send) => new MarkerGuard(send).start(),
}
