import { LinkedList } from "../../internal/linked-list.js"
import { Ok } from "../../result/result.js"

export interface Lock {
  /** Resolves when the lock is held, or when it is released. */
  readonly acquired: Promise<Ok<void>>
  /** Unlocks, or gives up waiting. A second call does nothing. */
  release(): void
}

/** One at a time, first come, first served. */
export class Mutex {
  // The first holds the lock.
  private readonly queue = new LinkedList<() => void>()

  get isLocked(): boolean {
    return this.queue.size > 0
  }

  lock(): Lock {
    const { queue } = this
    let wake!: () => void
    const acquired = new Promise<Ok<void>>((resolve) => (wake = () => resolve(Ok())))
    const link = queue.push(wake)
    queue.first!.item()
    return {
      acquired,
      release() {
        queue.remove(link)
        // An enclosing transaction waits for whatever was abandoned, this promise too.
        wake()
        queue.first?.item()
      },
    }
  }
}
