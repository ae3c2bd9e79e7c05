import { Err, type Result } from "../result/result.js"
import type { Ignored } from "./chain.js"
import {
  type Exit,
  type Fiber,
  halt,
  type Interceptor,
  isHalt,
  pathOf,
  type Routine,
  runInPlace,
  type StepCall,
  waitFor,
} from "./runtime/host.js"

/** Wraps each named step and undo, for tracing. It only watches: whatever it does, they run once. */
export type Around = Watcher

// Not exported, so that a user's declaration file spells it out.
type Watcher = (
  step: {
    readonly name: string
    /** The names of the steps that it is inside, outermost first, and then its own. */
    readonly path: readonly string[]
    readonly phase: "step" | "undo"
  },
  next: () => Promise<Result<unknown, unknown>>,
) => Ignored

async function watch(around: Around, fiber: Fiber, call: StepCall): Promise<Exit> {
  const { step, phase } = call
  let exit!: Exit
  let running: Promise<Result<unknown, unknown>> | undefined
  const next = (): Promise<Result<unknown, unknown>> =>
    (running ??= Promise.resolve().then(async () => {
      exit = await runInPlace(fiber, call)
      return isHalt(exit) ? Err(exit.error) : exit
    }))
  try {
    const watched: unknown = around({ name: step.name, path: pathOf(step), phase }, next)
    await watched
  } catch (thrown) {
    call.fault = halt("threw", thrown)
  }
  void (await next())
  return exit
}

function* watched(around: Around, fiber: Fiber, call: StepCall): Routine {
  return yield waitFor(watch(around, fiber, call))
}

export const watching =
  (around: Around): Interceptor =>
  (fiber, call) =>
    watched(around, fiber, call)
