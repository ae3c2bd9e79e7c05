import { checkFunction } from "../internal/check.js"
import type { Inferred, Tuple } from "../internal/guards.js"
import { checked, type ErrOf, Ok, type OkOf, type Result } from "../result/result.js"
import { END } from "./engine/cursor.js"
import type { Callback, ItemOf, Source } from "./engine/pipeline.js"
import type { ItemIn, Keeps } from "./engine/signatures.js"
import { visitEach } from "./engine/consume.js"
import { type NothingDropped, stage } from "./engine/stage.js"
import { always, SKIP, Step, type Use } from "./engine/steps.js"

type AnyResult = Result<unknown, unknown>

/**
 * Collects the values of a stream of Results, or gives the first error and closes the source.
 *
 * ```ts
 * await Stream.all([Ok(1), Err("empty"), Ok(2)]) // => Err("empty")
 * ```
 */
export function all<
  R extends Result<unknown, unknown>,
  S extends Source<Result<unknown, unknown>> = never,
>(source: Source<R> | S | Tuple): Promise<Result<OkOf<R | ItemIn<S>>[], ErrOf<R | ItemIn<S>>>>
export function all(source: Source<AnyResult>): Promise<AnyResult> {
  const values: unknown[] = []
  let outcome: AnyResult = Ok(values)
  return visitEach("Stream.all", source, (result) => {
    void checked("Stream.all", "each item", result)
    if (result.ok) return values.push(result.value)
    outcome = result
    return END
  }).then(() => outcome)
}

/**
 * Collects a stream of Results into its values and its errors, each in order.
 *
 * ```ts
 * await Stream.partition([Ok(1), Err("empty"), Ok(2)]) // => [[1, 2], ["empty"]]
 * ```
 */
export function partition<
  R extends Result<unknown, unknown>,
  S extends Source<Result<unknown, unknown>> = never,
>(
  source: Source<R> | S | Tuple,
): Promise<[values: OkOf<R | ItemIn<S>>[], errors: ErrOf<R | ItemIn<S>>[]]>
export function partition(source: Source<AnyResult>): Promise<[unknown[], unknown[]]> {
  const values: unknown[] = []
  const errors: unknown[] = []
  return visitEach("Stream.partition", source, (result) => {
    void checked("Stream.partition", "each item", result)
    if (result.ok) values.push(result.value)
    else errors.push(result.error)
  }).then(() => [values, errors])
}

const valueOrSkip: Use = (_, item) => {
  const result = checked("Stream.oks", "each item", item as AnyResult)
  return result.ok ? result.value : SKIP
}

/**
 * Keeps the values of the successes in a stream of Results.
 *
 * The errors are dropped, so report them in a `tapErr` before it.
 *
 * ```ts
 * await pipe([Ok(1), Err("empty"), Ok(2)], Stream.oks, Stream.toArray) // => [1, 2]
 * ```
 */
export function oks<
  R extends Result<unknown, unknown>,
  S extends Source<Result<unknown, unknown>> = never,
>(source: Source<R> | S): AsyncIterable<OkOf<R | ItemIn<S>>>
export function oks(source: Source<unknown>): AsyncIterable<unknown> {
  return stage("Stream.oks", () => new Step(always, valueOrSkip))(source)
}

/**
 * Calls a function with each error in a stream of Results, waits for a promise, and passes every item on.
 *
 * A callback that returns a Result or a Chain doesn't compile, as that would be dropped.
 *
 * ```ts
 * const errors: string[] = []
 * await pipe([Ok(1), Err("empty")], Stream.tapErr((error) => errors.push(error)), Stream.oks, Stream.toArray) // => [1]
 * errors // => ["empty"]
 * ```
 */
export function tapErr<S extends Source<AnyResult> = never, Out = unknown, C = never, K = never>(
  this: Inferred<S>,
  f: ((error: ErrOf<ItemOf<S>>, index: number) => Out) & NothingDropped<Out, C, K>,
): (source: S) => AsyncIterable<ItemOf<S>>
export function tapErr<E, Out, C = never, K = never>(
  f: ((error: E, index: number) => Out) & NothingDropped<Out, C, K>,
): Keeps<Result<unknown, E>>["items"]
export function tapErr(f: (error: never, index: number) => unknown): unknown {
  checkFunction("Stream.tapErr", "f", f)
  const report: Callback = (item, index) => {
    const result = checked("Stream.tapErr", "each item", item as AnyResult)
    return result.ok || f(result.error as never, index)
  }
  return stage("Stream.tapErr", () => new Step(report, (_, item) => item))
}
