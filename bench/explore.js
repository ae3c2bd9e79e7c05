// Times `explore` on a saga of six steps in memory, and measures its heap as the cases go by. Build first, then:
//
//   node --expose-gc bench/explore.js [--cpu]
import assert from "node:assert/strict"
import { explore } from "../dist/node/testing/index.js"
import { Chain, None, pipe, Some } from "../dist/node/index.js"

const CASES = 1000
const MOST_SECONDS = 2
const ROUNDS = 5

function processorTime() {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

const now = process.argv.includes("--cpu") ? processorTime : () => performance.now()

const persistently = (call) =>
  pipe(
    Chain.attempt(call),
    Chain.timeout(2000),
    Chain.retry({ attempts: 3, delay: Chain.backoff({ base: 100, jitter: true }) }),
  )

class Shop {
  standing = new Set()
  barred = new Set()

  make(key) {
    if (!this.barred.has(key)) this.standing.add(key)
  }

  cancel(key) {
    this.barred.add(key)
    this.standing.delete(key)
  }

  decide(key) {
    this.barred.add(key)
    return this.standing.has(key) ? Some(undefined) : None
  }
}

const RESERVATIONS = ["stock", "coupon", "points", "payment", "courier"]

const checkout = (shop) =>
  pipe(
    Chain.wrap({}),
    ...RESERVATIONS.map((name) =>
      Chain.assign(name, (_, { key }) => persistently(async () => shop.make(key)), {
        cancel: (_, { key }) => persistently(async () => shop.cancel(key)),
      }),
    ),
    Chain.assign(
      "order",
      (_, { key }) =>
        pipe(
          persistently(async () => shop.standing.size),
          Chain.bind(() => persistently(async () => shop.make(key))),
        ),
      {
        final: true,
        settle: (_, { key }) => persistently(async () => shop.decide(key)),
      },
    ),
  )

const exploring = (options) =>
  explore({
    setUp: () => new Shop(),
    run: checkout,
    check: ({ standing }, result) => assert.equal(standing.size, result.ok ? 6 : 0),
    ...options,
  })

/** The first round is what a test pays, as nothing is compiled yet. */
async function time() {
  const rounds = []
  for (let round = 0; round < ROUNDS; round++) {
    const began = now()
    const { cases } = await exploring({ late: true })
    rounds.push({ cases, seconds: ((now() - began) / 1000 / cases) * CASES })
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
      return Object.assign(new Shop(), { ballast: new Array(12_500).fill(cases) })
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
