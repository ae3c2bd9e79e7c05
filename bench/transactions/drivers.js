// `connect` gives a driver's `db`, its `own` way to run a transaction, and an `insert` on a `tx`.
// The insert is raw SQL, which leaves an ORM the least work of its own to hide ours behind.
import { sqlPackage } from "./packages.js"
import { postgres } from "./servers.js"

// Our time over the driver's own, by whether keeping the promise takes a statement of ours.
const NO_EXTRA_STATEMENT = 1.2
const EXTRA_STATEMENT = 1.4

const INSERT = "insert into notes (writer) values ($1)"
const INSERT_POSITIONAL = "insert into notes (writer) values (?)"

// Dropping the database ends the idle connections, which report here.
const pgPool = (connectionString) =>
  new (sqlPackage("pg").Pool)({ connectionString }).on("error", () => {})

const withMethod = (db, insert) => ({ db, own: (work) => db.transaction(work), insert })

export const drivers = {
  pg: {
    server: postgres,
    target: NO_EXTRA_STATEMENT,
    connect(url) {
      const db = pgPool(url)
      async function own(work) {
        const client = await db.connect()
        try {
          await client.query("begin")
          await work(client)
          await client.query("commit")
        } catch (error) {
          await client.query("rollback")
          throw error
        } finally {
          client.release()
        }
      }
      return { db, own, insert: (tx, writer) => tx.query(INSERT, [writer]) }
    },
  },
  "postgres.js": {
    server: postgres,
    target: EXTRA_STATEMENT,
    connect(url) {
      const db = sqlPackage("postgres").default(url)
      const insert = (tx, writer) => tx`insert into notes (writer) values (${writer})`
      return { db, own: (work) => db.begin(work), insert }
    },
  },
  drizzle: {
    server: postgres,
    target: NO_EXTRA_STATEMENT,
    connect(url) {
      const { sql } = sqlPackage("drizzle-orm")
      const db = sqlPackage("drizzle-orm/node-postgres").drizzle(pgPool(url))
      return withMethod(db, (tx, writer) =>
        tx.execute(sql`insert into notes (writer) values (${writer})`),
      )
    },
  },
  kysely: {
    server: postgres,
    target: EXTRA_STATEMENT,
    connect(url) {
      const { Kysely, PostgresDialect, sql } = sqlPackage("kysely")
      const db = new Kysely({ dialect: new PostgresDialect({ pool: pgPool(url) }) })
      const insert = (tx, writer) => sql`insert into notes (writer) values (${writer})`.execute(tx)
      return { db, own: (work) => db.transaction().execute(work), insert }
    },
  },
  knex: {
    server: postgres,
    target: EXTRA_STATEMENT,
    connect: (url) =>
      withMethod(sqlPackage("knex")({ client: "pg", connection: url }), (tx, writer) =>
        tx.raw(INSERT_POSITIONAL, [writer]),
      ),
  },
  prisma: {
    server: postgres,
    target: EXTRA_STATEMENT,
    connect(url) {
      const { PrismaPg } = sqlPackage("@prisma/adapter-pg")
      const { PrismaClient } = sqlPackage("@prisma/client")
      const db = new PrismaClient({ adapter: new PrismaPg(pgPool(url)) })
      const insert = (tx, writer) => tx.$executeRawUnsafe(INSERT, writer)
      return { db, own: (work) => db.$transaction(work), insert }
    },
  },
  typeorm: {
    server: postgres,
    target: EXTRA_STATEMENT,
    async connect(url) {
      const { DataSource } = sqlPackage("typeorm")
      const db = await new DataSource({ type: "postgres", url }).initialize()
      return withMethod(db, (tx, writer) => tx.query(INSERT, [writer]))
    },
  },
  sequelize: {
    server: postgres,
    target: EXTRA_STATEMENT,
    connect(url) {
      const db = new (sqlPackage("sequelize").Sequelize)(url, { logging: false })
      return withMethod(db, (transaction, writer) =>
        db.query(INSERT, { bind: [writer], transaction }),
      )
    },
  },
  "mikro-orm": {
    server: postgres,
    target: EXTRA_STATEMENT,
    async connect(clientUrl) {
      const { EntitySchema, MikroORM } = sqlPackage("@mikro-orm/postgresql")
      const properties = { id: { type: "integer", primary: true } }
      const entities = [new EntitySchema({ name: "Note", tableName: "notes", properties })]
      const db = (await MikroORM.init({ clientUrl, entities })).em.fork()
      const insert = (tx, writer) => tx.execute(INSERT_POSITIONAL, [writer])
      return { db, own: (work) => db.transactional(work), insert }
    },
  },
}
