// The care of a `pg` client, which several ORMs use too.
// Private use, each with a fallback: `connection` and its events, `readyForQuery`, `_connected`,
// `_connecting`, `_queryable`, `connectionParameters`, and two messages of errors that have no code.
import { noop } from "../../../internal/thenable.js"
import { Doomed, errorsIn, type Send } from "../dialects/dialect.js"
import {
  IN_FAILED_TRANSACTION,
  NO_ACTIVE_TRANSACTION,
  PROBE,
  sqlStateOf,
} from "../dialects/postgresql.js"
import type { Closable, Lease } from "../lease.js"
import { hasMethods } from "./driver.js"
import type { Watch } from "./watch.js"

type Listen = (event: string, listener: (message: { status?: string }) => void) => unknown

export interface Client {
  /** The native client has none. */
  readonly connection?: { on: Listen; off: Listen; readonly stream?: { destroy?(): void } }
  readonly connectionParameters: { readonly query_timeout?: number | false }
  readonly readyForQuery?: boolean
  readonly _connected?: boolean
  readonly _connecting?: boolean
  readonly _queryable?: boolean
  /** Older versions have none. */
  getTransactionStatus?(): string | null
  query(sql: string): Promise<{ command: string }>
  on(event: "error", listener: (error: Error) => void): unknown
  off(event: "error", listener: (error: Error) => void): unknown
  end(): Promise<void>
}

export const isClient = (db: object): db is Client =>
  typeof (db as Client).connectionParameters === "object" && hasMethods(db, "query", "on", "end")

/** "I" outside a transaction. There is none while a statement, which may change it, is under way. */
export const statusOf = (client: Client): string | null | undefined =>
  client.readyForQuery ? client.getTransactionStatus?.() : undefined

export function destroy(client: Client): void {
  client.end().catch(noop)
  // Its goodbye would wait for an answer.
  client.connection?.stream?.destroy?.()
}

export const closable = (client: Client): Closable => ({
  destroy: () => destroy(client),
  isBusy: () => client.readyForQuery === false,
})

export async function isInTransaction(client: Client): Promise<boolean> {
  // It would queue the statement for ever.
  if (client._connected === false && !client._connecting) {
    throw new Error("The client is not connected")
  }
  const status = statusOf(client)
  if (status) return status !== "I"
  // If the connection is lost, the listener stays to hear of it.
  client.on("error", noop)
  const open = await client.query("savepoint railchain; release savepoint railchain").then(
    () => true,
    (error: unknown) => {
      const state = sqlStateOf(error)
      if (state !== NO_ACTIVE_TRANSACTION && state !== IN_FAILED_TRANSACTION) throw error
      return state === IN_FAILED_TRANSACTION
    },
  )
  client.off("error", noop)
  return open
}

/** Whether `pg` stopped waiting for a statement. One that it had not yet sent is dropped, a ROLLBACK too. */
export const isQueryTimeout = (error: unknown): boolean =>
  errorsIn(error).some(({ message }) => message === "Query read timeout")

/** Whether `pg` refused a statement, as it knew that the connection was lost. */
export const isUnsent = (error: unknown): boolean =>
  errorsIn(error).some(({ message }) =>
    /connection error and is not queryable/.test(String(message)),
  )

/** For a connection that can't be closed: sends a statement until it gets an answer or the connection is lost. */
export async function untilAnswered(
  send: () => PromiseLike<unknown>,
  onStuck = noop,
): Promise<void> {
  while (await send().then(() => false, isQueryTimeout)) onStuck()
}

/**
 * Runs the work of a savepoint, and closes the connection if it fails with a statement that has outlived
 * `query_timeout`. The rollback would be dropped, and the transaction around could commit the work.
 */
export async function closingIfStuck(connection: object, work: Promise<void>): Promise<void> {
  try {
    await work
  } catch (failure) {
    const mayBeStuck =
      isClient(connection) &&
      connection.connectionParameters.query_timeout &&
      !connection.readyForQuery
    if (mayBeStuck) {
      await connection.query(PROBE).catch((error) => sqlStateOf(error) ?? destroy(connection))
    }
    throw failure
  }
}

/** Follows an ORM's transaction by the status that the server sends with each answer. */
export class ClientWatch implements Watch {
  private send: Send | undefined
  private status: string | null | undefined
  /** Whether the server has reported a failure, and is about to send its status. */
  private isAnswering = false
  private hasEnded = false
  private isDestroyed = false
  private readonly onStatus = this.hearStatus.bind(this)
  private readonly onFailure = this.hearFailure.bind(this)

  constructor(
    private readonly client: Client,
    private readonly lease: Lease,
  ) {
    this.status = statusOf(client)
    client.connection?.on("readyForQuery", this.onStatus)
    client.connection?.on("errorMessage", this.onFailure)
    lease.hold({ destroy: () => this.destroy(), isBusy: closable(client).isBusy })
  }

  private hearStatus({ status }: { status?: string }): void {
    this.isAnswering = false
    if (status === "I") this.stopListening()
    else this.status = status
  }

  private hearFailure(): void {
    this.isAnswering = true
  }

  private stopListening(): void {
    this.hasEnded = true
    this.lease.release()
    this.client.connection?.off("readyForQuery", this.onStatus)
    this.client.connection?.off("errorMessage", this.onFailure)
  }

  private destroy(): void {
    this.isDestroyed = true
    destroy(this.client)
  }

  afterBegin(send: Send): void {
    this.send = send
  }

  readonly noteFailure = noop

  beforeCommit(): unknown {
    const { readyForQuery, _queryable } = this.client
    const isSound = this.status === "T" && !this.hasEnded && readyForQuery && _queryable
    return isSound ? undefined : this.send!(PROBE)
  }

  // A statement that the step left behind may fail after the check, and only the connection hears of that.
  afterCommit(): void {
    if (this.status === "E") throw new Doomed()
  }

  end(): boolean {
    const { client } = this
    // A BEGIN or a ROLLBACK has timed out, and the transaction would be committed by whoever came next.
    const isLeftOpen = !this.hasEnded && !this.isAnswering && statusOf(client) !== "I"
    if (isLeftOpen && client.connection) this.destroy()
    this.stopListening()
    return this.isDestroyed
  }
}

interface Pool {
  readonly options?: { readonly query_timeout?: number }
  on(event: "release", listener: (error: unknown, client: Client) => void): unknown
}

const watchedPools = /* @__PURE__ */ new WeakSet<object>()

/** For an ORM that hides its clients but not its pool: closes each that comes back with a statement past its `query_timeout`. */
export function closeStuckClients(given: object): void {
  const pool = given as Pool
  if (!pool.options?.query_timeout || watchedPools.has(pool)) return
  watchedPools.add(pool)
  pool.on("release", (_, client) => client.readyForQuery === false && destroy(client))
}
