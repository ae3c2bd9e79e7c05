import { refuse } from "../internal/check.js"
import type { Tuple } from "../internal/guards.js"
import { checkIterable, membersOf, reshape } from "../internal/many.js"
import { Err } from "../result/result.js"
import type { Chain, ErrOf, OkOf } from "./chain.js"
import { type Exit, isErr, isOk } from "./runtime/exit.js"
import { type Fiber, inside, type Routine } from "./runtime/fiber.js"
import { fork } from "./runtime/fork.js"
import { clearDoubt, passedFinalSince, showDoubt, snapshotOf } from "./runtime/irreversible.js"
import { type Built, checkChain, CONTROL, routine } from "./runtime/node.js"
import { open } from "./runtime/open.js"
import { adoptUndos, beforeHandler, markOf, takeUndos, type Undo, unwind } from "./runtime/undo.js"
import { concurrencyOf, type ConcurrencyOptions, overItems } from "./traverse.js"

type AnyChain = Chain<unknown, unknown>
type Member<Cs> = Cs extends Iterable<infer C> ? C : Cs[keyof Cs]
type Values<Cs> = Cs extends readonly unknown[]
  ? { -readonly [K in keyof Cs]: OkOf<Cs[K]> }
  : Cs extends Iterable<infer C>
    ? OkOf<C>[]
    : { -readonly [K in keyof Cs]: OkOf<Cs[K]> }

// A copy, so that each run sees the same chains. A promise is refused: it has started already.
function listChains(fn: string, members: Iterable<unknown>): unknown[] {
  checkIterable(fn, "its input", members)
  return Array.from({ [Symbol.iterator]: () => open(fn, members) }, (member) =>
    checkChain(fn, member, "each member"),
  )
}

/**
 * Makes a Chain that runs a tuple, iterable or record of chains at once, and gives all their values.
 *
 * On the first failure it aborts the running ones and undoes the finished ones.
 *
 * ```ts
 * await Chain.run(Chain.all({ user: Chain.wrap("Ada"), orders: Chain.wrap(3) })) // => Ok({ user: "Ada", orders: 3 })
 * ```
 */
export function all<Cs extends Iterable<AnyChain> | [] | (object & Record<keyof Cs, AnyChain>)>(
  chains: Cs,
  options?: ConcurrencyOptions,
): Chain<Values<Cs>, ErrOf<Member<Cs>>>
export function all(chains: unknown, options?: ConcurrencyOptions): Built {
  const name = "Chain.all"
  const [members, keys] = membersOf(name, chains)
  return overItems({
    name,
    f: (chain) => chain,
    concurrency: concurrencyOf(name, options, Infinity),
    keeps: "values",
    finish: (values) => reshape(values, keys),
  })(listChains(name, members))
}

function* racing(fiber: Fiber, chains: unknown[]): Routine {
  const mark = markOf(fiber)
  const winner: Undo[] = []
  const losers: Undo[] = []
  let won = false
  const decides = (exit: Exit, branch: Fiber): boolean => {
    takeUndos(branch, isOk(exit) && !won ? winner : losers)
    won ||= isOk(exit)
    return true
  }
  // Any exit decides a race, so there always is one.
  let exit = (yield* inside(
    fiber,
    { reversible: "a race" },
    fork(fiber, (spawn) => chains.every(spawn), decides),
  ))!
  if (isOk(exit)) {
    adoptUndos(fiber, losers.splice(0))
    exit = yield* unwind(fiber, mark, exit)
  }
  adoptUndos(fiber, winner.concat(losers))
  return exit
}

/**
 * Makes a Chain that runs chains at once, and ends as the first to settle does, even with an error.
 *
 * The losers are aborted and undone before it settles. A loser's commit stays, unless it has an `undo`.
 *
 * ```ts
 * const after = (ms: number, name: string) => pipe(Chain.sleep(ms), Chain.map(() => name))
 * await Chain.run(Chain.race([after(1000, "primary"), after(1, "replica")])) // => Ok("replica")
 * ```
 */
export function race<C extends Chain<unknown, unknown>>(
  chains: Iterable<C> | Tuple,
): Chain<OkOf<C>, ErrOf<C>> {
  const list = listChains("Chain.race", chains)
  if (list.length === 0) refuse("Chain.race", "the number of chains", "at least 1", 0, RangeError)
  return routine("Chain.race", (fiber) => racing(fiber, list))
}

function* tryingEach(fiber: Fiber, list: unknown[]): Routine {
  const mark = markOf(fiber)
  const before = snapshotOf(fiber)
  const errors = []
  for (const chain of list) {
    let exit = yield chain
    if (isErr(exit)) exit = yield* beforeHandler(fiber, mark, exit)
    if (isOk(exit)) clearDoubt(fiber, before)
    if (!isErr(exit)) return exit
    errors.push(exit.error)
    if (passedFinalSince(fiber, before)) break
  }
  showDoubt(fiber, before, errors)
  return Err(errors)
}

/**
 * Makes a Chain that tries chains in turn, and gives the first value.
 *
 * Each one that fails is undone before the next starts. When none succeeds, the error is the array of
 * all their errors. Once a `final` step has succeeded, no other is tried.
 *
 * ```ts
 * await Chain.run(Chain.firstOk([Chain.fail("no cache"), Chain.wrap("from disk")])) // => Ok("from disk")
 * ```
 */
export function firstOk<C extends Chain<unknown, unknown>>(
  chains: Iterable<C> | Tuple,
): Chain<OkOf<C>, ErrOf<C>[]> {
  const list = listChains("Chain.firstOk", chains)
  return routine("Chain.firstOk", (fiber) => tryingEach(fiber, list), CONTROL)
}
