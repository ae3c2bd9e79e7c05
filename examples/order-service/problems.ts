import { type AbortError, type Chain, Http, InDoubtError, RollbackError } from "railchain"
import type { BodyTooLarge } from "./errors.js"
import type { readOrder } from "./order.js"
import type { placeOrder } from "./place-order.js"

/** Inferred from the steps: one that can fail in a new way won't compile until it is mapped below. */
export type ServiceError =
  Chain.ErrOf<ReturnType<typeof readOrder | typeof placeOrder>> | AbortError | BodyTooLarge

export const problems: Http.Mapping<ServiceError> = {
  BadJson: () => ({ status: 400, title: "The body is not JSON" }),
  CardDeclined: () => ({ status: 402, title: "The card was declined" }),
  OutOfStock: ({ sku }) => ({ status: 409, title: "Out of stock", sku }),
  BodyTooLarge: ({ limit }) => ({ status: 413, title: "The body is too large", limit }),
  UnknownProduct: ({ sku }) => ({ status: 422, title: "No such product", sku }),
  ValidationError: ({ issues }) => ({
    status: 422,
    title: "The order is not valid",
    errors: issues.map(({ path, message }) => ({ pointer: Http.pointer(path), detail: message })),
  }),
  // No one is left to read this one.
  AbortError: () => ({ status: 499, title: "The client went away" }),
  QueryFailed: () => ({ status: 500, title: "The database failed" }),
  GatewayFailed: () => ({ status: 502, title: "The payment gateway failed" }),
  TransactionError: () => ({ status: 503, title: "The database is unavailable" }),
  TimeoutError: () => ({ status: 504, title: "The database or the gateway did not answer" }),
}

/** The answer when a run rejects. Unlike an `Err`, that doesn't mean that the order left nothing behind. */
export function problemOfRejection(error: unknown, id: string) {
  if (error instanceof InDoubtError) {
    const detail = "Don't send it again. Quote this id to find out."
    return { status: 500, title: "The order may have been placed", detail, id }
  }
  if (error instanceof RollbackError) {
    const detail = "The card may have been charged. Quote this id for a refund."
    return { status: 500, title: "The order was not placed", detail, id }
  }
  return { status: 500, title: "Internal Server Error", id }
}
