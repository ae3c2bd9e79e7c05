// Sources that can't be slowed down, and so need a buffer.
import { refuse } from "../internal/check.js"
import { describe } from "../internal/describe.js"
import { hasMethod } from "../internal/source.js"
import { noop } from "../internal/thenable.js"
import { isEmitter, onUnheardError } from "../internal/unheard.js"
import { buffered, type BufferOptions, type Observer } from "./engine/buffer.js"
import type { Failure } from "./engine/cursor.js"

/** The options of `Stream.fromEvent`: its buffer, and the name of an event that ends the stream. */
export interface EventOptions extends BufferOptions {
  readonly end?: string | undefined
}

interface Subscribable<O> {
  subscribe(observer: O): { unsubscribe(): void }
}

type Listen = (name: string | symbol, listener: (event: unknown) => void) => unknown

interface Target {
  addEventListener(name: string, listener: (event: unknown) => void): unknown
  removeEventListener(name: string, listener: (event: unknown) => void): unknown
}

interface Emitter {
  on(name: never, listener: never): unknown
  off(name: never, listener: never): unknown
}

const TARGET = ["addEventListener", "removeEventListener"] as const
const EMITTER = ["on", "off"] as const

const isWebSocket = (target: object): boolean => describe(target) === "[object WebSocket]"

/** A WebSocket's error is an event, which only some runtimes give an `error`. */
const errorOf = (event: unknown): unknown =>
  (event as { error?: unknown }).error ??
  new Error("Stream.fromEvent: the WebSocket failed", { cause: event })

/**
 * Streams the events of an `EventTarget`, or the first argument of each event of an `EventEmitter`.
 *
 * It takes events from the first pull. An emitter's or a WebSocket's `"error"` event fails the stream,
 * and so by default does a full buffer (with a `RangeError`), in both cases after the items before it.
 *
 * On any other `EventTarget`, such as an `EventSource` that will reconnect, `"error"` is just an
 * event. An emitter's error from before the first pull fails the stream too, unless another listener
 * heard it. A target that is both kinds, such as a `ws` socket, gives `Event` objects.
 *
 * ```ts
 * const target = new EventTarget()
 * const ping = Stream.first(Stream.fromEvent(target, "ping"))
 * target.dispatchEvent(new Event("ping"))
 * Must(await ping).type // => "ping"
 * ```
 */
export function fromEvent<T = Event>(
  target: Target,
  name: string,
  options?: EventOptions,
): AsyncIterable<T>
export function fromEvent<T = unknown>(
  target: Emitter,
  name: string | symbol,
  options?: EventOptions,
): AsyncIterable<T>
export function fromEvent(
  target: object,
  name: string | symbol,
  options: EventOptions = {},
): AsyncIterable<unknown> {
  const fn = "Stream.fromEvent"
  const [add, remove] = hasMethod(target, "addEventListener") ? TARGET : EMITTER
  if (!hasMethod(target, add) || !hasMethod(target, remove)) {
    refuse(fn, "target", "an EventTarget or an EventEmitter", target)
  }
  if (typeof name !== "string" && typeof name !== "symbol") {
    refuse(fn, "name", "a string or a symbol", name)
  }
  let early: Failure | undefined
  let stopHearing = noop

  const subscribe = ({ next, error, complete }: Observer<unknown>): (() => void) => {
    const missed = early
    early = undefined
    stopHearing()
    if (missed) {
      error(missed.error)
      return noop
    }
    const stops: (() => unknown)[] = []
    const listen = (
      on: string,
      off: string,
      event: string | symbol,
      listener: typeof next,
    ): void => {
      const methods = target as Record<string, Listen>
      methods[on]!(event, listener)
      stops.push(() => methods[off]!(event, listener))
    }
    // Some are both, as is a socket of `ws`: its events are a target's, and its errors an emitter's.
    if (name !== "error" && options.end !== "error") {
      if (isEmitter(target)) listen(...EMITTER, "error", error)
      else if (isWebSocket(target)) listen(...TARGET, "error", (event) => error(errorOf(event)))
    }
    if (options.end !== undefined && options.end !== name)
      listen(add, remove, options.end, complete)
    listen(add, remove, name, next)
    return () => stops.forEach((stop) => stop())
  }

  const stream = buffered(fn, options, subscribe, () => stopHearing())
  if (isEmitter(target)) stopHearing = onUnheardError(target, (error) => (early ??= { error }))
  return stream
}

// TypeScript infers from the last overload of RxJS's `subscribe`, which takes a function.
/**
 * Streams the values of an observable, such as one from RxJS.
 *
 * Each reading subscribes at its first pull. By default a full buffer fails the stream with a
 * `RangeError`, after the items before it.
 *
 * ```ts
 * import { of } from "rxjs"
 *
 * await Stream.toArray(Stream.fromObservable(of(1, 2, 3))) // => [1, 2, 3]
 * ```
 */
export function fromObservable<T>(
  observable:
    Subscribable<Observer<T>> | (Subscribable<Observer<T>> & Subscribable<(value: T) => void>),
  options: BufferOptions = {},
): AsyncIterable<T> {
  const fn = "Stream.fromObservable"
  if (!hasMethod(observable, "subscribe")) {
    refuse(fn, "observable", "an object with subscribe()", observable)
  }
  return buffered<T>(fn, options, (observer) => {
    const subscription = observable.subscribe(observer)
    return () => subscription.unsubscribe()
  })
}
