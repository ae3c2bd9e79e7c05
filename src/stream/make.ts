import { checkFunction } from "../internal/check.js"
import { checked, type Option } from "../option/option.js"
import { discard } from "./engine/adapt.js"
import { END } from "./engine/cursor.js"
import { flatten } from "./nested.js"
import { accept, Pipeline, type Source, startOf } from "./engine/pipeline.js"
import type { ItemIn } from "./engine/signatures.js"

/**
 * Makes a stream of an iterable or an async iterable.
 *
 * It can be read again only if its source can. Promises in a plain iterable are awaited in turn.
 *
 * Like every stream here, it serves overlapping `next()` calls in order, each in its own async
 * context. A `return()` while a `next()` is pending settles both at once.
 *
 * ```ts
 * await Stream.toArray(Stream.from([1, Promise.resolve(2)])) // => [1, 2]
 * ```
 */
export function from<T, S extends Source<unknown> = never>(
  source: Source<T> | S,
): AsyncIterable<T | ItemIn<S>>
export function from(source: Source<unknown>): AsyncIterable<unknown> {
  accept("Stream.from", "its input", source)
  return new Pipeline(startOf(source), source)
}

/** One page for `Stream.paginate`: its items, and the cursor of the next page if there is one. */
export interface Page<T, C> {
  readonly items: Source<T>
  readonly next: Option<C>
}

// Node makes a signal only when it is read, at more than the cost of a short stream. The getter is
// an own one, so that `{ ...context }` has the signal.
class PageContext {
  declare readonly signal: AbortSignal
  readonly #controller: AbortController

  constructor(controller: AbortController) {
    this.#controller = controller
    Object.defineProperty(this, "signal", { get: this.#read, enumerable: true })
  }

  #read(): AbortSignal {
    return this.#controller.signal
  }
}

/**
 * Streams the items of a paged source, and fetches a page only when the one before is used up.
 *
 * An empty page doesn't end the stream; a `next` of `None` does. Closing the stream aborts `signal`.
 * To start with no cursor, give the seed its whole type: `undefined as string | undefined`.
 *
 * ```ts
 * const pages = [["a", "b"], ["c"]]
 * const names = Stream.paginate(0, async (page) => ({
 *   items: pages[page]!,
 *   next: page + 1 < pages.length ? Some(page + 1) : None,
 * }))
 * await Stream.toArray(names) // => ["a", "b", "c"]
 * ```
 */
export function paginate<C, T>(
  seed: C,
  fetchPage: (cursor: C, context: { signal: AbortSignal }) => Page<T, C> | PromiseLike<Page<T, C>>,
): AsyncIterable<T> {
  checkFunction("Stream.paginate", "fetchPage", fetchPage)
  const pages = new Pipeline<Source<T>>((self) => {
    const controller = new AbortController()
    const context = new PageContext(controller)
    let next: Option<C> = { some: true, value: seed }
    let fetched: Option<Page<T, C>> = { some: false }
    const arrive = (page: Page<T, C>): void => {
      fetched = { some: true, value: page }
      if (self.closed) discard(page?.items)
    }
    self.onClose = () => next.some && controller.abort()
    return () => {
      if (!fetched.some) {
        if (!next.some) return END
        const page = Promise.resolve(fetchPage(next.value, context))
        return self.wait(page, arrive)
      }
      const page = fetched.value
      fetched = { some: false }
      accept("Stream.paginate", "a page's items", page?.items)
      next = checked("Stream.paginate", page.next, "a page's next")
      return page.items
    }
  })
  return flatten(pages)
}
