// What is particular to each of the other drivers.
import { PrismaPg } from "@prisma/adapter-pg"
import { PrismaClient } from "@prisma/client"
import { Kysely, PostgresDialect } from "kysely"
import pg from "pg"
import Cursor from "pg-cursor"
import postgres from "postgres"
import { Chain, Err, Ok } from "railchain"
import { DataTypes, Sequelize, type Transaction } from "sequelize"
import { DataSource, type EntityManager, EntitySchema } from "typeorm"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { failedTo, inOrder, kindOf, PATIENTLY, recovered, shortenGrace } from "./support/harness.js"
import { REFUSED_AT_COMMIT, useTables } from "./support/server.js"

const { url, judge, saved } = useTables()
const declined = Chain.fail("declined")

/** A failure with the SQLSTATE of a refusal, which a hook may well meet. */
const failingStatement = () => judge.exec("select 1 / 0").then(() => {})

describe("Prisma", () => {
  function open(timeout = 60_000, query_timeout?: number) {
    const adapter = new PrismaPg({ connectionString: url, query_timeout })
    const db = new PrismaClient({ adapter, transactionOptions: { timeout, maxWait: 60_000 } })
    onTestFinished(() => db.$disconnect())
    return db
  }

  it("takes an extended client, and keeps its extensions in a savepoint", async () => {
    const db = open().$extends({ model: { seat: { aisle: () => 7 } } })
    const chain = Chain.transaction(db, (tx) =>
      Chain.partition((offset: number) =>
        Chain.transaction(tx, (own) =>
          Chain.attempt(() => own.seat.create({ data: { id: own.seat.aisle() + offset } })),
        ),
      )([0, 0, 1]),
    )
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [7, 8]])
  })

  it("may be disconnected as soon as the run has ended", async () => {
    const db = open()
    const chain = Chain.transaction(db, (tx) =>
      Chain.attempt(() => tx.seat.create({ data: { id: 1 } })),
    )
    const result = await Chain.run(chain)
    await db.$disconnect()
    expect([kindOf(result), await saved()]).toEqual(["Ok", [1]])
    await expect.poll(() => judge.openTransactions(), PATIENTLY).toEqual([])
  })

  it("lends no open transaction from a pool of its own after a statement has timed out", async () => {
    const db = open(60_000, 400)
    await judge.exec("select pg_advisory_lock(1)")
    const stuck = Chain.transaction(db, (tx) =>
      Chain.attempt(async () => {
        await tx.seat.create({ data: { id: 1 } })
        await tx.$queryRaw`select pg_advisory_xact_lock(1)::text`
      }),
    )
    expect((await Chain.run(stuck)).ok).toBe(false)
    await judge.exec("select pg_advisory_unlock(1)")
    await vi.waitFor(
      () => db.$executeRaw`insert into seats values (2) on conflict do nothing`,
      PATIENTLY,
    )
    await expect.poll(() => judge.openTransactions(), PATIENTLY).toEqual([])
    expect(await saved()).toEqual([2])
  })

  // The engine of version 6 that needs none is a download, so the adapter is only hidden.
  it("notices a swallowed failure with no adapter", async () => {
    const db = new Proxy(open(), {
      get: (client, key) =>
        key === "_engineConfig"
          ? { transactionOptions: { maxWait: 60_000, timeout: 60_000 } }
          : Reflect.get(client, key),
    })
    const book = (...ids: number[]) =>
      Chain.transaction(db, (tx) =>
        Chain.partition((id: number) => Chain.attempt(() => tx.seat.create({ data: { id } })))(ids),
      )
    expect(await Chain.run(book(1, 1))).toMatchObject(failedTo("commit", true))
    expect([kindOf(await Chain.run(book(2))), await saved()]).toEqual(["Ok", [2]])
  })

  it("tries again after a conflict in a model's method", async () => {
    let runs = 0
    await judge.exec("insert into seats values (1)")
    const chain = Chain.transaction(
      open(),
      (tx) =>
        Chain.attempt(async () => {
          await tx.seat.count()
          if (++runs === 1) await judge.exec("update seats set id = 2")
          await tx.seat.updateMany({ data: { id: { increment: 10 } } })
        }),
      { isolation: "repeatable read", attempts: 2 },
    )
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [12]])
  })

  it.for([undefined, 60_000])(
    "knows that nothing was saved when Prisma's own time ran out, with a query_timeout of %s",
    async (queryTimeout) => {
      const inTransaction = `select pid from pg_stat_activity
      where datname = current_database() and state = 'idle in transaction'`
      const chain = Chain.transaction(open(300, queryTimeout), async (tx) => {
        await tx.seat.create({ data: { id: 1 } }).catch(() => {})
        await expect
          .poll(async () => (await judge.query(inTransaction)).rows, PATIENTLY)
          .toEqual([])
        return Ok()
      })
      expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", true), []])
    },
  )
})

