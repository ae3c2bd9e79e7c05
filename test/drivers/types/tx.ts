// Compiled and never run: each driver's `tx` is inferred, in a transaction and in a savepoint.
import type { PGlite, Transaction as PGliteTransaction } from "@electric-sql/pglite"
import type { EntityManager as MikroManager, MikroORM } from "@mikro-orm/postgresql"
import type { Prisma, PrismaClient } from "@prisma/client"
import type { LibSQLDatabase } from "drizzle-orm/libsql"
import type { MySql2Database } from "drizzle-orm/mysql2"
import type { NodePgDatabase } from "drizzle-orm/node-postgres"
import type { PostgresJsDatabase } from "drizzle-orm/postgres-js"
import { expectTypeOf } from "expect-type"
import type { Knex } from "knex"
import type { ControlledTransaction, Kysely, Transaction as KyselyTransaction } from "kysely"
import type { Pool as CallbackPool } from "mysql2"
import type mysql from "mysql2/promise"
import type pg from "pg"
import type postgres from "postgres"
import { Chain, Ok, type Thrown, type TransactionError } from "railchain"
import type { Sequelize, Transaction as SequelizeTransaction } from "sequelize"
import type { DataSource, EntityManager } from "typeorm"
import { a, is } from "./is.js"

// @ts-expect-error the check can fail
Chain.transaction(a<pg.Pool>(), (tx) => is<pg.Client>()(tx))
// @ts-expect-error and does for `any`
is<pg.Client>()(JSON.parse(""))

Chain.transaction(a<pg.Pool>(), (tx) => is<pg.PoolClient>()(tx))
Chain.transaction(a<pg.PoolClient>(), (tx) => is<pg.PoolClient>()(tx))
Chain.transaction(a<pg.Client>(), (tx) => is<pg.Client>()(tx))
Chain.transaction(a<pg.ClientBase>(), (tx) => is<pg.ClientBase>()(tx))

Chain.transaction(a<PGlite>(), (tx) => is<PGliteTransaction>()(tx))
Chain.transaction(a<PGliteTransaction>(), (tx) => is<PGliteTransaction>()(tx))

Chain.transaction(a<mysql.Pool>(), (tx) => is<mysql.PoolConnection>()(tx))
Chain.transaction(a<mysql.PoolConnection>(), (tx) => is<mysql.PoolConnection>()(tx))
Chain.transaction(a<mysql.Connection>(), (tx) => is<mysql.Connection>()(tx))
// @ts-expect-error the callback client
Chain.transaction(a<CallbackPool>(), () => Ok())

type Custom = { bigint: bigint }
Chain.transaction(a<postgres.Sql>(), (tx) => is<postgres.TransactionSql>()(tx))
Chain.transaction(a<postgres.Sql<Custom>>(), (tx) => is<postgres.TransactionSql<Custom>>()(tx))
Chain.transaction(a<postgres.TransactionSql>(), (tx) => is<postgres.TransactionSql>()(tx))

type Drizzle = NodePgDatabase | PostgresJsDatabase | LibSQLDatabase | MySql2Database
type DrizzleTx<Db extends Drizzle> = Parameters<Parameters<Db["transaction"]>[0]>[0]
Chain.transaction(a<NodePgDatabase>(), (tx) => is<DrizzleTx<NodePgDatabase>>()(tx))
Chain.transaction(a<DrizzleTx<NodePgDatabase>>(), (tx) => is<DrizzleTx<NodePgDatabase>>()(tx))
Chain.transaction(a<PostgresJsDatabase>(), (tx) => is<DrizzleTx<PostgresJsDatabase>>()(tx))
Chain.transaction(a<LibSQLDatabase>(), (tx) => is<DrizzleTx<LibSQLDatabase>>()(tx))
Chain.transaction(a<MySql2Database>(), (tx) => is<DrizzleTx<MySql2Database>>()(tx))

type Tables = { seats: { id: number } }
Chain.transaction(a<Kysely<Tables>>(), (tx) => is<KyselyTransaction<Tables>>()(tx))
Chain.transaction(a<KyselyTransaction<Tables>>(), (tx) => is<KyselyTransaction<Tables>>()(tx))
// A plain `Transaction` before 0.29, and its own type since.
Chain.transaction(a<ControlledTransaction<Tables>>(), async (tx) =>
  is<{ id: number }[]>()(await tx.selectFrom("seats").select("id").execute()),
)

Chain.transaction(a<Knex>(), (tx) => is<Knex.Transaction>()(tx))
Chain.transaction(a<Knex.Transaction>(), (tx) => is<Knex.Transaction>()(tx))

Chain.transaction(a<PrismaClient>(), (tx) => is<Prisma.TransactionClient>()(tx))
Chain.transaction(a<Prisma.TransactionClient>(), (tx) => is<Prisma.TransactionClient>()(tx))
const extended = a<PrismaClient>().$extends({ model: { seat: { aisle: () => 7 } } })
Chain.transaction(extended, (tx) => is<7>()(tx.seat.aisle()))
// @ts-expect-error its `tx` is no whole client
Chain.transaction(extended, (tx) => Ok(tx.$connect()))

Chain.transaction(a<DataSource>(), (tx) => is<EntityManager>()(tx))
Chain.transaction(a<EntityManager>(), (tx) => is<EntityManager>()(tx))

Chain.transaction(a<Sequelize>(), (tx) => is<SequelizeTransaction>()(tx))
Chain.transaction(a<SequelizeTransaction>(), (tx) => is<SequelizeTransaction>()(tx))

Chain.transaction(a<MikroORM>(), (tx) => is<MikroORM["em"]>()(tx))
Chain.transaction(a<MikroManager>(), (tx) => is<MikroManager>()(tx))

// The value and the errors come through a savepoint, with options.
expectTypeOf(
  Chain.transaction(
    a<Kysely<Tables>>(),
    (tx) =>
      Chain.transaction(tx, (own) =>
        Chain.attempt(() => own.selectFrom("seats").select("id").execute()),
      ),
    { isolation: "serializable", attempts: 3 },
  ),
).toEqualTypeOf<Chain<{ id: number }[], Thrown | TransactionError>>()

// One program on two drivers, and one for any tables.
Chain.transaction(a<pg.Pool | PGlite>(), (tx) => is<pg.PoolClient | PGliteTransaction>()(tx))
export const onKysely = <T>(db: Kysely<T>): Chain<KyselyTransaction<T>, TransactionError> =>
  Chain.transaction(db, (tx) => Chain.wrap(tx))
export const onPGlite = <Db extends PGlite>(db: Db) =>
  Chain.transaction(db, (tx) => is<PGliteTransaction>()(tx))

// A user's own method wins.
type OwnPool = pg.Pool & { transaction(work: (tx: "own") => Promise<void>): Promise<void> }
Chain.transaction(a<OwnPool>(), (tx) => is<"own">()(tx))

// A step may ask for less than the driver gives, but not for another driver's `tx`.
Chain.transaction(a<pg.Pool>(), (tx: pg.ClientBase) => Ok(tx))
// @ts-expect-error Knex's `tx`
Chain.transaction(a<pg.Pool>(), (tx: Knex.Transaction) => Ok(tx.isCompleted()))
// @ts-expect-error a reserved connection has no `begin`
Chain.transaction(a<postgres.ReservedSql>(), () => Ok())
