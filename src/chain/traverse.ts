import { checkCount, checkFunction, refuse } from "../internal/check.js"
import { checkIterable } from "../internal/many.js"
import { partition as split } from "../result/many.js"
import { Ok, type Result } from "../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { graver } from "./runtime/cleanup.js"
import { type Exit, halt } from "./runtime/exit.js"
import { beforeHandler, type Fiber, type Routine } from "./runtime/fiber.js"
import { fork } from "./runtime/fork.js"
import { type Built, routine } from "./runtime/node.js"
import { open } from "./runtime/open.js"

/** How many items or chains may run at once. */
export interface ConcurrencyOptions {
  readonly concurrency?: number | undefined
}

type ItemStep = (item: unknown, context: Context, index: number) => unknown

export interface Traversal {
  readonly name: string
  readonly f: ItemStep
  readonly concurrency: number
  /** Whether an `Err` is an item's outcome like any other. The outcomes are then whole Results. */
  readonly keepsErrors: boolean
  readonly finish: (outcomes: unknown[]) => unknown
}

/** How many items there are, where that is known without pulling one more. */
function sizeOf(items: Iterable<unknown>): number {
  if (Array.isArray(items)) return items.length
  return items instanceof Set || items instanceof Map ? items.size : Infinity
}

function* traversing(fiber: Fiber, items: Iterable<unknown>, traversal: Traversal): Routine {
  const { name, f, concurrency, keepsErrors, finish } = traversal
  const iterator = open(name, items)
  const outcomes: unknown[] = []
  let done = false

  // A worker takes item after item, so memory follows the concurrency and not the input.
  const worker = routine(name, function* (branch) {
    const { scope } = branch
    while (!done && !scope.aborted) {
      // An iterator that throws is finished, and must not be closed.
      done = true
      const next = iterator.next()
      if (next.done) break
      done = false
      if (scope.aborted) return scope.aborted
      const index = outcomes.push(undefined) - 1
      const mark = branch.undos.length
      let exit = yield f(next.value, scope, index)
      if (keepsErrors && exit.ok === false) exit = yield* beforeHandler(branch, mark, exit)
      if (exit.ok === undefined || !(exit.ok || keepsErrors)) return exit
      outcomes[index] = keepsErrors ? exit : (exit as Ok<unknown>).value
      // Each item has a signal of its own, so that listeners left on it don't pile up.
      scope.controller = undefined
    }
    return Ok()
  })

  let failure = yield* fork(
    fiber,
    (started) => started < concurrency && !done && worker,
    (exit) => !exit.ok,
  )
  if (outcomes.length >= sizeOf(items)) done = true
  if (done) return failure ?? Ok(finish(outcomes))
  // Items are left and none failed, so an abort came between two of them.
  failure ??= fiber.scope.aborted as Exit
  try {
    iterator.return?.()
    return failure
  } catch (thrown) {
    return graver(failure, halt("threw", thrown))
  }
}

export function overItems(traversal: Traversal): (items: Iterable<unknown>) => Built {
  const { name } = traversal
  checkFunction(name, "f", traversal.f)
  return (items) => {
    checkIterable(name, "its input", items)
    return routine(name, (fiber) => traversing(fiber, items, traversal))
  }
}

/**
 * Runs a step on each item of an iterable, and gives the values in order, or the first error.
 *
 * It takes one item at a time unless given a `concurrency`. On a failure it starts no more, aborts the
 * running ones and undoes the finished ones. As `f` is a step, it gets `(item, { signal }, index)`.
 *
 * ```ts
 * const double = async (n: number) => Ok(n * 2)
 * await pipe([1, 2, 3], Chain.traverse(double, { concurrency: 2 }), Chain.run) // => Ok([2, 4, 6])
 * ```
 */
export function traverse<A, S extends Step>(
  f: (item: A, context: Context, index: number) => S,
  options?: ConcurrencyOptions,
): (items: Iterable<A>) => Chain<OkOf<S>[], ErrOf<S>>
export function traverse(
  f: ItemStep,
  options?: ConcurrencyOptions,
): (items: Iterable<unknown>) => Built {
  const name = "Chain.traverse"
  const concurrency = concurrencyOf(name, options, 1)
  return overItems({ name, f, concurrency, keepsErrors: false, finish: (values) => values })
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
export function partition<A, S extends Step>(
  f: (item: A, context: Context, index: number) => S,
  options?: ConcurrencyOptions,
): (items: Iterable<A>) => Chain<[values: OkOf<S>[], errors: ErrOf<S>[]], never>
export function partition(
  f: ItemStep,
  options?: ConcurrencyOptions,
): (items: Iterable<unknown>) => Built {
  const name = "Chain.partition"
  const concurrency = concurrencyOf(name, options, 1)
  const finish = (results: unknown[]): unknown => split(results as Result<unknown, unknown>[])
  return overItems({ name, f, concurrency, keepsErrors: true, finish })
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
