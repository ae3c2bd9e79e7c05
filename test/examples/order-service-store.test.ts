import { randomUUID } from "node:crypto"
import { PGlite } from "@electric-sql/pglite"
import { Chain, Must, None, Ok, Some } from "railchain"
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest"
import {
  type Database,
  openPool,
  type Queryable,
  setUp,
} from "../../examples/order-service/database.js"
import type { PricedOrder } from "../../examples/order-service/order.js"
import { createStore } from "../../examples/order-service/store.js"
import { createDatabase } from "../durable/database.js"

const products = [
  { sku: "mug", priceCents: 1200, stock: 1000 },
  { sku: "tea", priceCents: 450, stock: 1000 },
]

const newOrder = (items = [{ sku: "tea", quantity: 2 }]): PricedOrder => ({
  id: randomUUID(),
  email: "ada@example.com",
  card: "visa",
  items,
  totalCents: 900,
})

const newStep = (key: string = randomUUID()) => ({ key, signal: new AbortController().signal })

const teaIn = async (db: Queryable) =>
  ((await db.query("select stock from products where sku = 'tea'")).rows[0] as { stock: number })
    .stock

describe("a database that the first version of the service made", () => {
  const [saved, unfinished] = [newOrder(), newOrder()]
  const db = new PGlite()
  const store = createStore(db, Infinity)
  afterAll(() => db.close())

  // Its schema and its inserts, which must not be edited.
  beforeAll(async () => {
    await db.exec(`
      create table if not exists products (sku text primary key, price_cents integer not null, stock integer not null check (stock >= 0));
      create table if not exists reservations (key text primary key);
      create table if not exists orders (id uuid primary key, email text not null, items jsonb not null, total_cents integer not null);
      insert into products values ('tea', 450, 6);
      insert into reservations values ('of-saved'), ('of-unfinished');
      insert into orders values ('${saved.id}', 'ada@example.com', '[{"sku":"tea","quantity":2}]', 900);
    `)
    await setUp(db, products)
    await setUp(db, products)
  })

  it("keeps its stock and its orders, and takes a new order", async () => {
    const order = newOrder()
    expect(await teaIn(db)).toBe(6)
    expect(await Chain.run(store.reserve(order, newStep()))).toEqual(Ok(order))
    expect(await Chain.run(store.save(order, newStep()))).toEqual(Ok(order))
    expect(await teaIn(db)).toBe(4)
    expect((await db.query("select id from orders")).rows).toEqual([
      { id: saved.id },
      { id: order.id },
    ])
  })

  it("releases a reservation from before, once", async () => {
    const before = await teaIn(db)
    const release = store.release(unfinished, newStep("of-unfinished"))
    expect([await Chain.run(release), await Chain.run(release)]).toEqual([Ok(), Ok()])
    expect(await teaIn(db)).toBe(before + 2)
  })

  it("settles an order from before as saved", async () => {
    expect(await Chain.run(store.settle(saved, newStep()))).toEqual(Ok(Some(saved)))
  })
})

describe.skipIf(!process.env.TEST_DATABASE_URL)("the store on PostgreSQL", () => {
  async function open() {
    const { url, drop } = await createDatabase()
    onTestFinished(drop)
    const pool = openPool(url, () => {})
    onTestFinished(() => pool.end())
    await setUp(pool, products)

    const someoneWaits = async () => {
      const waiting = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`
      return (await pool.query(waiting)).rowCount === 1
    }

    /** Runs `first` up to its COMMIT, which reaches the server only once `second` is waiting for it. */
    async function withLateCommit<T>(
      first: (store: ReturnType<typeof createStore>) => Chain<unknown, unknown>,
      second: Chain<T, unknown>,
    ) {
      const client = await pool.connect()
      onTestFinished(() => client.release())
      const uncommitted = {
        async transaction(work: (tx: Queryable) => Promise<unknown>) {
          await client.query("begin")
          return work({ query: (sql, params) => client.query(sql, params) })
        },
      }
      Must(await Chain.run(first(createStore(uncommitted as Database, Infinity))))
      const result = Chain.run(second)
      await expect.poll(someoneWaits, { timeout: 8000 }).toBe(true)
      await client.query("commit")
      return result
    }

    return { pool, store: createStore(pool, Infinity), withLateCommit }
  }

  it("settles a save whose commit is still on its way as saved", async () => {
    const { store, withLateCommit } = await open()
    const [order, step] = [newOrder(), newStep()]
    const verdict = await withLateCommit(
      (slow) => slow.save(order, step),
      store.settle(order, step),
    )
    expect(verdict).toEqual(Ok(Some(order)))
  })

  it("refuses a save that comes after its settle", async () => {
    const { pool, store } = await open()
    const [order, step] = [newOrder(), newStep()]
    expect(await Chain.run(store.settle(order, step))).toEqual(Ok(None))
    expect(await Chain.run(store.save(order, step))).toMatchObject({
      error: { kind: "QueryFailed" },
    })
    expect((await pool.query("select from orders")).rowCount).toBe(0)
  })

  it("releases a reservation whose commit is still on its way", async () => {
    const { pool, store, withLateCommit } = await open()
    const [order, step] = [newOrder(), newStep()]
    Must(await withLateCommit((slow) => slow.reserve(order, step), store.release(order, step)))
    expect(await teaIn(pool)).toBe(1000)
  })

  it("takes no stock for a reservation that comes after its release", async () => {
    const { pool, store } = await open()
    const [order, step] = [newOrder(), newStep()]
    Must(await Chain.run(store.release(order, step)))
    Must(await Chain.run(store.reserve(order, step)))
    expect(await teaIn(pool)).toBe(1000)
  })

  it("reserves orders that list the same products in opposite orders, with no deadlock", async () => {
    const { pool, store } = await open()
    const items = products.map(({ sku }) => ({ sku, quantity: 1 }))
    const orders = Array.from({ length: 20 }, (_, i) =>
      newOrder(i % 2 ? items : items.toReversed()),
    )
    let transactions = 0
    pool.on("acquire", () => transactions++)
    Must(await Chain.run(Chain.all(orders.map((order) => store.reserve(order, newStep())))))
    expect([transactions, await teaIn(pool)]).toEqual([20, 980])
  })
})
