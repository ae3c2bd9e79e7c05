/** How long an exploration waits in real time for work that is under way, in ms. It learns from each wait. */
export class Patience {
  private longestWait = 0
  private stalls = 0
  private hasSeenACase = false

  /** Before a run counts as stuck. Test runners give up after five seconds, but a first case may have to warm up. */
  get forAnything(): number {
    return this.hasSeenACase ? 3000 + 20 * this.longestWait : 30_000
  }

  /** Before a newer call's answer overtakes an older call, which may be waiting for it, as on a lock. */
  get forOlderCall(): number {
    return this.expectsStalls ? 20 : 250
  }

  /** Before a timer fires during a call. A busy machine must not turn a short timeout into a fault. */
  forTimer(msLeft: number): number {
    return Math.min(Math.max(msLeft, this.expectsStalls ? 0 : 1000), this.forAnything)
  }

  recordWait(ms: number): void {
    this.longestWait = Math.max(this.longestWait, ms)
  }

  recordStall(): void {
    this.stalls++
  }

  recordCase(): void {
    this.hasSeenACase = true
  }

  /** By now it is the Chain's nature, and not bad luck, and every case would pay for it. */
  private get expectsStalls(): boolean {
    return this.stalls >= 3
  }
}
