import { execFile, spawn } from "node:child_process"
import { once } from "node:events"
import { request as httpRequest } from "node:http"
import { createInterface } from "node:readline"
import { promisify } from "node:util"
import { Err, Http, InDoubtError, pipe, RollbackError } from "railchain"
import { afterAll, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest"
import { createApp, MAX_BODY_BYTES } from "../../examples/order-service/app.js"
import { openDatabase } from "../../examples/order-service/database.js"
import { CardDeclined } from "../../examples/order-service/errors.js"
import { createGateway, flaky, hangUp } from "../../examples/order-service/gateway.js"
import { type Handler, listen } from "../../examples/order-service/listen.js"
import { consoleLog } from "../../examples/order-service/log.js"
import { createPayments } from "../../examples/order-service/payments.js"
import { problems, type ServiceError } from "../../examples/order-service/problems.js"
import { CLEANUP_ATTEMPTS, STEP_ATTEMPTS } from "../../examples/order-service/retries.js"
import { createStore } from "../../examples/order-service/store.js"
import { createDatabase, sql } from "../durable/database.js"

const db = await openDatabase([
  { sku: "mug", priceCents: 1200, stock: 10 },
  { sku: "tea", priceCents: 450, stock: 10 },
])
await db.exec(
  "alter table orders add constraint secret_rule check (email <> 'unsaved@example.com')",
)
beforeEach(() =>
  db.exec("delete from orders; delete from reservations; update products set stock = 10"),
)
afterAll(() => db.close())

const tea = (quantity: number) => ({ sku: "tea", quantity })
const order = (fields = {}) =>
  JSON.stringify({ email: "ada@example.com", card: "visa", items: [tea(2)], ...fields })

function gate() {
  let open!: () => void
  const opened = new Promise<void>((resolve) => (open = resolve))
  return { open, opened }
}

async function start(
  interfere = (handle: Handler) => handle,
  on: Parameters<typeof createStore>[0] = db,
) {
  const { ledger, handle } = createGateway()
  const gateway = await listen(interfere(handle))
  const steps: string[] = []
  const errors: [id: string, error: unknown][] = []
  const app = createApp(
    { store: createStore(on, Infinity), payments: createPayments(gateway.url, Infinity) },
    {
      step: (_, { name, outcome }) => steps.push(`${name}: ${outcome}`),
      error: (id, error) => errors.push([id, error]),
    },
  )
  const arrival = gate()
  const service = await listen((request) => (arrival.open(), app.fetch(request)))
  onTestFinished(async () => {
    await service.close()
    await gateway.close()
  })
  const post = async (body: RequestInit["body"]) => {
    const response = await fetch(`${service.url}/orders`, { method: "POST", body, duplex: "half" })
    const type = response.headers.get("content-type")
    return {
      status: response.status,
      type,
      body: (await response.json()) as Record<string, unknown>,
    }
  }
  const stock = async () => {
    const products = (await (await fetch(`${service.url}/products`)).json()) as { stock: number }[]
    return products.map((product) => product.stock)
  }
  return { service, arrived: arrival.opened, post, stock, ledger, steps, errors }
}

/** The database, but a commit that `isLost` picks is saved and never answered. */
const losingAnswers = (isLost: () => boolean): Parameters<typeof createStore>[0] => ({
  query: (sql, params) => db.query(sql, params),
  async transaction(callback) {
    const value = await db.transaction(callback)
    if (isLost()) throw new Error("connection lost")
    return value
  },
})

/** A fast clock, to get through the backoff. */
function hurry() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] })
  const ticking = setInterval(() => vi.advanceTimersByTime(100), 1)
  onTestFinished(() => {
    clearInterval(ticking)
    vi.useRealTimers()
  })
}

/** The database, but the answer to the save's commit is lost, and then it refuses this many connections. */
function goingDownAtSave(refusals: number): Parameters<typeof createStore>[0] {
  let transactions = 0
  const { query, transaction } = losingAnswers(() => transactions === 2) as typeof db
  return {
    query,
    transaction: (callback) =>
      ++transactions > 2 && refusals-- > 0
        ? Promise.reject(new Error("connection refused"))
        : transaction(callback),
  }
}

