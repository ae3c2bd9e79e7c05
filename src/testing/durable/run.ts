import type { Exit } from "../../chain/runtime/host.js"
import type { Definition } from "../../durable/definition.js"
import { execute } from "../../durable/execute.js"
import { loadEnding, saveEvent, saveInput } from "../../durable/saved/ending.js"
import { FaultyHost } from "../host.js"
import type { Settings } from "../options.js"
import type { Aborter, Stage } from "../stage.js"
import { Crash, type Mail, MemoryJournal } from "./journal.js"
import { leaveSurroundings } from "./surroundings.js"

function mailOf(events: Settings["events"], world: unknown): Mail {
  return (event, hasDeadline) => {
    if (events && Object.hasOwn(events, event)) {
      const given = events[event]
      return async () =>
        saveEvent(event, await (typeof given === "function" ? given(world) : given))
    }
    if (events && hasDeadline) return undefined
    throw new TypeError(
      `explore: the run waits for the event ${JSON.stringify(event)}; give its value in the option events`,
    )
  }
}

/** A case's run, as `Durable.define` would make it. After each crash, a new process replays it. */
export class DurableRun implements Aborter {
  mayAbort: boolean
  private readonly stage: Stage
  private readonly journal: MemoryJournal
  private readonly keys = new Map<string, string>()

  constructor(
    stage: Omit<Stage, "aborter">,
    private readonly definition: Definition,
    events: Settings["events"],
    world: unknown,
  ) {
    this.mayAbort = definition.abortable
    this.stage = { ...stage, aborter: this }
    this.journal = new MemoryJournal(this.stage, mailOf(events, world))
  }

  abort(): void {
    if (this.mayAbort) this.journal.isAbortSent = true
    this.mayAbort = false
  }

  async start(make: () => unknown): Promise<Exit> {
    const inner = new FaultyHost(this.stage, this.definition.watch)
    const run = {
      definition: { ...this.definition, make, watch: inner.intercept },
      id: "case",
      input: saveInput(undefined, "explore"),
      keyFrom: (parts: unknown) => this.keyFrom(JSON.stringify(parts)),
      inner,
    }
    for (;;) {
      await this.stage.scheduler.inTurn("a new process", undefined)
      try {
        this.journal.open()
        const { text } = await execute(run, this.journal)
        return loadEnding(text, this.definition.classes).exit
      } catch (error) {
        if (!(error instanceof Crash)) throw error
        inner.forgetGates()
      } finally {
        leaveSurroundings()
      }
    }
  }

  /** Random, as a real service that all the cases call would take a key from the last case for a repeat. */
  private keyFrom(parts: string): string {
    if (!this.keys.has(parts)) this.keys.set(parts, crypto.randomUUID())
    return this.keys.get(parts)!
  }
}
