import {
  DetachedCall,
  type Exit,
  type Fiber,
  halt,
  type Halt,
  type Host,
  isInDoubt,
  isOk,
  type Routine,
  type StepCall,
} from "../chain/runtime/host.js"
import { InDoubtError } from "../errors/index.js"
import { Ok } from "../result/result.js"
import { checkInsideStep, refuseInnerKey } from "./rules.js"
import type { Format } from "./saved/encode.js"
import { saveEnding } from "./saved/ending.js"

function* unwatched(_: Fiber, { work }: StepCall): Routine {
  return yield work
}

/** The rules for the inside of a checkpoint, where nothing is replayed. */
const hostInside = (
  { step: outermost }: StepCall,
  { admit, intercept = unwatched, ...rest }: Host,
): Host => ({
  ...rest,
  admit(operation, fiber) {
    checkInsideStep(operation, outermost)
    return admit?.(operation, fiber)
  },
  intercept(fiber, call) {
    const { step } = call
    if (step !== outermost) step.newKey = () => refuseInnerKey(step)
    return intercept(fiber, call)
  },
})

/** Gives a function that runs an outermost step or an undo, and gives the text of its checkpoint. It never rejects. */
export function performer(
  outer: Fiber,
  call: StepCall,
  format: Format,
  watcher: Host,
): () => Promise<string> {
  // Made now, as a resumed run performs a failed undo when its fiber has moved on.
  const detached = new DetachedCall(outer, call, hostInside(call, watcher))
  return () => perform(detached, call, format)
}

async function perform(detached: DetachedCall, call: StepCall, format: Format): Promise<string> {
  const { step, definition } = call
  const of = `${definition ? "step" : "the undo of"} ${JSON.stringify(step.name)}`
  const save = (exit: Exit, fault: Halt | undefined): string =>
    saveEnding({ exit, commits: detached.commits(exit), fault, undo: !definition }, of, format)

  /** No replay will have the value, so this is the only chance to undo the step. */
  async function giveUp(exit: Exit, failure: Halt): Promise<string> {
    if (isInDoubt(exit)) {
      // Its cause was too large, which is no reason to undo the steps before it.
      const { step, key } = exit.error as InDoubtError
      const message = `The final step ${JSON.stringify(step)} may have happened, so the steps before it were not undone`
      const doubt = new InDoubtError({ message, step, key, held: [], cause: failure.error })
      return save(halt("inDoubt", doubt), undefined)
    }
    let ending = isOk(exit) && definition?.undo ? await detached.undo(exit.value, failure) : failure
    for (;;) {
      try {
        // A `final` step has succeeded all the same, and must still protect those before it.
        return isOk(exit) && definition?.final ? save(Ok(), failure) : save(ending, undefined)
      } catch (thrown) {
        // The failure was too large in its turn. The error that says so is small.
        ending = failure = halt("threw", thrown)
      }
    }
  }

  const own = await detached.run()
  // Nothing reads the value of an undo.
  const exit = isOk(own) && !definition ? Ok() : own
  try {
    return save(exit, call.fault)
  } catch (thrown) {
    return giveUp(exit, halt("threw", thrown))
  }
}