const problem = (status: number, title: string, members = {}) => ({
  status,
  type: "application/problem+json",
  body: { status, title, ...members },
})

describe("POST /orders", () => {
  it("reserves, charges and saves", async () => {
    const { post, stock, ledger } = await start()
    const items = [tea(2), { sku: "mug", quantity: 1 }, tea(1)]
    const { status, body } = await post(order({ items, totalCents: 1, id: "mine" }))
    expect([status, body]).toEqual([201, { id: ledger[0].order, items, totalCents: 2550 }])
    expect(ledger).toEqual([{ key: expect.any(String), order: body.id, cents: 2550 }])
    expect(await stock()).toEqual([9, 7])
    expect((await db.query("select * from orders")).rows).toEqual([
      { id: body.id, email: "ada@example.com", items, total_cents: 2550 },
    ])
  })

  const notJson = problem(400, "The body is not JSON")
  const tooLarge = problem(413, "The body is too large", { limit: MAX_BODY_BYTES })
  const invalid = (...pointers: string[]) =>
    problem(422, "The order is not valid", {
      errors: pointers.map((pointer) => ({ pointer, detail: expect.any(String) })),
    })
  const oversized = order().padEnd(MAX_BODY_BYTES + 1)

  it.each([
    ["bad JSON", '{"email":', notJson],
    ["no body", undefined, notJson],
    ["a body one byte too large", oversized, tooLarge],
    ["a chunked body that is too large", new Blob([oversized]).stream(), tooLarge],
    ["JSON that is not an object", "null", invalid("")],
    [
      "invalid fields",
      order({ email: "ada", items: [tea(1), tea(-1)] }),
      invalid("/email", "/items/1/quantity"),
    ],
    [
      "text that PostgreSQL can't store",
      order({ items: [{ sku: "a\0", quantity: 1 }] }),
      invalid("/items/0/sku"),
    ],
    [
      "an unknown product",
      order({ items: [tea(1), { sku: "hat", quantity: 1 }] }),
      problem(422, "No such product", { sku: "hat" }),
    ],
    [
      "lines that together exceed the stock",
      order({ items: [tea(6), tea(6)] }),
      problem(409, "Out of stock", { sku: "tea" }),
    ],
    ["a declined card", order({ card: "declined" }), problem(402, "The card was declined")],
  ])("refuses %s, and changes nothing", async (_, body, expected) => {
    const { post, stock, ledger, errors } = await start()
    expect(await post(body)).toEqual(expected)
    expect([await stock(), ledger, errors]).toEqual([[10, 10], [], []])
  })

  it("takes a body at the limit, whole or chunked", async () => {
    const { post } = await start()
    const body = order().padEnd(MAX_BODY_BYTES)
    expect((await post(body)).status).toBe(201)
    expect((await post(new Blob([body]).stream())).status).toBe(201)
  })

  it("undoes an order that can't be saved, and tells only the log why", async () => {
    const { post, stock, ledger, steps, errors } = await start()
    expect(await post(order({ email: "unsaved@example.com" }))).toEqual(
      problem(500, "The database failed"),
    )
    expect(steps.slice(1)).toEqual(["charge: ok", "save: err", "charge: undone", "reserve: undone"])
    expect(ledger.map(({ cents }) => cents)).toEqual([900, -900])
    expect(await stock()).toEqual([10, 10])
    expect(errors).toMatchObject([[ledger[0].order, { cause: { constraint: "secret_rule" } }]])
  })

  it("keeps one order, charge and reservation when the answer to each commit is lost once", async () => {
    let commits = 0
    const lossy = losingAnswers(() => ++commits % 2 === 1)
    const { post, stock, ledger } = await start(undefined, lossy)
    expect((await post(order())).status).toBe(201)
    expect([commits, await stock(), ledger.length]).toEqual([4, [10, 8], 1])
    expect((await db.query("select id from orders")).rows).toEqual([{ id: ledger[0].order }])
  })

  it("releases a reservation that was saved, though no commit of it was answered", async () => {
    let commits = 0
    const lossy = losingAnswers(() => ++commits <= STEP_ATTEMPTS)
    const { post, stock, ledger } = await start(undefined, lossy)
    expect((await post(order())).status).toBe(503)
    expect([await stock(), ledger]).toEqual([[10, 10], []])
  })

  it("keeps the charge of an order that was saved as the database went down", async () => {
    hurry()
    const { post, stock, ledger } = await start(undefined, goingDownAtSave(STEP_ATTEMPTS + 10))
    expect((await post(order())).status).toBe(201)
    expect([await stock(), ledger.map(({ cents }) => cents)]).toEqual([[10, 8], [900]])
    expect((await db.query("select id from orders")).rows).toEqual([{ id: ledger[0].order }])
  })

  it("says that it can't tell, and logs what stands, when the database stays down", async () => {
    hurry()
    const { post, ledger, errors } = await start(undefined, goingDownAtSave(Infinity))
    expect(await post(order())).toEqual(
      problem(500, "The order may have been placed", {
        detail: expect.stringContaining("Don't send it again"),
        id: ledger[0].order,
      }),
    )
    expect(ledger.map(({ cents }) => cents)).toEqual([900])
    expect(errors).toEqual([[ledger[0].order, expect.any(InDoubtError)]])

    const printed = vi.spyOn(console, "error").mockImplementation(() => {})
    onTestFinished(() => printed.mockRestore())
    consoleLog.error(...errors[0])
    const [text] = printed.mock.calls[0]
    const { rows } = await db.query<{ key: string }>(
      "select key, order_id, items from reservations",
    )
    expect(rows).toMatchObject([{ order_id: ledger[0].order, items: [tea(2)] }])
    expect(text).toContain(`${ledger[0].order} InDoubtError`)
    expect(text).toContain(`left standing: "reserve", with the key ${rows[0].key}`)
    expect(text).toContain(`left standing: "charge", with the key ${ledger[0].key}`)
  })

  it("logs the order whose refund kept failing, and still releases its stock", async () => {
    hurry()
    let cancels = 0
    const { post, stock, ledger, errors } = await start((handle) => (request) => {
      if (request.method !== "DELETE") return handle(request)
      cancels++
      return new Response(null, { status: 503 })
    })
    expect(await post(order({ email: "unsaved@example.com" }))).toEqual(
      problem(500, "The order was not placed", {
        detail: expect.stringContaining("may have been charged"),
        id: ledger[0].order,
      }),
    )
    expect(cancels).toBe(CLEANUP_ATTEMPTS)
    expect(errors).toEqual([[ledger[0].order, expect.any(RollbackError)]])
    expect(await stock()).toEqual([10, 10])
  })

  it.each([{ "content-length": 100 }, { "transfer-encoding": "chunked" }])(
    "logs no error when a client leaves halfway through a body with %j",
    async (headers) => {
      const { service, arrived, steps, errors } = await start()
      const client = httpRequest(`${service.url}/orders`, { method: "POST", headers })
      client.write('{"email":')
      await arrived
      await once(client.destroy(), "error")
      await service.close()
      expect([steps, errors]).toEqual([[], []])
    },
  )

  it("finishes an order under way before it closes", async () => {
    const [charging, closing] = [gate(), gate()]
    const { service, post } = await start((handle) => async (request) => {
      charging.open()
      await closing.opened
      return handle(request)
    })
    const reply = post(order())
    await charging.opened
    const closed = service.close()
    closing.open()
    await closed
    expect((await reply).status).toBe(201)
  })
})

