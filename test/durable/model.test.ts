// The Chain model's random programs, run durably with a crash. DURABLE_PROGRAMS=10000 makes a long run.
import { DBOS } from "@dbos-inc/dbos-sdk"
import fc from "fast-check"
import { afterEach, expect, it, vi } from "vitest"
import type { Outcome } from "../chain/model/model.js"
import { type Action, type Program, programs } from "../chain/model/program.js"
import { build, outcomeOf, runSubject, type Timeouts } from "../chain/model/subject.js"
import { type Entry, World } from "../chain/model/world.js"
import { anyChain, useEngine } from "./engine.js"

const numRuns = Number(process.env.DURABLE_PROGRAMS ?? 60)
const AT_ONCE = 30

/** Only `abort(id)` aborts a durable run, and the matrix in crashes/ covers that. */
const withoutAborts = (program: Program): Program =>
  JSON.parse(JSON.stringify(program).replaceAll('"abort"', '"ok"'), (key, value: unknown) =>
    key === "concurrency" ? (value ?? Infinity) : value,
  ) as Program

function mapParts(p: Program, f: (part: Program) => Program): Program {
  const isProgram = (part: unknown): part is Program => Object.hasOwn(Object(part) as object, "op")
  const map = (part: unknown): unknown =>
    Array.isArray(part) ? part.map(map) : isProgram(part) ? f(part) : part
  return Object.fromEntries(Object.entries(p).map(([key, part]) => [key, map(part)])) as Program
}

/** A step in here has neither options nor a key, so it becomes its body and its effect. */
function insideStep(program: Program): Program {
  const p = mapParts(program, insideStep)
  if (p.op !== "step") return p
  const first = decidingNothing(p.body)
  return { id: p.id, op: "bind", first, second: { id: p.id, op: "leaf", action: p.effect } }
}

/** With its step gone, no `settle` waits for a late call, so the clock would decide when that is booked. */
function decidingNothing(program: Program): Program {
  const p = mapParts(program, decidingNothing)
  const plain = ({ id, acts, timing }: Action): Action => ({ id, acts, timing })
  if (p.op === "leaf") return { ...p, action: plain(p.action) }
  return p.op === "transaction" ? { ...p, commit: plain(p.commit) } : p
}

/** The nearest program that the rules allow: what may not be between steps goes into one. */
function allowed(p: Program): Program {
  if (p.op === "step") return mapParts(p, insideStep)
  const replayable =
    ["bind", "gen", "retry", "firstOk", "orElse", "rename"].includes(p.op) ||
    (p.op === "map" && !p.async) ||
    (p.op === "all" && p.concurrency === 1)
  if (replayable) return mapParts(p, allowed)
  const effect: Action = { id: `${p.id}.effect`, acts: ["ok"], timing: "now" }
  return {
    id: p.id,
    op: "step",
    via: "task",
    option: "none",
    body: insideStep(p),
    effect,
    undo: effect,
  }
}

// A timeout's `ms` from here up is a wait in its world, so that no outcome depends on the clock.
const FAKE = 2_000_000_000
const timers: (((fire: () => void) => () => void) | undefined)[] = []

function fakeTimeouts(): void {
  const real = { setTimeout, clearTimeout }
  vi.stubGlobal("setTimeout", (fire: () => void, ms = 0, ...args: []) =>
    timers[ms - FAKE] ? timers[ms - FAKE]!(fire) : real.setTimeout(fire, ms, ...args),
  )
  vi.stubGlobal("clearTimeout", (timer: NodeJS.Timeout | (() => void)) =>
    typeof timer === "function" ? timer() : real.clearTimeout(timer),
  )
}

/** A world that opens its waits in order, and the program's chain in it. */
function stage(program: Program) {
  const world: World = new World((name) => setImmediate(() => world.open(name)))
  const push = ({ id, fires }: Timeouts[number]) =>
    FAKE + timers.push((fire) => world.wait(`timer ${id}`, () => fires && fire()))
  return { world, make: () => build(program, world, { push } as Timeouts) }
}

function comparable(outcome: Outcome, world: World) {
  const keys = [...new Set(world.books.map(({ key }) => key))]
  return {
    outcome: { ...outcome, heldKeys: outcome.heldKeys?.map((key) => keys.indexOf(key)) },
    calls: world.turns.flat().filter((event) => /^(start|rollback) /.test(event)),
    books: world.books.map((entry) => ({ ...entry, key: keys.indexOf(entry.key) })),
  }
}

const watchers = new Map<string, (next: () => Promise<unknown>) => Promise<unknown>>()
const durable = anyChain("model", { around: (_, next) => watchers.get(DBOS.workflowID!)!(next) })

useEngine()
afterEach(() => void vi.unstubAllGlobals())

async function compare(id: string, program: Program, point: number, midway: boolean) {
  const memory = stage(program)
  let checkpoints = 0
  const expected = await runSubject(
    memory.make(),
    memory.world,
    (_, next) => (checkpoints++, next()),
  )

  const { world, make } = stage(program)
  let left = point % checkpoints
  let lost: Entry[] = []
  // The execution stops for good at one checkpoint, before its work or before that is saved.
  const crashed = new Promise<void>((crash) =>
    watchers.set(id, async (next) => {
      if (left-- !== 0) return next()
      const forget = world.mark()
      if (midway) await next()
      lost = forget()
      crash()
      return new Promise(() => {})
    }),
  )
  const first = outcomeOf(durable.run(make, id))
  const ended = await Promise.race([first, crashed])
  const outcome = ended ?? (await outcomeOf(durable.resume(id)))

  const story = JSON.stringify({ program, point: point % checkpoints, midway })
  expect(comparable(outcome, world), story).toEqual(comparable(expected, memory.world))
  expect(world.books, story).toEqual(expect.arrayContaining(lost))
  expect(ended === undefined, story).toBe(checkpoints > 0)
  return [outcome.type, ...world.books.map(({ type }) => type)]
}

it(
  "does what a run in memory does, wherever it crashes",
  { timeout: 120_000 + numRuns * 1000 },
  async () => {
    fakeTimeouts()
    // Most small programs have one step, and so nothing to replay.
    const ofSeveralSteps = programs(true)
      .map((program) => allowed(withoutAborts(program)))
      .filter((program) => JSON.stringify(program).split('"op":"step"').length > 3)
    const cases = fc
      .sample(fc.tuple(ofSeveralSteps, fc.noBias(fc.nat(999)), fc.boolean()), numRuns)
      .entries()

    const seen = new Set<string>()
    const work = async () => {
      for (const [i, [program, point, midway]] of cases) {
        for (const what of await compare(`program-${i}`, program, point, midway)) seen.add(what)
      }
    }
    await Promise.all(Array.from({ length: AT_ONCE }, work))
    expect([...seen]).toEqual(
      expect.arrayContaining(["ok", "err", "threw", "made", "reversed", "final"]),
    )
  },
)
