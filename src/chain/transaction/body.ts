// The user's step, run between a driver's BEGIN and its COMMIT.
import { toError } from "../../errors/thrown.js"
import { isThenable } from "../../internal/thenable.js"
import { Abandoned } from "../runtime/abandoned.js"
import { drive } from "../runtime/drive.js"
import { type Exit, isOk } from "../runtime/exit.js"
import { type Fiber, newFiber } from "../runtime/fiber.js"
import { adoptFromTransaction } from "../runtime/irreversible.js"
import { call, type Callback } from "../runtime/node.js"
import type { Scope } from "../runtime/scope.js"
import { asTransaction } from "./database.js"
import { type Guard, MayBeSaved } from "./dialects/dialect.js"
import { close, type Failed, lockAfterSavepoints, NAME, type Open } from "./nesting.js"

/** One call of the driver's callback. A driver that retries by itself makes several. */
export class Body {
  readonly scope: Scope
  /** How the step ended, once all that it started has ended too, or has been given up on. */
  readonly ended: Promise<Exit>
  /** What the driver waits for: it resolves if the driver may commit. */
  readonly verdict: Promise<void>
  isRunning = true
  /** Whether the verdict has resolved, so that a COMMIT may have been sent. */
  isApproved = false
  /** Why a step that succeeded may not commit. */
  veto: Failed
  /** Why a rollback won't take back all that the step did. */
  leak: MayBeSaved | undefined
  /** What the verdict rejected with. */
  rejection: Error | undefined

  private readonly abandoned = new Abandoned()
  /** The calls that an abort left running, however long they take. */
  private readonly leftRunning: Promise<unknown>[] = []
  /** Each ends one wait. There are none once the waits have been stopped. */
  private waits: Set<() => void> | undefined = new Set()

  constructor(
    private readonly fiber: Fiber,
    f: Callback,
    readonly open: Open,
    readonly guard: Guard | undefined,
  ) {
    this.scope = this.abandoned.scopeIn(fiber.scope)
    // Not an arrow, for the reason in `Scope.wait`.
    this.abandoned.limit = this.waitForAbandoned.bind(this)
    const inner = newFiber(this.scope, fiber.run, fiber)
    // A spread that then gains a key would make a new hidden class each time, on Node 20.
    inner.inside = Object.assign({}, fiber.inside, { transaction: open })

    // Driven from inside the callback, so that a driver's async-local state reaches the steps.
    this.ended = drive(inner, call(NAME, f, open.tx), (exit) => this.finish(exit, inner))
    this.verdict = this.ended.then((exit) => this.decide(exit))
  }

  /** Whether it still waits for its work to end. */
  get isWaiting(): boolean {
    return this.isRunning && this.waits !== undefined
  }

  /** Stops waiting for abandoned calls and for the guard, and bars a commit. */
  stopWaiting(cause: Error): void {
    this.open.doomed ??= { cause }
    this.waits?.forEach((stop) => stop())
    this.waits = undefined
  }

  private waitForAbandoned(wait: Promise<unknown>, step: Promise<unknown>): Promise<unknown> {
    this.leftRunning.push(step)
    return this.waitFor(wait)
  }

  private waitFor(promise: PromiseLike<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const stop = (): void => resolve(undefined)
      promise.then(resolve, reject)
      if (this.waits) this.waits.add(stop)
      else stop()
    })
  }

  private async finish(exit: Exit, inner: Fiber): Promise<Exit> {
    const { open, scope, abandoned } = this
    // The rollback may never get its turn: behind a statement that a timeout in the step has left, or
    // behind a cursor that is still open. Only a pool can lose a connection for no more than a guess.
    if (!isOk(exit) && (abandoned.ended || open.position.database.kind === "pool")) {
      open.lease.startCountdown()
    }
    if (abandoned.ended) await abandoned.ended
    // Another run may still have a savepoint open in it.
    const lock = lockAfterSavepoints(open)
    if (lock) await this.waitFor(lock.acquired)
    close(open)
    lock?.release()

    try {
      const checking = this.check(isOk(exit) ? (scope.aborted ?? exit) : exit)
      if (isThenable(checking)) await this.waitFor(checking)
    } catch (cause) {
      this.veto = { cause }
      if (cause instanceof MayBeSaved) this.leak = cause
    }
    this.veto = open.doomed ?? this.veto
    scope.close()
    adoptFromTransaction(this.fiber, inner)
    this.isRunning = false
    return isOk(exit) ? (scope.aborted ?? exit) : exit
  }

  private check(exit: Exit): unknown {
    const { guard, open } = this
    if (!this.waits) return undefined
    if (!isOk(exit)) return guard?.beforeRollback?.(exit.error)
    return open.doomed ? guard?.beforeRollback?.(open.doomed.cause) : guard?.beforeCommit()
  }

  private decide(exit: Exit): void | Promise<void> {
    const { database } = this.open.position
    this.isApproved = isOk(exit) && !this.open.doomed && !this.veto
    if (this.isApproved) return
    this.veto ??= this.open.doomed
    const cause = isOk(exit) ? this.veto!.cause : exit.error
    // postgres.js swaps some of its own errors for others, which would pass for a failed rollback.
    const mustWrap = asTransaction(database)?.savepointsTrackedBy
    const rejection = mustWrap ? new Error("Rolled back", { cause }) : toError(cause)
    this.rejection = rejection
    if (this.waits || !database.sendsLateStatements) throw rejection
    // What a call sent after the rollback would be saved by itself, so the driver goes on waiting.
    return Promise.all(this.leftRunning).then(() => Promise.reject(rejection))
  }
}
