// Times `explore` on a saga of six steps in memory, and measures its heap as the cases go by. Build first, then:
//
//   node --expose-gc bench/explore.js
import assert from "node:assert/strict"
import { explore } from "../dist/node/testing/index.js"
import { Chain, None, pipe, Some } from "../dist/node/index.js"

const CASES = 1000
const MOST_SECONDS = 2
const ROUNDS = 5

const persistently = (call) =>
  pipe(
    Chain.attempt(call),
    Chain.timeout(2000),
    Chain.retry({ attempts: 3, delay: Chain.backoff({ base: 100, jitter: true }) }),
  )

const RESERVATIONS = ["stock", "coupon", "points", "payment", "courier"]

const checkout = ({ standing }) =>
  pipe(
    Chain.wrap({}),
    ...RESERVATIONS.map((name) =>
      Chain.assign(name, (_, { key }) => persistently(async () => standing.add(key).size), {
        cancel: (_, { key }) => persistently(async () => standing.delete(key)),
      }),
    ),
    Chain.assign("order", (_, { key }) => persistently(async () => standing.add(key).size), {
      final: true,
      settle: (_, { key }) => persistently(async () => (standing.has(key) ? Some(1) : None)),
    }),
  )

const exploring = (options) =>
  explore({
    setUp: () => ({ standing: new Set() }),
    run: checkout,
    check: ({ standing }, result) => assert.equal(standing.size, result.ok ? 6 : 0),
    ...options,
  })

/** The first round is what a test pays, as nothing is compiled yet. */
async function time() {
  const rounds = []
  for (let round = 0; round < ROUNDS; round++) {
    const began = performance.now()
    const { cases } = await exploring({})
    rounds.push({ cases, seconds: ((performance.now() - began) / 1000 / cases) * CASES })
  }
  return rounds
}

/** Each world holds 100 kB, so that keeping any part of a case would show. */
async function memory() {
  const samples = []
  let cases = 0
  await exploring({
    depth: 3,
    // Few enough to stay under the limit.
    skip: ({ kind, phase }) => kind === "unmade" && phase === "undo",
    setUp() {
      if (++cases % 2000 === 1) {
        globalThis.gc()
        samples.push({
          cases: cases - 1,
          "heap (MB)": +(process.memoryUsage().heapUsed / 1e6).toFixed(1),
        })
      }
      return { standing: new Set(), ballast: new Array(12_500).fill(cases) }
    },
  })
  return samples
}

const rounds = await time()
console.table(
  rounds.map(({ cases, seconds }) => ({ cases, "seconds for 1,000": +seconds.toFixed(2) })),
)
console.table(await memory())
if (rounds[0].seconds >= MOST_SECONDS) {
  console.error(`1,000 cases took over ${MOST_SECONDS} seconds`)
  process.exitCode = 1
}
