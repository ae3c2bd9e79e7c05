import { Chain, pipe, TaggedError } from "railchain"
import * as Durable from "railchain/durable"
import {
  CardDeclined,
  GatewayFailed,
  OutOfStock,
  QueryFailed,
  UnknownProduct,
} from "../order-service/errors.js"
import type { Order } from "../order-service/order.js"
import { placeOrder, type Services } from "../order-service/place-order.js"

/** The order service's own chain, unchanged. Only the order is saved: the services stay in the closure. */
export const defineOrders = (services: Services, around?: Chain.RunOptions["around"]) =>
  Durable.define("place-order@1", (order: Order) => placeOrder(services, order), {
    errors: [CardDeclined, GatewayFailed, OutOfStock, QueryFailed, UnknownProduct],
    around,
  })

class Underpaid extends TaggedError("Underpaid") {}

export const paid = Durable.event<{ cents: number }>("paid")

/** Holds the stock for a day, while the customer pays by bank transfer. */
export const defineTransfers = ({ store }: Services, around?: Chain.RunOptions["around"]) =>
  Durable.define(
    "pay-by-transfer@1",
    (order: Order) =>
      pipe(
        Chain.wrap(order),
        Chain.step("reserve", store.reserve, { cancel: store.release }),
        Chain.check(({ totalCents }) =>
          pipe(
            paid.wait(24 * 60 * 60_000),
            Chain.ensure(
              ({ cents }) => cents >= totalCents,
              () => new Underpaid(),
            ),
          ),
        ),
        Chain.step("save", store.save, { final: true, settle: store.settle }),
      ),
    { errors: [OutOfStock, QueryFailed, Underpaid, UnknownProduct], around },
  )
