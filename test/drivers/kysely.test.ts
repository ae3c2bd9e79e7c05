// Kysely is spared its probe only if railchain knows of every statement's fate.
import { type DatabaseConnection, Kysely, PostgresDialect, sql } from "kysely"
import pg from "pg"
import Cursor from "pg-cursor"
import { Chain, Ok } from "railchain"
import { expect, it, onTestFinished } from "vitest"
import { failedTo, kindOf } from "./support/harness.js"
import { useTables } from "./support/server.js"
import { ignore } from "./support/subject.js"

const { url, saved } = useTables()

/** A dialect on one client that others can reach too, and whose COMMIT tells nothing. */
async function onSharedClient(finish: (connection: DatabaseConnection) => DatabaseConnection) {
  const client = new pg.Client(url)
  await client.connect()
  onTestFinished(() => client.end())
  const connection = finish({
    executeQuery: async (query) => ({ rows: (await client.query(query.sql)).rows }),
    streamQuery: () => expect.fail("it has no streams"),
  })
  const dialect = new PostgresDialect({ pool: {} as pg.Pool })
  const driver = Object.assign(dialect.createDriver(), {
    acquireConnection: async () => connection,
    releaseConnection: async () => {},
  })
  dialect.createDriver = () => driver
  return { client, db: new Kysely<object>({ dialect }) }
}

it.for<[string, (connection: DatabaseConnection) => DatabaseConnection]>([
  ["a plain connection", (connection) => connection],
  ["a frozen one", Object.freeze],
])("notices a failed statement that went round %s", async ([, finish]) => {
  const { client, db } = await onSharedClient(finish)
  const book = (id: number, aside: string) =>
    Chain.transaction(db, async (tx) => {
      await sql.raw(`insert into seats values (${id})`).execute(tx)
      await client.query(aside).catch(ignore)
      return Ok()
    })
  expect(kindOf(await Chain.run(book(1, "select 2")))).toBe("Ok")
  expect(await Chain.run(book(2, "select 1 / 0"))).toMatchObject(failedTo("commit", true))
  expect(await saved()).toEqual([1])
})

it("notices a failure that the step swallowed in a stream", async () => {
  const db = new Kysely<{ seats: { id: number } }>({
    dialect: new PostgresDialect({
      pool: new pg.Pool({ connectionString: url, max: 1 }),
      cursor: Cursor,
    }),
  })
  onTestFinished(() => db.destroy())
  const book = (id: number, divisor: number) =>
    Chain.transaction(db, async (tx) => {
      await tx.insertInto("seats").values({ id }).execute()
      const rows = tx
        .selectFrom("seats")
        .select(sql`id / ${divisor}`.as("share"))
        .stream()
      await rows.next().then(() => rows.return!(), ignore)
      return Ok()
    })
  expect(kindOf(await Chain.run(book(1, 1)))).toBe("Ok")
  expect(await Chain.run(book(2, 0))).toMatchObject(failedTo("commit", true))
  const rows = []
  for await (const row of db.selectFrom("seats").select("id").stream()) rows.push(row.id)
  expect([rows, await saved()]).toEqual([[1], [1]])
})
