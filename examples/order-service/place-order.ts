import { Chain, Ok, pipe, Validate } from "railchain"
import { BadJson } from "./errors.js"
import { OrderRequest } from "./order.js"
import type { Payments } from "./payments.js"
import type { Store } from "./store.js"

export interface Services {
  store: Store
  payments: Payments
}

export const placeOrder = ({ store, payments }: Services, id: string, request: Request) =>
  pipe(
    Chain.attempt(
      (): Promise<unknown> => request.json(),
      (cause) => new BadJson({ cause }),
    ),
    Chain.bind(Validate.schema(OrderRequest)),
    Chain.map((fields) => ({ ...fields, id })),
    Chain.step("reserve", store.reserve, { undo: store.release }),
    // An undo is registered only when its step succeeds, but a charge that timed out or was aborted
    // may have taken the money too. So the undo goes on a step before the charge.
    Chain.step("open payment", Ok, { undo: payments.cancel }),
    Chain.step("charge", payments.charge),
    // Nothing may follow this step: a commit outlasts an abort only if it is the last work.
    Chain.step("save", store.save),
  )
