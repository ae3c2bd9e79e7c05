import { Chain, pipe } from "railchain"
import type { Order } from "./order.js"
import type { Payments } from "./payments.js"
import type { Store } from "./store.js"

export interface Services {
  store: Store
  payments: Payments
}

export const placeOrder = ({ store, payments }: Services, order: Order) =>
  pipe(
    Chain.wrap(order),
    // A commit or a charge whose answer was lost may have happened, so each has a `cancel`, not an `undo`.
    Chain.step("reserve", store.reserve, { cancel: store.release }),
    Chain.step("charge", payments.charge, { cancel: payments.cancel }),
    // If the save fails, `settle` finds out whether it happened before anything is taken back.
    Chain.step("save", store.save, { final: true, settle: store.settle }),
    Chain.map(({ id, items, totalCents }) => ({ id, items, totalCents })),
  )