describe("Sequelize", () => {
  function open() {
    const db = new Sequelize(url, { logging: false })
    onTestFinished(() => db.close())
    return db
  }
  const insert = (db: Sequelize, transaction: Transaction, id: number) =>
    Chain.attempt(() => db.query(`insert into seats values (${id})`, { transaction }))

  it("runs a savepoint's afterCommit hook after the real commit, unless it rolled back", async () => {
    const db = open()
    const seen: unknown[] = []
    const book = (tx: Transaction, id: number) =>
      Chain.transaction(tx, (own) => {
        own.afterCommit(async () => void seen.push([id, await saved()]))
        return inOrder(insert(db, own, id), id === 2 ? declined : Chain.wrap(id))
      })
    const chain = Chain.transaction(db, (tx) => inOrder(book(tx, 1), recovered(book(tx, 2))))
    expect([kindOf(await Chain.run(chain)), seen]).toEqual(["Ok", [[1, [1]]]])
  })

  it("takes a model's methods in a savepoint", async () => {
    const db = open()
    const id = { type: DataTypes.INTEGER, primaryKey: true }
    const Seat = db.define("seat", { id }, { timestamps: false })
    const chain = Chain.transaction(db, (tx) =>
      Chain.partition((id: number) =>
        Chain.transaction(tx, (transaction) =>
          Chain.attempt(() => Seat.create({ id }, { transaction })),
        ),
      )([1, 1, 2]),
    )
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [1, 2]])
  })

  it("is not Ok after a rollback by hand in a savepoint", async () => {
    const db = open()
    const byHand = (tx: Transaction) =>
      Chain.transaction(tx, (own) => Chain.attempt(() => own.rollback()))
    const chain = Chain.transaction(db, (tx) => inOrder(insert(db, tx, 1), recovered(byHand(tx))))
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["TransactionError", []])
  })

  it("runs no afterCommit hook when the COMMIT is refused", async () => {
    const db = open()
    const hook = vi.fn()
    const chain = Chain.transaction(db, (tx) => {
      tx.afterCommit(hook)
      return insert(db, tx, REFUSED_AT_COMMIT)
    })
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
    expect(hook).not.toHaveBeenCalled()
  })

  it("is in doubt when an afterCommit hook fails", async () => {
    const db = open()
    const chain = Chain.transaction(
      db,
      (tx) => (tx.afterCommit(failingStatement), insert(db, tx, 1)),
    )
    expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", false), [1]])
  })
})

describe("TypeORM", () => {
  const columns = { id: { type: "int", primary: true } } as const
  const Seat = new EntitySchema<{ id: number }>({ name: "Seat", tableName: "seats", columns })

  async function open() {
    const db = await new DataSource({ type: "postgres", url, entities: [Seat] }).initialize()
    onTestFinished(() => db.destroy())
    return db
  }
  const insert = (tx: EntityManager, id: number) =>
    Chain.attempt(() => tx.query(`insert into seats values (${id})`))

  it("takes turns on a query runner's manager", async () => {
    const runner = (await open()).createQueryRunner()
    const book = (id: number) =>
      Chain.transaction(runner.manager, (tx) =>
        inOrder(insert(tx, id), id === 2 ? declined : Chain.wrap(id)),
      )
    const results = await Promise.all([1, 2, 3].map((id) => Chain.run(book(id))))
    await runner.release()
    expect(results).toEqual([Ok(1), Err("declined"), Ok(3)])
    expect(await saved()).toEqual([1, 3])
  })

  it("gives repositories that work in the transaction, and stop with it", async () => {
    const chain = Chain.transaction(await open(), async (tx) => {
      const seats = tx.getRepository(Seat)
      await seats.save({ id: 1 })
      const inner = Chain.transaction(tx, async (own) => {
        await own.getRepository(Seat).save({ id: 2 })
        return Err(own.getRepository(Seat))
      })
      const { error: late } = (await Chain.run(inner)) as Err<typeof seats>
      await expect(late.insert({ id: 3 })).rejects.toThrow(/has ended/)
      await tx.transaction((native) => native.save(Seat, { id: 4 }))
      return Ok([await seats.count(), await saved()])
    })
    expect([await Chain.run(chain), await saved()]).toEqual([Ok([2, []]), [1, 4]])
  })

  it.for(["transaction", "savepoint"])(
    "saves nothing of a %s in which TypeORM's own savepoint could not begin",
    async (which) => {
      const doomed = (tx: EntityManager) => {
        const native = Chain.attempt(() => tx.transaction(async () => {}))
        return inOrder(...[insert(tx, 1), native, insert(tx, 2)].map(recovered))
      }
      const chain = Chain.transaction(await open(), (tx) =>
        inOrder(
          insert(tx, 1),
          which === "savepoint" ? Chain.transaction(tx, doomed) : doomed(tx),
          declined,
        ),
      )
      expect([(await Chain.run(chain)).ok, await saved()]).toEqual([false, []])
    },
  )

  it("gives the step's own error in spite of a stream that it left open", async () => {
    shortenGrace()
    const chain = Chain.transaction(await open(), async (tx) => {
      const client: pg.Client = await tx.queryRunner!.connect()
      await client.query(new Cursor("select generate_series(1, 100)").on("error", () => {})).read(1)
      return declined
    })
    expect(await Chain.run(chain)).toEqual(Err("declined"))
  })

  it("is not Ok after a rollback by hand", async () => {
    const chain = Chain.transaction(await open(), (tx) =>
      inOrder(
        insert(tx, 1),
        Chain.attempt(() => tx.queryRunner!.rollbackTransaction()),
      ),
    )
    expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", true), []])
  })

  it("is in doubt when a subscriber fails after the commit", async () => {
    const db = await open()
    db.subscribers.push({ afterTransactionCommit: failingStatement })
    const result = await Chain.run(Chain.transaction(db.manager, (tx) => insert(tx, 1)))
    expect([result, await saved()]).toMatchObject([failedTo("commit", false), [1]])
  })
})

