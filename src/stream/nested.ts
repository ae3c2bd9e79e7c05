import { checkFunction } from "../internal/check.js"
import { isThenable } from "../internal/thenable.js"
import { hearInnerErrors } from "../internal/unheard.js"
import { type Cursor, END, WAIT } from "./engine/cursor.js"
import {
  type Callback,
  accept,
  type ItemOf,
  open,
  openAside,
  operator,
  type Operator,
  Pipeline,
  type Source,
} from "./engine/pipeline.js"
import type { ItemIn, Reads } from "./engine/signatures.js"

/** Opens a source, or a promise of one, which is closed on arrival if nobody wants it by then. */
function openInner(
  owner: Cursor,
  fn: string,
  argument: string,
  inner: unknown,
  openInput = open,
): Cursor {
  if (!isThenable(inner)) {
    accept(fn, argument, inner)
    return openInput(owner, inner as Source<unknown>)
  }
  const promised = new Pipeline((self) => {
    let input: Cursor
    self.wait(
      Promise.resolve(inner).then((source) => (input = openInner(self, fn, argument, source))),
    )
    return () => input.poll()
  })
  return openInput(owner, promised)
}

function inTurn(fn: string, argument: string, f: Callback): Operator {
  return operator(fn, (outer, self) => {
    let inner: Cursor | undefined
    let index = 0
    return () => {
      for (;;) {
        const item = inner ? inner.poll() : END
        if (item !== END) return item
        inner = undefined
        const next = outer.poll()
        if (next === END || next === WAIT) return next
        inner = openInner(self, fn, argument, f(next, index++))
      }
    }
  })
}

/**
 * Turns each item into a stream, an iterable or a promise of either, and reads those in turn.
 *
 * ```ts
 * await pipe(["a b", "c"], Stream.flatMap((line) => line.split(" ")), Stream.toArray) // => ["a", "b", "c"]
 * ```
 */
export function flatMap<A, S extends Source<unknown>>(
  f: (item: A, index: number) => S | PromiseLike<S>,
): Reads<A, AsyncIterable<ItemOf<S>>>["source"]
export function flatMap<A, R extends Source<unknown> | PromiseLike<Source<unknown>>>(
  f: (item: A, index: number) => R,
): Reads<A, AsyncIterable<ItemOf<Awaited<R>>>>["source"]
export function flatMap(f: Callback): Operator {
  checkFunction("Stream.flatMap", "f", f)
  return inTurn("Stream.flatMap", "f's result", f)
}

/**
 * Reads a stream of streams or iterables, one after another.
 *
 * ```ts
 * await pipe([[1, 2], [3]], Stream.flatten, Stream.toArray) // => [1, 2, 3]
 * ```
 */
export function flatten<S extends Source<unknown>, Outer extends Source<Source<unknown>> = never>(
  source: Source<S> | Outer,
): AsyncIterable<ItemOf<S | ItemIn<Outer>>>
export function flatten(source: Source<unknown>): AsyncIterable<unknown> {
  hearInnerErrors(source)
  return inTurn("Stream.flatten", "each item", (item) => item)(source)
}

/**
 * Turns each item into a stream, and closes that stream as soon as a newer item arrives.
 *
 * Items that are ready together, as in an array, replace each other before any is read.
 *
 * If the source fails, the inner stream is not waited for.
 *
 * ```ts
 * const search = async (text: string) => [`${text} 1`, `${text} 2`]
 * await pipe(["r", "ra", "rail"], Stream.switchMap(search), Stream.toArray) // => ["rail 1", "rail 2"]
 * ```
 */
export function switchMap<A, S extends Source<unknown>>(
  f: (item: A, index: number) => S | PromiseLike<S>,
): Reads<A, AsyncIterable<ItemOf<S>>>["source"]
export function switchMap<A, R extends Source<unknown> | PromiseLike<Source<unknown>>>(
  f: (item: A, index: number) => R,
): Reads<A, AsyncIterable<ItemOf<Awaited<R>>>>["source"]
export function switchMap(f: Callback): Operator {
  const fn = "Stream.switchMap"
  checkFunction(fn, "f", f)
  return operator(
    fn,
    (outer, self) => {
      let inner: Cursor | undefined
      let index = 0
      return () => {
        let next
        while ((next = outer.poll()) !== END && next !== WAIT) {
          inner?.close()?.catch((error: unknown) => self.fail(error))
          inner = openInner(self, fn, "f's result", f(next, index++), openAside)
        }
        const item = inner ? inner.poll() : END
        return item === END ? next : item
      }
    },
    openAside,
  )
}
