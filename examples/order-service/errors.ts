import { TaggedError } from "railchain"

export class BodyTooLarge extends TaggedError("BodyTooLarge")<{ limit: number }> {}
export class BadJson extends TaggedError("BadJson") {}
export class UnknownProduct extends TaggedError("UnknownProduct")<{ sku: string }> {}
export class OutOfStock extends TaggedError("OutOfStock")<{ sku: string }> {}
export class CardDeclined extends TaggedError("CardDeclined") {}
export class GatewayFailed extends TaggedError("GatewayFailed") {}
export class QueryFailed extends TaggedError("QueryFailed") {}