it("doesn't compile a mapping that forgets a kind of error", () => {
  const { CardDeclined: forgotten, ...rest } = problems
  const failure = Err(new CardDeclined() as ServiceError)

  // @ts-expect-error CardDeclined has no status
  rest satisfies Http.Mapping<ServiceError>
  // @ts-expect-error nor can a route use such a mapping
  expect(() => pipe(failure, Http.respond(rest))).toThrow(TypeError)

  expect(pipe(failure, Http.respond({ ...rest, CardDeclined: forgotten })).status).toBe(402)
})

it("has a flaky gateway that refuses, or charges without replying", async () => {
  const { ledger, handle } = createGateway()
  const charge = (key: string, luck: number, signal?: AbortSignal) =>
    flaky(
      handle,
      () => luck,
    )(
      new Request("http://127.0.0.1/charges", {
        method: "POST",
        headers: { "idempotency-key": key },
        body: JSON.stringify({ order: "7", card: "visa", cents: 5 }),
        signal,
      }),
    )
  expect((await charge("refused", 0.1)).status).toBe(503)

  const client = new AbortController()
  const silent = charge("silent", 0.25, client.signal)
  expect((await charge("answered", 0.5)).status).toBe(201)
  expect(await Promise.race([silent, "no reply"])).toBe("no reply")
  client.abort()
  await silent
  expect(ledger.map(({ key }) => key).sort()).toEqual(["answered", "silent"])
})

