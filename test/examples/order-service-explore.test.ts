import { randomUUID } from "node:crypto"
import { Chain, None, type Result } from "railchain"
import { explore, type ExploreReport } from "railchain/testing"
import { describe, expect, it, onTestFinished } from "vitest"
import { openPool, setUp } from "../../examples/order-service/database.js"
import { createGateway } from "../../examples/order-service/gateway.js"
import { listen } from "../../examples/order-service/listen.js"
import { createPayments } from "../../examples/order-service/payments.js"
import { placeOrder } from "../../examples/order-service/place-order.js"
import { createStore, type Store } from "../../examples/order-service/store.js"
import { createDatabase } from "../durable/database.js"

const RESET =
  "delete from orders; delete from reservations; delete from saves; update products set stock = 10"
const BOOKS = "select stock, (select count(*)::int from orders) as orders from products"

const order = {
  id: randomUUID(),
  email: "ada@example.com",
  card: "visa",
  items: [{ sku: "tea", quantity: 2 }],
}

/** The options of `explore` for one order, on PostgreSQL and the gateway. */
async function openShop(mistake: Partial<Store> = {}) {
  const { url, drop } = await createDatabase()
  onTestFinished(drop)
  const pool = openPool(url, () => {})
  onTestFinished(() => pool.end())
  await setUp(pool, [{ sku: "tea", priceCents: 450, stock: 10 }])

  let gateway = createGateway()
  const server = await listen((request) => gateway.handle(request))
  onTestFinished(server.close)

  const store = { ...createStore(pool, 60_000), ...mistake }
  const payments = createPayments(server.url, 60_000)
  return {
    async setUp() {
      await pool.query(RESET)
      gateway = createGateway()
    },
    run: () => placeOrder({ store, payments }, order),
    async check(_: unknown, result: Result<unknown, unknown>) {
      const [tables] = (await pool.query(BOOKS)).rows
      const cents = gateway.ledger.reduce((sum, entry) => sum + entry.cents, 0)
      expect({ ...tables, cents }).toEqual(
        result.ok ? { stock: 8, orders: 1, cents: 900 } : { stock: 10, orders: 0, cents: 0 },
      )
    },
    late: true,
  }
}

/** Whether it took a `cancel` or a `settle` that failed at every attempt. */
const cleanupKeptFailing = ({ faults }: ExploreReport["unsettled"][number]) =>
  faults.some(({ phase, lasting }) => lasting && phase !== "step")

describe.skipIf(!process.env.TEST_DATABASE_URL)("explore, on the order service", () => {
  it("finds an order done or undone after any two faults, unless its cleanup never gets through", async () => {
    const { cases, unsettled } = await explore(await openShop())
    expect(cases).toBeGreaterThan(1000)
    expect(unsettled.filter((each) => !cleanupKeptFailing(each))).toEqual([])
    expect(new Set(unsettled.map(({ kind }) => kind))).toEqual(
      new Set(["InDoubtError", "RollbackError"]),
    )
  }, 900_000)

  it("finds the refund of a saved order, if `settle` doesn't look", async () => {
    const shop = await openShop({ settle: () => Chain.wrap(None) })
    await expect(explore(shop)).rejects.toMatchObject({
      cause: { actual: { orders: 1, cents: 0 } },
    })
  })
})
