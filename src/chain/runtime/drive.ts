import { isThenable } from "../../internal/thenable.js"
import { isResult, Ok } from "../../result/result.js"
import { type Exit, halt, isOk } from "./exit.js"
import type { Fiber } from "./fiber.js"
import { abortOfCallbacks } from "./irreversible.js"
import { type Callback, done, isNode, node, type Node, refuseNode } from "./node.js"

interface Frame {
  readonly node: Node
  readonly below: Frame | undefined
}

/**
 * The runner: one loop with its own stack. With no exit in hand it goes down into `step`; with one, it
 * goes up through the frames. An abort replaces any step that has not ended, but never a routine's exit.
 */
export async function drive<Out>(
  fiber: Fiber,
  step: unknown,
  finish: (exit: Exit, fiber: Fiber) => Out | Promise<Out>,
): Promise<Out> {
  let stack: Frame | undefined
  let exit: Exit | undefined
  let name = ""
  const { admit } = fiber.run
  for (;;) {
    try {
      const { scope } = fiber
      if (!exit) {
        if (isThenable(step)) {
          if (admit) step = admit(step, name, fiber)
          step = await (scope.abortable ? scope.wait(step as PromiseLike<unknown>) : step)
          scope.endWait()
        }
        if (isResult(step)) exit = scope.aborted ?? step
        else if (isNode(step) && step.op === "await") exit = ((await step.source) as Exit) ?? Ok()
        else exit = scope.aborted
      }
      if (!exit) {
        let next = isNode(step) ? step : refuseNode(name, "a step's result", A_STEP, step)
        for (; next.op !== "done" && next.op !== "routine"; next = next.source as Node) {
          stack = { node: next, below: stack }
        }
        if (admit) next = admit(next, name, fiber) as typeof next
        if (next.op === "done") {
          exit = next.source
        } else {
          stack = { node: node("resume", next.name, next.f(fiber)) as never, below: stack }
          // Any exit will do: a generator ignores what its first `next` is given.
          exit = Ok()
        }
      }

      if (!stack) break
      const frame = stack
      const top = frame.node
      stack = frame.below
      name = top.name
      if (top.op === "resume") {
        const next = top.f.next(exit)
        step = next.value
        if (next.done) {
          exit = next.value
        } else {
          stack = frame
          exit = undefined
        }
      } else if (!isOk(exit)) {
        // A failure skips everything but routines.
      } else if (top.op === "done") {
        exit = top.source
      } else if ((top.op === "map" || top.op === "test") && !abortOfCallbacks(fiber)) {
        const { f, op } = top
        const out = f(exit.value)
        if (isThenable(out)) {
          step = op === "map" ? Promise.resolve(out).then(Ok) : out
          exit = undefined
        } else {
          exit = abortOfCallbacks(fiber) ?? (op === "map" ? Ok(out) : (out as Exit))
        }
      } else if (scope.aborted) {
        exit = scope.aborted
      } else {
        if (top.op === "check") stack = { node: done(name, exit) as never, below: stack }
        const f = top.f as Callback
        step = f(exit.value, scope)
        exit = undefined
      }
    } catch (thrown) {
      exit = halt("threw", thrown)
    }
  }
  return finish(exit, fiber)
}

const A_STEP = "a Result, a promise of one or a Chain"
