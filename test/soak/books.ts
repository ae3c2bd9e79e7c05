// What each run left in the tables and the ledger, and whether that is what it told its client.
import type { Product } from "../../examples/order-service/database.js"

const SHARED = 200
const STOCK = 1_000_000
const PRICE_STEP = 1000

// A run orders one product of its own, whose stock and price mark what is that run's in the books, and one
// that it competes for.
const ownSku = (run: number) => `own-${run}`
const sharedSku = (run: number) => `shared-${run % SHARED}`
const priceOf = (run: number) => (run + 1) * PRICE_STEP + 1
const runOf = (cents: number) => Math.floor(Math.abs(cents) / PRICE_STEP) - 1

export const productsFor = (runs: number): Product[] => [
  ...Array.from({ length: runs }, (_, run) => ({
    sku: ownSku(run),
    priceCents: priceOf(run) - 1,
    stock: STOCK,
  })),
  ...Array.from({ length: SHARED }, (_, run) => ({
    sku: sharedSku(run),
    priceCents: 1,
    stock: STOCK,
  })),
]

export const itemsOf = (run: number) =>
  [ownSku(run), sharedSku(run)].map((sku) => ({ sku, quantity: 1 }))

export interface Books {
  readonly products: readonly { sku: string; stock: number }[]
  readonly orders: readonly { cents: number }[]
  readonly ledger: readonly { cents: number }[]
}

/** How a run ended. `detail` is for the report. */
export interface Ending {
  readonly as: "Ok" | "Err" | "InDoubtError" | "RollbackError" | "a bug" | "hung"
  readonly detail: string
}

interface Left {
  orders: number
  charges: number
  stock: number
}

function stateOf({ orders, charges, stock }: Left): "done" | "undone" | "open" | "broken" {
  if (orders === 1 && charges === 1 && stock === 1) return "done"
  if (orders !== 0 || ![charges, stock].every((n) => n === 0 || n === 1)) return "broken"
  return charges + stock === 0 ? "undone" : "open"
}

const ALLOWED: Record<Ending["as"], string[]> = {
  Ok: ["done"],
  Err: ["undone"],
  InDoubtError: ["done", "open"],
  RollbackError: ["undone", "open"],
  "a bug": [],
  hung: [],
}

/** Gives the state of each run's books, and a line for each thing that is wrong. */
export function audit(endings: readonly Ending[], { products, orders, ledger }: Books) {
  const taken = new Map(products.map(({ sku, stock }) => [sku, STOCK - stock]))
  const left = endings.map((_, run): Left => ({
    orders: 0,
    charges: 0,
    stock: taken.get(ownSku(run))!,
  }))
  for (const { cents } of orders) left[runOf(cents)].orders++
  for (const { cents } of ledger) left[runOf(cents)].charges += cents / priceOf(runOf(cents))

  const states = left.map(stateOf)
  const violations = endings.flatMap(({ as, detail }, run) =>
    ALLOWED[as].includes(states[run])
      ? []
      : `run ${run}: ${as} (${detail}) left ${JSON.stringify(left[run])}`,
  )
  for (let shared = 0; shared < SHARED; shared++) {
    const sku = sharedSku(shared)
    const held = left.reduce((sum, { stock }, run) => sum + (sharedSku(run) === sku ? stock : 0), 0)
    if (taken.get(sku) !== held)
      violations.push(`${sku}: ${taken.get(sku)} taken, for ${held} runs`)
  }
  return { states, violations }
}
