import { refuse } from "../internal/check.js"
import { describe } from "../internal/describe.js"

/** A key as `<` should see it, or `undefined` when it is missing. */
export type Rank = number | bigint | string | undefined

/** Dates and booleans become numbers. `NaN`, an invalid Date, `null` and `undefined` are missing. */
export function rankOf(fn: string, key: unknown): Rank {
  if (typeof key === "number") return key === key ? key : undefined
  if (typeof key === "string" || typeof key === "bigint") return key
  if (key === undefined || key === null) return undefined
  if (typeof key === "boolean" || key instanceof Date) return rankOf(fn, Number(key))
  refuse(fn, "each key", "a number, bigint, string, boolean or Date", key)
}

/** 1 is ascending and -1 descending. */
export type Sign = 1 | -1

/** Compares in the direction of `sign`, with what is missing last either way. */
export function compareRanks(fn: string, a: Rank, b: Rank, sign: Sign): number {
  // A line of its own, so that the engine compiles it for numbers whatever else has been sorted.
  if (typeof a === "number" && typeof b === "number") return a < b ? -sign : a > b ? sign : 0
  if (a === b) return 0
  if (a === undefined) return 1
  if (b === undefined) return -1
  // `<` would coerce, and the outcome would depend on the order of the input.
  if ((typeof a === "string") !== (typeof b === "string")) {
    throw new TypeError(`${fn}: can't compare ${describe(a)} with ${describe(b)}`)
  }
  return a < b ? -sign : a > b ? sign : 0
}
