import { LinkedList } from "../../internal/linked-list.js"
import type { Clock } from "../../internal/timer.js"
import type { SlidingWindow } from "./sliding-window.js"

/** Who may start and who waits, for a limiter. It knows nothing of chains. */
export class Semaphore {
  running = 0
  /** How many have been let in, and start when their runner resumes. */
  private promised = 0
  private readonly outside = new LinkedList<() => void>()
  /** Those who have a permit and wait only for the rate. Behind the others they could deadlock. */
  private readonly holders = new LinkedList<() => void>()
  private stopTimer: (() => void) | undefined

  constructor(
    private readonly concurrency: number,
    private readonly window: SlidingWindow | undefined,
    private readonly clock: Clock,
  ) {}

  get waiting(): number {
    return this.outside.size + this.holders.size
  }

  /** Whether one who comes now would not have to queue. */
  isOpen(hasPermit: boolean): boolean {
    this.advance()
    if (!hasPermit && (this.outside.size > 0 || this.running >= this.concurrency)) return false
    return this.holders.size === 0 && !this.window?.wait(this.promised)
  }

  /** Starts at once if it is open, and nobody who was let in has yet to start. */
  tryStart(hasPermit: boolean): boolean {
    if (!this.isOpen(hasPermit) || this.promised > 0) return false
    if (!hasPermit) this.running++
    this.window?.start()
    return true
  }

  /** Calls `admit` in turn, which `resume` must follow. Returns the function that leaves the queue. */
  join(hasPermit: boolean, admit: () => void): () => void {
    const list = hasPermit ? this.holders : this.outside
    const link = list.push(admit)
    this.advance()
    return () => {
      list.remove(link)
      this.advance()
    }
  }

  /** The rate counts from the real start, which comes a little after the admission, or never. */
  resume(starts: boolean): void {
    this.promised--
    if (starts) this.window?.start()
    this.advance()
  }

  release(): void {
    this.running--
    this.advance()
  }

  private advance(): void {
    const { holders, outside } = this
    let wait = 0
    while (holders.size > 0 || (outside.size > 0 && this.running < this.concurrency)) {
      wait = this.window?.wait(this.promised) ?? 0
      if (wait > 0) break
      this.promised++
      if (holders.size === 0) this.running++
      ;(holders.size > 0 ? holders : outside).shift()()
    }
    if (wait > 0 && wait < Infinity) {
      this.stopTimer ??= this.clock.startTimer(Math.ceil(wait), () => {
        this.stopTimer = undefined
        this.advance()
      })
    } else {
      this.stopTimer?.()
      this.stopTimer = undefined
    }
  }
}
