import { checkFunction, checkNumber, refuse } from "../../internal/check.js"

/**
 * How `Stream.distribute` picks the branch for an item.
 *
 * - `"roundRobin"`, the default: each branch in turn.
 * - `"random"`: any branch, with equal chances.
 * - `"leastBusy"`: the branch that has waited longest for an item.
 * - `{ weights: [2, 1] }`: each branch in turn, in those proportions.
 * - `{ key: (item) => id }`: the same branch as every other item with that key, while it stays open.
 *   Unlike other callbacks, `key` is synchronous and gets no index.
 */
export type Strategy<T> =
  | "roundRobin"
  | "random"
  | "leastBusy"
  | { readonly weights: readonly number[] }
  | { readonly key: (item: T) => string | number | bigint | boolean | null | undefined }

/** Picks one of the `live` branches. Those `waiting`, never none, come longest wait first. */
export type Choose = (
  item: unknown,
  live: ReadonlySet<number>,
  waiting: ReadonlySet<number>,
) => number

function nextLive(from: number, count: number, live: ReadonlySet<number>): number {
  for (let step = 0; step < count; step++)
    if (live.has((from + step) % count)) return (from + step) % count
  return from % count
}

// Each branch earns its weight for every item, and the richest pays for it. That spreads a heavy
// branch's turns between those of the others.
function weighted(weights: readonly number[]): Choose {
  const credit = weights.map(() => 0)
  return (_, live) => {
    let richest = -1
    let price = 0
    for (const branch of live) {
      price += weights[branch]!
      credit[branch]! += weights[branch]!
      if (richest < 0 || credit[branch]! > credit[richest]!) richest = branch
    }
    credit[richest]! -= price
    return richest
  }
}

// A hash, where a table of the keys seen would grow without bound. This is FNV-1a.
function hash(text: string): number {
  let state = 0x811c9dc5
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193)
  return (state ^ (state >>> 16)) >>> 0
}

function keyed(fn: string, key: (item: unknown) => unknown, count: number): Choose {
  return (item, live) => {
    const id = key(item)
    if (Object(id) === id) refuse(fn, "key's result", "a primitive", id)
    return nextLive(hash(String(id)), count, live)
  }
}

/** Checks a strategy, and gives the function that sets it up for one source. */
export function chooser(fn: string, strategy: Strategy<unknown>, count: number): () => Choose {
  if (strategy === "leastBusy")
    return () =>
      (_, __, [longest]) =>
        longest!
  if (strategy === "random")
    return () => (_, live) => [...live][Math.floor(Math.random() * live.size)]!
  if (strategy === "roundRobin") {
    return () => {
      let last = -1
      return (_, live) => (last = nextLive(last + 1, count, live))
    }
  }
  const { key, weights } = Object(strategy) as { key?: () => unknown; weights?: number[] }
  if (key !== undefined) {
    checkFunction(fn, "key", key)
    return () => keyed(fn, key, count)
  }
  if (!Array.isArray(weights)) {
    const expected = '"roundRobin", "random", "leastBusy", { weights } or { key }'
    refuse(fn, "strategy", expected, strategy)
  }
  const shares = [...weights]
  checkNumber(fn, "the number of weights", shares.length, String(count), (n) => n === count)
  for (const share of shares) {
    checkNumber(fn, "each weight", share, "a finite number > 0", (n) => n > 0 && n < Infinity)
  }
  return () => weighted(shares)
}
