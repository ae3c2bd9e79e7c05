import { type Chain, Errors } from "railchain"

export interface Log {
  step(orderId: string, event: Chain.StepEvent): void
  /** An error that is not the client's fault. Its response says nothing of the cause. */
  error(requestId: string, error: unknown): void
}

export const consoleLog: Log = {
  step: (id, { name, outcome, ms }) =>
    console.log(`${id} ${name}: ${outcome} (${ms.toFixed(0)} ms)`),
  // For an order that needs a person, this names the steps to look into.
  error: (id, error) => console.error(`${id} ${Errors.explain(error)}`),
}
