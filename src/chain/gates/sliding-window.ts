import { Queue } from "../../internal/queue.js"
import type { Clock } from "../../internal/timer.js"

/** The starts of the last `per` ms, of which there may be `limit`. */
export class SlidingWindow {
  private readonly starts = new Queue<number>()
  private latest = 0

  constructor(
    private readonly limit: number,
    private readonly per: number,
    private readonly clock: Clock,
  ) {}

  /** The ms until one more may start. It is `Infinity` while that hangs on the `promised` ones. */
  wait(promised: number): number {
    const now = this.clock.now()
    // The clock went back, as a new fake one does.
    if (now < this.latest) this.starts.clear()
    const { starts, per } = this
    while (starts.size > 0 && now - starts.peek() >= per) starts.shift()
    if (starts.size + promised < this.limit) return 0
    return starts.size > 0 ? per - (now - starts.peek()) : Infinity
  }

  start(): void {
    this.starts.push((this.latest = this.clock.now()))
  }
}
