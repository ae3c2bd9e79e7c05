import type { Chain } from "../chain/index.js"
import { type ExploreOptions, settingsOf } from "./options.js"
import { Patience } from "./patience.js"
import { RealTime } from "./real-time.js"
import { type ExploreReport, Search } from "./search.js"

/**
 * Runs a Chain once for each way in which the outside world could fail it, and rejects at the first case that fails `check`.
 *
 * It fails only what it can see: a `Chain.attempt`, a `Chain.transaction` or a named step. A case that rejects with
 * `RollbackError` or `InDoubtError` is not checked, and is listed in `unsettled`.
 *
 * ```ts
 * import assert from "node:assert/strict"
 * import { Chain } from "railchain"
 * import { explore } from "railchain/testing"
 *
 * const book = (seats: Set<string>) =>
 *   Chain.task("book", ({ key }) => Chain.attempt(async () => seats.add(key)), {
 *     cancel: (_, { key }) => seats.delete(key),
 *   })
 *
 * await explore({
 *   setUp: () => new Set<string>(),
 *   run: book,
 *   check: (seats, result) => assert.equal(seats.size, result.ok ? 1 : 0),
 * }) // => { cases: 4, unsettled: [], skipped: 0 }
 * ```
 */
export async function explore<World, C extends Chain<unknown, unknown>>(
  options: ExploreOptions<World, C>,
): Promise<ExploreReport> {
  const settings = settingsOf(options as unknown as ExploreOptions<unknown>)
  const realTime = new RealTime()
  try {
    return await new Search({ settings, realTime, patience: new Patience() }).run()
  } finally {
    realTime.close()
  }
}
