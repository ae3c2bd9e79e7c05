// Each order has a plot that says what goes wrong and when. No fault depends on luck or on the speed
// of the machine, so every order's outcome and history are asserted exactly.
import { type ClientRequest, request as httpRequest } from "node:http"
import type { PGlite, Transaction } from "@electric-sql/pglite"
import { expect, it, onTestFinished, vi } from "vitest"
import { createApp } from "../../examples/order-service/app.js"
import { openDatabase } from "../../examples/order-service/database.js"
import { createGateway, hangUp } from "../../examples/order-service/gateway.js"
import { listen } from "../../examples/order-service/listen.js"
import { createPayments } from "../../examples/order-service/payments.js"
import { STEP_ATTEMPTS } from "../../examples/order-service/retries.js"
import { createStore } from "../../examples/order-service/store.js"

const ORDERS = 500
// Longer than the test may run, so an attempt times out only when the test moves the clock.
const TIMEOUT_MS = 290_000

type Fault = "refused" | "reply lost" | "delayed" | "client left"

interface Plot {
  /** What befalls each call to the gateway, in turn. Later calls go through. */
  charges?: Fault[]
  cancels?: Fault[]
  /** Where the database fails, or where the client disconnects. */
  fails?: "insert" | "commit"
  leaves?: "start" | "reserve" | "insert" | "commit"
  card?: string
  extra?: { sku: string; quantity: number }

  /** What must come of it: the service's answer, the money moved, and all that the test saw happen. */
  status: number
  money: "none" | "kept" | "refunded"
  history: string[]
}

const always = <T>(value: T): T[] => Array<T>(STEP_ATTEMPTS).fill(value)

// prettier-ignore
const plots: Record<string, Plot> = {
  "plain": { status: 201, money: "kept", history: ["charge 201"] },
  "invalid": { extra: { sku: "mug", quantity: 0 }, status: 422, money: "none", history: [] },
  "unknown-product": { extra: { sku: "hat", quantity: 1 }, status: 422, money: "none", history: [] },
  "out-of-stock": { extra: { sku: "urn", quantity: 2 }, status: 409, money: "none", history: [] },
  "declined": { card: "declined", status: 402, money: "none", history: ["charge 402", "cancel 204"] },
  "refused-once": {
    charges: ["refused"],
    status: 201, money: "kept", history: ["charge refused", "charge 201"],
  },
  "reply-lost-once": {
    charges: ["reply lost"],
    status: 201, money: "kept", history: ["charge 201, reply lost", "charge 201"],
  },
  "always-refused": {
    charges: always("refused"),
    status: 502, money: "none", history: [...always("charge refused"), "cancel 204"],
  },
  "every-reply-lost": {
    charges: always("reply lost"),
    status: 504, money: "refunded", history: [...always("charge 201, reply lost"), "cancel 204"],
  },
  "reply-lost-then-refused": {
    charges: ["reply lost", ...always<Fault>("refused").slice(1)],
    status: 502, money: "refunded", history: ["charge 201, reply lost", ...always("charge refused").slice(1), "cancel 204"],
  },
  "charge-arrives-after-cancel": {
    charges: always("delayed"),
    status: 504, money: "none", history: ["cancel 204", ...always("charge 409, delayed")],
  },
  "insert-fails": {
    fails: "insert",
    status: 500, money: "refunded", history: ["charge 201", "insert failed", "cancel 204"],
  },
  "commit-fails": {
    fails: "commit",
    status: 503, money: "refunded", history: ["charge 201", "commit failed", "cancel 204"],
  },
  "refund-is-flaky": {
    fails: "insert", cancels: ["refused", "reply lost"],
    status: 500, money: "refunded", history: ["charge 201", "insert failed", "cancel refused", "cancel 204, reply lost", "cancel 204"],
  },
  "leaves-at-start": { leaves: "start", status: 499, money: "none", history: ["left"] },
  "leaves-in-charge": {
    charges: ["client left"],
    status: 499, money: "refunded", history: ["charge 201, client left", "left", "cancel 204"],
  },
  "leaves-in-insert": {
    leaves: "insert",
    status: 201, money: "kept", history: ["charge 201", "left"],
  },
  "leaves-in-commit": { leaves: "commit", status: 201, money: "kept", history: ["charge 201", "left"] },
  "leaves-in-reserve": { leaves: "reserve", status: 499, money: "none", history: ["left"] },
  // These compete for too few kettles; the losers are counted below.
  "scarce": { extra: { sku: "kettle", quantity: 1 }, status: 201, money: "kept", history: ["charge 201"] },
}

