// Kysely on MySQL. It sends one statement at a time, so each can be dealt with before the next is sent.
// Private use, with a fallback: the message of an error of `mysql2`'s that has no code.
import { noop } from "../../../internal/thenable.js"
import { errorsIn, isCommit, isCommitOrRollback, NotSent, type Send } from "../dialects/dialect.js"
import {
  DO_NOTHING,
  isInTransaction,
  isLockTimeout,
  isPlainStatement,
  MarkerGuard,
} from "../dialects/mysql.js"
import {
  type Answer,
  type DatabaseConnection,
  type KyselyWatch,
  listen,
  type Listener,
  send,
  type Statements,
} from "./kysely-connection.js"

/** Whether `mysql2` refused a statement, as it knew that the connection was lost. */
const isUnsent = (error: unknown): boolean =>
  errorsIn(error).some(({ message }) =>
    /new command when connection is in closed/.test(String(message)),
  )

/** Plain statements that succeed can't end a transaction, so it is marked only before or after any other. */
export class MysqlWatch implements KyselyWatch, Listener {
  refusal: Error | undefined
  readonly stop: () => void
  private readonly marker: MarkerGuard
  private isMarked = false
  private isBusy = false
  /** Whether the step is over, so that a COMMIT or a ROLLBACK is Kysely's. */
  private isEnding = false
  private hasEnded = false

  constructor(
    connection: DatabaseConnection,
    private readonly send: Send,
  ) {
    this.marker = new MarkerGuard(send)
    this.stop = listen(connection, this)
  }

  async execute(sql: string, execute: () => Promise<Answer>, own: Statements): Promise<Answer> {
    if (this.isEnding && isCommitOrRollback(sql)) {
      this.hasEnded = true
      return execute().catch((error: unknown) => {
        if (isCommit(sql) && isUnsent(error)) this.refusal = new NotSent(error)
        throw error
      })
    }
    this.isBusy = true
    try {
      if (!isPlainStatement(sql)) await this.mark(own)
      return await execute()
    } catch (error) {
      await this.hearFailure(error, own).catch(noop)
      throw error
    } finally {
      this.isBusy = false
    }
  }

  async *stream(open: () => AsyncIterable<unknown>, own: Statements): AsyncIterable<unknown> {
    try {
      await this.mark(own)
      yield* open()
    } catch (error) {
      await this.hearFailure(error, own).catch(noop)
      throw error
    }
  }

  private async mark(own: Statements): Promise<void> {
    if (this.isMarked) return
    this.isMarked = true
    await this.marker.start((sql) => send(own, sql))
  }

  private async hearFailure(error: unknown, own: Statements): Promise<void> {
    const { marker } = this
    const sendUnheard: Send = (sql) => send(own, sql)
    marker.noteFailure(error)
    if (this.hasEnded) return
    if (!this.isMarked && isLockTimeout(error)) {
      marker.metConflict ||= !(await isInTransaction(sendUnheard))
    }
    // A BEGIN keeps what follows undoable. If some other failure has ended the transaction, the marker is lost at once.
    await (marker.metConflict ? sendUnheard("begin") : this.mark(own))
  }

  beforeCommit(): unknown {
    this.isEnding = true
    if (this.isBusy && !this.isMarked)
      return this.send(DO_NOTHING).then(() => this.marker.beforeCommit())
    return this.isMarked || this.marker.metConflict ? this.marker.beforeCommit() : undefined
  }

  beforeRollback(error: unknown): unknown {
    this.isEnding = true
    return this.isMarked ? this.marker.beforeRollback(error) : undefined
  }

  afterCommit(): void {
    this.marker.afterCommit()
  }
}
