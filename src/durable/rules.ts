import { type Operation, pathOf, type StepRun } from "../chain/runtime/host.js"
import { isIterable } from "../internal/many.js"
import { noop } from "../internal/thenable.js"

function refuseBetween(what: string): never {
  throw new TypeError(
    `${what} works only inside a named step of a durable run, as the code between steps is replayed; put it in Chain.step, Chain.assign or Chain.task`,
  )
}

/** Throws unless a replay repeats the operation exactly. What declares nothing is refused, so a new operator is safe. */
export function checkBetweenSteps(operation: Operation): void {
  const { name } = operation
  switch (operation.type) {
    case "control":
    case "step":
    case "sleep":
    case "event":
      return
    case "traversal":
      if (operation.concurrency > 1) refuseBetween(`${name}: a concurrency above 1`)
      if (!isIterable(operation.items)) refuseBetween(`${name}: an async iterable`)
      return
    case "promise":
      // It has started, and nothing will wait for it. A lazy thenable is left unstarted.
      if (operation.promise instanceof Promise) operation.promise.catch(noop)
      return refuseBetween(`${name}: a promise`)
    default:
      refuseBetween(name)
  }
}

/** Throws if the operation may not run inside the step or undo at `outer`. */
export function checkInsideStep(operation: Operation, outer: StepRun): void {
  if (operation.type === "event") {
    throw new TypeError(
      `${operation.name} works only between the steps of a durable run; move it out of ${JSON.stringify(outer.name)}`,
    )
  }
  if (operation.type !== "step") return
  const { label, undo, cancel, final } = operation.definition
  const option = undo ? "an undo" : cancel ? "a cancel" : final && "final"
  if (!option) return
  throw new TypeError(
    `${label}: ${option} inside ${JSON.stringify(outer.name)} would be lost when a durable run is replayed; give it to an outermost step`,
  )
}

export function refuseInnerKey(step: StepRun): never {
  const path = pathOf(step).map((name) => JSON.stringify(name))
  throw new TypeError(
    `Durable: ${path.at(-1)} is inside ${path[0]}, and so has no stable key; derive one from the key of ${path[0]} and the item`,
  )
}
