import type { ClosedError } from "../errors/builtin.js"
import { checkCount } from "../internal/check.js"
import type { Option } from "../option/option.js"
import type { Result } from "../result/result.js"
import { Gate } from "./gate.js"
import { Inbox } from "./inbox.js"

/** The end of a channel or a queue that items go into. */
export interface Sender<T> {
  /** Waits for room, and fails if it closes first. An abort rejects, and the item is not sent. */
  readonly send: (
    item: T,
    options?: { readonly signal?: AbortSignal | undefined },
  ) => Promise<Result<void, ClosedError>>
  /** Sends without waiting, and gives `false` if it is full or closed. */
  readonly trySend: (item: T) => boolean
  /** Whether it has been closed; it may still hold items. */
  readonly closed: boolean
}

/** The end of a channel or a subscription that items come out of. */
export interface Receiver<T> extends AsyncIterable<T> {
  /** Waits for an item, and gives `None` once closed and empty. An abort rejects, and takes none. */
  readonly receive: (options?: { readonly signal?: AbortSignal | undefined }) => Promise<Option<T>>
  /** Receives without waiting, and gives `None` if no item is ready. */
  readonly tryReceive: () => Option<T>
  /** How many items are in the buffer. */
  readonly size: number
  /** Whether it has been closed; it may still hold items. */
  readonly closed: boolean
}

/** A bounded line of items between tasks, in which each item goes to one receiver. */
export interface Channel<T> extends Sender<T>, Receiver<T> {
  /** Fails waiting and later sends. What is in the buffer can still be received. */
  readonly close: () => void
}

/** `make`, with the name that its errors give. */
export function channelNamed<T>(name: string, capacity: number): Channel<T> {
  const inbox: Inbox<T> = new Inbox(capacity, () => gate.admit())
  const gate = new Gate(`${name}.send`, inbox)
  return {
    send: (item, options) => gate.send(item, options),
    trySend: (item) => gate.trySend(item),
    receive: (options) => inbox.receive("Channel.receive", options),
    tryReceive: () => inbox.tryReceive(),
    close: () => {
      gate.close()
      inbox.close()
    },
    get size() {
      return inbox.buffer.size
    },
    get closed() {
      return gate.closed
    },
    [Symbol.asyncIterator]: () => inbox.iterate(),
  }
}

/**
 * Makes a channel that holds up to `capacity` items, after which senders wait.
 *
 * At 0, each send waits for its receiver. Leaving a `for await` loop doesn't close the channel, as
 * others may be reading it.
 *
 * Leaving a loop, or calling the iterator's `return()`, ends a pending `next()` at once and takes no
 * item. A Stream that is closed puts back an item that it had pulled and not yet passed on; one that
 * has reached a later stage is lost.
 *
 * ```ts
 * const jobs = Channel.make<string>(8)
 * await jobs.send("resize") // => Ok()
 * jobs.close()
 * await jobs.receive() // => Some("resize")
 * await jobs.receive() // => None
 * ```
 */
export function make<T>(capacity: number): Channel<T> {
  checkCount("Channel.make", "capacity", capacity, 0)
  return channelNamed("Channel", capacity)
}
