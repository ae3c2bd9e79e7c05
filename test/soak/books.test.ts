import { expect, it } from "vitest"
import { audit, type Ending, itemsOf, productsFor } from "./books.js"

/** The violations of one run that left these orders, movements of money and items taken. */
function violationsOf(
  as: Ending["as"],
  orders: number,
  money: number[],
  own: number,
  shared = own,
) {
  const products = productsFor(1)
  const ordered = itemsOf(0).map((item) => products.find(({ sku }) => sku === item.sku)!)
  const cents = ordered[0].priceCents + ordered[1].priceCents
  ordered[0].stock -= own
  ordered[1].stock -= shared
  return audit([{ as, detail: "" }], {
    products,
    orders: Array.from({ length: orders }, () => ({ cents })),
    ledger: money.map((sign) => ({ cents: sign * cents })),
  }).violations
}

type Case = [string, ...Parameters<typeof violationsOf>]

it.each<Case>([
  ["an order with its charge and stock", "Ok", 1, [1], 1],
  ["an Err that was refunded", "Err", 0, [1, -1], 0],
  ["a doubt that holds its charge and stock", "InDoubtError", 0, [1], 1],
  ["a failed refund that says so", "RollbackError", 0, [1], 0],
])("the soak accepts %s", (_, ...run) => expect(violationsOf(...run)).toEqual([]))

it.each<Case>([
  ["an Ok with no order", "Ok", 0, [1], 1],
  ["an order that was charged twice", "Ok", 1, [1, 1], 1],
  ["an order that took half its stock", "Ok", 1, [1], 1, 0],
  ["an Err that kept the money", "Err", 0, [1], 0],
  ["an Err that kept the stock", "Err", 0, [], 1],
  ["an Err whose order was saved", "Err", 1, [1], 1],
  ["stock that was put back twice", "RollbackError", 0, [], -1],
  ["a saved order that was refunded, even in doubt", "InDoubtError", 1, [1, -1], 1],
  ["a run that hung", "hung", 0, [], 0],
  ["a run that threw", "a bug", 0, [], 0],
])("the soak refuses %s", (_, ...run) => expect(violationsOf(...run)).toHaveLength(1))
