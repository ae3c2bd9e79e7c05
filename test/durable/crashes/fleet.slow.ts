import { randomUUID } from "node:crypto"
import pg from "pg"
import { expect, it, onTestFinished } from "vitest"
import { createGateway } from "../../../examples/order-service/gateway.js"
import { listen } from "../../../examples/order-service/listen.js"
import type { Order } from "../../../examples/order-service/order.js"
import { setUp } from "../../../examples/order-service/database.js"
import { createDatabase } from "../database.js"
import { spawn } from "./child.js"
import type { Commands } from "./fleet-worker.js"

const products = [
  { sku: "kettle", priceCents: 3900, stock: 60 },
  { sku: "tea", priceCents: 450, stock: 5000 },
]

const orders = Array.from({ length: 1000 }, (_, i): Order => ({
  id: randomUUID(),
  email: i % 11 === 0 ? "banned@example.com" : `user${i}@example.com`,
  card: i % 7 === 0 ? "declined" : "visa",
  // More kettles are ordered than there are.
  items: [
    ...(i % 5 === 0 ? [{ sku: "kettle", quantity: 1 }] : []),
    { sku: "tea", quantity: 1 + (i % 3) },
  ],
}))

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0)

it("shares 1,000 orders among three workers, one of which is killed twice, and the books add up", async () => {
  const { url, drop } = await createDatabase()
  onTestFinished(drop)
  const db = new pg.Client(url)
  await db.connect()
  onTestFinished(() => db.end())
  await setUp(db, products)
  await db.query("alter table orders add check (email <> 'banned@example.com')")

  const { ledger, handle } = createGateway()
  const calls = new Map<string, number>()
  const gateway = await listen(async (request) => {
    const [, executor, ...path] = new URL(request.url).pathname.split("/")
    const body = request.method === "POST" ? await request.text() : null
    const { method, headers } = request
    const response = await handle(
      new Request(`${gateway.url}/${path.join("/")}`, { method, headers, body }),
    )
    calls.set(executor!, (calls.get(executor!) ?? 0) + 1)
    // It dies with this request carried out and unanswered, and its other runs wherever they are.
    if (executor === "b" && [10, 30].includes(calls.get("b")!)) await restart()
    return response
  })
  onTestFinished(gateway.close)

  const start = (executor: string) =>
    spawn<Commands>("fleet-worker.ts", { url, gateway: gateway.url, executor })
  const a = await start("a")
  const c = await start("c")
  let b = start("b")
  const signals: string[] = []
  async function restart(): Promise<void> {
    const dying = b
    b = dying.then(async ({ kill }) => (signals.push(await kill()), start("b")))
    await b
  }
  onTestFinished(async () => void (await Promise.all([a.kill(), c.kill(), (await b).kill()])))

  // In batches, each when all three are up, so that the others can't finish while one starts.
  const outcomes = new Map<string, string>()
  for (let from = 0; from < orders.length; from += 250) {
    await b
    const batch = orders.slice(from, from + 250)
    await Promise.all([a.call("enqueue", batch.slice(0, 125)), c.call("enqueue", batch.slice(125))])
    for (const { id } of batch) outcomes.set(id, await a.call("outcome", id))
  }

  expect(signals).toEqual(["SIGKILL", "SIGKILL"])
  expect([...calls.keys()].sort()).toEqual(["a", "b", "c"])
  expect(new Set(outcomes.values())).toEqual(
    new Set(["Ok", "CardDeclined", "OutOfStock", "QueryFailed"]),
  )
  for (const { id, card, email, items } of orders) {
    const inStock =
      card === "declined" ? "CardDeclined" : email.startsWith("banned") ? "QueryFailed" : "Ok"
    expect(items.length > 1 ? [inStock, "OutOfStock"] : [inStock]).toContain(outcomes.get(id))
  }

  const placed = orders.filter(({ id }) => outcomes.get(id) === "Ok")
  const saved = (await db.query<{ id: string; total_cents: number }>("select * from orders")).rows
  expect(saved.map(({ id }) => id).sort()).toEqual(placed.map(({ id }) => id).sort())
  expect((await db.query("select from reservations where not released")).rowCount).toBe(
    placed.length,
  )

  const sold = (sku: string) =>
    sum(
      placed.flatMap(({ items }) =>
        items.filter((item) => item.sku === sku).map((item) => item.quantity),
      ),
    )
  expect((await db.query("select sku, stock from products order by sku")).rows).toEqual(
    products.map(({ sku, stock }) => ({ sku, stock: stock - sold(sku) })),
  )

  for (const { id, items } of orders) {
    const price = sum(
      items.map(({ sku, quantity }) => quantity * products.find((p) => p.sku === sku)!.priceCents),
    )
    const expected = { Ok: [price], QueryFailed: [price, -price] }[outcomes.get(id)!] ?? []
    expect(ledger.filter(({ order }) => order === id).map(({ cents }) => cents)).toEqual(expected)
  }
  expect(sum(ledger.map(({ cents }) => cents))).toBe(sum(saved.map((row) => row.total_cents)))
})