describe("main.ts, on the built package", () => {
  const args = ["--import", "tsx", "examples/order-service/main.ts"]

  async function launch(env = {}) {
    const child = spawn(process.execPath, args, {
      env: { ...process.env, DATABASE_URL: "", GATEWAY_URL: "", PORT: "0", ...env },
      stdio: ["ignore", "pipe", "inherit"],
    })
    onTestFinished(() => void child.kill("SIGKILL"))
    const exited = once(child, "exit")
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
    async function printed(start: string): Promise<string> {
      for (let line; !(line = await lines.next()).done;) {
        if (line.value.startsWith(start)) return line.value
      }
      throw new Error(`It ended without printing "${start}"`)
    }
    const url = (await printed("Orders:")).split(" ").at(-1)!
    const post = (body: string) => fetch(url, { method: "POST", body })
    return { child, exited, printed, url, post }
  }

  it("serves on loopback, and stops on a signal", async () => {
    const { child, exited, url, post } = await launch()
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/orders$/)

    // This order ends before the gateway, whose luck is random.
    expect((await post(order({ items: [{ sku: "kettle", quantity: 3 }] }))).status).toBe(409)
    child.kill("SIGTERM")
    expect(await exited).toEqual([0, null])
  })

  it("on SIGTERM takes no new order, finishes one under way, and undoes one that is stuck", async () => {
    const { ledger, handle } = createGateway()
    const [charged, stopping] = [gate(), gate()]
    const gateway = await listen(async (request) => {
      const isStuck = (await request.clone().text()).includes("stuck")
      const response = await handle(request)
      if (ledger.length === 2) charged.open()
      await (isStuck ? hangUp(request) : stopping.opened)
      return response
    })
    onTestFinished(gateway.close)
    // With no PostgreSQL the service's tables are in its own memory, and only the ledger can be read.
    const own = process.env.TEST_DATABASE_URL ? await createDatabase() : undefined
    if (own) onTestFinished(own.drop)
    const { child, exited, printed, post } = await launch({
      GATEWAY_URL: gateway.url,
      DATABASE_URL: own?.url ?? "",
    })

    const finishing = post(order())
    const stuck = post(order({ card: "stuck", items: [tea(1)] })).catch(() => "dropped")
    await charged.opened
    child.kill("SIGTERM")
    await printed("Stopping")
    await expect(post(order())).rejects.toMatchObject({ cause: { code: "ECONNREFUSED" } })
    stopping.open()

    expect([(await finishing).status, await stuck, await exited]).toEqual([
      201,
      "dropped",
      [0, null],
    ])
    expect(ledger.map(({ cents }) => cents).sort((a, b) => a - b)).toEqual([-450, 450, 900])
    if (!own) return
    expect(await sql(own.url, "select total_cents from orders")).toEqual([{ total_cents: 900 }])
    expect(await sql(own.url, "select stock from products where sku = 'tea'")).toEqual([
      { stock: 998 },
    ])
  })

  it("says so when its port is taken", async () => {
    const { service } = await start()
    const env = { ...process.env, DATABASE_URL: "", PORT: new URL(service.url).port }
    await expect(promisify(execFile)(process.execPath, args, { env })).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/EADDRINUSE.*Set PORT/),
    })
  })
})
