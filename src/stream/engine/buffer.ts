import { checkCount, refuse } from "../../internal/check.js"
import { Queue } from "../../internal/queue.js"
import { checkOptions } from "../../internal/settings.js"
import { noop } from "../../internal/thenable.js"
import { END, type Failure, type Polled, WAIT } from "./cursor.js"
import { Pipeline } from "./pipeline.js"

/**
 * How many unread items to hold (10,000 by default), and what to do with one more (`"error"`).
 *
 * - `"error"` unsubscribes, gives the buffered items, and then fails with a `RangeError`.
 * - `"dropOldest"` drops the oldest unread item.
 * - `"dropNewest"` drops the item that has just arrived.
 */
export interface BufferOptions {
  readonly capacity?: number | undefined
  readonly overflow?: "error" | "dropOldest" | "dropNewest" | undefined
}

export interface Observer<T> {
  next: (value: T) => void
  error: (error: unknown) => void
  complete: () => void
}

const POLICIES: readonly unknown[] = ["error", "dropOldest", "dropNewest"]

/** A stream of what `subscribe` pushes, from the first pull. `onClose` is called even if none came. */
export function buffered<T>(
  fn: string,
  options: BufferOptions,
  subscribe: (observer: Observer<T>) => () => void,
  onClose = noop,
): AsyncIterable<T> {
  checkOptions(fn, options)
  const { capacity = 10_000, overflow = "error" } = options
  checkCount(fn, "capacity", capacity, 1)
  if (!POLICIES.includes(overflow)) {
    refuse(fn, "overflow", '"error", "dropOldest" or "dropNewest"', overflow)
  }
  return new Pipeline<T>((self) => {
    const buffer = new Queue<T>()
    // An item that a pull was waiting for is as good as read, so it takes no room.
    let promised: Polled<T> = WAIT
    let waiting = false
    let started = false
    let stopped = false
    let failure: Failure | undefined
    let unsubscribe: (() => void) | undefined

    const stop = (): void => {
      const pending = unsubscribe
      stopped = true
      unsubscribe = undefined
      pending?.()
    }
    const end = (reason?: Failure): void => {
      if (stopped) return
      failure = reason
      self.wakeSoon()
      stop()
    }
    const next = (item: T): void => {
      if (stopped) return
      if (waiting) {
        waiting = false
        promised = item
        self.wakeSoon()
      } else if (buffer.size < capacity) {
        buffer.push(item)
      } else if (overflow === "dropOldest") {
        buffer.shift()
        buffer.push(item)
      } else if (overflow === "error") {
        const advice = "raise capacity, or set overflow to drop items"
        end({ error: new RangeError(`${fn}: more than ${capacity} unread items; ${advice}`) })
      }
    }

    self.onClose = () => {
      onClose()
      stop()
    }
    return () => {
      if (!started) {
        started = waiting = true
        unsubscribe = subscribe({ next, error: (error) => end({ error }), complete: () => end() })
        if (stopped) stop()
      }
      const item = promised
      promised = WAIT
      if (item !== WAIT) return item
      if (buffer.size > 0) return buffer.shift()
      if (failure) throw failure.error
      waiting = true
      return stopped ? END : WAIT
    }
  })
}
