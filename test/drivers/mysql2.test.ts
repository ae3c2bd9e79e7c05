// `mysql2` is guarded only once a statement may end its transaction, so each way to send one is tried.
import { once } from "node:events"
import type { Connection as CallbackConnection } from "mysql2"
import {
  type Connection,
  createConnection,
  createPool,
  type PoolConnection,
  type PreparedStatementInfo,
} from "mysql2/promise"
import { Chain, Err, MustErr, Ok } from "railchain"
import { DataSource } from "typeorm"
import { beforeEach, expect, it, onTestFinished, vi } from "vitest"
import { failedTo, kindOf } from "./support/harness.js"
import { useMysqlServer } from "./support/mysql-server.js"
import { ignore } from "./support/subject.js"

const server = useMysqlServer()
const { judge } = server
beforeEach(() => judge.reset().then(ignore))

const DDL = "create table made (id int)"
const lock = (id: number) => `update accounts set balance = balance + 1 where id = ${id}`
const callbacksOf = (db: Connection) =>
  (db as unknown as { connection: CallbackConnection }).connection

function openPool() {
  const pool = createPool({ uri: server.url, connectionLimit: 1, multipleStatements: true })
  onTestFinished(() => pool.end())
  return pool
}

async function openConnection() {
  const db = await createConnection({ uri: server.url, multipleStatements: true })
  onTestFinished(() => db.end())
  return db
}

/** Inserts a seat, does something more, and then declines. */
const declinedAfter = (more: (tx: PoolConnection) => Promise<unknown>) =>
  Chain.transaction(openPool(), async (tx) => {
    await tx.query("insert into seats values (1)")
    await more(tx)
    return Err("declined")
  })

it.for<[string, (tx: PoolConnection) => Promise<unknown>]>([
  ["DDL behind a plain statement", (tx) => tx.query(`select 2; ${DDL}`)],
  ["DDL behind a comment", (tx) => tx.query(`/* select */ ${DDL}`)],
  ["DDL in a comment that is run", (tx) => tx.query(`/*! create table made as */ select 1 as id`)],
  ["DDL in an object", (tx) => tx.query({ sql: DDL })],
  ["DDL through execute", (tx) => tx.execute(DDL)],
  ["DDL that was prepared", async (tx) => (await tx.prepare(DDL)).execute([])],
  ["DDL with no callback", (tx) => once(callbacksOf(tx).query(DDL), "end")],
  ["its own commit()", (tx) => tx.commit()],
  ["its own beginTransaction()", (tx) => tx.beginTransaction()],
])("is in doubt after %s", async ([, more]) => {
  const result = await Chain.run(declinedAfter(more))
  expect([result, await judge.saved()]).toMatchObject([failedTo("commit", false), [1]])
})

it("is in doubt after DDL through the connection itself, in place of tx", async () => {
  const db = await openConnection()
  const chain = Chain.transaction(db, async (tx) => {
    await tx.query("insert into seats values (1)")
    await db.query(DDL)
    return Err("declined")
  })
  expect([await Chain.run(chain), await judge.saved()]).toMatchObject([
    failedTo("commit", false),
    [1],
  ])
})

it.for(["query", "execute"] as const)(
  "still hears of DDL after a spy has put %s back",
  async (method) => {
    const db = await openConnection()
    const spy = vi.spyOn(callbacksOf(db), method)
    expect(await Chain.run(Chain.transaction(db, () => Ok(1)))).toEqual(Ok(1))
    spy.mockRestore()
    const chain = Chain.transaction(db, (tx) => Chain.attempt(() => tx[method](DDL)))
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", false))
  },
)

it("lets a later patch of mysql2's class see the connection's statements", async () => {
  const db = await openConnection()
  expect(await Chain.run(Chain.transaction(db, () => Ok(1)))).toEqual(Ok(1))
  const spy = vi.spyOn(Object.getPrototypeOf(callbacksOf(db)) as CallbackConnection, "query")
  onTestFinished(() => spy.mockRestore())
  await db.query("select 7")
  expect(spy).toHaveBeenCalledWith("select 7", expect.any(Function))
})

it("puts nothing between a statement and the row_count() that is sent right behind it", async () => {
  const chain = Chain.transaction(openPool(), async (tx) => {
    const [, [rows]] = await Promise.all([
      tx.query("insert into seats values (1), (2)"),
      tx.query("select row_count() as changed"),
    ])
    return Ok(rows)
  })
  expect(await Chain.run(chain)).toEqual(Ok([{ changed: 2 }]))
})

it("is not Ok after a subscriber of TypeORM's has swallowed a deadlock before the commit", async () => {
  const db = await new DataSource({ type: "mysql", url: server.url }).initialize()
  onTestFinished(() => db.destroy())
  const rival = await openConnection()
  db.subscribers.push({
    async beforeTransactionCommit({ queryRunner }) {
      await queryRunner.query(lock(1))
      await rival.query(`begin; ${`${lock(2)};`.repeat(30)}`)
      await Promise.allSettled([rival.query(`${lock(1)}; rollback`), queryRunner.query(lock(2))])
    },
  })
  const chain = Chain.transaction(db, (tx) =>
    Chain.attempt(() => tx.query("insert into seats values (1)")),
  )
  expect([kindOf(await Chain.run(chain)), await judge.saved()]).toEqual(["TransactionError", []])
})

it("is not Ok after the step has reset its connection", async () => {
  const chain = Chain.transaction(openPool(), async (tx) => {
    await tx.query("insert into seats values (1)")
    await tx.reset()
    return Ok()
  })
  expect([kindOf(await Chain.run(chain)), await judge.saved()]).toEqual(["TransactionError", []])
})

it("saves nothing after a deadlock that the client had stopped waiting for", async () => {
  const rival = await openConnection()
  const chain = Chain.transaction(openPool(), async (tx) => {
    await tx.query("insert into seats values (1)")
    await tx.query(lock(1))
    // It has more to lose, so the server makes `tx` the victim.
    await rival.query(`begin; ${`${lock(2)};`.repeat(30)}`)
    await expect(tx.query({ sql: lock(2), timeout: 20 })).rejects.toThrow(/timeout/)
    await rival.query(`${lock(1)}; rollback`)
    await tx.query("insert into seats values (2)")
    return Ok()
  })
  expect([await Chain.run(chain), await judge.saved()]).toMatchObject([
    failedTo("commit", true),
    [],
  ])
})

it("leaves a connection's own statements alone afterwards", async () => {
  const db = await openConnection()
  expect(await Chain.run(Chain.transaction(db, () => Ok(1)))).toEqual(Ok(1))
  await db.query(DDL)
  await db.query("insert into seats values (1)")
  expect(await judge.saved()).toEqual([1])
})

it("refuses a late statement that mysql2 had prepared", async () => {
  const chain = Chain.transaction(openPool(), async (tx) =>
    Err(await tx.prepare("insert into seats values (?)")),
  )
  const statement = MustErr(await Chain.run(chain)) as PreparedStatementInfo
  await expect(statement.execute([1])).rejects.toThrow(/has ended/)
  expect(await judge.saved()).toEqual([])
})
