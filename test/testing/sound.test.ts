// A saga that follows the guide's rules has no mistake to find, however it is put together. So a failure here is
// a fault of the runner, or a false alarm. SAGAS=2000 makes a long run.
import fc from "fast-check"
import { Chain, Ok, pipe } from "railchain"
import { explore } from "railchain/testing"
import { expect, it } from "vitest"
import { call, newShop, type Shop } from "./shop.js"

type Work = Chain<unknown, unknown>
type Wrapper = keyof typeof wrappers
type Shape =
  | "call"
  | "commit"
  | { wrapper: Wrapper; inner: Shape }
  | { join: keyof typeof joins; parts: [Shape, Shape] }

const limiter = Chain.limiter({ rate: { limit: 1, per: 300 } })
const breaker = Chain.breaker({ failures: 2, cooldown: 150 })
const retried = Chain.retry({ attempts: 2, delay: 100 })

const wrappers = {
  retry: (work: Work): Work => retried(work),
  timeout: (work: Work): Work => pipe(work, Chain.timeout(1000)),
  breaker: (work: Work): Work => pipe(work, Chain.through(breaker)),
  paced: (work: Work): Work =>
    pipe(
      Chain.wrap(0),
      Chain.through(limiter),
      Chain.bind(() => work),
    ),
  step: (work: Work): Work => Chain.task("outer", () => work),
  using: (work: Work): Work =>
    Chain.using(
      () => Ok(),
      () => work,
      () => {},
    ),
  fallback: (work: Work): Work => Chain.firstOk([work, work]),
}

const joins = {
  all: (a: Work, b: Work): Work => Chain.all([a, b]),
  items: (a: Work, b: Work): Work => Chain.forEach((each: Work) => each)([a, b]),
  gen: (a: Work, b: Work): Work =>
    Chain.gen(function* ($) {
      yield* $(a)
      return b
    }),
}

const keysOf = <T extends object>(table: T) =>
  fc.constantFrom(...(Object.keys(table) as (keyof T)[]))

function shapes(depth: number): fc.Arbitrary<Shape> {
  const leaf = fc.constantFrom<Shape>("call", "commit")
  if (depth === 0) return leaf
  const inner = shapes(depth - 1)
  return fc.oneof(
    leaf,
    fc.record({ wrapper: keysOf(wrappers), inner }),
    fc.record({ wrapper: keysOf(wrappers), inner }),
    fc.record({ join: keysOf(joins), parts: fc.tuple(inner, inner) }),
  )
}

function build(shape: Shape, shop: Shop): Work {
  const { stock, table } = shop
  if (shape === "call") {
    return Chain.task("hold", ({ key }) => retried(call(() => stock.make(key))), {
      cancel: (_, { key }) => call(() => stock.void(key)),
    })
  }
  if (shape === "commit") {
    return Chain.task(
      "book",
      ({ key }) => Chain.transaction(table, (tx) => call(() => tx.insert(key))),
      {
        cancel: (_, { key }) => table.remove(key),
      },
    )
  }
  if ("wrapper" in shape) return wrappers[shape.wrapper](build(shape.inner, shop))
  return joins[shape.join](build(shape.parts[0], shop), build(shape.parts[1], shop))
}

function effectsOf(shape: Shape): number {
  if (typeof shape === "string") return 1
  return "wrapper" in shape
    ? effectsOf(shape.inner)
    : effectsOf(shape.parts[0]) + effectsOf(shape.parts[1])
}

const save = ({ orders }: Shop): Work =>
  Chain.task(
    "save",
    ({ key }) =>
      pipe(
        call(() => orders.make(key)),
        Chain.timeout(400),
      ),
    {
      final: true,
      settle: (_, { key }) => call(() => orders.decide(key)),
    },
  )

it("a saga of cancels that ends in a settled final step is all done or all undone, in every case", async () => {
  const last = fc.constantFrom<Wrapper>("retry", "timeout", "step", "using", "fallback")
  const small = shapes(3).filter((shape) => effectsOf(shape) <= 3)
  const property = fc.asyncProperty(small, last, async (shape, wrapper) => {
    await explore({
      setUp: newShop,
      run: (shop) => wrappers[wrapper](joins.gen(build(shape, shop), save(shop))),
      check({ stock, table, orders }, result) {
        const books = [stock.standing.size + table.rows.length, orders.standing.size]
        expect(books).toEqual(result.ok ? [effectsOf(shape), 1] : [0, 0])
      },
      late: true,
    })
  })
  await fc.assert(property, { numRuns: Number(process.env.SAGAS ?? 2) })
}, 3_600_000)