describe("Kysely", () => {
  type Db = Kysely<{ seats: { id: number } }>
  function open(): Db {
    const pool = new pg.Pool({ connectionString: url })
    const db: Db = new Kysely({ dialect: new PostgresDialect({ pool }) })
    onTestFinished(() => db.destroy())
    return db
  }
  const book = (tx: Db, id: number) =>
    Chain.transaction(tx.withSchema("public"), (own) =>
      inOrder(
        Chain.attempt(() => own.insertInto("seats").values({ id }).execute()),
        id === 2 ? declined : Chain.wrap(id),
      ),
    )
  const bookAll = (tx: Db) =>
    Chain.partition((id: number) => book(tx, id), { concurrency: 3 })([1, 2, 3])

  it("lets savepoints on copies of a tx take turns", async () => {
    expect(await Chain.run(Chain.transaction(open(), bookAll))).toEqual(Ok([[1, 3], ["declined"]]))
    expect(await saved()).toEqual([1, 3])
  })

  it("refuses a compiled statement on a savepoint that has failed", async () => {
    const db = open()
    const compiled = db.insertInto("seats").values({ id: 1 }).compile()
    const chain = Chain.transaction(db, (tx) =>
      Chain.orElse((late: unknown) =>
        recovered(Chain.attempt(() => (late as Db).executeQuery(compiled))),
      )(Chain.transaction(tx, (own) => Err(own))),
    )
    expect([await Chain.run(chain), await saved()]).toEqual([Ok("recovered"), []])
  })

  it("makes savepoints in a controlled transaction", async () => {
    const tx = await open().startTransaction().execute()
    expect([kindOf(await Chain.run(bookAll(tx))), await saved()]).toEqual(["Ok", []])
    await tx.commit().execute()
    expect(await saved()).toEqual([1, 3])
  })
})

describe("postgres.js", () => {
  it("commits after the server has forgotten its prepared statements", async () => {
    const db = postgres(url, { max: 1 })
    onTestFinished(() => db.end())
    const book = (id: number) =>
      Chain.transaction(db, (tx) =>
        Chain.attempt(() => tx.unsafe(`insert into seats values (${id})`)),
      )
    const forget = Chain.attempt(() => db.unsafe("deallocate all"))
    expect([kindOf(await Chain.run(inOrder(book(1), forget, book(2)))), await saved()]).toEqual([
      "Ok",
      [1, 2],
    ])
  })

  it.for<[string, (tx: postgres.TransactionSql) => PromiseLike<unknown>]>([
    ["called rollback()", (tx) => tx.rollback()],
    [
      "swallowed a statement that could not be built",
      (tx) => tx`select ${undefined as never}`.catch(() => {}),
    ],
  ])("knows that nothing was saved when the step has %s", async ([, spoil]) => {
    const db = postgres(url)
    onTestFinished(() => db.end())
    const chain = Chain.transaction(db, async (tx) => {
      await tx`insert into seats values (1)`
      await spoil(tx)
      return Ok()
    })
    expect([await Chain.run(chain), await saved()]).toMatchObject([failedTo("commit", true), []])
  })

  function open() {
    const sql = postgres(url)
    onTestFinished(() => sql.end())
    return sql
  }

  it("is not Ok after the step's own rollback", async () => {
    const chain = Chain.transaction(open(), (tx) =>
      Chain.attempt(async () => (await tx`insert into seats values (1)`, tx.rollback())),
    )
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["TransactionError", []])
  })

  it("refuses a reserved connection, which has no transactions of its own", async () => {
    const reserved = await open().reserve()
    expect(() => Chain.transaction(reserved as never, () => Ok())).toThrow(TypeError)
    reserved.release()
  })
})
