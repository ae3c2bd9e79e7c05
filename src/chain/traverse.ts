import { checkCount, checkFunction, refuse } from "../internal/check.js"
import type { ReturnOk } from "../internal/guards.js"
import { isIterable } from "../internal/many.js"
import { isAsyncSource } from "../internal/source.js"
import { noop } from "../internal/thenable.js"
import { hearErrors } from "../internal/unheard.js"
import { partition as split } from "../result/many.js"
import type { Result } from "../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { type Built, routine } from "./runtime/node.js"
import { type Items, type ItemStep, type Traversal, traversing } from "./runtime/traversal.js"

/** How many items or chains may run at once. */
export interface ConcurrencyOptions {
  readonly concurrency?: number | undefined
}

export function overItems(traversal: Traversal): (items: Items) => Built {
  const { name, concurrency } = traversal
  checkFunction(name, "f", traversal.f)
  return (items) => {
    if (!isIterable(items)) {
      if (!isAsyncSource(items)) refuse(name, "its input", "iterable", items)
      hearErrors(items)
    }
    return routine(name, (fiber) => traversing(fiber, items, traversal), {
      type: "traversal",
      concurrency,
      items,
    })
  }
}

/**
 * Runs a step on each item of an iterable, async or not, and gives the values in order, or the first error.
 *
 * It takes one item at a time unless given a `concurrency`. On a failure it starts no more, aborts the
 * running ones and undoes the finished ones. As `f` is a step, it gets `(item, { signal }, index)`.
 *
 * ```ts
 * const double = async (n: number) => Ok(n * 2)
 * await pipe([1, 2, 3], Chain.traverse(double, { concurrency: 2 }), Chain.run) // => Ok([2, 4, 6])
 * ```
 */
export function traverse<A, S extends Step | ReturnOk>(
  f: (item: A, context: Context, index: number) => S,
  options?: ConcurrencyOptions,
): (items: Iterable<A> | AsyncIterable<A>) => Chain<OkOf<S>[], ErrOf<S>>
export function traverse(f: ItemStep, options?: ConcurrencyOptions): (items: Items) => Built {
  const name = "Chain.traverse"
  const concurrency = concurrencyOf(name, options, 1)
  return overItems({ name, f, concurrency, keeps: "values", finish: (values) => values })
}

/**
 * Runs a step on every item of an iterable, and gives the values and the errors, each in order.
 *
 * An item that fails is undone, and the others go on. A throw or an abort still stops them all.
 *
 * ```ts
 * const even = (n: number) => (n % 2 === 0 ? Ok(n) : Err(`${n} is odd`))
 * await pipe([1, 2, 4], Chain.partition(even), Chain.run) // => Ok([[2, 4], ["1 is odd"]])
 * ```
 */
export function partition<A, S extends Step | ReturnOk>(
  f: (item: A, context: Context, index: number) => S,
  options?: ConcurrencyOptions,
): (items: Iterable<A> | AsyncIterable<A>) => Chain<[values: OkOf<S>[], errors: ErrOf<S>[]], never>
export function partition(f: ItemStep, options?: ConcurrencyOptions): (items: Items) => Built {
  const name = "Chain.partition"
  const concurrency = concurrencyOf(name, options, 1)
  const finish = (results: unknown[]): unknown => split(results as Result<unknown, unknown>[])
  return overItems({ name, f, concurrency, keeps: "results", finish })
}

/**
 * Runs a step on each item like `traverse`, but keeps no results, so the input may be endless.
 *
 * An item's undos are kept for a later failure, unless it ends with a `final` step.
 *
 * ```ts
 * const saved: number[] = []
 * await pipe(Stream.from([1, 2]), Chain.forEach(async (n) => Ok(saved.push(n))), Chain.run) // => Ok()
 * saved // => [1, 2]
 * ```
 */
export function forEach<A, S extends Step | ReturnOk>(
  f: (item: A, context: Context, index: number) => S,
  options?: ConcurrencyOptions,
): (items: Iterable<A> | AsyncIterable<A>) => Chain<void, ErrOf<S>>
export function forEach(f: ItemStep, options?: ConcurrencyOptions): (items: Items) => Built {
  const name = "Chain.forEach"
  const concurrency = concurrencyOf(name, options, 1)
  return overItems({ name, f, concurrency, keeps: "nothing", finish: noop })
}

export function concurrencyOf(
  fn: string,
  options: ConcurrencyOptions = {},
  byDefault: number,
): number {
  // A bare number here would otherwise be ignored.
  if (typeof options !== "object" || !options) refuse(fn, "options", "{ concurrency }", options)
  const { concurrency = byDefault } = options
  checkCount(fn, "concurrency", concurrency, 1)
  return concurrency
}
