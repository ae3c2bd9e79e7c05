import { isIterable } from "../../internal/many.js"
import { closeMidPull, closeUnread, isNodeReadable } from "../../internal/source.js"
import { noop } from "../../internal/thenable.js"
import { Ok } from "../../result/result.js"
import type { Context } from "../chain.js"
import { moreSevere } from "./cleanup.js"
import { type Exit, halt, isErr, isHalt, isOk } from "./exit.js"
import type { Fiber, Routine } from "./fiber.js"
import { fork, type Spawn } from "./fork.js"
import { adoptFromBranch } from "./irreversible.js"
import { CONTROL, routine, waitFor } from "./node.js"
import { open, openAsync } from "./open.js"
import type { Scope } from "./scope.js"
import { adoptUndos, beforeHandler, takeUndos, type Undo } from "./undo.js"

export type Items<A = unknown> = Iterable<A> | AsyncIterable<A>
export type ItemStep = (item: unknown, context: Context, index: number) => unknown

export interface Traversal {
  readonly name: string
  readonly f: ItemStep
  readonly concurrency: number
  /** What it keeps of each item. With "results", an `Err` is an outcome like any other. */
  readonly keeps: "values" | "results" | "nothing"
  readonly finish: (kept: unknown[]) => unknown
}

/** How many items there are, where that is known without pulling one more. */
function sizeOf(items: Items): number {
  if (Array.isArray(items)) return items.length
  return items instanceof Set || items instanceof Map ? items.size : Infinity
}

/** What the workers of one traversal share. */
interface Pool {
  readonly fiber: Fiber
  readonly traversal: Traversal
  readonly iterator: Iterator<unknown> | AsyncIterator<unknown>
  readonly isAsync: boolean
  readonly kept: unknown[]
  readonly undos: Undo[]
  /** "finished" is an iterator that has ended or thrown, and so must not be closed. */
  source: "ready" | "pulling" | "finished"
  taken: number
  workers: number
}

/** Starts one more worker, and tells whether it could. */
function startWorker(pool: Pool, spawn: Spawn): boolean {
  const { name, concurrency } = pool.traversal
  if (pool.workers >= concurrency || pool.source === "finished") return false
  pool.workers++
  return spawn(routine(name, (branch) => working(branch, pool, spawn), CONTROL))
}

function nextOf(pool: Pool): unknown {
  try {
    return pool.iterator.next()
  } catch (thrown) {
    pool.source = "finished"
    throw thrown
  }
}

/** Waits for an asynchronous source's next item. An abort leaves the pull pending. */
function* pull(scope: Scope, pool: Pool, next: unknown): Routine {
  pool.source = "pulling"
  // Given up, and not abandoned: a release would wait for an item that may never come.
  const pulled = yield waitFor(scope.wait(Promise.resolve(next).then(Ok), noop))
  if (scope.aborted) return scope.aborted
  pool.source = isOk(pulled) ? "ready" : "finished"
  return pulled
}

/** A worker takes item after item, so memory follows the concurrency and not the input. */
function* working(branch: Fiber, pool: Pool, spawn: Spawn): Routine {
  const { scope } = branch
  const { f, keeps } = pool.traversal
  while (pool.source === "ready" && !scope.aborted) {
    let next = nextOf(pool) as IteratorResult<unknown>
    if (pool.isAsync) {
      const pulled = yield* pull(scope, pool, next)
      if (!isOk(pulled)) return pulled
      next = pulled.value as IteratorResult<unknown>
    }
    if (next.done) {
      pool.source = "finished"
      break
    }
    if (scope.aborted) return scope.aborted
    const index = pool.taken++
    if (keeps !== "nothing") pool.kept.push(undefined)
    if (pool.isAsync) {
      // Only one worker waits for such a source. It starts the next, whose pull may throw.
      startWorker(pool, spawn)
      if (scope.aborted) return scope.aborted
    }

    let exit = yield f(next.value, scope, index)
    if (keeps === "results" && isErr(exit)) exit = yield* beforeHandler(branch, 0, exit)
    // Each item is a branch of its own, whose undos the `final` step of another leaves alone.
    takeUndos(branch, pool.undos)
    if (keeps === "results" && !isHalt(exit)) pool.kept[index] = exit
    else if (!isOk(exit)) return exit
    else if (keeps === "values") pool.kept[index] = exit.value
    adoptFromBranch(pool.fiber, branch)
    // So that listeners which items leave on their signal don't pile up.
    scope.renewSignal()
  }
  pool.workers--
  return Ok()
}

function startWorkers(pool: Pool, spawn: Spawn): void {
  let started = startWorker(pool, spawn)
  while (started && !pool.isAsync) started = startWorker(pool, spawn)
}

export function* traversing(fiber: Fiber, items: Items, traversal: Traversal): Routine {
  const { name, finish } = traversal
  const isAsync = !isIterable(items)
  const iterator = isAsync ? openAsync(name, items) : open(name, items)
  const pool: Pool = {
    fiber,
    traversal,
    iterator,
    isAsync,
    kept: [],
    undos: [],
    source: "ready",
    taken: 0,
    workers: 0,
  }

  let failure = yield* fork(
    fiber,
    (spawn) => startWorkers(pool, spawn),
    (exit) => !isOk(exit),
  )
  adoptUndos(fiber, pool.undos)
  const tookAll = pool.source === "finished" || pool.taken >= sizeOf(items)
  if (tookAll) return failure ?? Ok(finish(pool.kept))

  // Items are left and none failed, so an abort came between two of them.
  failure ??= fiber.scope.aborted as Exit
  if (pool.source === "pulling") {
    closeMidPull(items, iterator as AsyncIterator<unknown>)
    return failure
  }
  try {
    const closing = iterator.return?.()
    if (!isAsync) return failure
    // Its iterator is a generator, whose `return` does nothing before the first pull.
    if (pool.taken === 0 && isNodeReadable(items)) closeUnread(items)
    const closed = yield waitFor(Promise.resolve(closing).then(Ok))
    return isOk(closed) ? failure : moreSevere(failure, closed)
  } catch (thrown) {
    return moreSevere(failure, halt("threw", thrown))
  }
}
