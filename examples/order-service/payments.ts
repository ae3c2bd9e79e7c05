import { Chain, Err, Ok, pipe } from "railchain"
import { CardDeclined, GatewayFailed } from "./errors.js"
import type { Order, PricedOrder } from "./order.js"
import { CLEANUP_ATTEMPTS, delay, STEP_ATTEMPTS } from "./retries.js"

/** The client of the payment gateway. `timeoutMs` limits each attempt. */
export function createPayments(gatewayUrl: string, timeoutMs: number) {
  const send = (path: string, init: RequestInit) =>
    pipe(
      Chain.attempt(
        async ({ signal }) => {
          const response = await fetch(gatewayUrl + path, { ...init, signal })
          await response.body?.cancel()
          return response
        },
        (cause) => new GatewayFailed({ cause }),
      ),
      Chain.bind(({ ok, status }) => {
        if (ok) return Ok()
        if (status === 402) return Err(new CardDeclined())
        return Err(new GatewayFailed({ message: `The gateway answered ${status}` }))
      }),
      Chain.timeout(timeoutMs),
    )

  return {
    /** Every attempt has the same key, so the card is charged at most once. */
    charge: (order: PricedOrder, { key }: Chain.StepContext) =>
      pipe(
        send("/charges", {
          method: "POST",
          headers: { "content-type": "application/json", "idempotency-key": key },
          body: JSON.stringify({ order: order.id, card: order.card, cents: order.totalCents }),
        }),
        Chain.retry({
          attempts: STEP_ATTEMPTS,
          delay,
          when: (error) => error.kind !== "CardDeclined",
        }),
        Chain.map(() => order),
      ),

    /** Refunds the charge with this key if there is one, and bars any that is still on its way. */
    cancel: (_: Order, { key }: Chain.StepContext) =>
      pipe(
        send(`/charges/${key}`, { method: "DELETE" }),
        Chain.retry({ attempts: CLEANUP_ATTEMPTS, delay }),
      ),
  }
}

export type Payments = ReturnType<typeof createPayments>
