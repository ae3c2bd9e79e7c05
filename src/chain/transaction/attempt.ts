// One attempt at a transaction or a savepoint: it calls the driver, and waits for it no longer than it may.
import { noop, whenKnown } from "../../internal/thenable.js"
import type { Exit } from "../runtime/exit.js"
import type { Fiber } from "../runtime/fiber.js"
import { recordCommit, recordSavepoint } from "../runtime/irreversible.js"
import type { Callback, Transacting } from "../runtime/node.js"
import { Body } from "./body.js"
import {
  asTransaction,
  connectionOf,
  type Database,
  type Isolation,
  type Pool,
  transactOf,
  type Work,
} from "./database.js"
import type { Guard } from "./dialects/dialect.js"
import { recogniseTx } from "./drivers/recognise.js"
import { GRACE_MS, Lease } from "./lease.js"
import type { Lock } from "./mutex.js"
import { type Failed, isClosed, openAt, parentHasEnded, type Position } from "./nesting.js"
import {
  afterBothEnded,
  afterDriverEndedFirst,
  afterGivingUp,
  didNotWait,
  failedToBegin,
  misuse,
  type Outcome,
  unsaved,
} from "./outcome.js"

/** What `Chain.transaction` was given, apart from `db`. */
export interface Plan {
  readonly f: Callback
  readonly isolation: Isolation | undefined
  readonly attempts: number
  /** The driver's own policy, in place of `attempts`. */
  readonly startRetries?: Pool["startRetries"]
  /** How a host makes the driver fail. */
  readonly transacting?: Transacting
}

const hasEnded = (): Error => new Error("The transaction has ended")

export class Attempt {
  private readonly lease: Lease
  private isSavepoint: boolean
  private body: Body | undefined
  /** Whether the driver's callback may still start the step. */
  private isWanted = true
  /** It is set before `body`, whose step may abort the run as it starts. */
  private hasStarted = false
  /** What the driver failed with. */
  private failed: Failed
  private misused: Exit | undefined
  /** Why the driver was given up on. */
  private unanswered: Error | undefined
  private stopWaiting = noop

  constructor(
    private readonly fiber: Fiber,
    private readonly position: Position,
    private readonly plan: Plan,
    private readonly lock: Lock | undefined,
  ) {
    const { database, parent } = position
    this.isSavepoint = parent !== undefined || database.kind === "transaction"
    // A user's own savepoints take no turns, and its connection is out of reach.
    const outer = database.kind === "custom" ? undefined : parent?.lease
    this.lease = new Lease(() => this.expire(), outer)
  }

  /** Runs it, once it holds the lock, which it releases. It never rejects. */
  async run(): Promise<Exit> {
    const { fiber, position } = this
    const signal = fiber.scope.abortable ? fiber.scope.signal : undefined
    const onAbort = (): void => this.abort()
    signal?.addEventListener("abort", onAbort)
    await new Promise<void>((resolve) => {
      this.stopWaiting = resolve
      void this.callDriver().then(resolve)
    })
    this.isWanted = false
    signal?.removeEventListener("abort", onAbort)

    const { exit, mayBeSaved, doubt } = await this.outcome()
    // A connection stays locked until its driver has done with it.
    if (!this.unanswered || this.isSavepoint) this.lock?.release()
    if (!mayBeSaved) return exit
    if (position.parent && position.parent === position.enclosing) recordSavepoint(fiber)
    else recordCommit(fiber, doubt)
    return exit
  }

  private async callDriver(): Promise<void> {
    const { database, parent } = this.position
    const { isolation, attempts, transacting } = this.plan
    try {
      if (parent && isClosed(parent)) throw parentHasEnded()
      if (!this.isSavepoint && database.kind === "connection" && database.byHand) {
        this.isSavepoint = await database.byHand.hasBegun()
      }
      if (this.isSavepoint && (isolation ?? attempts > 1)) {
        const option = isolation ? "isolation" : "attempts"
        this.misused = misuse(
          `a savepoint can't have ${option}; give it to the transaction around it`,
        )
      } else if (this.isWanted) {
        const transact = transactOf(database, this.isSavepoint)
        const call = (work: Work): unknown => transact({ work, isolation, lease: this.lease })
        const work: Work = (tx, guard, known) => this.work(tx, guard, known)
        await (transacting ? transacting(call, work) : call(work))
      }
    } catch (cause) {
      this.failed = { cause }
    }
    this.lease.end()
    if (this.unanswered) this.lock?.release()
  }

  private work(tx: unknown, given: Guard | undefined, known: Database | undefined): Promise<void> {
    if (!this.isWanted) return rejected(hasEnded())
    const { fiber, position, isSavepoint, lease } = this
    const database = known ?? recogniseTx(tx)
    const connection = (isSavepoint && position.connection) || connectionOf(database)
    const start = (connection: object | undefined, guard: Guard | undefined): Promise<void> => {
      if (!this.isWanted) return Promise.reject(hasEnded())
      const open = openAt(position, isSavepoint, { tx, database, connection, lease })
      this.hasStarted = true
      this.body = new Body(fiber, this.plan.f, open, guard)
      return this.body.verdict
    }
    const verdict = Promise.resolve(
      whenKnown(connection, (id) =>
        position.database.kind === "custom"
          ? whenKnown(asTransaction(database)?.guard(), (guard) => start(id, guard))
          : start(id, given),
      ),
    )
    // The failure is reported by `run`, whether or not the driver listens.
    verdict.catch(noop)
    return verdict
  }

  private abort(): void {
    // Only a pool can be left to begin and roll back by itself, as no other work shares that connection.
    if (this.hasStarted || this.position.database.kind !== "pool") {
      return this.lease.startCountdown()
    }
    this.isWanted = false
    this.lease.cancel()
    this.stopWaiting()
  }

  private expire(): void {
    const { body, lease } = this
    const cause = new Error(`the database gave no answer within ${GRACE_MS / 1000} seconds`)
    // With no statement under way, it is other work that is slow. A pool can spare the connection, but a
    // single one, or the transaction around a savepoint, is worth a rollback with a time of its own.
    const { kind } = this.position.database
    const isWorthKeeping = kind === "connection" || kind === "transaction"
    const rollsBack = isWorthKeeping && !lease.isBusy && !lease.isCancelled && body?.isWaiting
    body?.stopWaiting(cause)
    if (rollsBack) return lease.startCountdown()

    this.isWanted = false
    this.unanswered = cause
    this.stopWaiting()
    lease.revoke()
  }

  private outcome(): Outcome | Promise<Outcome> {
    const { fiber, body, failed, unanswered } = this
    if (this.misused) return unsaved(this.misused)
    if (!body) {
      const stopped = failed ?? (this.lease.isCancelled ? { cause: unanswered } : undefined)
      return unsaved(stopped ? failedToBegin(fiber, stopped.cause) : didNotWait())
    }
    if (unanswered) return afterGivingUp(body, unanswered, this.isSavepoint)
    if (body.isRunning) return afterDriverEndedFirst(body, failed)
    return body.ended.then((own) => afterBothEnded(body, own, failed))
  }
}

function rejected(error: Error): Promise<never> {
  const rejection = Promise.reject(error)
  rejection.catch(noop)
  return rejection
}
