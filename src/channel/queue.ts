import { checkCount, checkFunction } from "../internal/check.js"
import { isForeignErr } from "../internal/foreign.js"
import type { NoChain } from "../internal/guards.js"
import { checkOptions } from "../internal/settings.js"
import { isResult } from "../result/result.js"
import { channelNamed, type Sender } from "./channel.js"

/** A bounded line of items, which one handler works through in turn. */
export interface Queue<T> extends Sender<T> {
  /** Fails waiting and later sends, and resolves when every accepted item has been handled. */
  readonly close: () => Promise<void>
  /** How many items are waiting, not counting the one being handled. */
  readonly size: number
}

type Runs<Found> = NoChain<Found, "queue would never run this Chain: end it with Chain.run">

// `queue<Job>(...)` turns inference off, and `Runs` with it, so the default has to refuse a Chain.
type Primitive = string | number | bigint | boolean | symbol | null | void
type Plain = Primitive | (object & { "~chain"?: never; then?: never })

/** Handles one item, and resolves when that is done. */
type Job = () => Promise<void>

/** The options of `Channel.queue`. */
export interface QueueOptions<T> {
  /** How many items may wait, after which senders do. */
  readonly capacity: number
  /** Gets what the handler threw, or the error of the `Err` it gave. The next item waits for it. */
  readonly onError: (error: unknown, item: T) => unknown
}

/**
 * Makes a queue that handles its items one at a time, in the order they were sent.
 *
 * A successful `send` means accepted, not handled. A throw, a rejection or an `Err` from the handler
 * goes to `onError`, and the queue goes on. Both run in the async context of the item's `send`.
 *
 * A throw in `onError` is an unhandled rejection, and the queue goes on. A handler that returns a
 * Chain doesn't compile: end it with `Chain.run`.
 *
 * ```ts
 * const failed: string[] = []
 * const mail = Channel.queue(async (to: string) => (to.includes("@") ? Ok() : Err("bad address")), {
 *   capacity: 100,
 *   onError: (error, to) => failed.push(`${to}: ${error}`),
 * })
 * await mail.send("ada") // => Ok()
 * await mail.close()
 * failed // => ["ada: bad address"]
 * ```
 */
export function queue<T, Out = Plain | PromiseLike<Plain>, C = never, D = never>(
  handler: ((item: T) => Out) & Runs<C>,
  options: QueueOptions<T> & { readonly onError: Runs<D> },
): Queue<T>
export function queue<T>(handler: (item: T) => unknown, options: QueueOptions<T>): Queue<T> {
  checkFunction("Channel.queue", "handler", handler)
  checkOptions("Channel.queue", options)
  const { capacity, onError } = options
  checkCount("Channel.queue", "capacity", capacity, 0)
  checkFunction("Channel.queue", "onError", onError)
  const channel = channelNamed<Job>("Queue", capacity)

  async function report(error: unknown, item: T): Promise<void> {
    try {
      await onError(error, item)
    } catch (thrown) {
      // No caller is left to take it, and accepted items are still owed their turn.
      void Promise.reject(thrown)
    }
  }
  // Called by the sender, so that what follows the `await` is in the sender's async context.
  async function handle(item: T, turn: Promise<void>): Promise<void> {
    await turn
    try {
      const out = await handler(item)
      if ((isResult(out) && !out.ok) || isForeignErr(out)) await report(out.error, item)
    } catch (thrown) {
      await report(thrown, item)
    }
  }
  function jobOf(item: T): Job {
    let begin: () => void
    const handled = handle(item, new Promise((resolve) => (begin = resolve)))
    return () => (begin(), handled)
  }
  async function work(): Promise<void> {
    // Not `for await`, whose iterator costs as much again as a short queue.
    for (let job; (job = await channel.receive()).some;) await job.value()
  }
  const finished = work()

  return {
    send: (item, options) => channel.send(jobOf(item), options),
    trySend: (item) => channel.trySend(jobOf(item)),
    close: () => {
      channel.close()
      return finished
    },
    get size() {
      return channel.size
    },
    get closed() {
      return channel.closed
    },
  }
}
