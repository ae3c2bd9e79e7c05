// Drivers that aren't PostgreSQL's: the synchronous ones are refused, and the others are left to work as they do.
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createClient } from "@libsql/client"
import BetterSqlite from "better-sqlite3"
import { drizzle as drizzleOnBetterSqlite } from "drizzle-orm/better-sqlite3"
import { drizzle as drizzleOnLibsql } from "drizzle-orm/libsql"
import { drizzle as drizzleOnSqlJs } from "drizzle-orm/sql-js"
import knex, { type Knex } from "knex"
import { Kysely, sql, SqliteDialect } from "kysely"
import { Chain, Err, Ok } from "railchain"
import initSqlJs from "sql.js"
import { DataSource, type EntityManager } from "typeorm"
import { afterEach, beforeEach, describe, expect, it } from "vitest"
import { bug, inOrder, kindOf, recovered, transaction } from "./support/harness.js"

const declined = Chain.fail("declined")

describe("a synchronous driver is refused before the step", async () => {
  const { Database: SqlJs } = await initSqlJs()

  it.for<[string, () => object]>([
    ["better-sqlite3", () => new BetterSqlite()],
    ["sql.js", () => new SqlJs()],
    ["Drizzle on better-sqlite3", () => drizzleOnBetterSqlite(new BetterSqlite())],
    ["Drizzle on sql.js", () => drizzleOnSqlJs(new SqlJs())],
    ["the tx of such a Drizzle", () => drizzleOnSqlJs(new SqlJs()).transaction((tx) => tx)],
  ])("%s", ([, open]) => {
    const make = () => transaction(open(), () => expect.unreachable())
    expect(make).toThrow(TypeError)
    expect(make).toThrow(/synchronous driver/)
  })

  type Handle = { exec(text: string): unknown }

  it.for<[string, () => Handle, boolean]>([
    ["gives nothing back", () => new BetterSqlite(), false],
    ["gives back its callback's promise, on better-sqlite3", () => new BetterSqlite(), true],
    ["gives back its callback's promise, on sql.js", () => new SqlJs(), true],
  ])("a method of the user's that %s", async ([, open, returns]) => {
    const handle = open()
    const own = {
      transaction(work: (tx: Handle) => Promise<void>) {
        handle.exec("begin")
        const result = work(handle)
        handle.exec("commit")
        return returns ? result : undefined
      },
    }
    const run = Chain.run(Chain.transaction(own, () => expect.unreachable()))
    await expect(run).rejects.toThrow(/wait for it, which a synchronous one can't/)
  })
})

interface Opened {
  readonly db: object
  query(tx: never, text: string): PromiseLike<unknown>
  close(): unknown
}

type Open = (file: string, log: (text: string) => void) => Opened | Promise<Opened>

const drivers: [name: string, open: Open, single: boolean][] = [
  [
    "Drizzle on libSQL",
    (file, logQuery) => {
      const client = createClient({ url: `file:${file}` })
      const db = drizzleOnLibsql(client, { logger: { logQuery } })
      return { db, query: (tx: typeof db, text) => tx.run(text), close: () => client.close() }
    },
    false,
  ],
  [
    "Kysely on SQLite",
    (file, log) => {
      const dialect = new SqliteDialect({ database: new BetterSqlite(file) })
      const db = new Kysely({ dialect, log: ({ query }) => log(query.sql) })
      const query = (tx: typeof db, text: string) => sql.raw(text).execute(tx)
      return { db, query, close: () => db.destroy() }
    },
    true,
  ],
  [
    "Knex on SQLite",
    (filename, log) => {
      const db = knex({
        client: "better-sqlite3",
        connection: { filename },
        useNullAsDefault: true,
      })
      db.on("query", ({ sql }) => log(sql))
      return { db, query: (tx: Knex, text) => tx.raw(text), close: () => db.destroy() }
    },
    true,
  ],
  [
    "TypeORM on SQLite",
    async (database, log) => {
      const db = await new DataSource({ type: "better-sqlite3", database }).initialize()
      db.subscribers.push({ beforeQuery: ({ query }) => log(query) })
      return { db, query: (tx: EntityManager, text) => tx.query(text), close: () => db.destroy() }
    },
    true,
  ],
]

describe.for(drivers)("%s", ([, open, single]) => {
  let folder: string
  let judge: BetterSqlite.Database
  let opened: Opened
  let sent: string[]

  beforeEach(async () => {
    folder = mkdtempSync(join(tmpdir(), "drivers-"))
    const file = join(folder, "seats.db")
    judge = new BetterSqlite(file).exec("create table seats (id int primary key)")
    sent = []
    opened = await open(file, (text) => void sent.push(text))
  })
  afterEach(async () => {
    await opened.close()
    judge.close()
    rmSync(folder, { recursive: true })
  })

  const saved = () => judge.prepare("select id from seats order by id").pluck().all()
  const insert = (tx: object, id: number) =>
    Chain.attempt(() => opened.query(tx as never, `insert into seats values (${id})`))
  const book = (db: object, id: number, then: Chain<unknown, unknown> = Chain.wrap(id)) =>
    transaction(db, (tx) => inOrder(insert(tx, id), then))

  it("commits on Ok, and sends no statement of its own", async () => {
    expect([await Chain.run(book(opened.db, 1)), saved()]).toEqual([Ok(1), [1]])
    expect(sent.filter((text) => !/^(begin|commit)/i.test(text))).toEqual([
      "insert into seats values (1)",
    ])
  })

  it("rolls back on an Err, a throw and an abort", async () => {
    const controller = new AbortController()
    const crash = Chain.lift(() => Promise.reject(bug))
    const abort = Chain.attempt(() => controller.abort())
    expect(await Chain.run(book(opened.db, 1, declined))).toEqual(Err("declined"))
    await expect(Chain.run(book(opened.db, 2, crash))).rejects.toBe(bug)
    expect(kindOf(await Chain.runWith(controller)(book(opened.db, 3, abort)))).toBe("AbortError")
    expect(saved()).toEqual([])
  })

  it("commits the rest after a failed statement, which dooms nothing here", async () => {
    const chain = transaction(opened.db, (tx) =>
      Chain.partition((id: number) => insert(tx, id))([1, 2, 2, 3]),
    )
    expect([kindOf(await Chain.run(chain)), saved()]).toEqual(["Ok", [1, 2, 3]])
  })

  it("lets concurrent savepoints take turns", async () => {
    const chain = transaction(opened.db, (tx) =>
      Chain.all([book(tx, 1), recovered(book(tx, 2, declined)), book(tx, 3, book(tx, 4))]),
    )
    expect([kindOf(await Chain.run(chain)), saved()]).toEqual(["Ok", [1, 3, 4]])
  })

  it("refuses an isolation level, which it would ignore", () => {
    const make = () => transaction(opened.db, () => Ok(), { isolation: "serializable" })
    expect(make).toThrow(/isolation can't be set/)
  })

  if (!single) return

  it("lets transactions take turns on its one connection, and refuses one inside its own", async () => {
    const { db } = opened
    const results = await Promise.all([book(db, 1, declined), book(db, 2)].map(Chain.run))
    await expect(Chain.run(book(db, 3, book(db, 4)))).rejects.toThrow(/only connection/)
    expect([results, saved()]).toEqual([[Err("declined"), Ok(2)], [2]])
  })
})
