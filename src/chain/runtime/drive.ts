import { refuse } from "../../internal/check.js"
import { isThenable } from "../../internal/thenable.js"
import { isResult } from "../../result/result.js"
import { type Exit, halt } from "./exit.js"
import type { Fiber, Routine } from "./fiber.js"
import { isChain, type Node } from "./node.js"

type Frame =
  | (Node & { op: "bind" | "check" })
  | { readonly op: "resume"; readonly name: string; readonly f: Routine }
  | { readonly op: "restore"; readonly name: string; readonly f: Exit }

/**
 * The runner: one loop with its own stack. With no exit in hand it goes down into `step`; with one, it
 * goes up through the frames. An abort replaces any step that has not ended, but never a routine's exit.
 */
export async function drive<Out>(
  fiber: Fiber,
  step: unknown,
  finish: (exit: Exit, fiber: Fiber) => Out | Promise<Out>,
): Promise<Out> {
  const stack: Frame[] = []
  let exit: Exit | undefined
  let name = ""
  for (;;) {
    try {
      const { scope } = fiber
      if (!exit) {
        if (isThenable(step)) {
          step = await (scope.abortable ? scope.wait(step) : step)
          if (scope.abortable) scope.wake = undefined
        }
        exit = scope.aborted ?? (isResult(step) ? step : enter(fiber, stack, name, step))
      }
      const frame = stack.pop()
      if (!frame) break
      name = frame.name
      if (frame.op === "resume") {
        const next = frame.f.next(exit)
        if (next.done) {
          exit = next.value
        } else {
          stack.push(frame)
          step = next.value
          exit = undefined
        }
      } else if (exit.ok) {
        if (frame.op === "restore") {
          exit = frame.f
        } else if (scope.aborted) {
          exit = scope.aborted
        } else {
          if (frame.op === "check") stack.push({ op: "restore", name, f: exit })
          const { f } = frame
          step = f(exit.value, scope)
          exit = undefined
        }
      }
    } catch (thrown) {
      exit = halt("threw", thrown)
    }
  }
  return finish(exit, fiber)
}

/** Goes down into a Chain, leaving a frame for each step, and gives the exit that starts them. */
function enter(fiber: Fiber, stack: Frame[], name: string, step: unknown): Exit {
  if (!isChain(step)) refuse(name, "a step's result", "a Result, a promise of one or a Chain", step)
  let node = step
  for (; node.op === "bind" || node.op === "check"; node = node.source as Node) stack.push(node)
  if (node.op !== "routine") return node.source as Exit
  stack.push({ op: "resume", name: node.name, f: node.f(fiber) })
  // Any exit will do: a generator ignores what its first `next` is given.
  return START
}

const START: Exit = { ok: true, value: undefined }
