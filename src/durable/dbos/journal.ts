import { DBOS, Error as DBOSErrors } from "@dbos-inc/dbos-sdk"
import type { Journal, Receipt } from "../journal.js"
import { eventNameOf, loadDeadline, saveDeadline } from "../saved/ending.js"
import { ABORT, MAILBOX, RESUME } from "./mail.js"

// These names, and the order of the calls below, are stored data.
const SLEEP = "railchain.sleep"
const WAIT = "railchain.wait"
const END = "railchain.end"
const NEVER = "railchain.never"

// DBOS keeps a deadline in a bigint column, which has no room for `Infinity`.
const LAST_DATE = 8.64e15

// PostgreSQL refuses a NUL and changes a lone surrogate, and a name may be made of users' text.
const escapeName = (name: string): string => JSON.stringify(name).slice(1, -1)

export const unescapeName = (name: string): string => JSON.parse(`"${name}"`) as string

/** The journal of the DBOS workflow that it is called in. */
export class DbosJournal implements Journal {
  /** Whether it has written a checkpoint, and so has replayed all that there were. */
  private caughtUp = false
  /** Events that came while the run waited for others. A replay receives them again, in the same order. */
  private readonly early = new Map<string, string[]>()

  constructor(
    private readonly label: string,
    private readonly version: number,
  ) {}

  checkpoint(name: string, work: () => string | Promise<string>): Promise<unknown> {
    const live = async (): Promise<string> => {
      this.caughtUp = true
      return work()
    }
    const saved = DBOS.runStep(live, { name: escapeName(name) })
    return this.expecting(name === END ? "ended" : `reached ${JSON.stringify(name)}`, saved)
  }

  async deadline(ms: number, event?: string): Promise<number> {
    const first = (): string =>
      saveDeadline(Math.min(Date.now() + Math.ceil(ms), LAST_DATE), this.version)
    const name = event === undefined ? SLEEP : `${WAIT} ${event}`
    return loadDeadline(await this.checkpoint(name, first))
  }

  /**
   * Waits for a message that never comes. Unlike a timer, that ends in a checkpoint, so a process that
   * lost the run meanwhile starts no further step, and a shutdown ends the wait.
   */
  async sleepUntil(deadline: number): Promise<void> {
    await this.message("slept", NEVER, deadline)
  }

  async abortedBy(deadline: number): Promise<boolean> {
    return (await this.message("looked for an abort", ABORT, deadline)) !== null
  }

  async receive(event: string, deadline: number): Promise<Receipt> {
    for (;;) {
      const text = this.early.get(event)?.shift()
      if (text !== undefined) return { type: "event", text }
      const message = await this.message(`waited for ${JSON.stringify(event)}`, MAILBOX, deadline)
      if (message === null) return { type: "deadline" }
      if (message === ABORT) return { type: "abort" }
      const name = eventNameOf(message)
      if (!this.early.has(name)) this.early.set(name, [])
      this.early.get(name)!.push(message as string)
    }
  }

  /** A look that found nothing is saved too, so a replay passes those until it makes one of its own. */
  async resumed(): Promise<boolean> {
    for (;;) {
      await this.checkpoint(END, () => "")
      if ((await this.message("ended", RESUME, 0)) !== null) return true
      if (this.caughtUp) return false
    }
  }

  /** Only a replay that wrote nothing needs to ask. */
  async end(): Promise<void> {
    if (!this.caughtUp) await this.checkpoint(END, () => "")
  }

  /** DBOS takes the message and saves it as a checkpoint in one transaction. Null stands for none. */
  private message(did: string, topic: string, deadline: number): Promise<unknown> {
    return this.expecting(did, DBOS.recv(topic, { deadlineEpochMS: deadline }))
  }

  private async expecting(did: string, call: Promise<unknown>): Promise<unknown> {
    try {
      return await call
    } catch (cause) {
      if (!(cause instanceof DBOSErrors.DBOSUnexpectedStepError)) throw cause
      const saved = /function (.*) was recorded when/s.exec(cause.message)?.[1]
      throw new Error(
        `Durable: the replay of ${this.label} ${did} where it had saved ${saved ? `"${saved}"` : "another step"}. ` +
          "Its steps have changed, or the code between them is not pure. Nothing was undone. " +
          "Give changed steps a new name, deploy the old definition beside it, and call Durable.resume.",
        { cause },
      )
    }
  }
}
