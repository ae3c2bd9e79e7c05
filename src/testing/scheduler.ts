// Decides what happens next in a case, so that it goes the same way each time and no delay takes real time.
import { noop } from "../internal/thenable.js"
import type { Clock } from "../internal/timer.js"
import type { Patience } from "./patience.js"
import type { RealTime } from "./real-time.js"

/** Work outside the run, such as a call. The run hears that it has ended only in its turn. */
export interface Task {
  /** Resolves in its turn, once `end` has been called. */
  readonly heard: Promise<void>
  readonly end: () => void
}

interface Queued {
  readonly title: string
  hasEnded: boolean
  readonly tell: () => void
}

interface Timer {
  readonly deadline: number
  readonly fire: () => void
  /** A delay is waited for. A timeout only limits something else. */
  readonly isDelay: boolean
}

/** Why a case was given up on. */
export type Hang =
  | {
      readonly type: "stuck"
      readonly ms: number
      readonly waitingFor: readonly string[]
      readonly hasRunEnded: boolean
    }
  | { readonly type: "endless" }

export const MOST_TURNS = 100_000

export class Scheduler implements Clock {
  private time = 0
  /** Oldest first. */
  private readonly tasks = new Set<Queued>()
  private readonly timers = new Set<Timer>()
  /** Whether answers come in the order of their calls, however long each really takes. */
  private isOrderly = true
  private turns = 0
  private wake = noop

  constructor(
    private readonly realTime: RealTime,
    private readonly patience: Patience,
  ) {}

  now(): number {
    return this.time
  }

  startTimer(ms: number, fire: () => void, isDelay = true): () => void {
    const timer = { deadline: this.time + ms, fire, isDelay }
    this.timers.add(timer)
    this.wake()
    return () => void this.timers.delete(timer)
  }

  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => this.startTimer(ms, resolve))
  }

  /** Lets the clock run on, as during a sleep, until a timer brings about `event`. */
  async passTimeUntil(event: Promise<void>): Promise<void> {
    const cancel = this.startTimer(Infinity, noop)
    await event
    cancel()
  }

  begin(title: string): Task {
    let queued!: Queued
    const heard = new Promise<void>((tell) => (queued = { title, hasEnded: false, tell }))
    this.tasks.add(queued)
    const end = (): void => {
      queued.hasEnded = true
      this.wake()
    }
    return { heard, end }
  }

  /** Settles as `work` does, in its turn. */
  inTurn<T>(title: string, work: T): Promise<Awaited<T>> {
    const { heard, end } = this.begin(title)
    const settled = Promise.resolve(work)
    settled.then(end, end)
    return heard.then(() => settled)
  }

  /** Counts work that took no turn. It shows that the run is not stuck, and a loop of it that it is endless. */
  countTurn(): void {
    this.turns++
    this.wake()
  }

  /** Lets things happen, one at a time, until `work` has settled and nothing is under way. */
  async run(work: Promise<unknown>): Promise<Hang | undefined> {
    let hasSettled = false
    const onSettled = (): void => {
      hasSettled = true
      this.wake()
    }
    work.then(onSettled, onSettled)
    while (this.turns++ < MOST_TURNS) {
      await this.realTime.nextTurn()
      if (this.tellNext()) continue
      if (hasSettled && this.tasks.size === 0) return undefined
      if (this.isOnlyDelayed() && this.fireNext()) continue
      const hang = await this.waitInRealTime(hasSettled)
      if (hang) return hang
    }
    return { type: "endless" }
  }

  private tellNext(): boolean {
    for (const task of this.tasks) {
      if (task.hasEnded) {
        this.tasks.delete(task)
        task.tell()
        return true
      }
      if (this.isOrderly) break
    }
    return false
  }

  /** With no delay to explain why the run is idle, it waits for something out of sight, such as a stream. */
  private isOnlyDelayed(): boolean {
    return this.tasks.size === 0 && [...this.timers].some(({ isDelay }) => isDelay)
  }

  private nextTimer(): Timer | undefined {
    let next: Timer | undefined
    for (const timer of this.timers) if (timer.deadline < (next?.deadline ?? Infinity)) next = timer
    return next
  }

  private fireNext(): boolean {
    const timer = this.nextTimer()
    if (!timer) return false
    this.timers.delete(timer)
    this.time = timer.deadline
    timer.fire()
    return true
  }

  /** If nothing happens for long, what is under way may itself be waiting for a held answer or a timer. */
  private async waitInRealTime(hasRunEnded: boolean): Promise<Hang | undefined> {
    const { patience } = this
    const tasks = [...this.tasks]
    const holdsAnswer = tasks.some(({ hasEnded }) => hasEnded)
    const timer = this.nextTimer()
    let limit = patience.forAnything
    if (holdsAnswer) limit = patience.forOlderCall
    else if (timer) limit = patience.forTimer(timer.deadline - this.time)

    const woken = new Promise<void>((resolve) => (this.wake = resolve))
    const waited = await this.realTime.waitFor(woken, limit)
    if (waited !== undefined) return void patience.recordWait(waited)
    patience.recordStall()
    if (holdsAnswer) this.isOrderly = false
    else if (!this.fireNext()) {
      return { type: "stuck", ms: limit, waitingFor: tasks.map(({ title }) => title), hasRunEnded }
    }
    return undefined
  }
}
