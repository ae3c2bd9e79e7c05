// Kysely, or its `tx`. MikroORM 7 runs on it too. Private use: `getExecutor()`, with its `adapter` and
// `provideConnection`.
import { noop } from "../../../internal/thenable.js"
import type { Request, Transaction } from "../database.js"
import { dialectNamed, generic } from "../dialects/choose.js"
import type { Dialect, Send } from "../dialects/dialect.js"
import { mysql } from "../dialects/mysql.js"
import { postgresql } from "../dialects/postgresql.js"
import { declaresTransaction, type Driver, hasMethods, need } from "./driver.js"
import type { Fence } from "./fence.js"
import {
  type DatabaseConnection,
  type KyselyWatch,
  send,
  type Statements,
} from "./kysely-connection.js"
import { MysqlWatch } from "./kysely-mysql.js"
import { PostgresqlWatch } from "./kysely-postgresql.js"
import { isQueryTimeout, untilAnswered } from "./pg-client.js"
import { inSavepoint } from "./savepoint.js"

interface Builder {
  setIsolationLevel(level: string): Builder
  execute(callback: (tx: Kysely) => Promise<void>): Promise<void>
}

interface Adapter {
  readonly supportsReturning: boolean
  readonly supportsTransactionalDdl: boolean
  readonly supportsMultipleConnections?: boolean
}

export interface Kysely extends Statements {
  readonly isTransaction: boolean
  /** Only a controlled transaction has it. */
  readonly isCommitted?: boolean
  transaction(): Builder
  connection(): { execute(callback: (db: Kysely) => Promise<void>): Promise<void> }
  withPlugin(plugin: object): Kysely
  withoutPlugins(): { selectFrom(table: string): { selectAll(): { compile(): { sql: string } } } }
  getExecutor(): {
    readonly adapter: Adapter
    provideConnection<T>(use: (connection: DatabaseConnection) => Promise<T>): Promise<T>
  }
}

export const isKysely = (db: object): db is Kysely =>
  typeof (db as Kysely).isTransaction === "boolean" && declaresTransaction(db, "withoutPlugins")

const dialects = /* @__PURE__ */ new WeakMap<Adapter, Dialect>()

// An adapter has no name that survives minifying, but no two of Kysely's own agree on these.
function findDialect(
  db: Kysely,
  { supportsReturning, supportsTransactionalDdl }: Adapter,
): Dialect {
  if (supportsReturning) return supportsTransactionalDdl ? postgresql : generic
  const { sql } = db.withoutPlugins().selectFrom("t").selectAll().compile()
  return !supportsTransactionalDdl && sql.includes("`") ? mysql : dialectNamed("mssql")
}

function dialectOf(db: Kysely): Dialect {
  const { adapter } = db.getExecutor()
  if (!dialects.has(adapter)) dialects.set(adapter, findDialect(db, adapter))
  return dialects.get(adapter)!
}

/** The connection is all that `tx` and `tx.withSchema(…)` have in common. */
export const connectionUnder = (tx: Kysely): Promise<DatabaseConnection> =>
  tx.getExecutor().provideConnection((connection) => Promise.resolve(connection))

/** Puts a fence before the compiled statements of a `tx` that nothing else has. No plugin sees those. */
export function fenceCompiled(fence: Fence, tx: Kysely): Kysely {
  tx.executeQuery = fence.guard(tx.executeQuery.bind(tx))
  return tx
}

// Its private fields rule out a stand-in.
const behind = (fence: Fence, tx: Kysely): Kysely =>
  fenceCompiled(
    fence,
    tx.withPlugin({
      transformQuery({ node }: { node: unknown }) {
        fence.check()
        return node
      },
      transformResult: ({ result }: { result: unknown }) => Promise.resolve(result),
    }),
  )

export const guardOnKysely = (tx: Kysely): ReturnType<Dialect["guard"]> =>
  dialectOf(tx).guard((sql) => send(tx, sql))

/** Starts to watch a transaction that has just begun, if its database needs that. */
export function watchOnKysely(
  tx: Kysely,
  connection: DatabaseConnection,
  { isOnlyWayToClient }: { readonly isOnlyWayToClient: boolean },
): KyselyWatch | undefined {
  const dialect = dialectOf(tx)
  const sendInTurn: Send = (sql) => send(tx, sql)
  if (dialect === mysql) return new MysqlWatch(connection, sendInTurn)
  const canListen = dialect === postgresql && !Object.isFrozen(connection)
  return canListen ? new PostgresqlWatch(connection, sendInTurn, isOnlyWayToClient) : undefined
}

async function transact(db: Kysely, { work, isolation }: Request, onBegun = noop): Promise<void> {
  const builder = isolation ? db.transaction().setIsolationLevel(isolation) : db.transaction()
  let watch: KyselyWatch | undefined
  try {
    await builder.execute(async (tx) => {
      onBegun()
      const connection = await connectionUnder(tx)
      watch = watchOnKysely(tx, connection, { isOnlyWayToClient: false })
      const known = onTx(tx, dialectOf(tx), () => connection)
      await work(tx, watch ?? (await guardOnKysely(tx)), known)
    })
  } catch (failure) {
    throw watch?.refusal ?? failure
  } finally {
    watch?.stop()
  }
}

/** After a BEGIN that outlives `query_timeout`, Kysely would give its pool an open transaction. It can't close one, so it is kept back. */
const transactOnPostgresql = (db: Kysely, request: Request): Promise<void> =>
  new Promise((resolve, reject) => {
    let hasBegun = false
    const run = (own: Kysely): Promise<void> =>
      transact(own, request, () => (hasBegun = true)).catch(async (failure: Error) => {
        if (!hasBegun && isQueryTimeout(failure)) {
          reject(failure)
          await untilAnswered(() => send(own, "rollback"))
        }
        throw failure
      })
    db.connection().execute(run).then(resolve, reject)
  })

const onTx = (
  tx: Kysely,
  dialect: Dialect,
  connection: Transaction["connection"],
): Transaction => ({
  kind: "transaction",
  dialect,
  savepoint: (request) =>
    inSavepoint(
      (sql) => send(tx, sql),
      request,
      (fence) => request.work(behind(fence, tx)),
    ),
  connection,
  guard: () => guardOnKysely(tx),
})

export const kysely: Driver<Kysely> = {
  name: "Kysely",
  matches: isKysely,
  adapt(db) {
    need(hasMethods(db, "getExecutor"), "getExecutor")
    const executor = db.getExecutor()
    need(executor.adapter && hasMethods(executor, "provideConnection"), "provideConnection")
    const dialect = dialectOf(db)
    if (db.isTransaction) return onTx(db, dialect, () => connectionUnder(db))
    const transaction = (request: Request): Promise<void> =>
      dialect === postgresql ? transactOnPostgresql(db, request) : transact(db, request)
    const isSingle = dialect === generic || executor.adapter.supportsMultipleConnections === false
    return isSingle
      ? { kind: "connection", dialect, transaction, id: executor.adapter }
      : { kind: "pool", dialect, transaction }
  },
}
