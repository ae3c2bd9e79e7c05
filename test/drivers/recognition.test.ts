// A client is known however it is wrapped, and one that can't be vouched for is refused.
import { drizzle } from "drizzle-orm/node-postgres"
import { withReplicas } from "drizzle-orm/pg-core"
import { createPool } from "mysql2"
import pg from "pg"
import { Chain, Err, Ok } from "railchain"
import { describe, expect, it, onTestFinished } from "vitest"
import { inOrder, kindOf, transaction, useSubject } from "./support/harness.js"
import { useServer } from "./support/server.js"
import { ignore, type Subject } from "./support/subject.js"
import { subjects } from "./support/subjects.js"

const server = useServer()

/** A client that is made on first use, as in a framework that loads modules before it has their settings. */
function lazy(client: object, binds: boolean): object {
  const get = (_: object, key: PropertyKey): unknown => {
    const value = Reflect.get(client, key)
    return binds && typeof value === "function" ? value.bind(client) : value
  }
  return new Proxy(typeof client === "function" ? () => {} : {}, { get })
}

const replicated: Subject = {
  name: "Drizzle's withReplicas",
  async connect(url, settings) {
    const primary = subjects.find(({ name }) => name === "Drizzle on a pg Pool")!
    const connected = await primary.connect(url, settings)
    const replica = drizzle({ client: new pg.Pool({ connectionString: url }) })
    return { ...connected, db: withReplicas(connected.db as typeof replica, [replica]) }
  },
}

// Private fields don't work through a Proxy that leaves methods unbound, nor does `pg`'s Client with its state.
const NEEDS_BINDING = /Kysely|MikroORM|pg Client/

describe.for([...subjects, replicated])("$name", (subject) => {
  const harness = useSubject(subject, () => server.url, server.judge)
  const { insert, sql, saved } = harness
  const forms: [string, (db: object) => object][] = [
    ["as it is", (db) => db],
    ["behind a Proxy that binds its methods", (db) => lazy(db, true)],
  ]
  if (!NEEDS_BINDING.test(subject.name)) forms.push(["behind a Proxy", (db) => lazy(db, false)])

  it.for(forms)("takes an isolation level and refuses a late statement, %s", async ([, wrap]) => {
    let late!: object
    const level = "select current_setting('transaction_isolation') as at"
    const step = (tx: object) => Chain.bind(Err)(inOrder(insert((late = tx), 1), sql(tx, level)))
    const result = await Chain.run(
      transaction(wrap(harness.db), step, { isolation: "serializable" }),
    )
    expect(result).toMatchObject(Err([{ at: "serializable" }]))
    expect([(await Chain.run(insert(late, 2))).ok, await saved()]).toEqual([false, []])
  })
})

describe.for([
  ["Drizzle on a pg Pool", "session", /looks like Drizzle.*it has no session/],
  ["Kysely", "getExecutor", /looks like Kysely.*it has no getExecutor/],
  ["Prisma", "_engineConfig", /looks like Prisma.*it has no _engineConfig/],
  ["TypeORM", "createEntityManager", /looks like TypeORM.*it has no createEntityManager/],
  ["Sequelize", "connectionManager", /looks like Sequelize.*it has no connectionManager/],
  ["MikroORM", "getTransactionContext", /looks like MikroORM.*it has no getTransactionContext/],
] as const)("a version of %s without its %s", ([name, member, message]) => {
  const subject = subjects.find((each) => each.name === name)!
  const harness = useSubject(subject, () => server.url, server.judge)
  const changed = (read: () => unknown) =>
    new Proxy(harness.db, {
      get: (db, key) => (key === member ? read() : Reflect.get(db, key)),
    })

  it("is refused by name", () => {
    expect(() => transaction(changed(ignore), () => Ok())).toThrow(message)
  })

  it("is refused if reading that throws", () => {
    const moved = () => expect.fail("it has moved")
    expect(() => transaction(changed(moved), () => Ok())).toThrow(/can vouch for: it has moved/)
  })
})

it("uses the transaction method of a user's subclass of Drizzle", async () => {
  const db = drizzle({ client: new pg.Pool({ connectionString: server.url }) })
  class Mine extends (db.constructor as new () => object) {
    transaction(work: (tx: string) => Promise<void>) {
      return work("mine")
    }
  }
  const mine = Object.setPrototypeOf(db, Mine.prototype) as Mine
  expect(await Chain.run(Chain.transaction(mine, (tx) => Ok(tx)))).toEqual(Ok("mine"))
})

it("leaves Drizzle on a client that isn't known to its own transactions", async () => {
  const client = new pg.Client(server.url)
  await client.connect()
  onTestFinished(() => client.end())
  await server.judge.reset()
  const db = drizzle({ client: { query: client.query.bind(client) } as pg.Client })
  const chain = Chain.transaction(db, (tx) =>
    Chain.partition((id: number) =>
      Chain.transaction(tx, (own) =>
        Chain.attempt(() => own.execute(`insert into seats values (${id})`)),
      ),
    )([1, 1, 2]),
  )
  expect([kindOf(await Chain.run(chain)), await server.judge.saved()]).toEqual(["Ok", [1, 2]])
})

it("says what to pass in place of mysql2's callback client", () => {
  const pool = createPool(process.env.TEST_MYSQL_URL!)
  onTestFinished(() => pool.promise().end())
  expect(() => transaction(pool, () => Ok())).toThrow(/pass db.promise\(\)/)
})

it("takes a strict test double, which throws at any other property, for a user's own method", async () => {
  const method = (work: (tx: undefined) => Promise<void>) => work(undefined)
  const get = (_: object, key: PropertyKey) =>
    key === "transaction" ? method : expect.fail("unexpected")
  expect(await Chain.run(transaction(new Proxy({}, { get }), () => Ok(1)))).toEqual(Ok(1))
})
