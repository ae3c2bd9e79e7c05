import {
  abortOf,
  adoptCommits,
  checkChain,
  type Exit,
  type Fiber,
  halt,
  type Host,
  HostedRun,
  isAborted,
  isHalt,
  isOk,
  type Operation,
  type Routine,
  type StepCall,
  waitFor,
} from "../chain/runtime/host.js"
import { AbortError, TimeoutError } from "../errors/index.js"
import { Err, Ok } from "../result/result.js"
import { type Definition, labelOf } from "./definition.js"
import type { Steps } from "./journal.js"
import { performer } from "./perform.js"
import { checkBetweenSteps } from "./rules.js"
import type { Format } from "./saved/encode.js"
import { loadEnding, loadEvent, loadInput, saveEnding, versionOf } from "./saved/ending.js"

/** One run of a definition. */
export interface Run {
  readonly definition: Definition
  readonly id: string
  /** What `saveInput` gave. */
  readonly input: string
  /** Makes a step's key: the same for the same parts, and another for any others. */
  readonly keyFrom: (parts: readonly (string | number)[]) => string
  /** A host for the inside of each step and undo. It sees an operation once the rules have allowed it. */
  readonly inner?: Omit<Host, "intercept">
}

/** How a run ended, and the saved form of that. */
export interface Outcome {
  readonly exit: Exit
  readonly text: string
}

const formatOf = ({ input, definition }: Run): Format => ({
  version: versionOf(input),
  classes: definition.classes,
})

export function outcomeOf(run: Run, exit: Exit): Outcome {
  try {
    return { exit, text: saveEnding({ exit }, labelOf(run.definition.name, run.id), formatOf(run)) }
  } catch (thrown) {
    // A run that needs a person must say so, though its error is too large to save.
    return outcomeOf(run, halt(isHalt(exit) && !isAborted(exit) ? exit.halt : "threw", thrown))
  }
}

/** One pass over a run's chain: it replays the checkpoints that there are, and goes on from the last. */
class Execution {
  private readonly format: Format
  private readonly hosted: HostedRun
  /** How many outermost steps have begun, in all and by name. */
  private steps = 0
  private readonly stepsNamed = new Map<string, number>()
  private success: Outcome | undefined

  /** `stop` is told of an error of the journal. */
  constructor(
    private readonly run: Run,
    private readonly journal: Steps,
    private readonly stop: (error: unknown) => void,
  ) {
    this.format = formatOf(run)
    this.hosted = new HostedRun(
      {
        admit: (operation, fiber) => this.admit(operation, fiber),
        intercept: (fiber, call) => this.checkpoint(fiber, call),
      },
      run.definition.abortable,
    )
  }

  async start(): Promise<Outcome> {
    const input = loadInput(this.run.input, this.format.classes)
    const exit = await this.hosted.start(() => this.whole(input))
    return this.success ?? outcomeOf(this.run, isAborted(exit) ? Err(exit.error) : exit)
  }

  private *whole(input: unknown): Routine {
    const { make } = this.run.definition
    const exit = yield checkChain("Durable.define", make(input), "what make returns")
    if (!isOk(exit)) return exit
    // An `Ok` that can't be saved can't be reported, so it is rolled back like any other throw.
    const outcome = outcomeOf(this.run, exit)
    if (isOk(outcome.exit)) this.success = outcome
    return outcome.exit
  }

  /**
   * Waits for the journal. If that fails, the chain is never resumed, so no handler, `finally` or undo
   * runs: another process may be finishing this run.
   */
  private *ask<T>(call: () => Promise<T>): Routine<T> {
    const answer = new Promise((resolve) => {
      new Promise<T>((settle) => settle(call())).then((value) => resolve(Ok(value)), this.stop)
    })
    return ((yield waitFor(answer)) as Ok<T>).value
  }

  private admit(operation: Operation, fiber: Fiber): Routine | void {
    checkBetweenSteps(operation)
    if (operation.type === "sleep") return this.sleep(fiber, operation.ms)
    if (operation.type === "event") return this.wait(fiber, operation.event, operation.ms)
    if (operation.type === "step" && this.hosted.mayAbort) {
      return this.unlessAborted(fiber, operation.run())
    }
  }

  private abort(): void {
    if (this.hosted.mayAbort) this.hosted.abort(new AbortError({ message: "The run was aborted" }))
  }

  private *listenUntil(deadline: number): Routine<void> {
    if (yield* this.ask(() => this.journal.abortedBy(deadline))) this.abort()
  }

  private *unlessAborted(fiber: Fiber, work: Routine): Routine {
    yield* this.listenUntil(0)
    return abortOf(fiber) ?? (yield* work)
  }

  private *sleep(fiber: Fiber, ms: number): Routine {
    const deadline = yield* this.ask(() => this.journal.deadline(ms))
    if (this.hosted.mayAbort) yield* this.listenUntil(deadline)
    // No abort came, so the wait for one has lasted to the deadline.
    if (this.hosted.mayAbort) return Ok()
    const aborted = abortOf(fiber)
    if (aborted) return aborted
    // In a closing `finally`, it outlasts an abort.
    yield* this.ask(() => this.journal.sleepUntil(deadline))
    return Ok()
  }

  private *wait(fiber: Fiber, event: string, ms: number): Routine {
    const deadline = yield* this.ask(() => this.journal.deadline(ms, event))
    for (;;) {
      const receipt = yield* this.ask(() => this.journal.receive(event, deadline))
      if (receipt.type === "event") return Ok(loadEvent(receipt.text, this.format.classes))
      if (receipt.type === "deadline") {
        const message = `The event ${JSON.stringify(event)} did not come within ${ms} ms`
        return Err(new TimeoutError({ ms, message }))
      }
      this.abort()
      // In a closing `finally`, it outlasts an abort.
      const aborted = abortOf(fiber)
      if (aborted) return aborted
    }
  }

  /** What tells the next step from the run's others. By name, that survives a deploy that adds a step. */
  private identify(name: string): (string | number)[] {
    if (this.format.version === 1) return [this.steps++]
    const before = this.stepsNamed.get(name) ?? 0
    this.stepsNamed.set(name, before + 1)
    return [name, before]
  }

  private *checkpoint(fiber: Fiber, call: StepCall): Routine {
    const { definition, id, keyFrom, inner } = this.run
    const { step, phase } = call
    if (phase === "step") {
      const parts = [definition.name, id, ...this.identify(step.name)]
      step.newKey = () => keyFrom(parts)
    }
    const name = phase === "undo" ? `undo ${step.name}` : step.name
    const perform = performer(fiber, { ...call }, this.format, {
      ...inner,
      intercept: definition.watch,
    })
    // The first execution reads its own checkpoint back, so that a replay sees nothing new.
    const { exit, commits, fault } = yield* this.ask(async () =>
      loadEnding(await this.journal.checkpoint(name, perform, call), definition.classes),
    )
    if (commits) adoptCommits(fiber, commits, exit)
    if (fault) call.fault = fault
    return exit
  }
}

/** Runs the chain once, from the top. It rejects only for an error of the journal. */
export const executeOnce = (run: Run, journal: Steps): Promise<Outcome> =>
  new Promise((resolve, reject) => {
    new Execution(run, journal, reject).start().then(resolve, reject)
  })
