// PROGRAMS=100000 makes a long run.
import { getEventListeners } from "node:events"
import { setImmediate as turn } from "node:timers/promises"
import fc from "fast-check"
import type { Chain } from "railchain"
import { afterEach, expect, it, vi } from "vitest"
import { GRACE_MS } from "../../../src/chain/transaction/lease.js"
import { checkInvariants } from "./invariants.js"
import { type Outcome, runModel } from "./model.js"
import { type Program, programs } from "./program.js"
import { build, runSubject, type Timeouts } from "./subject.js"
import { World } from "./world.js"

const numRuns = Number(process.env.PROGRAMS ?? 2000)
const timeout = Math.max(120_000, numRuns * 30)
const abortTurns = fc.option(fc.nat(12), { nil: undefined, freq: 2 })

afterEach(() => {
  vi.unstubAllGlobals()
})

/** Runs a program with the library, opening its waits and firing its timers as the scheduler likes. */
async function observe(
  program: Program,
  scheduler: fc.Scheduler,
  abortTurn: number | undefined,
  around?: Chain.RunOptions["around"],
) {
  const order: string[] = []
  const open = (name: string) => {
    order.push(name)
    world.open(name)
  }
  const world: World = new World(
    (name) => void scheduler.schedule(Promise.resolve(), name).then(() => open(name)),
  )

  const timeouts: Timeouts = []
  const timers = new Set<() => void>()
  vi.stubGlobal("setTimeout", (fire: () => void, ms: number) => {
    // The time that a transaction has after an abort never runs out here.
    if (ms === GRACE_MS) return undefined
    const { id, fires } = timeouts[ms]!
    const cancel = world.wait(`timer ${id}`, () => fires && fire())
    timers.add(cancel)
    return cancel
  })
  vi.stubGlobal("clearTimeout", (cancel: () => void) => timers.delete(cancel) && cancel())

  let outcome: Outcome | undefined
  void runSubject(build(program, world, timeouts), world, around).then((settled) => {
    outcome = settled
    world.log("settled")
    // Vitest reports the unhandled rejection if one of these fails.
    expect(timers.size).toBe(0)
    expect(getEventListeners(world.controller.signal, "abort")).toEqual([])
  })
  for (await turn(); scheduler.count() > 0; await turn()) {
    if (order.length === abortTurn) open("abort")
    else await scheduler.waitNext(1)
  }
  vi.unstubAllGlobals()
  expect(outcome, "the run never settled").toBeDefined()
  return { world, order, outcome: outcome! }
}

const comparable = ({ type, value, failed, inDoubt, held }: Outcome, world: World) => ({
  type,
  value,
  failed: failed?.toSorted(),
  inDoubt: inDoubt?.toSorted(),
  held: held?.toSorted(),
  // Within a turn, sibling branches may interleave; undos have a check of their own.
  turns: world.turns.map((events) => events.toSorted()),
})

const undoOrder = (world: World) =>
  world.turns.flat().filter((event) => /^start .*undo$/.test(event))
const forks = (program: Program) => /"op":"(all|race)"/.test(JSON.stringify(program))

it("does what the model does, turn by turn", { timeout }, async () => {
  const seen = new Set<string>()
  let ties = 0
  await fc.assert(
    fc.asyncProperty(
      programs(true),
      fc.scheduler(),
      abortTurns,
      async (program, scheduler, abortTurn) => {
        const real = await observe(program, scheduler, abortTurn)
        for (const kind of checkInvariants(program, real.world, real.outcome)) seen.add(kind)

        const world = new World()
        let expected: Outcome = { type: "ok", value: "never settled" }
        let tied = false
        void runModel(program, world, () => (tied = true)).then((settled) => {
          expected = settled
          world.log("settled")
        })
        await turn()
        for (const name of real.order) {
          world.open(name)
          await turn()
        }
        // Such a program has more than one right order, and so only the invariants hold it.
        if (tied) return void ties++
        expect(comparable(real.outcome, real.world)).toEqual(comparable(expected, world))
        if (expected.shows) {
          expect(real.outcome.shows, "a commit in doubt is forgotten").toBe(true)
          seen.add("shows a doubt")
        }
        if (!forks(program)) expect(undoOrder(real.world)).toEqual(undoOrder(world))
        seen.add(expected.type).add(String(expected.value))
      },
    ),
    { numRuns },
  )
  const wanted = [
    "ok",
    "err",
    "threw",
    "aborted",
    "broken",
    "TimeoutError",
    "TransactionError commit",
    "TypeError",
    "kept by a final step",
    "cancelled",
    "inDoubt",
    "settled",
    "held in doubt",
    "saved with no answer",
    "shows a doubt",
  ]
  expect([...seen]).toEqual(expect.arrayContaining(wanted))
  expect(ties).toBeLessThan(numRuns / 100)
})

it("keeps its promises when branches start in the same turn", { timeout }, async () => {
  await fc.assert(
    fc.asyncProperty(
      programs(false),
      fc.scheduler(),
      abortTurns,
      fc.constantFrom<Chain.RunOptions["around"]>(undefined, (_, next) => next()),
      async (program, scheduler, abortTurn, around) => {
        const { world, outcome } = await observe(program, scheduler, abortTurn, around)
        checkInvariants(program, world, outcome)
      },
    ),
    { numRuns },
  )
})
