// A transaction's hold on its connection, and the time that it has left once it must end.
import { startTimer } from "../../internal/timer.js"

/** How long a statement, a rollback or a COMMIT may take after an abort. */
export const GRACE_MS = 5000

/** A connection that its driver lets us close. */
export interface Closable {
  /** Drops it at once, which fails whatever is waiting on it. */
  destroy(): void
  /** Whether a statement is waiting for its answer. */
  readonly isBusy: () => boolean
}

export class Lease {
  /** Whether the run has gone on without it, so that a connection that comes now should go back unused. */
  isCancelled = false
  private hasEnded = false
  /** The savepoint that is open in it. */
  private child: Lease | undefined
  private connection: Closable | undefined
  private stopTimer: (() => void) | undefined

  constructor(
    /** Called when the time is up. */
    private readonly expire: () => void,
    /** For a savepoint, the lease of what it is in. */
    private readonly parent: Lease | undefined,
  ) {
    if (parent) parent.child = this
  }

  /** For a driver: the transaction has this connection, until `release`. */
  hold(connection: Closable): void {
    this.connection = connection
    if (this.isCancelled) this.startCountdown()
  }

  /** For a driver: the connection may now be another's. */
  release(): void {
    this.connection = undefined
  }

  get isBusy(): boolean {
    return this.connection?.isBusy() ?? this.parent?.isBusy ?? false
  }

  /** Leaves a transaction whose step has not started to its driver, which has the usual time to end it. */
  cancel(): void {
    this.isCancelled = true
    if (this.connection) this.startCountdown()
  }

  startCountdown(): void {
    if (this.hasEnded) return
    this.stopTimer ??= startTimer(GRACE_MS, () => {
      this.stopTimer = undefined
      this.expire()
    })
  }

  /** Gives up on it and on the savepoints in it, and destroys the connection. */
  revoke(): void {
    const { child } = this
    this.isCancelled = true
    this.connection?.destroy()
    this.end()
    if (child) {
      child.isCancelled = true
      child.expire()
    }
    // What it is in can't commit now, and may be about to wait on the same connection.
    for (let outer = this.parent; outer; outer = outer.parent) {
      outer.connection?.destroy()
      outer.release()
      outer.startCountdown()
    }
  }

  /** Nothing is waited for any more. */
  end(): void {
    this.hasEnded = true
    this.stopTimer?.()
    this.release()
    if (this.parent?.child === this) this.parent.child = undefined
  }
}
