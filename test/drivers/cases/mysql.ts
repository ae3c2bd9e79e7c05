import type { Kysely } from "kysely"
import { createConnection } from "mysql2/promise"
import { Chain, Err, Must, Ok, pipe } from "railchain"
import { expect, it } from "vitest"
import {
  bug,
  failedTo,
  type Harness,
  inOrder,
  kindOf,
  PATIENTLY,
  recovered,
  transaction as savepoint,
  type Work,
} from "../support/harness.js"
import { IS_NEWEST } from "../support/subject.js"

const WAITING = `select id from information_schema.processlist
  where db = database() and info like 'update accounts%'`

/** Drivers differ on whether a count is a number, a string or a bigint. */
const asText = (key: string, value: unknown) => (key === "changed" ? String(value) : value)

/** A deadlock or DDL ends a transaction unasked, and the server then saves each statement by itself. */
export function mysql(harness: Harness, url: () => string) {
  const { subject, judge, transact, natively, query, insert, sql, saved } = harness
  const declined = Chain.fail("declined")
  const lock = (id: number) => `update accounts set balance = balance + 1 where id = ${id}`

  /** Makes `tx` the victim of a deadlock, by a rival that has more to lose. `behind` is sent right after. */
  const deadlock = (tx: object, behind?: () => Promise<unknown>, lose = () => query(tx, lock(2))) =>
    Chain.attempt(async () => {
      const rival = await createConnection({ uri: url(), multipleStatements: true })
      await query(tx, lock(1))
      await rival.query(`begin; ${`${lock(2)};`.repeat(30)}`)
      const won = rival.query(`${lock(1)}; rollback`).then(() => rival.end())
      const [lost] = await Promise.allSettled([lose(), behind?.(), won])
      if (lost.status === "rejected") throw lost.reason
    })

  it("commits the rest after a failed statement, which dooms nothing here", async () => {
    const chain = transact((tx) => Chain.partition((id: number) => insert(tx, id))([1, 2, 2, 3]))
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [1, 2, 3]])
  })

  it("saves nothing after a deadlock with a statement right behind it", async () => {
    const chain = transact((tx) =>
      inOrder(
        insert(tx, 1),
        deadlock(tx, () => query(tx, "insert into seats values (2)")),
      ),
    )
    expect([(await Chain.run(chain)).ok, await saved()]).toEqual([false, []])
  })

  if (subject.name === "Kysely") {
    it("saves nothing when it has swallowed a deadlock in a stream", async () => {
      async function read(tx: object) {
        const accounts = (tx as Kysely<{ accounts: { id: number } }>).selectFrom("accounts")
        const rows = []
        for await (const row of accounts.select("id").where("id", "=", 2).forUpdate().stream())
          rows.push(row)
        return rows
      }
      const chain = transact((tx) =>
        inOrder(insert(tx, 1), recovered(deadlock(tx, undefined, () => read(tx))), insert(tx, 2)),
      )
      expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", true), []])
    })
  }

  it("gives the step's own error for a deadlock under another name", async () => {
    const chain = transact((tx) => inOrder(insert(tx, 1), Chain.mapErr(() => "busy")(deadlock(tx))))
    expect([await Chain.run(chain), await saved()]).toEqual([Err("busy"), []])
  })

  it.for<[string, (tx: object) => Work]>([
    ["a deadlock", deadlock],
    ["a deadlock in a savepoint", (tx) => savepoint(tx, (own) => deadlock(own))],
    ["a deadlock inside a savepoint", (tx) => savepoint(tx, (own) => recovered(deadlock(own)))],
  ])("saves nothing when it has swallowed %s", async ([, failing]) => {
    const chain = transact((tx) =>
      inOrder(insert(tx, 1), recovered(failing(tx)), recovered(insert(tx, 2))),
    )
    expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", true), []])
  })

  it("saves nothing when another failure follows a swallowed deadlock", async () => {
    const chain = transact((tx) =>
      inOrder(insert(tx, 1), recovered(deadlock(tx)), insert(tx, 2), insert(tx, 2)),
    )
    expect([(await Chain.run(chain)).ok, await saved()]).toEqual([false, []])
  })

  it.for(["transaction", "savepoint"])("tries again after a deadlock in a %s", async (which) => {
    let runs = 0
    const failing = (tx: object) =>
      which === "savepoint" ? savepoint(tx, (own) => deadlock(own)) : deadlock(tx)
    const body = (tx: object) => inOrder(insert(tx, ++runs), runs < 2 ? failing(tx) : Chain.wrap(0))
    expect([await Chain.run(transact(body, { attempts: 3 })), await saved()]).toEqual([Ok(0), [2]])
  })

  it("goes on after a wait for a lock has run out, which ends no transaction", async () => {
    await judge.exec(`begin; ${lock(1)}`)
    const impatient = (tx: object) =>
      sql(tx, "select id from accounts where id = 1 for update nowait")
    const chain = transact((tx) => inOrder(insert(tx, 1), recovered(impatient(tx))))
    const result = await Chain.run(chain)
    await judge.exec("rollback")
    expect([result, await saved()]).toEqual([Ok("recovered"), [1]])
  })

  it.for<[string, Work]>([
    ["succeeds", Chain.wrap(0)],
    ["fails", declined],
  ])("is in doubt, and runs once, when a step that sent DDL %s", async ([, last]) => {
    const chain = transact((tx) =>
      inOrder(insert(tx, 1), sql(tx, "create table made (id int)"), last),
    )
    const result = await pipe(chain, Chain.retry({ attempts: 2 }), Chain.run)
    expect([result, await saved()]).toMatchObject([failedTo("commit", false), [1]])
  })

  it("is in doubt if it saved anything through DDL that was queued when the step failed", async () => {
    let left: Promise<unknown> | undefined
    const chain = transact(async (tx) => {
      await query(tx, "insert into seats values (1)")
      await judge.exec(`begin; ${lock(1)}`)
      left = Promise.allSettled([query(tx, lock(1)), query(tx, "create table made (id int)")])
      await expect.poll(async () => (await judge.query(WAITING)).rows, PATIENTLY).toHaveLength(1)
      // By the time that the server hears this, the step has failed.
      void judge.exec("rollback")
      return Err("declined")
    })
    const result = await Chain.run(chain)
    await left
    const rows = await saved()
    expect(result).toMatchObject(rows.length > 0 ? failedTo("commit", false) : Err("declined"))
  })

  it.for([
    ["in a variable", "set @changed = row_count()", "select @changed + 0 as changed"],
    ["behind a comment", "/* app */ select row_count() as changed"],
  ])("leaves the step its row_count(), %s", async ([, ...statements]) => {
    const chain = transact((tx) =>
      inOrder(
        sql(tx, "insert into seats values (1), (2)"),
        ...statements.map((text) => sql(tx, text)),
      ),
    )
    expect(JSON.stringify(Must(await Chain.run(chain)), asText)).toContain('"changed":"2"')
  })

  it.for(["set @seat = 1", "set session sql_notes = 1"])(
    "commits after %s, which might have been DDL",
    async (text) => {
      const chain = transact((tx) => inOrder(insert(tx, 1), sql(tx, text)))
      expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [1]])
    },
  )

  it("commits through a user's own transaction method", async () => {
    const book = (id: number) =>
      Chain.transaction({ transaction: natively }, (tx) => insert(tx, id))
    expect([kindOf(await Chain.run(inOrder(book(1), book(2)))), await saved()]).toEqual([
      "Ok",
      [1, 2],
    ])
  })

  it("is not Ok after a user's own transaction method swallowed a deadlock", async ({ skip }) => {
    const { rows } = await judge.query("select 1 from dual where version() like '%MariaDB%'")
    skip(subject.name === "Prisma" && IS_NEWEST && rows.length === 0, "MySQL prepares no savepoint")
    const own = { transaction: natively }
    const chain = Chain.transaction(own, (tx) => inOrder(insert(tx, 1), recovered(deadlock(tx))))
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["TransactionError", []])
  })

  it("leaves autocommit as it was, however it ends", async () => {
    if (!subject.single) await harness.reconnect({ max: 1 })
    const seen: unknown[] = []
    const crash = Chain.lift(() => Promise.reject(bug))
    for (const end of [() => Chain.wrap(0), () => declined, () => crash, deadlock]) {
      void (await Chain.run(transact((tx) => end(tx))).catch(() => {}))
      await natively(async (tx) => {
        const [row] = await query(tx, "select @@autocommit + 0 as mode")
        seen.push(Number((row as { mode: unknown }).mode))
      })
    }
    expect(seen).toEqual([1, 1, 1, 1])
  })

  it("runs at the isolation that it is given, and leaves the connection at its default", async () => {
    if (!subject.single) await harness.reconnect({ max: 1 })
    const balance = "select balance from accounts where id = 1"
    const observe = (tx: object) =>
      Chain.attempt(async () => {
        const [before] = await query(tx, balance)
        const isLocked = await judge.exec(`${balance} for update nowait`).then(
          () => false,
          () => true,
        )
        if (isLocked) return "serializable"
        await judge.exec(lock(1))
        const [after] = await query(tx, balance)
        return JSON.stringify(before) === JSON.stringify(after)
          ? "repeatable read"
          : "read committed"
      })
    for (const isolation of ["read committed", undefined, "serializable", undefined] as const) {
      const level = await Chain.run(transact(observe, { isolation }))
      expect(level).toEqual(Ok(isolation ?? "repeatable read"))
    }
  })
}