const KETTLES = 10
const products = [
  { sku: "kettle", priceCents: 3900, stock: KETTLES },
  { sku: "mug", priceCents: 1200, stock: 5000 },
  { sku: "tea", priceCents: 450, stock: 5000 },
  { sku: "urn", priceCents: 9900, stock: 1 },
]

type Items = { sku: string; quantity: number }[]
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0)
const priceOf = (items: Items) =>
  sum(items.map(({ sku, quantity }) => quantity * products.find((p) => p.sku === sku)!.priceCents))

function gate() {
  let open!: () => void
  const opened = new Promise<void>((resolve) => (open = resolve))
  return { open, opened }
}

class Customer {
  readonly name: string
  readonly plot: Plot
  readonly email: string
  readonly items: Items
  readonly history: string[] = []
  readonly calls = { charge: 0, cancel: 0 }
  readonly cancelled = gate()
  client?: ClientRequest
  /** The request as the service got it, and the status it answered with, heard or not. */
  request?: Request
  status?: number
  orderId?: string

  constructor(readonly index: number) {
    const entries = Object.entries(plots)
    ;[this.name, this.plot] = entries[index % entries.length]
    this.email = `${index}@${this.plot.fails ?? "saves"}.example.com`
    this.items = [
      { sku: "tea", quantity: 1 + (index % 7) },
      { sku: "mug", quantity: 1 + (index % 3) },
      ...(this.plot.extra ? [this.plot.extra] : []),
    ]
  }

  /** Gives the status that the client heard, or how its connection ended. */
  order(url: string): Promise<number | string | undefined> {
    const card = `${this.plot.card ?? "visa"}/${this.index}`
    return new Promise((resolve) => {
      const headers = { "x-customer": this.index }
      this.client = httpRequest(`${url}/orders`, { method: "POST", headers, agent: false })
        .on("response", (response) => resolve(response.resume().statusCode))
        .on("error", (error: NodeJS.ErrnoException) => resolve(error.code))
        .end(JSON.stringify({ email: this.email, card, items: this.items }))
    })
  }

  /** Drops the connection, and waits until the service has noticed. */
  async leave(): Promise<void> {
    this.history.push("left")
    this.client!.destroy()
    await hangUp(this.request!)
  }
}

/** Makes PostgreSQL itself refuse an insert or a commit, by the order's email address. */
const SABOTAGE = `
  create function sabotage() returns trigger language plpgsql as $$ begin raise check_violation using message = 'sabotage'; end $$;
  create trigger at_insert before insert on orders
    for each row when (new.email like '%@insert.%') execute function sabotage();
  create constraint trigger at_commit after insert on orders initially deferred
    for each row when (new.email like '%@commit.%') execute function sabotage();
`

/** The real database, seen by one customer, who may leave in the middle of a transaction. */
function watched(db: PGlite, customer: Customer): Pick<PGlite, "query" | "transaction"> {
  const { leaves } = customer.plot
  const note = (event: string) => (error: Error) => {
    if (error.message === "sabotage") customer.history.push(event)
    throw error
  }
  return {
    query: (sql, params) => db.query(sql, params),
    transaction: (callback) =>
      db
        .transaction(async (tx) => {
          let inserted = false
          const query: Transaction["query"] = async <Row>(sql: string, params?: unknown[]) => {
            const rows = await tx.query<Row>(sql, params).catch(note("insert failed"))
            inserted = sql.startsWith("insert into orders")
            const step = inserted ? "insert" : sql.startsWith("update") && "reserve"
            if (leaves === step && !customer.client!.destroyed) await customer.leave()
            return rows
          }
          const value = await callback({ ...tx, query })
          if (inserted && leaves === "commit") await customer.leave()
          return value
        })
        .catch(note("commit failed")),
  }
}

