// The user's step, run between a driver's BEGIN and its COMMIT.
import { toError } from "../../errors/thrown.js"
import { Abandoned } from "../runtime/abandoned.js"
import { drive } from "../runtime/drive.js"
import { type Exit, isOk } from "../runtime/exit.js"
import { type Fiber, newFiber } from "../runtime/fiber.js"
import { adoptFromTransaction } from "../runtime/irreversible.js"
import { call, type Callback } from "../runtime/node.js"
import type { Scope } from "../runtime/scope.js"
import type { Ask } from "./drivers/driver.js"
import { type Failed, NAME, type Open } from "./nesting.js"

/** One call of the driver's callback. A driver that retries by itself makes several. */
export class Body {
  readonly scope: Scope
  /** How the step ended, once all that it started has. */
  readonly ended: Promise<Exit>
  /** What the driver waits for: it resolves if the driver may commit. */
  readonly verdict: Promise<void>
  running = true
  /** Whether the verdict has resolved, so that a COMMIT may have been sent. */
  approved = false
  /** Why a step that succeeded may not commit. */
  veto: Failed
  /** What the verdict rejected with. */
  rejection: Error | undefined

  constructor(fiber: Fiber, f: Callback, open: Open, ask: Ask) {
    const abandoned = new Abandoned()
    const scope = (this.scope = abandoned.scopeIn(fiber.scope))
    const inner = newFiber(scope, fiber.run, fiber)
    inner.inside = { ...fiber.inside, transaction: open }

    // Driven from inside the callback, so that a driver's async-local state reaches the steps.
    this.ended = drive(inner, call(NAME, f, open.tx), async (exit) => {
      await abandoned.ended
      // Another run may still have a savepoint open in it.
      const turn = open.turns.busy ? open.turns.join() : undefined
      if (turn) await turn.ready
      open.ended = true
      turn?.leave()

      if (isOk(exit) && !scope.aborted) {
        this.veto = open.doomed ?? (ask && (await failureOf(ask)))
      }
      scope.close()
      adoptFromTransaction(fiber, inner)
      this.running = false
      return isOk(exit) ? (scope.aborted ?? exit) : exit
    })

    this.verdict = this.ended.then((exit) => {
      this.approved = isOk(exit) && !this.veto
      if (this.approved) return
      const cause = isOk(exit) ? this.veto!.cause : exit.error
      // postgres.js swaps some of its own errors for others, which would pass for a failed rollback.
      const wrap = open.position.database.nestsAs
      throw (this.rejection = wrap ? new Error("Rolled back", { cause }) : toError(cause))
    })
  }
}

async function failureOf(ask: () => unknown): Promise<Failed> {
  try {
    await ask()
  } catch (cause) {
    return { cause }
  }
}
