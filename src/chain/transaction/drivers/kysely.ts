// Kysely, or its `tx`. MikroORM 7 runs on it too. Private use: `getExecutor()`, with its `adapter` and
// `provideConnection`.
import { noop } from "../../../internal/thenable.js"
import type { Request } from "../database.js"
import { dialectNamed, generic } from "../dialects/choose.js"
import type { Dialect, Guard } from "../dialects/dialect.js"
import { MarkerGuard, mysql } from "../dialects/mysql.js"
import { postgresql } from "../dialects/postgresql.js"
import { declaresTransaction, type Driver, hasMethods, need } from "./driver.js"
import type { Fence } from "./fence.js"
import { isQueryTimeout, untilAnswered } from "./pg-client.js"
import { inSavepoint } from "./savepoint.js"

interface Builder {
  setIsolationLevel(level: string): Builder
  execute(callback: (tx: Kysely) => Promise<void>): Promise<void>
}

interface Statements {
  executeQuery(query: object, ...rest: unknown[]): Promise<unknown>
}

interface DatabaseConnection extends Statements {
  streamQuery(...args: unknown[]): AsyncIterable<unknown>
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

/** Sends what `CompiledQuery.raw(sql)` would make. */
const send = (db: Statements, sql: string): Promise<unknown> =>
  db.executeQuery({
    sql,
    parameters: [],
    query: { kind: "RawNode", sqlFragments: [sql], parameters: [] },
    queryId: { queryId: "railchain" },
  })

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

async function* streamHeard(
  rows: AsyncIterable<unknown>,
  hear: (error: unknown) => Promise<never>,
): AsyncIterable<unknown> {
  try {
    yield* rows
  } catch (error) {
    await hear(error)
  }
}

/** Kysely sends one statement at a time, so a BEGIN after a deadlock comes before the next, and keeps that undoable. */
async function onMysql(tx: Kysely, work: (guard: Guard) => Promise<void>): Promise<void> {
  const guard = await new MarkerGuard((sql) => send(tx, sql)).start()
  const connection = await connectionUnder(tx)
  const { executeQuery, streamQuery } = connection as Record<keyof DatabaseConnection, unknown>
  const execute = connection.executeQuery.bind(connection)
  const stream = connection.streamQuery.bind(connection)
  async function hear(error: unknown): Promise<never> {
    guard.noteFailure(error)
    if (guard.metConflict) await send({ executeQuery: execute }, "begin").catch(noop)
    throw error
  }
  connection.executeQuery = (...args) => execute(...args).catch(hear)
  connection.streamQuery = (...args) => streamHeard(stream(...args), hear)
  try {
    await work(guard)
  } finally {
    Object.assign(connection, { executeQuery, streamQuery })
  }
}

/** Runs the work of a transaction that has just begun, with its guard. */
export function guardedOnKysely(
  tx: Kysely,
  work: (guard: Guard | undefined) => Promise<void>,
): Promise<void> {
  return dialectOf(tx) === mysql ? onMysql(tx, work) : work(guardOnKysely(tx) as Guard | undefined)
}

export const guardOnKysely = (tx: Kysely): ReturnType<Dialect["guard"]> =>
  dialectOf(tx).guard((sql) => send(tx, sql))

function transact(db: Kysely, { work, isolation }: Request, onBegun = noop): Promise<void> {
  const builder = isolation ? db.transaction().setIsolationLevel(isolation) : db.transaction()
  return builder.execute((tx) => {
    onBegun()
    return guardedOnKysely(tx, (guard) => work(tx, guard))
  })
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

export const kysely: Driver<Kysely> = {
  name: "Kysely",
  matches: isKysely,
  adapt(db) {
    need(hasMethods(db, "getExecutor"), "getExecutor")
    const executor = db.getExecutor()
    need(executor.adapter && hasMethods(executor, "provideConnection"), "provideConnection")
    const dialect = dialectOf(db)
    if (db.isTransaction) {
      return {
        kind: "transaction",
        dialect,
        savepoint: (request) =>
          inSavepoint(
            (sql) => send(db, sql),
            request,
            (fence) => request.work(behind(fence, db)),
          ),
        connection: () => connectionUnder(db),
        guard: () => guardOnKysely(db),
      }
    }
    const transaction = (request: Request): Promise<void> =>
      dialect === postgresql ? transactOnPostgresql(db, request) : transact(db, request)
    const isSingle = dialect === generic || executor.adapter.supportsMultipleConnections === false
    return isSingle
      ? { kind: "connection", dialect, transaction, id: executor.adapter }
      : { kind: "pool", dialect, transaction }
  },
}
