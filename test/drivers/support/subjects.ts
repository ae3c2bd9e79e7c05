// Each driver on PostgreSQL, set up as its own manual says.
import type { PGlite, Transaction } from "@electric-sql/pglite"
import { EntitySchema, MikroORM } from "@mikro-orm/postgresql"
import { PrismaPg } from "@prisma/adapter-pg"
import { PrismaClient } from "@prisma/client"
import { drizzle as drizzleOnPg } from "drizzle-orm/node-postgres"
import { drizzle as drizzleOnPGlite } from "drizzle-orm/pglite"
import { drizzle as drizzleOnPostgres } from "drizzle-orm/postgres-js"
import knex, { type Knex } from "knex"
import { Kysely, PostgresDialect, sql } from "kysely"
import pg from "pg"
import postgres from "postgres"
import postgres3 from "postgres3"
import { Chain, Must, Ok } from "railchain"
import { Sequelize, type Transaction as SequelizeTransaction } from "sequelize"
import { DataSource, type EntityManager } from "typeorm"
import type { PostgresDriver } from "typeorm/driver/postgres/PostgresDriver.js"
import { transaction } from "./harness.js"
import { knexOf, nativeClientOf, usedIn } from "./pools.js"
import { byHand, ignore, IS_NEWEST, type Settings, type Subject, withMethod } from "./subject.js"

function poolAt(connectionString: string, settings: Settings) {
  // Only idle connections report here.
  const pool = new pg.Pool({ connectionString, ...settings }).on("error", ignore)
  return { pool, leased: () => pool.totalCount - pool.idleCount, close: () => pool.end() }
}

/** For a driver that loses connections, on which its pool would wait for ever to end. */
function tracking(pool: pg.Pool): () => void {
  const clients = new Set<pg.PoolClient>()
  pool.on("acquire", (client) => clients.add(client))
  pool.on("release", (_, client) => clients.delete(client))
  return () => clients.forEach((client) => client.release(true))
}

async function clientAt(connectionString: string, settings: Settings) {
  const client = new pg.Client({ connectionString, ...settings })
  await client.connect()
  return { client, leased: () => 0, close: () => client.end() }
}

function postgresAt(url: string, { max }: Settings) {
  const sql = postgres(url, { max, onnotice: ignore })
  return { sql, leased: () => sql.stats.leased, close: () => sql.end({ timeout: 0 }) }
}

const queryPg = async (tx: pg.ClientBase, text: string) => (await tx.query(text)).rows

async function queryDrizzle(tx: { execute(text: string): PromiseLike<object> }, text: string) {
  const result = await tx.execute(text)
  return ("rows" in result ? result.rows : result) as unknown[]
}

export interface Account {
  id: number
  balance: number
}

export const Account = new EntitySchema<Account>({
  name: "Account",
  tableName: "accounts",
  properties: { id: { type: "integer", primary: true }, balance: { type: "integer" } },
})

export const openMikroOrm = (clientUrl: string, { max, query_timeout }: Settings = {}) =>
  MikroORM.init({
    clientUrl,
    entities: [Account],
    pool: { min: 0, max: max ?? 10 },
    logger: ignore,
    driverOptions: IS_NEWEST
      ? { query_timeout }
      : { connection: { query_timeout }, log: { warn: ignore } },
  })

const kysely: Subject = {
  name: "Kysely",
  hidesPool: true,
  cannotClose: "ever",
  connect(url, settings) {
    const { pool, ...rest } = poolAt(url, settings)
    // Kysely neither listens to its clients nor lets anyone else reach them.
    pool.on("connect", (client) => client.on("error", ignore))
    const query = async (tx: Kysely<object>, text: string) => (await sql.raw(text).execute(tx)).rows
    const db = new Kysely({ dialect: new PostgresDialect({ pool }) })
    return { db, query, natively: (work) => db.transaction().execute(work), ...rest }
  },
}

/** Only the first transaction on a connection is always probed. */
const usedKysely: Subject = {
  ...kysely,
  name: "Kysely, on a used connection",
  async connect(url, settings) {
    const connected = await kysely.connect(url, settings)
    Must(await Chain.run(transaction(connected.db, () => Ok())))
    return connected
  },
}

