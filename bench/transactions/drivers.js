// `connect` gives a driver's `db`, its `own` way to run a transaction, and an `insert` on a `tx`.
// An SQL insert is raw, which leaves an ORM the least work of its own to hide ours behind.
// Where keeping the promise takes a statement of ours, `extra` sends the same one by hand.
import { mongodbPackage, sqlPackage } from "./packages.js"
import { mongodb, mysql, postgres } from "./servers.js"

const INSERT = "insert into notes (writer) values ($1)"
const INSERT_POSITIONAL = "insert into notes (writer) values (?)"
const EMPTY_READ = { aggregate: 1, pipeline: [{ $documents: [] }], cursor: {} }

// Dropping the database ends the idle connections, which report here.
const pgPool = (connectionString) =>
  new (sqlPackage("pg").Pool)({ connectionString }).on("error", () => {})

const mysqlPool = (url) => sqlPackage("mysql2/promise").createPool(url)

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

function drizzle(path, client) {
  const { sql } = sqlPackage("drizzle-orm")
  return withMethod(sqlPackage(`drizzle-orm/${path}`).drizzle({ client }), (tx, writer) =>
    tx.execute(sql`insert into notes (writer) values (${writer})`),
  )
}

function kysely(dialect, pool) {
  const { Kysely, sql, [dialect]: Dialect } = sqlPackage("kysely")
  const db = new Kysely({ dialect: new Dialect({ pool }) })
  const insert = (tx, writer) => sql`insert into notes (writer) values (${writer})`.execute(tx)
  return { db, own: (work) => db.transaction().execute(work), insert }
}

const knex = (client, connection) =>
  withMethod(sqlPackage("knex")({ client, connection }), (tx, writer) =>
    tx.raw(INSERT_POSITIONAL, [writer]),
  )

function prisma(client, adapter, sql) {
  const db = new (sqlPackage(client).PrismaClient)({ adapter })
  const insert = (tx, writer) => tx.$executeRawUnsafe(sql, writer)
  return { db, own: (work) => db.$transaction(work), insert }
}

async function typeorm(type, url, sql) {
  const db = await new (sqlPackage("typeorm").DataSource)({ type, url }).initialize()
  return withMethod(db, (tx, writer) => tx.query(sql, [writer]))
}

function sequelize(url) {
  const db = new (sqlPackage("sequelize").Sequelize)(url, { logging: false })
  return withMethod(db, (transaction, writer) => db.query(INSERT, { bind: [writer], transaction }))
}

async function mikroOrm(name, clientUrl) {
  const { EntitySchema, MikroORM } = sqlPackage(`@mikro-orm/${name}`)
  const properties = { id: { type: "integer", primary: true } }
  const entities = [new EntitySchema({ name: "Note", tableName: "notes", properties })]
  const db = (await MikroORM.init({ clientUrl, entities })).em.fork()
  const insert = (tx, writer) => tx.execute(INSERT_POSITIONAL, [writer])
  return { db, own: (work) => db.transactional(work), insert }
}

/** The target is our time over the driver's own. */
const on = (server, connect, extra) => ({ server, connect, extra, target: extra ? 1.4 : 1.2 })

const readNothing = (client, session) => client.db().command(EMPTY_READ, { session })

export const drivers = {
  pg: on(postgres, (url) => {
    const db = pgPool(url)
    return {
      db,
      own: byHand(() => db.connect()),
      insert: (tx, writer) => tx.query(INSERT, [writer]),
    }
  }),
  "postgres.js": on(
    postgres,
    (url) => {
      const db = sqlPackage("postgres").default(url)
      const insert = (tx, writer) => tx`insert into notes (writer) values (${writer})`
      return { db, own: (work) => db.begin(work), insert }
    },
    { after: (tx) => tx.unsafe("select 1") },
  ),
  drizzle: on(postgres, (url) => drizzle("node-postgres", pgPool(url))),
  kysely: on(postgres, (url) => kysely("PostgresDialect", pgPool(url))),
  knex: on(postgres, (url) => knex("pg", url)),
  prisma: on(
    postgres,
    (url) =>
      prisma(
        "@prisma/client",
        new (sqlPackage("@prisma/adapter-pg").PrismaPg)(pgPool(url)),
        INSERT,
      ),
    { after: (tx) => tx.$executeRawUnsafe("savepoint railchain; commit and chain") },
  ),
  typeorm: on(postgres, (url) => typeorm("postgres", url, INSERT)),
  sequelize: on(postgres, sequelize),
  "mikro-orm": on(postgres, (url) => mikroOrm("postgresql", url)),

  mysql2: on(mysql, (url) => {
    const db = mysqlPool(url)
    const insert = (tx, writer) => tx.query(INSERT_POSITIONAL, [writer])
    return { db, own: byHand(() => db.getConnection()), insert }
  }),
  "drizzle/mysql": on(mysql, (url) => drizzle("mysql2", mysqlPool(url))),
  "kysely/mysql": on(mysql, (url) => kysely("MysqlDialect", mysqlPool(url).pool)),
  "knex/mysql": on(mysql, (url) => knex("mysql2", url)),
  "prisma/mysql": on(
    mysql,
    (url) => {
      const { PrismaMariaDb } = sqlPackage("@prisma/adapter-mariadb")
      const adapter = new PrismaMariaDb(url.replace("mysql:", "mariadb:"))
      return prisma("prisma-mysql-client", adapter, INSERT_POSITIONAL)
    },
    { after: (tx) => tx.$executeRawUnsafe("do 0") },
  ),
  "typeorm/mysql": on(mysql, (url) => typeorm("mysql", url, INSERT_POSITIONAL)),
  "sequelize/mysql": on(mysql, sequelize),
  "mikro-orm/mysql": on(mysql, (url) => mikroOrm("mysql", url)),

  mongodb: on(
    mongodb,
    (url) => {
      const db = new (mongodbPackage("mongodb").MongoClient)(url)
      const notes = db.db().collection("notes")
      const own = (work) => db.withSession((session) => session.withTransaction(work))
      return { db, own, insert: (session, writer) => notes.insertOne({ writer }, { session }) }
    },
    { before: (session, db) => readNothing(db, session) },
  ),
  mongoose: on(
    mongodb,
    async (url) => {
      const { createConnection, Schema } = mongodbPackage("mongoose")
      const db = await createConnection(url).asPromise()
      const Note = db.model("Note", new Schema({ writer: String }))
      return withMethod(db, (session, writer) => new Note({ writer }).save({ session }))
    },
    { before: (session, db) => readNothing(db.getClient(), session) },
  ),
}
