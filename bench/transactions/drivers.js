// `connect` gives a driver's `db`, its `own` way to run a transaction, and an `insert` on a `tx`.
// An SQL insert is raw, which leaves an ORM the least work of its own to hide ours behind.
import { mongodbPackage, sqlPackage } from "./packages.js"
import { mongodb, mysql, postgres } from "./servers.js"

// Our time over the driver's own, by whether keeping the promise takes a statement of ours.
const NO_EXTRA_STATEMENT = 1.2
const EXTRA_STATEMENT = 1.4

const INSERT = "insert into notes (writer) values ($1)"
const INSERT_POSITIONAL = "insert into notes (writer) values (?)"

// Dropping the database ends the idle connections, which report here.
const pgPool = (connectionString) =>
  new (sqlPackage("pg").Pool)({ connectionString }).on("error", () => {})

const withMethod = (db, insert) => ({ db, own: (work) => db.transaction(work), insert })

/** For a driver that leaves the statements to its user. */
const byHand = (connect) => async (work) => {
  const connection = await connect()
  try {
    await connection.query("begin")
    await work(connection)
    await connection.query("commit")
  } catch (error) {
    await connection.query("rollback")
    throw error
  } finally {
    connection.release()
  }
}

export const drivers = {
  pg: {
    server: postgres,
    target: NO_EXTRA_STATEMENT,
    connect(url) {
      const db = pgPool(url)
      return {
        db,
        own: byHand(() => db.connect()),
        insert: (tx, writer) => tx.query(INSERT, [writer]),
      }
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
    target: NO_EXTRA_STATEMENT,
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
    target: NO_EXTRA_STATEMENT,
    async connect(url) {
      const { DataSource } = sqlPackage("typeorm")
      const db = await new DataSource({ type: "postgres", url }).initialize()
      return withMethod(db, (tx, writer) => tx.query(INSERT, [writer]))
    },
  },
  sequelize: {
    server: postgres,
    target: NO_EXTRA_STATEMENT,
    connect(url) {
      const db = new (sqlPackage("sequelize").Sequelize)(url, { logging: false })
      return withMethod(db, (transaction, writer) =>
        db.query(INSERT, { bind: [writer], transaction }),
      )
    },
  },
  "mikro-orm": {
    server: postgres,
    target: NO_EXTRA_STATEMENT,
    async connect(clientUrl) {
      const { EntitySchema, MikroORM } = sqlPackage("@mikro-orm/postgresql")
      const properties = { id: { type: "integer", primary: true } }
      const entities = [new EntitySchema({ name: "Note", tableName: "notes", properties })]
      const db = (await MikroORM.init({ clientUrl, entities })).em.fork()
      const insert = (tx, writer) => tx.execute(INSERT_POSITIONAL, [writer])
      return { db, own: (work) => db.transactional(work), insert }
    },
  },
  mysql2: {
    server: mysql,
    target: EXTRA_STATEMENT,
    connect(url) {
      const db = sqlPackage("mysql2/promise").createPool(url)
      const insert = (tx, writer) => tx.query(INSERT_POSITIONAL, [writer])
      return { db, own: byHand(() => db.getConnection()), insert }
    },
  },
  mongodb: {
    server: mongodb,
    target: EXTRA_STATEMENT,
    connect(url) {
      const db = new (mongodbPackage("mongodb").MongoClient)(url)
      const notes = db.db().collection("notes")
      const own = (work) => db.withSession((session) => session.withTransaction(work))
      return { db, own, insert: (session, writer) => notes.insertOne({ writer }, { session }) }
    },
  },
  mongoose: {
    server: mongodb,
    target: EXTRA_STATEMENT,
    async connect(url) {
      const { createConnection, Schema } = mongodbPackage("mongoose")
      const db = await createConnection(url).asPromise()
      const Note = db.model("Note", new Schema({ writer: String }))
      return withMethod(db, (session, writer) => new Note({ writer }).save({ session }))
    },
  },
}
