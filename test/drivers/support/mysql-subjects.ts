// Each driver on MySQL, set up as its own manual says.
import { EntitySchema, MikroORM } from "@mikro-orm/mysql"
import { PrismaMariaDb } from "@prisma/adapter-mariadb"
import { drizzle } from "drizzle-orm/mysql2"
import knex, { type Knex } from "knex"
import { Kysely, MysqlDialect, sql } from "kysely"
import { createConnection, createPool, type Pool, type PoolConnection } from "mysql2/promise"
import { PrismaClient } from "prisma-mysql-client"
import { Sequelize, type Transaction } from "sequelize"
import { DataSource, type EntityManager } from "typeorm"
import { knexOf, nativeClientOf, usedIn } from "./pools.js"
import { byHand, ignore, IS_NEWEST, type Settings, type Subject, withMethod } from "./subject.js"

function leasedFrom(pool: object): number {
  const { _allConnections: all, _freeConnections: free } = pool as Record<string, unknown[]>
  return all!.length - free!.length
}

function poolAt(uri: string, { max }: Settings) {
  const pool: Pool = createPool({ uri, connectionLimit: max })
  return { pool, leased: () => leasedFrom(pool.pool), close: () => pool.end().catch(ignore) }
}

function partsOf(url: string) {
  const { hostname: host, port, username: user, password, pathname } = new URL(url)
  return { host, port: Number(port), user, password, database: pathname.slice(1) }
}

const queryMysql2 = async (tx: PoolConnection, text: string) =>
  (await tx.query(text))[0] as unknown[]

const sequelizeOn = (dialect: "mysql" | "mariadb"): Subject => ({
  name: `Sequelize's ${dialect} dialect`,
  needsStatement: dialect === "mariadb",
  connect(url, { max }) {
    const { user: username, ...rest } = partsOf(url)
    const dialectOptions = dialect === "mariadb" ? { allowPublicKeyRetrieval: true } : {}
    const db = new Sequelize({
      dialect,
      username,
      ...rest,
      dialectOptions,
      logging: false,
      pool: { max },
    })
    return {
      ...withMethod(db),
      query: (transaction: Transaction, text) =>
        db.query(text, {
          transaction,
          type: /^(\/\*.*\*\/ )?select/.test(text) ? "SELECT" : "RAW",
        }),
      leased: () => (db.connectionManager as unknown as { pool: { using: number } }).pool.using,
      close: () => db.close(),
    }
  },
})

export const mysqlSubjects: Subject[] = [
  {
    name: "a mysql2 pool",
    connect(url, settings) {
      const { pool, ...rest } = poolAt(url, settings)
      async function natively(work: (tx: object) => Promise<void>) {
        const connection = await pool.getConnection()
        await byHand(connection, () => work(connection)).finally(() => connection.release())
      }
      return { db: pool, query: queryMysql2, natively, ...rest }
    },
  },
  {
    name: "a mysql2 connection",
    needsStatement: true,
    single: true,
    async connect(url) {
      const db = await createConnection(url)
      return {
        db,
        query: queryMysql2,
        natively: (work) => byHand(db, () => work(db)),
        leased: () => 0,
        close: async () => db.destroy(),
      }
    },
  },
  {
    name: "Drizzle",
    connect(url, settings) {
      const { pool, ...rest } = poolAt(url, settings)
      const db = drizzle({ client: pool })
      const query = async (tx: typeof db, text: string) => (await tx.execute(text))[0] as never
      return { ...withMethod(db), query, ...rest }
    },
  },
  {
    name: "Kysely",
    hidesPool: true,
    cannotClose: "ever",
    connect(url, settings) {
      const { pool, ...rest } = poolAt(url, settings)
      const db = new Kysely({ dialect: new MysqlDialect({ pool: pool.pool as never }) })
      const query = async (tx: typeof db, text: string) => (await sql.raw(text).execute(tx)).rows
      return { db, query, natively: (work) => db.transaction().execute(work), ...rest }
    },
  },
  {
    name: "Knex",
    connect(url, { max }) {
      const db = knex({
        client: "mysql2",
        connection: partsOf(url),
        pool: { min: 0, max },
        log: { warn: ignore },
      })
      return {
        ...withMethod(db),
        query: async (tx: Knex.Transaction, text) => (await tx.raw(text))[0],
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
    connect(url, { max }) {
      const pool = { connectionLimit: max ?? 10, minimumIdle: 1, acquireTimeout: 60_000 }
      const patient = { connectTimeout: 30_000, allowPublicKeyRetrieval: true }
      const adapter = new PrismaMariaDb({ ...partsOf(url), ...pool, ...patient })
      const transactionOptions = { maxWait: 60_000, timeout: 60_000 }
      const db = new PrismaClient({ adapter, transactionOptions })
      return {
        db,
        natively: (work) => db.$transaction(work),
        query: (tx: PrismaClient, text) => tx.$queryRawUnsafe<unknown[]>(text),
        // Its pool is out of sight.
        leased: () => 0,
        close: () => db.$disconnect(),
      }
    },
  },
  {
    name: "TypeORM",
    async connect(url, { max: poolSize }) {
      const db = await new DataSource({ type: "mysql", url, poolSize }).initialize()
      const { pool } = db.driver as unknown as { pool: object }
      return {
        ...withMethod(db),
        query: (tx: EntityManager, text) => tx.query(text),
        leased: () => leasedFrom(pool),
        close: () => db.destroy(),
      }
    },
  },
  sequelizeOn("mysql"),
  sequelizeOn("mariadb"),
  {
    name: "MikroORM",
    cannotClose: IS_NEWEST ? "ever" : "at BEGIN",
    async connect(clientUrl, { max = 10 }) {
      const properties = { id: { type: "integer", primary: true } }
      const orm = await MikroORM.init({
        clientUrl,
        entities: [new EntitySchema({ name: "Seat", tableName: "seats", properties })],
        pool: { min: 0, max },
        logger: ignore,
        driverOptions: IS_NEWEST ? {} : { log: { warn: ignore } },
      })
      const pool = IS_NEWEST ? await nativeClientOf<object>(orm) : undefined
      return {
        db: orm.em.fork(),
        natively: (work) => orm.em.fork().transactional(work),
        query: (tx: typeof orm.em, text) => tx.execute(text),
        leased: () => (pool ? leasedFrom(pool) : usedIn(knexOf(orm))),
        close: () => orm.close(),
      }
    },
  },
]
