// The definition that made stopped-runs.json.
import { Chain, Err, Errors, Ok, pipe } from "railchain"
import * as Durable from "railchain/durable"

export const world = {
  /** What each run has asked of the outside, with the key. */
  calls: {} as Record<string, string[]>,
  /** Gives whether the action works. */
  answer: (_plan: string, _action: string): Promise<boolean> => Promise.resolve(true),
}

function order(plan: string) {
  const act =
    (action: string) =>
    async ({ key }: Chain.StepContext) => {
      ;(world.calls[plan] ??= []).push(`${action} ${key}`)
      return (await world.answer(plan, action)) ? Ok(action) : Err(`${action} failed`)
    }
  const undo = (action: string) => (_: unknown, context: Chain.StepContext) => act(action)(context)

  const commit = (context: Chain.StepContext) => {
    const db = {
      async transaction(callback: (tx: object) => Promise<void>) {
        await callback({})
        if (!(await act("commit")(context)).ok) throw new Error("connection lost")
      },
    }
    return Chain.transaction(db, () => Ok("saved"))
  }

  return Chain.gen(function* ($) {
    yield* $(Chain.task("reserve", act("reserve"), { undo: undo("release") }))
    if (plan === "in a sleep") yield* $(Chain.sleep(5000))
    yield* $(Chain.task("charge", act("charge"), { cancel: undo("refund") }))
    yield* $(Chain.task("pack", act("pack")))
    if (plan === "retrying a commit in doubt") {
      const when = Errors.is("TransactionError")
      return Ok(yield* $(pipe(Chain.task("save", commit), Chain.retry({ attempts: 2, when }))))
    }
    return Ok(yield* $(Chain.task("save", commit, { final: true })))
  })
}

export const orders = Durable.define("stopped@1", order, { abortable: true })
