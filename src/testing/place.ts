import { type Fiber, isCleaningUp, parentOf, type Routine } from "../chain/runtime/host.js"
import type { Activity } from "./activity.js"

/** A `Chain.timeout` whose chain is running. */
export interface Timeout {
  readonly ms: number
  readonly outer: Timeout | undefined
  /** Resolves when it fires or is cancelled. */
  readonly ended: Promise<void>
  hasEnded: boolean
}

/** One attempt at a transaction or a savepoint. */
export interface Transaction {
  /** Whether a fault has failed something in it, after which a database refuses to commit. */
  isDoomed: boolean
}

/** What a fiber is inside. */
export interface Place {
  readonly activity: Activity
  /** Whether that activity is cleanup, or part of some. */
  readonly isCleanup: boolean
  readonly timeout?: Timeout | undefined
  readonly transaction?: Transaction | undefined
  /** Whether it is in `Chain.transaction`'s own code, and not yet in the user's step. */
  readonly isOpening?: boolean | undefined
}

/** Where each fiber of a case is. A branch begins where its parent waits. */
export class Places {
  private readonly places = new WeakMap<Fiber, Place>()

  constructor(private readonly start: Place) {}

  of(fiber: Fiber): Place {
    for (let at: Fiber | undefined = fiber; at; at = parentOf(at)) {
      const place = this.places.get(at)
      if (place) return place
    }
    return this.start
  }

  /** The activity that a fiber's next call or step belongs to. */
  activityOf(fiber: Fiber): Activity {
    const { activity, isCleanup } = this.of(fiber)
    return isCleaningUp(fiber) && !isCleanup ? activity.cleanup() : activity
  }

  /** Moves a fiber, and gives the function that moves it back. */
  enter(fiber: Fiber, change: Partial<Place>): () => void {
    const outer = this.of(fiber)
    const { activity, isCleanup, timeout, transaction, isOpening } = outer
    // Spelt out, so that all places have one shape.
    this.places.set(fiber, { activity, isCleanup, timeout, transaction, isOpening, ...change })
    return () => void this.places.set(fiber, outer)
  }

  *during(fiber: Fiber, change: Partial<Place>, work: Routine): Routine {
    const leave = this.enter(fiber, change)
    try {
      return yield* work
    } finally {
      leave()
    }
  }
}
