import type { Chain } from "../chain/index.js"
import { type ExploreOptions, settingsOf } from "./options.js"
import { Patience } from "./patience.js"
import { RealTime } from "./real-time.js"
import { type ExploreReport, Search } from "./search.js"

/**
 * Runs a Chain once for each way in which the outside world could fail it, and rejects at the first case that fails `check`.
 *
 * It fails only what it can see: a `Chain.attempt`, a `Chain.transaction` or a named step, and nothing in a nested
 * `Chain.run`. A failed call inside a transaction keeps that from committing, as on PostgreSQL.
 *
 * A sleep ends once nothing else is under way, which counts towards timeouts and gates, but doesn't move `Date.now()`.
 * Answers come in the order of their calls, so branches are tried in one order only. A run that is silent for three
 * seconds, or longer in the first case and where calls have been slow, fails as one that never ends.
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
