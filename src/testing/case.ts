// One case: a fresh world, one run with the faults of a plan, and the check.
import {
  checkChain,
  type Exit,
  isAborted,
  isChain,
  isHalt,
  isThrown,
} from "../chain/runtime/host.js"
import { noop } from "../internal/thenable.js"
import { Err, isResult, type Result } from "../result/result.js"
import { DurableRun } from "./durable/run.js"
import { Divergence } from "./durable/journal.js"
import type { Plan } from "./fault.js"
import { isInjected } from "./injected.js"
import type { Settings } from "./options.js"
import type { Patience } from "./patience.js"
import { Places } from "./place.js"
import { PlainRun } from "./plain.js"
import type { RealTime } from "./real-time.js"
import { type Hang, Scheduler } from "./scheduler.js"
import { Script } from "./script.js"

type Outcome = Result<unknown, unknown>

export type Failure =
  | { readonly type: "check"; readonly error: unknown; readonly result: Outcome }
  | { readonly type: "threw"; readonly error: unknown }
  | { readonly type: "diverged"; readonly error: Divergence }
  | Hang

export type Verdict =
  { readonly type: "passed" } | { readonly type: "unsettled"; readonly error: Error } | Failure

/** What all the cases of an exploration share. */
export interface Exploration {
  readonly settings: Settings
  readonly realTime: RealTime
  readonly patience: Patience
}

export interface Case {
  readonly script: Script
  readonly verdict: Verdict
}

/** In place of what `run` returned, if it threw. */
const NOTHING = {}

const needsPerson = (error: unknown): error is Error =>
  ["RollbackError", "InDoubtError"].includes((Object(error) as { kind: string }).kind)

/** Runs the Chain until it, and every call that it made, has ended. */
async function play(
  { settings, realTime, patience }: Exploration,
  script: Script,
  world: unknown,
): Promise<Exit | Failure> {
  const scheduler = new Scheduler(realTime, patience)
  let endRun = noop
  const afterRun = settings.late ? new Promise<void>((resolve) => (endRun = resolve)) : undefined
  const places = new Places({ activity: script.run, isCleanup: false })
  const stage = { script, scheduler, places, afterRun }
  const run = settings.durable
    ? new DurableRun(stage, settings.durable, settings.events, world)
    : new PlainRun(stage)
  let made: unknown = NOTHING
  const running = run.start(() => (made = settings.run(world)))
  let hang = await scheduler.run(running)
  if (!hang && afterRun) {
    endRun()
    hang = await scheduler.run(afterRun)
  }
  patience.recordCase()
  if (made !== NOTHING) checkChain("explore", made, "what run returns")
  return (
    hang ??
    running.catch((error: unknown) => {
      if (error instanceof Divergence) return { type: "diverged", error }
      throw error
    })
  )
}

/** A check that only returns its answer would pass whatever that was. */
function refuseAnswer(answer: unknown): void {
  if (answer === false) throw new Error("check returned false")
  // What `expect` returns throws at any property that it doesn't know.
  if (!answer || Object.getPrototypeOf(answer) !== Object.prototype) return
  if (isChain(answer)) throw new TypeError("check returned a Chain, which would never run")
  if (isResult(answer) && !answer.ok) throw answer.error
}

async function judge({ check }: Settings, world: unknown, exit: Exit): Promise<Verdict> {
  if (isHalt(exit) && !isAborted(exit)) {
    const { error } = exit
    if (!isThrown(exit) || needsPerson(error)) return { type: "unsettled", error: error as Error }
    if (!isInjected(error)) return { type: "threw", error }
  }
  const result = isHalt(exit) ? Err(exit.error) : exit
  try {
    refuseAnswer(await check(world, result))
    return { type: "passed" }
  } catch (error) {
    return { type: "check", error, result }
  }
}

export async function runCase(exploration: Exploration, plan: Plan): Promise<Case> {
  const { settings, realTime, patience } = exploration
  const script = new Script(plan)
  const world = await settings.setUp()
  let verdict: Verdict | undefined
  try {
    const ending = await play(exploration, script, world)
    verdict = "type" in ending ? ending : await judge(settings, world, ending)
    return { script, verdict }
  } finally {
    const tearingDown = new Promise((resolve) => resolve(settings.tearDown(world)))
    if (verdict?.type === "passed" || verdict?.type === "unsettled") await tearingDown
    // The failure matters more than this one, and a run that never ended may keep a pool from closing.
    else await realTime.waitFor(tearingDown, patience.forAnything)
  }
}
