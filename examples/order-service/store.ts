import { Chain, Err, None, Ok, pipe, Some } from "railchain"
import type { Database, Product, Queryable } from "./database.js"
import { OutOfStock, QueryFailed, UnknownProduct } from "./errors.js"
import type { Order, PricedOrder } from "./order.js"
import { CLEANUP_ATTEMPTS, delay, STEP_ATTEMPTS } from "./retries.js"

const PRODUCTS = `select sku, price_cents as "priceCents", stock from products`
const ADD_STOCK = "update products set stock = stock + $2 where sku = $1"
const RELEASE =
  "update reservations set released = true where key = $1 and not released returning 1"
const SAVE = "insert into orders values ($1, $2, $3, $4) on conflict (id) do nothing"
const FIND_ORDER = "select 1 from orders where id = $1"

// A step and its `cancel` or `settle` insert the same key, and the first to commit wins. The other
// waits for that commit if it is still on its way, which a `select` or a `delete` would not do.
const CLAIM_RESERVATION = `insert into reservations (key, order_id, items) values ($1, $2, $3) on conflict do nothing returning 1`
const BAR_RESERVATION = `insert into reservations (key, released) values ($1, true) on conflict do nothing`
const CLAIM_SAVE = "insert into saves values ($1) on conflict do nothing returning 1"

const query = <Row>(tx: Queryable, sql: string, params: unknown[] = []) =>
  Chain.attempt(
    async () => (await tx.query(sql, params)).rows as Row[],
    (cause) => new QueryFailed({ cause }),
  )

const givesRow = (tx: Queryable, sql: string, params: unknown[]) =>
  pipe(
    query(tx, sql, params),
    Chain.map((rows) => rows.length > 0),
  )

/** Every transaction locks products in the same order, so that no two can deadlock. */
const inLockOrder = ({ items }: Order) => items.toSorted((a, b) => a.sku.localeCompare(b.sku, "en"))

const reserve = (tx: Queryable, order: Order, key: string) =>
  Chain.gen(function* ($) {
    const isFirst = yield* $(
      givesRow(tx, CLAIM_RESERVATION, [key, order.id, JSON.stringify(order.items)]),
    )
    let totalCents = 0
    for (const { sku, quantity } of inLockOrder(order)) {
      const rows = yield* $(query<Product>(tx, `${PRODUCTS} where sku = $1 for update`, [sku]))
      const product = rows.at(0)
      if (!product) return Err(new UnknownProduct({ sku }))
      totalCents += product.priceCents * quantity
      if (!isFirst) continue
      if (product.stock < quantity) return Err(new OutOfStock({ sku }))
      yield* $(query(tx, ADD_STOCK, [sku, -quantity]))
    }
    return Ok({ ...order, totalCents })
  })

const release = (tx: Queryable, order: Order, key: string) =>
  Chain.gen(function* ($) {
    yield* $(query(tx, BAR_RESERVATION, [key]))
    const wasHeld = yield* $(givesRow(tx, RELEASE, [key]))
    if (!wasHeld) return Ok()
    for (const { sku, quantity } of inLockOrder(order)) {
      yield* $(query(tx, ADD_STOCK, [sku, quantity]))
    }
    return Ok()
  })

const save = (tx: Queryable, order: PricedOrder, key: string) =>
  Chain.gen(function* ($) {
    const { id, email, items, totalCents } = order
    if (yield* $(givesRow(tx, CLAIM_SAVE, [key]))) {
      yield* $(query(tx, SAVE, [id, email, JSON.stringify(items), totalCents]))
      return Ok(order)
    }
    // An earlier attempt has the key, or `settle` has.
    const isSaved = yield* $(givesRow(tx, FIND_ORDER, [id]))
    return isSaved ? Ok(order) : Err(new QueryFailed({ message: "The save came after its settle" }))
  })

const settle = (tx: Queryable, order: PricedOrder, key: string) =>
  Chain.gen(function* ($) {
    yield* $(query(tx, CLAIM_SAVE, [key]))
    const isSaved = yield* $(givesRow(tx, FIND_ORDER, [order.id]))
    return Ok(isSaved ? Some(order) : None)
  })

/** SQLSTATE classes for bad data, a broken constraint and bad SQL, which no retry would mend. */
const REFUSED = /^(22|23|42)/

function mayPass(error: Error): boolean {
  if (error instanceof OutOfStock || error instanceof UnknownProduct) return false
  const { code = "" } = (error.cause ?? {}) as { code?: string }
  return !REFUSED.test(code)
}

/** The stock and the orders. `timeoutMs` limits each attempt at a transaction. */
export function createStore(db: Database, timeoutMs = 5000) {
  // Each transaction here is safe to repeat, so one whose commit got no answer is repeated too.
  const transact = <T, E extends Error>(attempts: number, work: (tx: Queryable) => Chain<T, E>) =>
    pipe(
      Chain.transaction(db, work),
      Chain.timeout(timeoutMs),
      Chain.retry({ attempts, delay, when: mayPass }),
    )

  return {
    products: transact(STEP_ATTEMPTS, (tx) => query<Product>(tx, `${PRODUCTS} order by sku`)),

    /** Takes every item out of stock, or none, and prices the order. A key takes stock only once. */
    reserve: (order: Order, { key }: Chain.StepContext) =>
      transact(STEP_ATTEMPTS, (tx) => reserve(tx, order, key)),

    /** Puts back the stock that this key took, if any, and bars it from taking any later. */
    release: (order: Order, { key }: Chain.StepContext) =>
      transact(CLEANUP_ATTEMPTS, (tx) => release(tx, order, key)),

    save: (order: PricedOrder, { key }: Chain.StepContext) =>
      transact(STEP_ATTEMPTS, (tx) => save(tx, order, key)),

    /** Gives the order if it was saved. If not, it bars this key from saving it later. */
    settle: (order: PricedOrder, { key }: Chain.StepContext) =>
      transact(CLEANUP_ATTEMPTS, (tx) => settle(tx, order, key)),
  }
}

export type Store = ReturnType<typeof createStore>
