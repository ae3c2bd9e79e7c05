// Reading and closing the iterables that come from outside.
import { refuse } from "../internal/check.js"
import { askOf, RELEASE, TAKE_BACK } from "../internal/reclaim.js"
import { isThenable, noop } from "../internal/thenable.js"
import { type Cursor, END, type Polled, type Start, WAIT } from "./cursor.js"

type AnyIterator<T> = Iterator<T> | AsyncIterator<T>

interface NodeReadable {
  once(name: "error", listener: () => void): unknown
  destroy(): unknown
}

export const hasMethod = (value: unknown, key: PropertyKey): boolean =>
  typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[key] === "function"

const isWebStream = (value: unknown): value is ReadableStream<never> =>
  hasMethod(value, "getReader")

const isNodeReadable = (value: unknown): value is NodeReadable =>
  hasMethod(value, "pipe") && hasMethod(value, "destroy") && hasMethod(value, "once")

export const isSource = (value: unknown): boolean =>
  hasMethod(value, Symbol.asyncIterator) || hasMethod(value, Symbol.iterator) || isWebStream(value)

// A web stream's own iterator queues `return()` behind a pending read; its reader doesn't.
function readerOf<T>(stream: ReadableStream<T>): AsyncIterator<T> {
  const reader = stream.getReader()
  return {
    async next() {
      let result
      try {
        return (result = (await reader.read()) as IteratorResult<T>)
      } finally {
        if (!result || result.done) reader.releaseLock()
      }
    },
    async return() {
      const cancelled = reader.cancel()
      reader.releaseLock()
      await cancelled
      return { done: true, value: undefined }
    },
  }
}

function destroy(source: NodeReadable & { method?: unknown }): void {
  // A server's request shares its socket with the response, which must still be sent. Node's own
  // iterator lets go of it in the same way.
  if (typeof source.method === "string" && Object.hasOwn(source, "socket")) {
    Reflect.set(source, "socket", null)
  }
  source.destroy()
}

/** Closes a source that was never read, if it is of a kind that holds something from birth. */
function closeUnread(source: unknown): unknown {
  if (isNodeReadable(source)) return destroy(source)
  if (isWebStream(source)) return source.locked ? undefined : source.cancel()
  if (hasMethod(source, "next")) return (source as AnyIterator<unknown>).return?.()
  return askOf(source, RELEASE)
}

function readAsync<T>(self: Cursor, source: AsyncIterable<T>): () => Polled<T> {
  let iterator: AsyncIterator<T> | undefined
  let state: "idle" | "pulling" | "ready" | "over" = "idle"
  let item: T | undefined

  const onError = (error: unknown): void => {
    state = "over"
    if (!self.closed) self.fail(error)
  }
  const onResult = (result: IteratorResult<T>): void => {
    try {
      if (typeof result !== "object" || result === null) {
        refuse("Stream", "the result of next()", "an object", result)
      }
      state = result.done ? "over" : "ready"
      item = result.value as T
    } catch (error) {
      return onError(error)
    }
    self.wake()
  }

  // The error of a file that fails to open would crash the process if it came before the first read.
  if (isNodeReadable(source)) source.once("error", noop)

  self.onClose = () => {
    if (state === "over") return
    if (!iterator) return closeUnread(source)
    if (state !== "idle") askOf(iterator, TAKE_BACK)
    if (state !== "pulling") return iterator.return?.()
    // A generator takes `return()` only once its pull settles, which may be never. A Node stream's
    // iterator is one, so the stream itself has to be told.
    new Promise((resolve) => resolve(iterator!.return?.())).catch(noop)
    if (isNodeReadable(source)) destroy(source)
  }

  return () => {
    if (state === "ready") {
      const ready = item as T
      item = undefined
      state = "idle"
      return ready
    }
    if (state === "idle") {
      state = "pulling"
      try {
        iterator ??= isWebStream(source) ? readerOf<T>(source) : source[Symbol.asyncIterator]()
        const pull = iterator.next()
        ;(pull instanceof Promise ? pull : Promise.resolve(pull)).then(onResult, onError)
      } catch (error) {
        state = "over"
        throw error
      }
    }
    return state === "over" ? END : WAIT
  }
}

// How many items a synchronous source gives before it lets its asynchronous neighbours have a turn.
const TURN = 1024

function readSync<T>(self: Cursor, source: Iterable<T | PromiseLike<T>>): () => Polled<T> {
  let iterator: Iterator<T | PromiseLike<T>> | undefined
  let closable = true
  let awaited: Polled<T> = WAIT
  let pulls = 0

  // These are running already. One that fails out of turn is reported when its turn comes.
  if (Array.isArray(source))
    for (const item of source) if (item instanceof Promise) item.catch(noop)

  self.onClose = () => closable && void (iterator ? iterator.return?.() : closeUnread(source))

  return () => {
    if (awaited !== WAIT) {
      const item = awaited
      awaited = WAIT
      return item
    }
    if (++pulls % TURN === 0) return self.wait(Promise.resolve())
    // An iterator that is running, has finished or has thrown must not be closed.
    closable = false
    iterator ??= source[Symbol.iterator]()
    const result = iterator.next()
    if (result.done) return END
    closable = true
    if (self.closed) iterator.return?.()
    const { value } = result
    return isThenable(value) ? self.wait(value, (item) => (awaited = item)) : value
  }
}

export function adapt<T>(
  source: AsyncIterable<T> | ReadableStream<T> | Iterable<T | PromiseLike<T>>,
): Start<T> {
  return hasMethod(source, Symbol.asyncIterator) || isWebStream(source)
    ? (self) => readAsync(self, source as AsyncIterable<T>)
    : (self) => readSync(self, source as Iterable<T>)
}
