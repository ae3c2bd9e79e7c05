// Mistakes to plant in the service, to show that the soak finds them.
import { Chain, None } from "railchain"
import type { Services } from "../../examples/order-service/place-order.js"

export const MISTAKES: Record<string, (services: Services) => Services> = {
  /** A save that failed is taken not to have happened. */
  "no-settle": ({ store, payments }) => ({
    store: { ...store, settle: () => Chain.wrap(None) },
    payments,
  }),

  /** A charge that failed is not cancelled, as if it had an `undo`. */
  "no-cancel": ({ store, payments }) => {
    const charged = new Set<string>()
    const charge: typeof payments.charge = (order, step) =>
      Chain.tap(() => charged.add(order.id))(payments.charge(order, step))
    const cancel: typeof payments.cancel = (order, step) =>
      charged.has(order.id) ? payments.cancel(order, step) : Chain.wrap(undefined)
    return { store, payments: { charge, cancel } }
  },
}
