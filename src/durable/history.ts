import type { StepCall } from "../chain/runtime/host.js"
import type { Journal, Receipt, Steps } from "./journal.js"
import { summaryOf } from "./saved/ending.js"

interface Entry {
  /** The call to the journal. */
  readonly request: string
  answer: unknown
  /** For an undo or a `final` step, which may have to run again. */
  readonly checkpoint?: Checkpoint | undefined
}

interface Checkpoint {
  readonly name: string
  readonly work: () => Promise<string>
  readonly call: StepCall
}

/** A resumed run would go forwards, though `step`, which it relies on, has been undone. */
export class AlreadyUndone extends Error {
  constructor(readonly step: string) {
    super(`${step} has been undone`)
  }
}

const isUndo = (entry: Entry): boolean => entry.checkpoint?.call.phase === "undo"

/** Whether it is a failed undo or a step in doubt. */
function isFailure(entry: Entry): boolean {
  if (!entry.checkpoint) return false
  const { ended } = summaryOf(entry.answer)!
  return isUndo(entry) ? ended !== "ok" : ended === "inDoubt"
}

/**
 * Keeps what a journal has answered, so that a resumed run can go over its chain again.
 *
 * No checkpoint is ever dropped. By the time a run stops for one failed undo, it has done the others, and
 * a run that forgot those could go on, after a `retry`, to ship the stock that it had released.
 */
export class History implements Steps {
  private passed: Entry[] = []
  /** What the last pass did and this one has yet to reach, the next at the end. */
  private ahead: Entry[] = []

  constructor(private readonly journal: Journal) {}

  checkpoint(name: string, work: () => Promise<string>, call: StepCall): Promise<unknown> {
    const ask = (): Promise<unknown> => this.journal.checkpoint(name, work, call)
    const mayStop = call.phase === "undo" || call.definition?.final
    const checkpoint = mayStop ? { name, work, call } : undefined
    return this.answer(`${call.phase} ${call.step.name}`, ask, checkpoint)
  }

  deadline(ms: number, event?: string): Promise<number> {
    return this.answer(`deadline ${event ?? ""}`, () => this.journal.deadline(ms, event))
  }

  sleepUntil(deadline: number): Promise<void> {
    return this.answer(`sleep ${deadline}`, () => this.journal.sleepUntil(deadline))
  }

  abortedBy(deadline: number): Promise<boolean> {
    return this.answer(`abort ${deadline}`, () => this.journal.abortedBy(deadline))
  }

  receive(event: string, deadline: number): Promise<Receipt> {
    return this.answer(`receive ${event}`, () => this.journal.receive(event, deadline))
  }

  /** Runs each failed undo and step in doubt again, as a new checkpoint, and goes back to the start. */
  async repeatFailures(): Promise<void> {
    const entries = [...this.passed, ...this.ahead.reverse()]
    const lastUndo = entries.map(isUndo).lastIndexOf(true)
    // A step in doubt could take effect now, after what it relies on has been undone.
    const repeated = entries.filter(
      (entry, i) => isFailure(entry) && (isUndo(entry) || i > lastUndo),
    )
    for (const entry of repeated) {
      const { name, work, call } = entry.checkpoint!
      const answer = await this.journal.checkpoint(name, work, call)
      // Without a `settle`, a second failure says nothing of whether the first try took effect.
      const decides = isUndo(entry) || call.definition?.settle || summaryOf(answer)!.ended === "ok"
      if (decides) entry.answer = answer
    }
    this.passed = []
    this.ahead = entries.reverse()
  }

  hasFailures(): boolean {
    return this.passed.some(isFailure) || this.ahead.some(isFailure)
  }

  /** Throws if the last pass ran an undo that this one has not come to. */
  checkNothingUndone(): void {
    const undo = this.ahead.find(isUndo)
    if (undo) throw new AlreadyUndone(undo.checkpoint!.call.step.name)
  }

  private async answer<T>(
    request: string,
    ask: () => Promise<T>,
    checkpoint?: Checkpoint,
  ): Promise<T> {
    const known = this.ahead.at(-1)?.request === request ? this.ahead.pop() : undefined
    if (!known) this.checkNothingUndone()
    const answer = known ? (known.answer as T) : await ask()
    this.passed.push({ request, answer, checkpoint })
    return answer
  }
}
