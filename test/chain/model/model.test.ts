// PROGRAMS=100000 makes a long run.
import { getEventListeners } from "node:events"
import { setImmediate as turn } from "node:timers/promises"
import fc from "fast-check"
import { afterEach, expect, it, vi } from "vitest"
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
async function observe(program: Program, scheduler: fc.Scheduler, abortTurn: number | undefined) {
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
    const { id, fires } = timeouts[ms]!
    const cancel = world.wait(`timer ${id}`, () => fires && fire())
    timers.add(cancel)
    return cancel
  })
  vi.stubGlobal("clearTimeout", (cancel: () => void) => timers.delete(cancel) && cancel())

  const registered: string[] = []
  let outcome: Outcome | undefined
  void runSubject(build(program, world, timeouts), world, registered).then((settled) => {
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
  return { world, order, registered, outcome: outcome! }
}

/** The promises that hold for any program, read straight off what was done to the world. */
function checkInvariants({
  world,
  registered,
  outcome,
}: Awaited<ReturnType<typeof observe>>): void {
  const events = world.turns.flat()
  const idsOf = (verb: string, part: string) =>
    events.flatMap((event) => new RegExp(`^${verb} (.*)\\.${part}$`).exec(event)?.[1] ?? []).sort()

  expect(idsOf("start", "release"), "one release for each acquire").toEqual(idsOf("ok", "acquire"))

  const pending = [...registered]
  for (const id of idsOf("start", "undo")) {
    expect(pending, "an undo ran that was not registered").toContain(id)
    pending.splice(pending.indexOf(id), 1)
  }
  if (outcome.type !== "ok") expect(pending, "a failed run leaves nothing to undo").toEqual([])

  const saved = new Set<string>()
  for (const event of events) {
    const committed = /^ok (.*)\.commit$/.exec(event)?.[1]
    const undone = /^ok (.*)\.undo$/.exec(event)?.[1]
    for (const id of saved) if (id.startsWith(`${undone}.`)) saved.delete(id)
    if (!committed) continue
    expect(saved, "committed twice").not.toContain(committed)
    saved.add(committed)
  }

  // Only an abandoned plain step may still end after the run has settled.
  const late = events.slice(events.indexOf("settled") + 1)
  expect(late.filter((event) => !/^(ok|err|throw) .*\.action$/.test(event))).toEqual([])
}

const comparable = ({ type, value, failed }: Outcome, world: World) => ({
  type,
  value,
  failed: failed?.toSorted(),
  // Within a turn, sibling branches may interleave; undos have a check of their own.
  turns: world.turns.map((events) => events.toSorted()),
})

const undoOrder = (world: World) =>
  world.turns.flat().filter((event) => /^start .*undo$/.test(event))
const forks = (program: Program) => /"op":"(all|race)"/.test(JSON.stringify(program))

it("does what the model does, turn by turn", { timeout }, async () => {
  const seen = new Set<string>()
  await fc.assert(
    fc.asyncProperty(
      programs(true),
      fc.scheduler(),
      abortTurns,
      async (program, scheduler, abortTurn) => {
        const real = await observe(program, scheduler, abortTurn)
        checkInvariants(real)

        const world = new World()
        let expected: Outcome = { type: "ok", value: "never settled" }
        void runModel(program, world).then((settled) => {
          expected = settled
          world.log("settled")
        })
        await turn()
        for (const name of real.order) {
          world.open(name)
          await turn()
        }
        expect(comparable(real.outcome, real.world)).toEqual(comparable(expected, world))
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
  ]
  expect([...seen]).toEqual(expect.arrayContaining(wanted))
})

it("keeps its promises when branches start in the same turn", { timeout }, async () => {
  await fc.assert(
    fc.asyncProperty(
      programs(false),
      fc.scheduler(),
      abortTurns,
      async (program, scheduler, abortTurn) => {
        checkInvariants(await observe(program, scheduler, abortTurn))
      },
    ),
    { numRuns },
  )
})
