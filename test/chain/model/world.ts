import { Err, Ok, type Result } from "railchain"
import type { Action } from "./program.js"

/** An effect of a named step, its reversal, or the effect of a `final` step. */
export interface Entry {
  readonly type: "made" | "reversed" | "final"
  readonly step: string
  readonly key: string
}

/** Everything outside a run: it records what is done to it, and holds each wait until it is opened. */
export class World {
  readonly controller = new AbortController()
  /** What happened, in order, with a new list for each wait that was opened. */
  readonly turns: string[][] = [[]]
  /** The gateway's books: each effect by its idempotency key, in the order made. */
  readonly books: Entry[] = []
  private readonly waits = new Map<string, () => void>()
  private readonly calls = new Map<string, number>()

  constructor(private readonly onWait: (name: string) => void = () => {}) {}

  log(event: string): void {
    this.turns.at(-1)!.push(event)
  }

  private count(id: string): number {
    const call = this.calls.get(id) ?? 0
    this.calls.set(id, call + 1)
    return call
  }

  /** Gives a function that forgets what was done since, so that doing it again is doing it once. */
  mark(): () => Entry[] {
    const calls = [...this.calls].filter(([id]) => !id.startsWith("wait "))
    const [events, entries] = [this.turns.flat(), this.books.length]
    return () => {
      for (const id of this.calls.keys()) if (!id.startsWith("wait ")) this.calls.delete(id)
      for (const [id, count] of calls) this.calls.set(id, count)
      this.turns.splice(0, Infinity, events)
      return this.books.splice(entries)
    }
  }

  /** Calls `then` when the wait is opened. Returns the function that cancels it. */
  wait(id: string, then: () => void): () => void {
    const name = `${id}#${this.count(`wait ${id}`)}`
    this.waits.set(name, then)
    this.onWait(name)
    return () => this.waits.delete(name)
  }

  open(name: string): void {
    this.turns.push([])
    if (name === "abort") this.controller.abort()
    this.waits.get(name)?.()
    this.waits.delete(name)
  }

  /** The `final` steps that have begun, by which an action finds the one that it is inside. */
  readonly finals = new Set<string>()

  /** Whether the effect of a `final` step stands. */
  stands(step: string): boolean {
    return this.books.some((entry) => entry.type === "final" && entry.step === step)
  }

  /** Books the effect of the innermost `final` step around an action. The other side does it only once. */
  private decide(action: string): void {
    const around = [...this.finals].filter((step) => action.startsWith(`${step}.`))
    const step = around.sort((a, b) => b.length - a.length)[0]!
    if (!this.stands(step)) this.books.push({ type: "final", step, key: step })
  }

  perform(
    { id, acts, timing, decides }: Action,
    signal?: AbortSignal,
    onEnd?: (succeeded: boolean) => void,
  ): Result<string, string> | Promise<Result<string, string>> {
    const act = acts[this.count(id) % acts.length]
    this.log(`start ${id}`)
    const finish = () => {
      this.log(`${act === "abort" ? "ok" : act} ${id}`)
      onEnd?.(act === "ok" || act === "abort")
      if (decides && act !== "throw") this.decide(id)
      if (act === "abort") this.controller.abort()
      if (act === "throw") throw id
      return act === "err" || act === "lost" ? Err(id) : Ok(id)
    }
    if (timing === "now") return finish()
    return new Promise((resolve, reject) => {
      const stop = () => {
        cancel()
        this.log(`signalled ${id}`)
        reject(signal!.reason)
      }
      const cancel = this.wait(id, () => {
        signal?.removeEventListener("abort", stop)
        try {
          resolve(finish())
        } catch (thrown) {
          reject(thrown)
        }
      })
      if (timing === "heeding") signal!.addEventListener("abort", stop)
    })
  }
}
