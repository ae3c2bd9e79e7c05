import { LinkedList } from "../internal/linked-list.js"
import { Queue } from "../internal/queue.js"
import { TAKE_BACK } from "../internal/reclaim.js"
import { None, type Option, Some } from "../option/option.js"
import { wait, type WaitOptions, type Withdraw } from "./wait.js"

type Settle<T> = (item: Option<T>) => void

/**
 * The receiving half: the buffer, and the line of receivers that wait while it is empty.
 * Settling only resolves a promise, so no user code runs in the middle of an operation.
 */
export class Inbox<T> {
  closed = false
  readonly buffer = new Queue<T>()
  private readonly receivers = new LinkedList<Settle<T>>()

  /** `onRoomChange` is called when a receiver may have changed what `hasRoom` gives. */
  constructor(
    private readonly capacity: number,
    private readonly onRoomChange: () => void,
  ) {}

  hasRoom(): boolean {
    return this.buffer.size < this.capacity || this.receivers.size > 0
  }

  put(item: T): void {
    if (this.receivers.size > 0) this.receivers.shift()(Some(item))
    else this.buffer.push(item)
  }

  receive(fn: string, options: WaitOptions | undefined): Promise<Option<T>> {
    return wait<Option<T>>(fn, options, (settle) => this.take(settle))
  }

  // It joins the line for an instant, which is how it meets a waiting sender at capacity 0.
  tryReceive(): Option<T> {
    let received: Option<T> = None
    this.take((item) => (received = item))?.()
    return received
  }

  close(): void {
    this.closed = true
    while (this.receivers.size > 0) this.receivers.shift()(None)
  }

  /** Not an async generator, whose `return()` would queue behind a pending `next()`. */
  iterate(onExit?: () => void): AsyncIterableIterator<T> {
    const pending = new Map<Settle<T>, Withdraw>()
    let exited = false
    let last: Option<T> = None
    const exit = (): void => {
      exited = true
      for (const [settle, withdraw] of pending) {
        withdraw()
        settle(None)
      }
      onExit?.()
    }
    const iterator: AsyncIterableIterator<T> & { [TAKE_BACK](): void } = {
      next: () =>
        new Promise((resolve) => {
          last = None
          const settle: Settle<T> = (item) => {
            last = item
            pending.delete(settle)
            resolve(
              item.some ? { done: false, value: item.value } : { done: true, value: undefined },
            )
          }
          const withdraw = exited ? void settle(None) : this.take(settle)
          if (withdraw) pending.set(settle, withdraw)
        }),
      return: (value: unknown) => {
        exit()
        return Promise.resolve({ done: true, value })
      },
      throw: (error: unknown) => {
        exit()
        return Promise.reject(error)
      },
      [TAKE_BACK]: () => {
        if (last.some) this.putBack(last.value)
        last = None
      },
      [Symbol.asyncIterator]: () => iterator,
    }
    return iterator
  }

  private putBack(item: T): void {
    if (this.receivers.size > 0) this.put(item)
    else this.buffer.unshift(item)
    this.onRoomChange()
  }

  /** Settles now if it can, and otherwise joins the line and gives the way out of it. */
  private take(settle: Settle<T>): Withdraw | undefined {
    if (this.buffer.size > 0) {
      settle(Some(this.buffer.shift()))
      return void this.onRoomChange()
    }
    if (this.closed) return void settle(None)
    const link = this.receivers.push(settle)
    const waiting = this.receivers.size
    this.onRoomChange()
    // A sender was waiting, and has handed its item over.
    if (this.receivers.size < waiting) return undefined
    return () => {
      this.receivers.remove(link)
      this.onRoomChange()
    }
  }
}
