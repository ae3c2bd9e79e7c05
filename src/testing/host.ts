// Runs a Chain on a stage: its calls, steps and transactions fail as the script says, and its time is the scheduler's.
import {
  type Exit,
  type Fiber,
  type Host,
  type Interceptor,
  isCleaningUp,
  type Operation,
  type Passage,
  pathOf,
  type Routine,
  type StepCall,
} from "../chain/runtime/host.js"
import { Ok } from "../result/result.js"
import type { Activity } from "./activity.js"
import { call } from "./calls.js"
import type { Kind } from "./fault.js"
import { connectionLost } from "./injected.js"
import type { Timeout } from "./place.js"
import type { Stage } from "./stage.js"
import { transaction } from "./transactions.js"

/** In place of the random pause between two attempts at a transaction. */
const CONFLICT_PAUSE_MS = 10

function* unwatched(_: Fiber, { work }: StepCall): Routine {
  return yield work
}

/** Takes the chance out of a retry's jitter, on which the number of attempts within a timeout depends. */
function* withoutJitter(retrying: Routine): Routine {
  for (let exit: Exit = Ok(); ;) {
    const { random } = Math
    let next
    try {
      Math.random = () => 0.5
      next = retrying.next(exit)
    } finally {
      Math.random = random
    }
    if (next.done) return next.value
    exit = yield next.value
  }
}

export class FaultyHost implements Host {
  /** A gate that all cases shared would carry one's failures into the next. */
  private readonly gates = new Map<Passage, Passage>()
  /** The runs of each step. A replay knows one by its path alone. */
  private readonly steps = new Map<object | string, Activity>()
  /** The steps that are about to throw. Their `settle` must still run, so it isn't done in `intercept`. */
  private readonly throwing = new Set<Activity>()

  /** `watch` is the user's own hook around steps. */
  constructor(
    private readonly stage: Stage,
    private readonly watch: Interceptor = unwatched,
  ) {}

  readonly admit = (operation: Operation, fiber: Fiber): Routine | void => {
    const { stage } = this
    switch (operation.type) {
      case "attempt":
        return operation.runWith((context) => call(stage, fiber, operation.callback, context))
      case "transaction":
        return transaction(stage, fiber, operation)
      case "sleep":
        return this.sleep(stage.places.of(fiber).isOpening ? CONFLICT_PAUSE_MS : operation.ms)
      case "gate":
        return this.ownCopyOf(operation.gate)(fiber, operation.chain)
      case "settle": {
        const activity = stage.places.of(fiber).activity.startSettle()
        return this.perform(fiber, activity, operation.run())
      }
      case "control": {
        if (operation.name === "Chain.retry") return withoutJitter(operation.run())
        // Under a step's label, it is what calls that step's function.
        const { activity } = stage.places.of(fiber)
        const isCalling = operation.name === activity.definition?.label
        if (isCalling && this.throwing.delete(activity)) throw connectionLost()
      }
    }
  }

  readonly intercept: Interceptor = (fiber, call) =>
    call.phase === "step" ? this.step(fiber, call) : this.undo(fiber, call)

  readonly wait = (promise: PromiseLike<unknown>, name: string, fiber: Fiber): unknown => {
    const { activity, isOpening } = this.stage.places.of(fiber)
    // These wait only for what the scheduler knows of already.
    if (name === "Chain.attempt" || name === "Chain.sleep" || isOpening) return promise
    return this.stage.scheduler.inTurn(`a promise in ${activity.title}`, promise)
  }

  readonly startTimer = (ms: number, fire: () => void, fiber: Fiber): (() => void) => {
    const { places, scheduler } = this.stage
    let resolve!: () => void
    const ended = new Promise<void>((given) => (resolve = given))
    const timeout: Timeout = { ms, ended, hasEnded: false, outer: places.of(fiber).timeout }
    const end = (): void => {
      timeout.hasEnded = true
      resolve()
    }
    const expire = (): void => {
      end()
      fire()
    }
    const cancel = scheduler.startTimer(ms, expire, false)
    const leave = places.enter(fiber, { timeout })
    return () => {
      cancel()
      leave()
      end()
    }
  }

  /** For a new process, whose gates know nothing of the last. */
  forgetGates(): void {
    this.gates.clear()
  }

  private ownCopyOf(gate: Passage): Passage {
    if (!this.gates.has(gate)) this.gates.set(gate, gate.copy(this.stage.scheduler))
    return this.gates.get(gate)!
  }

  private *sleep(ms: number): Routine {
    let wake!: () => void
    const cancel = this.stage.scheduler.startTimer(ms, () => wake())
    const exit = yield new Promise((resolve) => (wake = () => resolve(Ok())))
    cancel()
    // An enclosing `using` waits for whatever was abandoned.
    wake()
    return exit
  }

  private *step(fiber: Fiber, call: StepCall): Routine {
    const { script, scheduler, places, aborter } = this.stage
    scheduler.countTurn()
    const activity = places.activityOf(fiber).startStep(call)
    this.steps.set(call.step, activity).set(JSON.stringify(pathOf(call.step)), activity)
    const kinds: Kind[] = aborter.mayAbort ? ["throw", "abort"] : ["throw"]
    const { fault } = script.reach(activity, "step", kinds)
    if (fault === "throw") this.throwing.add(activity)
    // While it waits for its promise, or else as soon as it has returned.
    if (fault === "abort") void Promise.resolve().then(() => aborter.abort())
    const exit = yield* this.perform(fiber, activity, this.watch(fiber, call))
    if (fault === "abort") aborter.abort()
    return exit
  }

  private undo(fiber: Fiber, call: StepCall): Routine {
    const { step } = call
    const undone = this.steps.get(step) ?? this.steps.get(JSON.stringify(pathOf(step)))
    const activity = this.stage.places.of(fiber).activity.startUndo(call, undone)
    return this.perform(fiber, activity, this.watch(fiber, call))
  }

  private *perform(fiber: Fiber, activity: Activity, work: Routine): Routine {
    const place = { activity, isCleanup: isCleaningUp(fiber) || activity.role === "settle" }
    return (activity.exit = yield* this.stage.places.during(fiber, place, work))
  }
}
