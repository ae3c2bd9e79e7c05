// Waits that fake timers don't reach: test runners fake neither `MessageChannel` nor `AbortSignal.timeout`.
import { noop } from "../internal/thenable.js"

const TICK_MS = 10

/** The event loop, for one exploration. One wait at a time. */
export class RealTime {
  // An open port also keeps the process alive, which the timer of a signal doesn't.
  private readonly channel = new MessageChannel()
  private onTick = noop
  private onTurn = noop
  private isTicking = false

  constructor() {
    this.channel.port1.addEventListener("message", () => this.onTurn())
    this.channel.port1.start()
  }

  /** Resolves once every promise that can settle without I/O has. */
  nextTurn(): Promise<void> {
    return new Promise((resolve) => {
      this.onTurn = resolve
      this.channel.port2.postMessage(undefined)
    })
  }

  /**
   * Waits for `event`, and gives how many ms that took, or nothing if it took over `limit`. Time is counted in
   * ticks of the event loop, so a process that was kept from running doesn't take that for silence.
   */
  waitFor(event: Promise<unknown>, limit: number): Promise<number | undefined> {
    return new Promise((resolve) => {
      let waited = 0
      const onTick = (): void => {
        waited += TICK_MS
        if (waited > limit) resolve(undefined)
        else this.tick()
      }
      const onEvent = (): void => {
        if (this.onTick === onTick) this.onTick = noop
        resolve(waited)
      }
      this.onTick = onTick
      event.then(onEvent, onEvent)
      this.tick()
    })
  }

  close(): void {
    this.channel.port1.close()
  }

  private tick(): void {
    if (this.isTicking) return
    this.isTicking = true
    const ticked = (): void => {
      this.isTicking = false
      this.onTick()
    }
    AbortSignal.timeout(TICK_MS).addEventListener("abort", ticked, { once: true })
  }
}