export const subjects: Subject[] = [
  {
    name: "a pg Pool",
    connect(url, settings) {
      const { pool, ...rest } = poolAt(url, settings)
      async function natively(work: (tx: object) => Promise<void>) {
        const client = await pool.connect()
        await byHand(client, () => work(client)).finally(() => client.release())
      }
      return { db: pool, query: queryPg, natively, ...rest }
    },
  },
  {
    name: "a pg Client",
    single: true,
    async connect(url, settings) {
      const { client, ...rest } = await clientAt(url, settings)
      return {
        db: client,
        query: queryPg,
        natively: (work) => byHand(client, () => work(client)),
        ...rest,
      }
    },
  },
  {
    name: "postgres.js",
    needsStatement: true,
    withoutPg: true,
    cannotClose: "ever",
    connect(url, settings) {
      const { sql, ...rest } = postgresAt(url, settings)
      const query = async (tx: postgres.TransactionSql, text: string) => tx.unsafe(text)
      return { db: sql, query, natively: (work) => sql.begin(work), ...rest }
    },
  },
  {
    name: "Drizzle on a pg Pool",
    connect(url, settings) {
      const { pool, ...rest } = poolAt(url, settings)
      return { ...withMethod(drizzleOnPg({ client: pool })), query: queryDrizzle, ...rest }
    },
  },
  {
    name: "Drizzle on a pg Client",
    single: true,
    async connect(url, settings) {
      const { client, ...rest } = await clientAt(url, settings)
      return { ...withMethod(drizzleOnPg({ client })), query: queryDrizzle, ...rest }
    },
  },
  {
    name: "Drizzle on postgres.js",
    needsStatement: true,
    withoutPg: true,
    cannotClose: "ever",
    connect(url, settings) {
      const { sql, ...rest } = postgresAt(url, settings)
      return { ...withMethod(drizzleOnPostgres({ client: sql })), query: queryDrizzle, ...rest }
    },
  },
  kysely,
  usedKysely,
  {
    name: "Knex",
    connect(connectionString, { max, query_timeout }) {
      const db = knex({
        client: "pg",
        connection: { connectionString, query_timeout },
        pool: { min: 0, max },
        log: { warn: ignore },
      })
      return {
        ...withMethod(db),
        query: async (tx: Knex.Transaction, text) => (await tx.raw(text)).rows,
        leased: () => usedIn(db),
        close: () => db.destroy(),
      }
    },
  },
  {
    name: "Prisma",
    needsStatement: true,
    hidesPool: true,
    cannotClose: "ever",
    losesBrokenConnections: !IS_NEWEST,
    connect(url, settings) {
      const { pool, leased } = poolAt(url, settings)
      const discardLeased = tracking(pool)
      const transactionOptions = { maxWait: 60_000, timeout: 60_000 }
      const db = new PrismaClient({ adapter: new PrismaPg(pool), transactionOptions })
      return {
        db,
        natively: (work) => db.$transaction(work),
        query: (tx: PrismaClient, text) => tx.$queryRawUnsafe<unknown[]>(text),
        leased,
        async close() {
          await db.$disconnect()
          discardLeased()
          await pool.end()
        },
      }
    },
  },
  {
    name: "TypeORM",
    async connect(url, extra) {
      const db = await new DataSource({ type: "postgres", url, extra }).initialize()
      const pool: pg.Pool = (db.driver as PostgresDriver).master
      return {
        ...withMethod(db),
        query: (tx: EntityManager, text) => tx.query(text),
        leased: () => pool.totalCount - pool.idleCount,
        close: () => db.destroy(),
      }
    },
  },
  {
    name: "Sequelize",
    connect(url, { max, query_timeout }) {
      const db = new Sequelize(url, {
        logging: false,
        pool: { max },
        dialectOptions: { query_timeout },
      })
      return {
        ...withMethod(db),
        query: async (tx: SequelizeTransaction | Sequelize, text) =>
          (await db.query(text, { transaction: tx instanceof Sequelize ? null : tx }))[0],
        leased: () => (db.connectionManager as unknown as { pool: { using: number } }).pool.using,
        close: () => db.close(),
      }
    },
  },
  {
    name: "MikroORM",
    losesBrokenConnections: IS_NEWEST,
    cannotClose: IS_NEWEST ? "ever" : "at BEGIN",
    async connect(url, settings) {
      const orm = await openMikroOrm(url, settings)
      const pool = IS_NEWEST ? await nativeClientOf<pg.Pool>(orm) : undefined
      const discardLeased = pool && tracking(pool)
      return {
        db: orm.em.fork(),
        natively: (work) => orm.em.fork().transactional(work),
        query: (tx: typeof orm.em, text) => tx.execute(text),
        leased: () => (pool ? pool.totalCount - pool.idleCount : usedIn(knexOf(orm))),
        close() {
          discardLeased?.()
          return orm.close()
        },
      }
    },
  },
]

/** It ends the process when a connection is lost, so it meets only links that work. */
export const olderPostgres: Subject = {
  name: "postgres.js 3",
  connect(url, { max }) {
    const sql = postgres3(url, { max, onnotice: ignore })
    return {
      db: sql,
      query: async (tx: postgres3.TransactionSql, text) => tx.unsafe(text),
      natively: (work) => sql.begin(work),
      // Its pool is out of sight.
      leased: () => 0,
      close: () => sql.end({ timeout: 0 }),
    }
  },
}

export function embedded(client: PGlite): Subject[] {
  const rest = { leased: () => Number(client.isInTransaction()), close: async () => {} }
  const query = async (tx: Transaction, text: string) => (await tx.query(text)).rows
  return [
    { name: "PGlite", single: true, connect: () => ({ ...withMethod(client), query, ...rest }) },
    {
      name: "Drizzle on PGlite",
      single: true,
      connect: () => ({ ...withMethod(drizzleOnPGlite({ client })), query: queryDrizzle, ...rest }),
    },
  ]
}
