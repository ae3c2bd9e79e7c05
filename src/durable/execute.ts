import {
  abortOf,
  adoptCommits,
  checkChain,
  type Exit,
  type Fiber,
  halt,
  HostedRun,
  type Interceptor,
  isAborted,
  isOk,
  type Operation,
  type Routine,
  type StepCall,
  waitFor,
} from "../chain/runtime/host.js"
import { AbortError } from "../errors/index.js"
import { Err, Ok } from "../result/result.js"
import { Journal } from "./journal.js"
import { keyOf } from "./key.js"
import { perform } from "./perform.js"
import { checkBetweenSteps } from "./rules.js"
import type { Classes } from "./saved/classes.js"
import { loadEnding, saveEnding } from "./saved/ending.js"

/** What `Durable.define` was given, checked. */
export interface Definition {
  readonly name: string
  readonly make: (input: unknown) => unknown
  readonly classes: Classes
  readonly abortable: boolean
  readonly watch: Interceptor | undefined
}

export const labelOf = (name: string, id: string): string =>
  `run ${JSON.stringify(id)} of ${JSON.stringify(name)}`

/** How a run ended, and the saved form of that. */
export interface Outcome {
  readonly exit: Exit
  readonly text: string
}

/** One execution of a run: it replays the checkpoints that there are, and goes on from the last. */
class Execution {
  private readonly label: string
  private readonly journal: Journal
  private readonly hosted: HostedRun
  /** How many outermost steps have begun. */
  private steps = 0
  private savedOk: string | undefined

  /** `stop` is told of an error of the engine. */
  constructor(
    private readonly definition: Definition,
    private readonly id: string,
    private readonly stop: (error: unknown) => void,
  ) {
    this.label = labelOf(definition.name, id)
    this.journal = new Journal(this.label)
    this.hosted = new HostedRun(
      {
        admit: (operation, fiber) => this.admit(operation, fiber),
        intercept: (fiber, call) => this.checkpoint(fiber, call),
      },
      definition.abortable,
    )
  }

  async run(input: unknown): Promise<Outcome> {
    const exit = await this.hosted.start(() => this.whole(input))
    const outcome = this.outcomeOf(isAborted(exit) ? Err(exit.error) : exit)
    await this.journal.end()
    return outcome
  }

  private *whole(input: unknown): Routine {
    const { make } = this.definition
    const exit = yield checkChain("Durable.define", make(input), "what make returns")
    // An `Ok` that can't be saved can't be reported, so it is rolled back like any other throw.
    if (isOk(exit)) this.savedOk = saveEnding({ exit }, this.label)
    return exit
  }

  private outcomeOf(exit: Exit): Outcome {
    try {
      return { exit, text: this.savedOk ?? saveEnding({ exit }, this.label) }
    } catch (thrown) {
      return this.outcomeOf(halt("threw", thrown))
    }
  }

  /**
   * Waits for the engine. If that fails, the chain is never resumed, so no handler, `finally` or undo
   * runs: another process may be finishing this run.
   */
  private *engine<T>(call: () => Promise<T>): Routine<T> {
    const answer = new Promise((resolve) => {
      new Promise<T>((settle) => settle(call())).then((value) => resolve(Ok(value)), this.stop)
    })
    return ((yield waitFor(answer)) as Ok<T>).value
  }

  private admit(operation: Operation, fiber: Fiber): Routine | void {
    checkBetweenSteps(operation)
    if (operation.type === "sleep") return this.sleep(fiber, operation.ms)
    if (operation.type === "step" && this.hosted.mayAbort) {
      return this.unlessAborted(fiber, operation.run())
    }
  }

  private *listenUntil(deadline: number): Routine<void> {
    if (!(yield* this.engine(() => this.journal.abortedBy(deadline)))) return
    this.hosted.abort(new AbortError({ message: "The run was aborted" }))
  }

  private *unlessAborted(fiber: Fiber, work: Routine): Routine {
    yield* this.listenUntil(0)
    return abortOf(fiber) ?? (yield* work)
  }

  private *sleep(fiber: Fiber, ms: number): Routine {
    const deadline = yield* this.engine(() => this.journal.deadline(ms))
    if (this.hosted.mayAbort) yield* this.listenUntil(deadline)
    // No abort came, so the wait for one has lasted to the deadline.
    if (this.hosted.mayAbort) return Ok()
    const aborted = abortOf(fiber)
    if (aborted) return aborted
    // In a closing `finally`, it outlasts an abort.
    yield* this.engine(() => this.journal.sleepUntil(deadline))
    return Ok()
  }

  private *checkpoint(fiber: Fiber, call: StepCall): Routine {
    const { name: workflow, classes, watch } = this.definition
    const { step, phase } = call
    if (phase === "step") {
      const position = this.steps++
      step.newKey = () => keyOf(workflow, this.id, position)
    }
    const name = phase === "undo" ? `undo ${step.name}` : step.name
    // The first execution reads its own checkpoint back, so that a replay sees nothing new.
    const { exit, commits, fault } = yield* this.engine(async () => {
      const live = (): Promise<string> => perform(fiber, { ...call }, watch)
      return loadEnding(await this.journal.checkpoint(name, live), classes)
    })
    if (commits) adoptCommits(fiber, commits, exit)
    if (fault) call.fault = fault
    return exit
  }
}

/** Executes a run, inside its DBOS workflow. It rejects only for an error of the engine. */
export const execute = (definition: Definition, id: string, input: unknown): Promise<Outcome> =>
  new Promise((resolve, reject) => {
    new Execution(definition, id, reject).run(input).then(resolve, reject)
  })