it("keeps stock, orders and money in step through 500 concurrent orders", async () => {
  const db = await openDatabase(products)
  await db.exec(SABOTAGE)
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true })
  onTestFinished(() => (vi.useRealTimers(), db.close()))

  const customers = Array.from({ length: ORDERS }, (_, index) => new Customer(index))

  // The clock jumps only when each unfinished order waits for a reply that will never come.
  const stalled = new Set<Customer>()
  let finished = 0
  const expireIfAllStalled = () => {
    if (stalled.size === 0 || stalled.size + finished < ORDERS) return
    stalled.clear()
    vi.advanceTimersByTime(TIMEOUT_MS)
  }
  const timeOut = (customer: Customer, request: Request) => {
    stalled.add(customer)
    expireIfAllStalled()
    return hangUp(request)
  }

  const { ledger, handle } = createGateway()
  const payers = new Map<unknown, Customer>()
  const gateway = await listen(async (request) => {
    const { url, method, headers } = request
    const body = await request.text()
    const call = method === "POST" ? "charge" : "cancel"
    const key = headers.get("idempotency-key") ?? url.split("/").at(-1)
    if (call === "charge") payers.set(key, customers[Number(/\/(\d+)"/.exec(body)![1])])
    const customer = payers.get(key)!
    const fault = customer.plot[`${call}s`]?.[customer.calls[call]++]
    // No connection is reused, so none can go stale and cost an attempt.
    const reply = (status: number) =>
      new Response(null, { status, headers: { connection: "close" } })

    if (fault === "refused") {
      customer.history.push(`${call} refused`)
      return reply(503)
    }
    if (fault === "delayed") {
      await timeOut(customer, request)
      await customer.cancelled.opened
    }
    const { status } = await handle(new Request(url, { method, headers, body }))
    customer.history.push(fault ? `${call} ${status}, ${fault}` : `${call} ${status}`)
    if (call === "cancel") customer.cancelled.open()
    if (fault === "reply lost") await timeOut(customer, request)
    if (fault === "client left") await customer.leave().then(() => hangUp(request))
    return reply(status)
  })

  const payments = createPayments(gateway.url, TIMEOUT_MS)
  const logged: unknown[] = []
  const everyone = gate()
  let arrived = 0
  const service = await listen(async (request) => {
    const customer = customers[Number(request.headers.get("x-customer"))]
    customer.request = request
    if (++arrived === ORDERS) everyone.open()
    await everyone.opened
    if (customer.plot.leaves === "start") await customer.leave()
    // An app holds no state, so one for each request changes nothing but whose faults it meets.
    const app = createApp(
      { store: createStore(watched(db, customer), Infinity), payments },
      { step: (id) => (customer.orderId = id), error: (_, error) => logged.push(error) },
    )
    const response = await app.fetch(request)
    customer.status = response.status
    finished++
    expireIfAllStalled()
    return response
  })

  const heard = await Promise.all(customers.map((customer) => customer.order(service.url)))
  await service.close()
  await gateway.close()

  const { rows: orders } = await db.query<{
    id: string
    email: string
    items: Items
    total_cents: number
  }>("select * from orders")

  // Each order met the faults of its plot, and ended as it should.
  const losers = customers.filter(({ name, status }) => name === "scarce" && status === 409)
  expect(losers).toHaveLength(ORDERS / Object.keys(plots).length - KETTLES)
  for (const customer of customers) {
    const { index, name, items, email, orderId } = customer
    const { status, money, history } = losers.includes(customer)
      ? plots["out-of-stock"]
      : customer.plot
    const cents = money === "none" ? 0 : priceOf(items)
    expect(
      {
        status: customer.status,
        heard: heard[index],
        history: customer.history,
        money: ledger.filter(({ order }) => order === orderId).map((entry) => entry.cents),
        orders: orders.filter((order) => order.email === email),
      },
      `order ${index}, ${name}`,
    ).toEqual({
      status,
      heard: history.includes("left") ? "ECONNRESET" : status,
      history,
      money: { none: [], kept: [cents], refunded: [cents, -cents] }[money],
      orders: money === "kept" ? [{ id: orderId, email, items, total_cents: cents }] : [],
    })
  }

  // The books balance.
  const sold = orders.flatMap((order) => order.items)
  expect((await db.query("select sku, stock from products order by sku")).rows).toEqual(
    products.map(({ sku, stock }) => ({
      sku,
      stock: stock - sum(sold.filter((item) => item.sku === sku).map((item) => item.quantity)),
    })),
  )
  expect(orders).toHaveLength(135)
  expect(sum(ledger.map((entry) => entry.cents))).toBe(
    sum(orders.map((order) => order.total_cents)),
  )
  expect(logged).toHaveLength(customers.filter(({ status }) => status! >= 500).length)
}, 280_000)
