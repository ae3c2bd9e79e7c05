// Kysely on PostgreSQL. A transaction whose statements have all succeeded is not doomed, so it needs no probe.
// Private use, with a fallback: Kysely's answer to a COMMIT, `{ rows: [{ command }] }`.
import { Doomed, isCommit, isCommitOrRollback, NotSent, type Send } from "../dialects/dialect.js"
import { PROBE, sqlStateOf } from "../dialects/postgresql.js"
import {
  type Answer,
  type DatabaseConnection,
  type KyselyWatch,
  listen,
  type Listener,
} from "./kysely-connection.js"
import { isUnsent } from "./pg-client.js"

/** The connections whose answer to a COMMIT has been seen to tell whether it rolled back. */
const reportingRollbacks = /* @__PURE__ */ new WeakSet<object>()

export class PostgresqlWatch implements KyselyWatch, Listener {
  refusal: Error | undefined
  readonly stop: () => void
  /** How many statements are not known to have succeeded: they failed, are still running, or are streams. */
  private unconfirmed = 0
  private hasFailedSinceProbe = false

  constructor(
    private readonly connection: DatabaseConnection,
    private readonly send: Send,
    /** Whether it is sure that no statement can reach the client but through this connection. */
    private readonly isOnlyWayToClient: boolean,
  ) {
    this.stop = listen(connection, this)
  }

  execute(sql: string, execute: () => Promise<Answer>): Promise<Answer> {
    this.unconfirmed++
    if (!isCommitOrRollback(sql)) return this.follow(execute())
    return isCommit(sql) ? this.followCommit(execute()) : execute()
  }

  stream(open: () => AsyncIterable<unknown>): AsyncIterable<unknown> {
    this.unconfirmed++
    return open()
  }

  beforeCommit(): unknown {
    if (
      this.unconfirmed === 0 &&
      (this.isOnlyWayToClient || reportingRollbacks.has(this.connection))
    )
      return undefined
    return this.send(PROBE).then(() => (this.hasFailedSinceProbe = false))
  }

  afterCommit(): void {
    if (this.refusal) throw this.refusal
  }

  private async follow(pending: Promise<Answer>): Promise<Answer> {
    try {
      const answer = await pending
      this.unconfirmed--
      return answer
    } catch (error) {
      this.hasFailedSinceProbe ||= sqlStateOf(error) !== undefined
      throw error
    }
  }

  // A statement that the step left behind may fail after the probe, and is answered before the COMMIT is.
  private async followCommit(pending: Promise<Answer>): Promise<Answer> {
    try {
      const answer = await pending
      const command = answer.rows?.[0]?.command
      if (command === "COMMIT") reportingRollbacks.add(this.connection)
      else if (command === "ROLLBACK" || this.hasFailedSinceProbe) this.refusal = new Doomed()
      return answer
    } catch (error) {
      if (isUnsent(error)) this.refusal = new NotSent(error)
      throw error
    }
  }
}
