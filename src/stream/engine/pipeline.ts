import { refuse } from "../../internal/check.js"
import { hasMethod, isAsyncSource } from "../../internal/source.js"
import { hearErrors } from "../../internal/unheard.js"
import { adapt } from "./adapt.js"
import { Cursor, type Polled, soon, type Start, WAIT } from "./cursor.js"
import type { Driver } from "./driver.js"
import { iterate } from "./iterate.js"

/**
 * What a Stream operator reads: an async iterable, a web stream, or an iterable, whose promises are awaited.
 *
 * A source's error is never uncaught. From the moment an operator is given a Node stream or an
 * emitter, or an array or Set of those or of promises, it keeps the error for the first read. A
 * promise inside an item, such as a list that `mapConcurrent` holds for a later `flatten`, is yours
 * until that item is read.
 *
 * How a source is closed depends on where it is:
 *
 * - Between pulls, its `return()` is called and awaited. If that fails, so does the stream, unless it
 *   had failed already.
 * - In the middle of a pull, its `return()` is called and not awaited. A Node stream is destroyed and
 *   a web stream cancelled, there and then. A server can still answer a request that was closed this
 *   way; as after a `break` from `for await`, its `socket` is then `null`.
 * - Before it is read, a Node stream is destroyed, a web stream cancelled, an iterator returned and a
 *   topic's subscription closed. Any other iterable is never opened.
 */
export type Source<T> = AsyncIterable<T> | ReadableStream<T> | Iterable<T | PromiseLike<T>>

/** The type of the items that a source gives. */
export type ItemOf<S> = S extends AsyncIterable<infer T> | ReadableStream<infer T>
  ? T
  : S extends Iterable<infer T | PromiseLike<infer T>>
    ? T
    : never

export type Predicate<T> = (item: T, index: number) => boolean | PromiseLike<boolean>
export type Operator = (source: Source<unknown>) => AsyncIterable<unknown>
export type Callback<Out = unknown> = (item: unknown, index: number) => Out

/** The async iterable that every operator returns. It holds no state, so each reading starts afresh. */
export class Pipeline<T> implements AsyncIterable<T> {
  /** What it mainly reads, from which `rootOf` tells whether it can be read again. */
  readonly "~source": Source<unknown> | undefined

  constructor(
    readonly start: Start<T>,
    source?: Source<unknown>,
  ) {
    this["~source"] = source
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return iterate(this.start)
  }
}

/** Every source comes in through here. It is checked, and from now on none of its errors is uncaught. */
export function accept(fn: string, argument: string, value: unknown): void {
  if (value instanceof Pipeline) return
  if (hasMethod(value, Symbol.iterator) || isAsyncSource(value)) return hearErrors(value)
  refuse(fn, argument, "an iterable or an async iterable", value)
}

export const startOf = <T>(source: Source<T>): Start<T> =>
  source instanceof Pipeline ? (source as Pipeline<T>).start : adapt(source)

// Polls and wakes recurse through a pipeline, so a relay cuts the stack at every this many levels.
const LEVELS = 64

function relay<T>(source: Source<T>): Start<T> {
  return (self) => {
    let asked = false
    let item: Polled<T> = WAIT
    const fetch = (): void => {
      if (!asked) return
      try {
        item = input.poll()
      } catch (error) {
        return self.fail(error)
      }
      if (item === WAIT) return
      asked = false
      self.wake()
    }
    const input = openAside(self, source, () => soon(fetch))
    return () => {
      const polled = item
      item = WAIT
      if (polled === WAIT && !asked) {
        asked = true
        soon(fetch)
      }
      return polled
    }
  }
}

function attach<T>(owner: Cursor, source: Source<T>, wake: () => void, driver?: Driver): Cursor<T> {
  const depth = owner.depth + 1
  const start = depth % LEVELS ? startOf(source) : relay(source)
  const input = new Cursor(start, wake, driver, depth, owner)
  if (owner.closed) void input.close()
  return input
}

/** Opens an input of `owner`, which does nothing while it waits. Nothing is read until it is polled. */
export const open = <T>(owner: Cursor, source: Source<T>): Cursor<T> =>
  attach(owner, source, owner.wake, owner.driver)

/** `open`, for an owner that also attends to something else: a timer, a signal, a call or another input. */
export const openAside = <T>(owner: Cursor, source: Source<T>, wake = owner.wake): Cursor<T> =>
  attach(owner, source, wake)

/** Makes an operator with one input from the function that starts a run of it. */
export function operator<A, B>(
  fn: string,
  start: (input: Cursor<A>, self: Cursor) => () => Polled<B>,
  openInput = open,
): (source: Source<A>) => AsyncIterable<B> {
  return (source) => {
    accept(fn, "its input", source)
    return new Pipeline((self) => start(openInput(self, source), self), source)
  }
}
