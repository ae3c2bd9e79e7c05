import { Error as DBOSErrors } from "@dbos-inc/dbos-sdk"
import type { Chain } from "../chain/index.js"
import type { TimeoutError } from "../errors/index.js"
import { checkOptions } from "../internal/settings.js"
import { sendEvent } from "./dbos/mail.js"
import { whenSaved } from "./dbos/runs.js"
import { checkName } from "./definition.js"
import { saveEvent } from "./saved/ending.js"
import { waitForEvent } from "./wait.js"

/** Something that a run can wait for, and any process can send it. */
export interface Event<in out T> {
  /** Takes the run's oldest event of this name, waiting for up to `ms` if there is none. Use it between steps. */
  readonly wait: {
    (): Chain<T, never>
    (ms: number | undefined): Chain<T, TimeoutError>
  }
  /** Resolves once the event is saved. It is ignored if the run has had one of this name with the same `key`. */
  readonly send: (
    id: string,
    value: T,
    options?: { readonly key?: string | undefined },
  ) => Promise<void>
}

/**
 * Names something that a durable run can wait for, such as a webhook or an approval.
 *
 * An event that is sent early is kept, and each is received once, in order. Nothing checks the value against `T`,
 * so validate a request before you send it.
 *
 * ```ts
 * import * as Durable from "railchain/durable"
 *
 * const approved = Durable.event<{ by: string }>("approved")
 * const expenses = Durable.define("expense@1", () => approved.wait(24 * 60 * 60_000))
 *
 * // In any process:
 * const approve = (expenseId: string, by: string) => approved.send(expenseId, { by }, { key: by })
 * ```
 */
export function event<T = void>(name: string): Event<T> {
  checkName("Durable.event", "name", name)
  const fn = `Durable.event(${JSON.stringify(name)}).send`
  return {
    wait: (ms: number = Infinity) => waitForEvent(name, ms),

    async send(id, value, options = {}) {
      checkName(fn, "id", id)
      checkOptions(fn, options)
      const { key } = options
      if (key !== undefined) checkName(fn, "key", key)
      const text = saveEvent(name, value)
      await whenSaved(id)
      try {
        await sendEvent(id, name, text, key)
      } catch (cause) {
        if (!(cause instanceof DBOSErrors.DBOSNonExistentWorkflowError)) throw cause
        throw new Error(`${fn}: there is no run ${JSON.stringify(id)}`, { cause })
      }
    },
  }
}
