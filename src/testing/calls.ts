// The faults of a `Chain.attempt`.
import type { Context } from "../chain/index.js"
import type { Fiber } from "../chain/runtime/host.js"
import { isThenable, noop } from "../internal/thenable.js"
import type { Visit } from "./activity.js"
import { codeOf, type Kind } from "./fault.js"
import { connectionLost } from "./injected.js"
import type { Place, Timeout } from "./place.js"
import type { Stage } from "./stage.js"

type Callback = (context: Context) => unknown

function innermostRunning(timeout: Timeout | undefined): Timeout | undefined {
  while (timeout && (timeout.hasEnded || timeout.ms === Infinity)) timeout = timeout.outer
  return timeout
}

function kindsAt({ aborter, afterRun }: Stage, { timeout, transaction }: Place): Kind[] {
  const kinds: Kind[] = ["unmade", "lost"]
  if (innermostRunning(timeout)) kinds.push("timeout")
  if (aborter.mayAbort) kinds.push("abort")
  // A statement can't outlive its transaction.
  if (afterRun && !transaction) kinds.push("late")
  return kinds
}

/** Makes the call, and records how it went. What it gives at once is still given at once. */
function make(visit: Visit, callback: Callback, context: Context): unknown {
  const fail = (error: unknown): never => {
    visit.failure = { error }
    throw error
  }
  visit.isMade = true
  try {
    const value = callback(context)
    return isThenable(value) ? Promise.resolve(value).catch(fail) : value
  } catch (error) {
    return fail(error)
  }
}

/** Runs the callback of a `Chain.attempt`, as the script says. */
export function call(stage: Stage, fiber: Fiber, callback: Callback, context: Context): unknown {
  const { script, scheduler, places, aborter, afterRun } = stage
  const place = places.of(fiber)
  const source = codeOf(callback)
  const visit = script.reach(places.activityOf(fiber), "call", kindsAt(stage, place), { source })
  visit.isInTransaction = place.transaction !== undefined
  const title = `a call in ${visit.activity.title}: ${source}`

  const send = (own = context): Promise<unknown> =>
    scheduler.inTurn(title, new Promise((resolve) => resolve(make(visit, callback, own))))

  async function failAfter(work: Promise<unknown> | undefined): Promise<never> {
    await (work ?? scheduler.inTurn(title, undefined)).catch(noop)
    if (place.transaction) place.transaction.isDoomed = true
    throw connectionLost()
  }

  /** The interruption comes when the call has taken effect, or has shown that it waits to be interrupted. */
  async function interrupted(interrupt: () => unknown): Promise<unknown> {
    const answer = send()
    let cancel = noop
    await new Promise<unknown>((resolve) => {
      cancel = scheduler.startTimer(0, () => resolve(undefined))
      answer.then(resolve, resolve)
    })
    cancel()
    await interrupt()
    return scheduler.inTurn(title, answer)
  }

  switch (visit.fault) {
    case "unmade":
      return failAfter(undefined)
    case "lost":
      return failAfter(send())
    case "late":
      // It has left this process, so no abort of the run can stop it.
      afterRun!.then(() => send({ signal: new AbortController().signal })).catch(noop)
      return failAfter(undefined)
    case "abort":
      return interrupted(() => aborter.abort())
    case "timeout": {
      const { ms, ended } = innermostRunning(place.timeout)!
      visit.detail = `${ms} ms`
      return interrupted(() => scheduler.passTimeUntil(ended))
    }
  }
  scheduler.countTurn()
  const value = make(visit, callback, context)
  return isThenable(value) ? scheduler.inTurn(title, value) : value
}
