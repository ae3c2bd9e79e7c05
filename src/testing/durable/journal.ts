// A durable run's journal, in memory, whose process can die at any checkpoint.
import type { StepCall } from "../../chain/runtime/host.js"
import type { Journal, Receipt } from "../../durable/journal.js"
import type { Kind, Point } from "../fault.js"
import type { Stage } from "../stage.js"
import { differenceOf, type Snapshot, snapshotOf } from "./snapshot.js"
import { enterSurroundings, leaveSurroundings } from "./surroundings.js"

/** What the journal rejects with when its process dies. */
export class Crash extends Error {}

/** A replay that did not do what the first execution had. */
export class Divergence extends Error {}

/** Gives the saved form of the next event of this name, if one comes. */
export type Mail = (event: string, hasDeadline: boolean) => (() => Promise<string>) | undefined

interface Entry {
  /** What the run did there, in words. */
  readonly title: string
  readonly input?: Snapshot
  /** There is none if the process died before it was saved. */
  saved?: { readonly answer: unknown }
}

/** Where a process may die. */
type Site = Partial<Point> & Pick<Point, "kinds">

// A wait does nothing of its own, so a crash before its checkpoint is the same as one after the last.
const AT_A_WAIT: Site = { kinds: ["crash-after"] }

export class MemoryJournal implements Journal {
  /** Whether someone has asked for the run to be aborted. */
  isAbortSent = false
  private readonly entries: Entry[] = []
  private position = 0
  private replays = -1

  constructor(
    private readonly stage: Stage,
    private readonly mail: Mail,
  ) {}

  /** Begins an execution, from the top. */
  open(): void {
    this.position = 0
    enterSurroundings(++this.replays)
  }

  checkpoint(_name: string, work: () => Promise<string>, call: StepCall): Promise<unknown> {
    leaveSurroundings()
    const { step, phase, input } = call
    const title = `${phase === "step" ? "step" : "the undo of"} ${JSON.stringify(step.name)}`
    const site: Site = { step: step.name, phase, kinds: ["crash-before", "crash-after"] }
    return this.answer({ title, input: snapshotOf(input) }, work, site)
  }

  deadline(ms: number, event?: string): Promise<number> {
    const title = event === undefined ? "a sleep" : `a wait for ${JSON.stringify(event)}`
    const deadline = (): number => this.stage.scheduler.now() + ms
    return this.answer({ title }, deadline, AT_A_WAIT)
  }

  sleepUntil(deadline: number): Promise<void> {
    return this.answer({ title: "the end of a sleep" }, () => this.waitUntil(deadline))
  }

  abortedBy(deadline: number): Promise<boolean> {
    return this.answer({ title: "another step" }, async () => {
      if (!this.isAbortSent) await this.waitUntil(deadline)
      return this.takeAbort()
    })
  }

  receive(event: string, deadline: number): Promise<Receipt> {
    const title = `the end of the wait for ${JSON.stringify(event)}`
    const receive = (): Promise<Receipt> => this.waitForEvent(event, deadline)
    return this.answer({ title }, receive, AT_A_WAIT)
  }

  resumed(): Promise<boolean> {
    return this.end().then(() => false)
  }

  end(): Promise<void> {
    leaveSurroundings()
    const left = this.entries[this.position]
    if (!left) return Promise.resolve()
    return Promise.reject(new Divergence(`It ended where the run had gone on to ${left.title}.`))
  }

  private async waitForEvent(event: string, deadline: number): Promise<Receipt> {
    const { script, scheduler, aborter } = this.stage
    if (this.takeAbort()) return { type: "abort" }
    const send = this.mail(event, deadline < Infinity)
    const kinds: Kind[] = send && deadline < Infinity ? ["no-event"] : []
    if (aborter.mayAbort) kinds.push("abort")
    const visit = script.reach(script.run, "event", kinds, { source: event })
    if (visit.fault === "abort") {
      aborter.abort()
      return this.waitForEvent(event, deadline)
    }
    if (send && !visit.fault) {
      visit.isMade = true
      return { type: "event", text: await scheduler.inTurn(`the event ${event}`, send()) }
    }
    await this.waitUntil(deadline)
    return { type: "deadline" }
  }

  private takeAbort(): boolean {
    const { isAbortSent } = this
    this.isAbortSent = false
    return isAbortSent
  }

  private async waitUntil(deadline: number): Promise<void> {
    const { scheduler } = this.stage
    if (deadline > scheduler.now()) await scheduler.sleep(deadline - scheduler.now())
  }

  /** Gives what is saved at this position, or else saves what `work` gives. With a `site`, it may crash there. */
  private async answer<T>(now: Entry, work: () => T | Promise<T>, site?: Site): Promise<T> {
    leaveSurroundings()
    const { script, scheduler } = this.stage
    const entry = (this.entries[this.position++] ??= now)
    checkSame(entry, now)
    if (!entry.saved) {
      const answer = await work()
      const visit = site && script.reach(script.run, "checkpoint", site.kinds, site)
      if (visit) visit.detail = now.title
      if (visit?.fault !== "crash-before") entry.saved = { answer }
      if (visit?.fault) throw new Crash()
      // The run goes on in a turn of its own, so that nothing else meets the surroundings.
      await scheduler.inTurn("a checkpoint", undefined)
    }
    enterSurroundings(this.replays)
    return entry.saved!.answer as T
  }
}

function checkSame(first: Entry, now: Entry): void {
  if (first.title !== now.title) {
    throw new Divergence(`It came to ${now.title} where the run had come to ${first.title}.`)
  }
  const difference = first.input && differenceOf(first.input, now.input!)
  if (difference) throw new Divergence(`It gave ${now.title} another input: ${difference}.`)
}
