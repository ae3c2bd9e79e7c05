// Kysely on MySQL. It sends one statement at a time, so each can be dealt with before the next is sent.
// Private use, with a fallback: the message of an error of `mysql2`'s that has no code.
import { noop } from "../../../internal/thenable.js"
import { errorsIn, isCommit, isCommitOrRollback, NotSent, type Send } from "../dialects/dialect.js"
import {
  DO_NOTHING,
  isInTransaction,
  isPlainStatement,
  MarkerGuard,
  mayHaveRolledBack,
} from "../dialects/mysql.js"
import {
  type Answer,
  type DatabaseConnection,
  type KyselyWatch,
  listen,
  type Listener,
} from "./kysely-connection.js"

/** Whether `mysql2` refused a statement, as it knew that the connection was lost. */
const isUnsent = (error: unknown): boolean =>
  errorsIn(error).some(({ message }) =>
    /new command when connection is in closed/.test(String(message)),
  )

/** Plain statements that succeed can't end a transaction, so it gets a marker only when something else happens. */
export class MysqlWatch implements KyselyWatch, Listener {
  refusal: Error | undefined
  readonly stop: () => void
  private readonly marker: MarkerGuard
  private isMarked = false
  private isBusy = false
  /** Whether the step is over, so that a COMMIT or a ROLLBACK is Kysely's. */
  private isStepOver = false
  private hasEnded = false

  constructor(
    connection: DatabaseConnection,
    /** Sends a statement behind those that Kysely has queued. */
    private readonly sendInTurn: Send,
  ) {
    this.marker = new MarkerGuard(sendInTurn)
    this.stop = listen(connection, this)
  }

  async execute(sql: string, execute: () => Promise<Answer>, sendNow: Send): Promise<Answer> {
    if (this.isStepOver && isCommitOrRollback(sql)) return this.end(sql, execute)
    this.isBusy = true
    try {
      if (!isPlainStatement(sql)) await this.mark(sendNow)
      return await execute()
    } catch (error) {
      await this.hearFailure(error, sendNow).catch(noop)
      throw error
    } finally {
      this.isBusy = false
    }
  }

  async *stream(open: () => AsyncIterable<unknown>, sendNow: Send): AsyncIterable<unknown> {
    try {
      await this.mark(sendNow)
      yield* open()
    } catch (error) {
      await this.hearFailure(error, sendNow).catch(noop)
      throw error
    }
  }

  private end(sql: string, execute: () => Promise<Answer>): Promise<Answer> {
    this.hasEnded = true
    return execute().catch((error: unknown) => {
      if (isCommit(sql) && isUnsent(error)) this.refusal = new NotSent(error)
      throw error
    })
  }

  private async mark(sendNow: Send): Promise<void> {
    if (this.isMarked) return
    this.isMarked = true
    await this.marker.start(sendNow)
  }

  private async hearFailure(error: unknown, sendNow: Send): Promise<void> {
    const { marker } = this
    marker.noteFailure(error)
    if (this.hasEnded) return
    if (!this.isMarked && mayHaveRolledBack(error)) {
      marker.metConflict ||= !(await isInTransaction(sendNow))
    }
    if (!marker.metConflict) return this.mark(sendNow)
    // A new transaction keeps what follows undoable. BEGIN alone would commit what followed an earlier failure.
    await sendNow("rollback")
    await sendNow("begin")
  }

  /** Runs a check of the marker's, unless all that has happened is plain statements that succeeded. */
  private check(withMarker: () => Promise<void>): unknown {
    this.isStepOver = true
    if (this.isMarked || this.marker.metConflict) return withMarker()
    // The step has left statements behind. This one waits for them, and as it isn't plain, gets a marker.
    return this.isBusy ? this.sendInTurn(DO_NOTHING).then(withMarker) : undefined
  }

  beforeCommit(): unknown {
    return this.check(() => this.marker.beforeCommit())
  }

  beforeRollback(error: unknown): unknown {
    return this.check(() => this.marker.beforeRollback(error))
  }

  afterCommit(): void {
    this.marker.afterCommit()
  }
}
