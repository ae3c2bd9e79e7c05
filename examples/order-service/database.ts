import { PGlite } from "@electric-sql/pglite"
import pg from "pg"

export interface Product {
  sku: string
  priceCents: number
  stock: number
}

/** What the service needs of a connection or a transaction. PGlite and `pg` both have it. */
export interface Queryable {
  query(sql: string, params?: unknown[]): Promise<{ rows: unknown[] }>
}

export type Database = Queryable & (pg.Pool | Pick<PGlite, "transaction">)

// Only add to this list, so that a database from an earlier version is brought up to date.
const SCHEMA = [
  `create table if not exists products (sku text primary key, price_cents integer not null, stock integer not null check (stock >= 0))`,
  `create table if not exists reservations (key text primary key)`,
  `create table if not exists orders (id uuid primary key, email text not null, items jsonb not null, total_cents integer not null)`,
  `alter table reservations add column if not exists released boolean not null default false`,
  `alter table reservations add column if not exists order_id uuid, add column if not exists items jsonb`,
  `create table if not exists saves (key text primary key)`,
]

/** Makes the tables, columns and products that are not there yet. */
export async function setUp(db: Queryable, products: readonly Product[]): Promise<void> {
  for (const statement of SCHEMA) await db.query(statement)
  for (const { sku, priceCents, stock } of products) {
    await db.query("insert into products values ($1, $2, $3) on conflict do nothing", [
      sku,
      priceCents,
      stock,
    ])
  }
}

/** Opens a database in memory, stocked with these products. */
export async function openDatabase(products: readonly Product[]): Promise<PGlite> {
  const db = new PGlite()
  await setUp(db, products)
  return db
}

/** A pool on PostgreSQL 14 or later that recovers from a link gone silent. */
export function openPool(url: string, onError: (error: Error) => void): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    max: 20,
    connectionTimeoutMillis: 5000,
    statement_timeout: 10_000,
    // The server can't tell that we have dropped a silent connection. It would keep that session's locks,
    // and its place among `max_connections`. The pool closes its own idle ones sooner, after ten seconds.
    idle_in_transaction_session_timeout: 10_000,
    options: "-c idle_session_timeout=15s",
  })
  // With no listener, the loss of an idle connection would end the process.
  return pool.on("error", onError)
}
