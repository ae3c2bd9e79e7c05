import type { Chain } from "../chain/index.js"
import { routine } from "../chain/runtime/host.js"
import { checkDelay } from "../internal/check.js"

/** A Chain that only a durable run knows how to run. */
export function waitForEvent(event: string, ms: number): Chain<never, never> {
  const fn = `Durable.event(${JSON.stringify(event)}).wait`
  checkDelay(fn, "ms", ms)
  function refuse(): never {
    throw new TypeError(
      `${fn} works only between the steps of a durable run; run this chain with Durable.define, or explore it with the option durable`,
    )
  }
  return routine(fn, refuse, { type: "event", event, ms })
}
