// What is particular to `pg`, and to Drizzle on it.
import { drizzle } from "drizzle-orm/node-postgres"
import { integer, pgTable } from "drizzle-orm/pg-core"
import pg from "pg"
import Cursor from "pg-cursor"
import { Chain, Err, Must, Ok } from "railchain"
import { describe, expect, it, onTestFinished } from "vitest"
import { failedTo, inOrder, kindOf, recovered, shortenGrace } from "./support/harness.js"
import { useTables } from "./support/server.js"

const { url, saved } = useTables()

async function connected(): Promise<pg.Client> {
  const client = new pg.Client(url)
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

const send = (tx: pg.ClientBase, text: string) => Chain.attempt(() => tx.query(text))
const insert = (tx: pg.ClientBase, id: number) => send(tx, `insert into seats values (${id})`)

describe.for(["knows", "doesn't know"])("a Client that %s its own status", (which) => {
  async function open() {
    const client = await connected()
    return which === "knows" ? client : Object.assign(client, { getTransactionStatus: undefined })
  }

  it("gets a transaction, and a savepoint once the user has begun one", async () => {
    const client = await open()
    const book = (id: number) => Chain.run(Chain.transaction(client, (tx) => insert(tx, id)))
    expect([kindOf(await book(1)), await saved()]).toEqual(["Ok", [1]])
    await client.query("begin")
    expect([kindOf(await book(2)), await saved()]).toEqual(["Ok", [1]])
    await client.query("commit")
    expect(await saved()).toEqual([1, 2])
  })

  it("leaves the user's doomed transaction to the user", async () => {
    const client = await open()
    await client.query("begin")
    await expect(client.query("select 1 / 0")).rejects.toThrow("division")
    const result = await Chain.run(Chain.transaction(client, (tx) => insert(tx, 1)))
    expect(result).toMatchObject(failedTo("begin", true))
    await expect(client.query("select 1")).rejects.toMatchObject({ code: "25P02" })
  })
})

it("sees a BEGIN that the user has sent and not waited for", async () => {
  const client = await connected()
  const begun = client.query("begin")
  expect(kindOf(await Chain.run(Chain.transaction(client, (tx) => insert(tx, 1))))).toBe("Ok")
  await begun
  await client.query("rollback")
  expect(await saved()).toEqual([])
})

it("fails on a Client that was never connected, rather than wait for ever", async () => {
  const result = await Chain.run(Chain.transaction(new pg.Client(url), () => Ok()))
  expect(result).toMatchObject(failedTo("begin", true))
})

it.for([
  ["rollback", []],
  ["commit", [1]],
] as const)("is in doubt after the step's own %s", async ([statement, seats]) => {
  const chain = Chain.transaction(await connected(), (tx) =>
    inOrder(insert(tx, 1), send(tx, statement)),
  )
  expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", false), seats])
})

it("sends nothing but BEGIN and COMMIT, and leaves no listener", async () => {
  const client = await connected()
  const sent: unknown[] = []
  const query = client.query.bind(client)
  Object.assign(client, { query: (text: string) => (sent.push(text), query(text)) })
  expect(await Chain.run(Chain.transaction(client, () => Ok(1)))).toEqual(Ok(1))
  expect([sent, client.listenerCount("error")]).toEqual([["begin", "commit"], 0])
})

it("refuses a late statement with a callback, and a late cursor", async () => {
  const ended = Must(await Chain.run(Chain.transaction(await connected(), (tx) => Ok(tx))))
  const answer = new Promise((resolve) => ended.query("insert into seats values (1)", resolve))
  expect(await answer).toMatchObject({ message: expect.stringMatching(/has ended/) })
  expect(() => ended.query(new pg.Query("insert into seats values (2)"))).toThrow(/has ended/)
  expect(await saved()).toEqual([])
})

it.for<[string, Chain<unknown, unknown>, number[]]>([
  ["declined", Chain.fail("declined"), []],
  ["Ok", Chain.wrap(0), [1]],
])("closes a cursor that the step left open, and gives %s", async ([kind, last, seats]) => {
  const reading = (tx: pg.ClientBase) =>
    Chain.attempt(() => tx.query(new Cursor("select generate_series(1, 100)")).read(1))
  const chain = Chain.transaction(await connected(), (tx) =>
    inOrder(
      insert(tx, 1),
      recovered(Chain.transaction(tx, (own) => inOrder(reading(own), Chain.fail("declined")))),
      reading(tx),
      last,
    ),
  )
  expect([kindOf(await Chain.run(chain)), await saved()]).toEqual([kind, seats])
})

it("keeps a Client whose step, and not its link, was slow to end", async () => {
  const client = await connected()
  const controller = new AbortController()
  const restore = shortenGrace()
  // The rollback gets its usual time.
  const never = Chain.attempt(() => {
    controller.abort()
    restore()
    return new Promise(() => {})
  })
  const chain = Chain.transaction(client, (tx) => inOrder(insert(tx, 1), never))
  expect(kindOf(await Chain.runWith(controller)(chain))).toBe("AbortError")
  expect(kindOf(await Chain.run(Chain.transaction(client, (tx) => insert(tx, 2))))).toBe("Ok")
  expect(await saved()).toEqual([2])
})

it("uses a `transaction` method that the user gave a Pool", async () => {
  const pool = Object.assign(new pg.Pool({ connectionString: url }), {
    transaction: (work: (tx: string) => Promise<void>) => work("mine"),
  })
  expect(await Chain.run(Chain.transaction(pool, (tx) => Ok(tx)))).toEqual(Ok("mine"))
  expect(pool.totalCount).toBe(0)
})

/** How each version is told of its tables. */
async function tablesOf<Schema extends object>(schema: Schema): Promise<{ schema: Schema }> {
  const { defineRelations } = (await import("drizzle-orm")) as {
    defineRelations?(schema: object): object
  }
  return { schema, ...(defineRelations && { relations: defineRelations(schema) }) }
}

describe("Drizzle", () => {
  type Tx = { execute(text: string): PromiseLike<unknown> }
  const book = (tx: Tx, id: number) =>
    Chain.attempt(() => tx.execute(`insert into seats values (${id})`))

  it("makes a savepoint on a Client that the user has put in a transaction", async () => {
    const client = await connected()
    const db = drizzle({ client })
    await client.query("begin")
    const kept = Chain.transaction(db, (tx) =>
      inOrder(book(tx, 1), recovered(Chain.transaction(tx, (own) => book(own, 1)))),
    )
    const dropped = Chain.transaction(db, (tx) => inOrder(book(tx, 2), Chain.fail("declined")))
    expect(await Chain.run(inOrder(kept, dropped))).toEqual(Err("declined"))
    expect(await saved()).toEqual([])
    await client.query("commit")
    expect(await saved()).toEqual([1])
  })

  it("makes a savepoint on the client of a `pg` transaction", async () => {
    const chain = Chain.transaction(await connected(), (client) =>
      inOrder(
        insert(client, 1),
        recovered(
          Chain.transaction(drizzle({ client }), (tx) => inOrder(book(tx, 2), book(tx, 1))),
        ),
        Chain.transaction(drizzle({ client }), (tx) => book(tx, 3)),
      ),
    )
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [1, 3]])
  })

  it("keeps its schema and its logger, and a released savepoint's tx still works", async () => {
    const seats = pgTable("seats", { id: integer() })
    const logged: string[] = []
    const logger = { logQuery: (text: string) => void logged.push(text.split(" ")[0]!) }
    const db = drizzle({ client: await connected(), ...(await tablesOf({ seats })), logger })
    const chain = Chain.transaction(db, async (tx) => {
      const own = Must(await Chain.run(Chain.transaction(tx, (own) => Ok(own))))
      await own.insert(seats).values({ id: 1 })
      return Ok([await own.query.seats.findMany(), await tx.query.seats.findMany()])
    })
    expect([await Chain.run(chain), await saved()]).toEqual([Ok([[{ id: 1 }], [{ id: 1 }]]), [1]])
    expect(logged).toEqual(expect.arrayContaining(["begin", "savepoint", "insert", "commit"]))
  })

  it("takes turns with the Client under it", async () => {
    const client = await connected()
    const results = await Promise.all([
      Chain.run(Chain.transaction(client, (tx) => inOrder(insert(tx, 1), Chain.fail("declined")))),
      Chain.run(Chain.transaction(drizzle({ client }), (tx) => book(tx, 2))),
    ])
    expect([results.map(kindOf), await saved()]).toEqual([["declined", "Ok"], [2]])
  })
})
