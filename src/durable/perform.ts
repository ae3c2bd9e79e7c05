import {
  DetachedCall,
  type Exit,
  type Fiber,
  halt,
  type Halt,
  type Host,
  type Interceptor,
  isOk,
  type Routine,
  type StepCall,
} from "../chain/runtime/host.js"
import { Ok } from "../result/result.js"
import { checkInsideStep, refuseInnerKey } from "./rules.js"
import { saveEnding } from "./saved/ending.js"

function* unwatched(_: Fiber, { work }: StepCall): Routine {
  return yield work
}

/** The rules for the inside of a checkpoint, where nothing is replayed. */
const hostInside = ({ step: outermost }: StepCall, watch: Interceptor): Host => ({
  admit: (operation) => checkInsideStep(operation, outermost),
  intercept(fiber, call) {
    const { step } = call
    if (step !== outermost) step.newKey = () => refuseInnerKey(step)
    return watch(fiber, call)
  },
})

/** Runs an outermost step or an undo, and gives the text of its checkpoint. It never rejects. */
export async function perform(
  outer: Fiber,
  call: StepCall,
  watch: Interceptor = unwatched,
): Promise<string> {
  const { step, definition } = call
  const of = `${definition ? "step" : "the undo of"} ${JSON.stringify(step.name)}`
  const detached = new DetachedCall(outer, call, hostInside(call, watch))
  const save = (exit: Exit, fault: Halt | undefined): string =>
    saveEnding({ exit, commits: detached.commits(exit), fault }, of)

  /** No replay will have the value, so this is the only chance to undo the step. */
  async function giveUp(exit: Exit, failure: Halt): Promise<string> {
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
