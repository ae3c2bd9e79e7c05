import { PGlite, type Transaction } from "@electric-sql/pglite"
import { Chain, Err, Ok, pipe } from "railchain"
import { OutOfStock, QueryFailed, UnknownProduct } from "./errors.js"
import type { Order, PricedOrder } from "./order.js"

export interface Product {
  sku: string
  priceCents: number
  stock: number
}

/** Opens a database in memory, stocked with these products. */
export async function openDatabase(products: readonly Product[]): Promise<PGlite> {
  const db = new PGlite()
  await db.exec(`
    create table products (
      sku text primary key,
      price_cents integer not null,
      stock integer not null check (stock >= 0)
    );
    create table orders (
      id uuid primary key,
      email text not null,
      items jsonb not null,
      total_cents integer not null
    );
  `)
  for (const { sku, priceCents, stock } of products) {
    await db.query("insert into products values ($1, $2, $3)", [sku, priceCents, stock])
  }
  return db
}

const query = <Row>(on: Pick<Transaction, "query">, sql: string, params: unknown[] = []) =>
  Chain.attempt(
    async () => (await on.query<Row>(sql, params)).rows,
    (cause) => new QueryFailed({ cause }),
  )

const PRODUCTS = `select sku, price_cents as "priceCents", stock from products`

const addStock = (tx: Transaction, sku: string, quantity: number) =>
  query(tx, "update products set stock = stock + $2 where sku = $1", [sku, quantity])

export const createStore = (db: Pick<PGlite, "query" | "transaction">) => ({
  products: query<Product>(db, `${PRODUCTS} order by sku`),

  /** Takes every item out of stock, or none, and prices the order. */
  reserve: (order: Order) =>
    Chain.transaction(db, (tx) =>
      Chain.gen(function* ($) {
        let totalCents = 0
        for (const { sku, quantity } of order.items) {
          const rows = yield* $(query<Product>(tx, `${PRODUCTS} where sku = $1 for update`, [sku]))
          const product = rows.at(0)
          if (!product) return Err(new UnknownProduct({ sku }))
          if (product.stock < quantity) return Err(new OutOfStock({ sku }))
          yield* $(addStock(tx, sku, -quantity))
          totalCents += product.priceCents * quantity
        }
        return Ok({ ...order, totalCents })
      }),
    ),

  release: (order: Order) =>
    Chain.transaction(db, (tx) =>
      pipe(
        order.items,
        Chain.traverse(({ sku, quantity }) => addStock(tx, sku, quantity)),
      ),
    ),

  /** In a transaction, so that an abort rolls the insert back or waits for its commit. */
  save: ({ id, email, items, totalCents }: PricedOrder) =>
    Chain.transaction(db, (tx) =>
      pipe(
        query(tx, "insert into orders values ($1, $2, $3, $4)", [id, email, items, totalCents]),
        Chain.map(() => ({ id, items, totalCents })),
      ),
    ),
})

export type Store = ReturnType<typeof createStore>
