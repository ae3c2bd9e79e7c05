// The faults of a `Chain.transaction`. They are the driver's failures, which the real code then weighs.
import type { Context } from "../chain/index.js"
import { type Fiber, type Operation, routine, type Routine } from "../chain/runtime/host.js"
import type { Activity, Visit } from "./activity.js"
import { codeOf, type Kind } from "./fault.js"
import { causedByFault, conflict, connectionLost } from "./injected.js"
import type { Transaction } from "./place.js"
import type { Task } from "./scheduler.js"
import type { Stage } from "./stage.js"

type Declared = Operation & { type: "transaction" }

const AT_BEGIN: readonly Kind[] = ["no-begin"]
const AT_COMMIT: readonly Kind[] = ["commit-refused", "doubt-saved", "doubt-unsaved"]

class FaultyTransaction implements Transaction {
  isDoomed = false
  private readonly activity: Activity
  private readonly enclosing: Transaction | undefined
  private readonly source: string
  /** The driver's own work, before or after the user's step. */
  private task: Task | undefined
  private isDriverRunning = false

  constructor(
    private readonly stage: Stage,
    fiber: Fiber,
    private readonly declared: Declared,
  ) {
    this.activity = stage.places.activityOf(fiber)
    this.enclosing = stage.places.of(fiber).transaction
    this.source = codeOf(declared.f)
  }

  *step(fiber: Fiber, tx: unknown, context: Context): Routine {
    this.stage.places.enter(fiber, { transaction: this, isOpening: false })
    try {
      return yield this.declared.f(tx, context)
    } finally {
      // A driver that has lost its connection ends before the step does.
      if (this.isDriverRunning) this.turnToDriver()
    }
  }

  async transact<Given extends unknown[]>(
    callDriver: (work: (...given: Given) => Promise<void>) => unknown,
    work: (...given: Given) => Promise<void>,
  ): Promise<void> {
    let commit: Visit | undefined
    /** What the COMMIT fails with, once the driver has rolled back in its place. */
    let refusal: Error | undefined
    const begin = this.reach("begin", AT_BEGIN)
    this.isDriverRunning = true
    this.turnToDriver()
    try {
      if (begin.fault) throw connectionLost()
      await callDriver(async (...given) => {
        await this.turnFromDriver()
        this.isDoomed = false
        await work(...given)
        if (this.isDoomed) refusal = causedByFault(this.declared.doomed())
        else commit = this.reach("commit", AT_COMMIT)
        if (commit?.fault === "commit-refused") refusal = conflict()
        if (commit?.fault === "doubt-unsaved") refusal = connectionLost()
        // Not the refusal itself, which some drivers would retry.
        if (refusal) throw new Error("Rolled back by explore")
      })
      if (commit) commit.isMade = true
      if (commit?.fault === "doubt-saved") throw connectionLost()
    } catch (error) {
      const visit = commit ?? begin
      if (!visit.fault && (commit ?? refusal)) visit.failure = { error: refusal ?? error }
      throw refusal ?? error
    } finally {
      this.isDriverRunning = false
      await this.turnFromDriver()
    }
  }

  private reach(type: "begin" | "commit", kinds: readonly Kind[]): Visit {
    const visit = this.stage.script.reach(this.activity, type, kinds, { source: this.source })
    visit.isInTransaction = this.enclosing !== undefined
    // To the transaction around it, a savepoint's statements are like any others.
    if (visit.fault && this.enclosing) this.enclosing.isDoomed = true
    return visit
  }

  private turnToDriver(): void {
    this.task ??= this.stage.scheduler.begin(`the transaction in ${this.activity.title}`)
  }

  private turnFromDriver(): Promise<void> | undefined {
    const { task } = this
    this.task = undefined
    task?.end()
    return task?.heard
  }
}

/** Runs a `Chain.transaction`, as the script says. */
export function transaction(stage: Stage, fiber: Fiber, declared: Declared): Routine {
  const faulty = new FaultyTransaction(stage, fiber, declared)
  const running = declared.runWith(
    fiber,
    (tx, context) => routine(declared.name, (inner) => faulty.step(inner, tx, context)),
    (callDriver, work) => faulty.transact(callDriver, work),
  )
  return stage.places.during(fiber, { isOpening: true }, running)
}
