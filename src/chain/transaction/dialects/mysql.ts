// In MySQL and MariaDB a failed statement dooms nothing, but two things end a transaction unasked: a
// deadlock rolls it back, and DDL commits it. Later statements are then saved one by one, and COMMIT
// succeeds. So a savepoint marks the start, and the transaction is whole as long as that is there.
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
const NO_SUCH_SAVEPOINT = 1305

/** Prisma has the number as text, where a code would be. */
export const hasErrno = (error: unknown, errno: number): boolean =>
  errorsIn(error).some((each) => each.errno === errno) || codesOf(error).includes(String(errno))

/** Whether it is a deadlock or a serialization failure, either of which has rolled the transaction back. */
export const isMysqlConflict = (error: unknown): boolean =>
  hasErrno(error, DEADLOCK) ||
  hasErrno(error, RECORD_CHANGED) ||
  codesOf(error).includes(PRISMA_CONFLICT)

/** While it is off, what follows a deadlock is a new transaction, and so is rolled back with the rest. */
export const SUSPEND_AUTOCOMMIT = "set @railchain_autocommit = @@autocommit, autocommit = 0"
/** It commits whatever is pending. */
export const RESTORE_AUTOCOMMIT = "set autocommit = @railchain_autocommit"

let made = 0

export class MarkerGuard implements Guard {
  /** Whether a conflict is known to have rolled the transaction back. */
  metConflict = false
  private readonly marker = `savepoint railchain_start_${++made}`
  private released: Promise<void> | undefined

  constructor(private readonly send: Send) {}

  async start(): Promise<this> {
    await this.send(this.marker)
    return this
  }

  /** Hears of a failed statement. The server can't be asked whether it was a deadlock or DDL that took the marker. */
  readonly noteFailure = (error: unknown): void => {
    this.metConflict ||= isMysqlConflict(error)
  }

  async beforeCommit(): Promise<void> {
    if (!this.metConflict) await (this.released ??= this.release())
    if (this.metConflict) throw new Doomed()
  }

  beforeRollback(error: unknown): Promise<void> {
    this.noteFailure(error)
    return this.beforeCommit()
  }

  // A statement that the step left behind may have come between the check and the COMMIT.
  afterCommit(): void {
    if (this.metConflict) throw new MayBeSaved(new Doomed())
  }

  private async release(): Promise<void> {
    try {
      await this.send(`release ${this.marker}`)
    } catch (cause) {
      if (this.metConflict) return
      if (!hasErrno(cause, NO_SUCH_SAVEPOINT)) throw cause
      throw new MayBeSaved(new Error("a statement had already ended it, as DDL does", { cause }))
    }
  }
}

export const mysql: Dialect = {
  supportsIsolation: true,
  isRefusal: isMysqlConflict,
  guard: (send) => new MarkerGuard(send).start(),
}
