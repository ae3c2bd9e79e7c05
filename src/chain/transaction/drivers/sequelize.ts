// Sequelize, or its transaction. Private use: `options`, `connectionManager`, and a transaction's `sequelize`, `connection`,
// `finished`, `prepareEnvironment` and `cleanup`.
import type { Database, Request } from "../database.js"
import { dialectNamed } from "../dialects/choose.js"
import { type Dialect, type Guard, MayBeSaved } from "../dialects/dialect.js"
import { declaresTransaction, type Driver, hasMethods, need } from "./driver.js"
import { type Fence, standIn } from "./fence.js"
import { inSavepoint } from "./savepoint.js"
import { guardOf, watch, type Watch } from "./watch.js"

type Hook = (tx: Transaction) => unknown

interface Options {
  readonly transaction?: Transaction
  readonly [ON_CONNECTION]?: Hook
}

interface Sequelize {
  readonly options: { readonly storage?: string; readonly pool?: { readonly max?: number } }
  readonly connectionManager?: object
  getDialect(): string
  addHook(type: "beforeQuery", hook: (options: Options) => void): unknown
  query(sql: string, options: { transaction: Transaction }): Promise<unknown>
  transaction(options: object, callback: (tx: Transaction) => Promise<void>): Promise<void>
}

interface Transaction {
  readonly sequelize: Sequelize
  readonly connection: object
  finished?: string | undefined
  afterCommit(hook: Hook): void
  /** Gives the connection back. */
  cleanup(): void
}

const ON_CONNECTION: unique symbol = /* @__PURE__ */ Symbol("railchain")

const isSequelize = (db: object): db is Sequelize =>
  typeof db === "object" &&
  hasMethods(db, "getDialect", "getQueryInterface") &&
  declaresTransaction(db, "authenticate")

const isTransaction = (db: object): db is Transaction =>
  hasMethods(db, "afterCommit", "prepareEnvironment") && !hasMethods(db, "transaction")

const dialectOf = (db: Sequelize): Dialect => dialectNamed(db.getDialect())

const sendIn = (transaction: Transaction) => (sql: string) =>
  transaction.sequelize.query(sql, { transaction })

const hooked = /* @__PURE__ */ new WeakSet<Sequelize>()

/** A transaction's options reach the hook of its BEGIN, which is the first sight of its connection. */
function hookInto(db: Sequelize): void {
  if (hooked.has(db)) return
  hooked.add(db)
  db.addHook("beforeQuery", (options) => void options[ON_CONNECTION]?.(options.transaction!))
}

/** An `afterCommit` that keeps its hooks in `hooks`. */
const collectingIn =
  (hooks: Hook[]) =>
  (hook: Hook): void => {
    if (typeof hook !== "function") throw new TypeError("afterCommit must be given a function")
    hooks.push(hook)
  }

async function transact(db: Sequelize, { work, isolation, lease }: Request): Promise<void> {
  const dialect = dialectOf(db)
  // Sequelize would run them after a COMMIT that failed.
  const hooks: Hook[] = []
  let begun: Transaction | undefined
  let watching: Watch | undefined
  let guard: Guard | undefined

  function onConnection(tx: Transaction): void {
    if (begun) return
    begun = tx
    need(tx.connection && hasMethods(tx, "cleanup"), "way to see a transaction's connection")
    watching = watch(tx.connection, dialect, lease)
    const cleanup = tx.cleanup.bind(tx)
    // Not assigned one by one, for the reason in `Scope.wait`.
    Object.assign(tx, {
      cleanup() {
        watching?.end(tx.finished === "commit")
        cleanup()
      },
      afterCommit: collectingIn(hooks),
    })
  }

  hookInto(db)
  const level = isolation && { isolationLevel: isolation.toUpperCase() }
  try {
    await db.transaction({ [ON_CONNECTION]: onConnection, ...level }, async (tx) => {
      onConnection(tx)
      guard = await guardOf(watching, dialect, sendIn(tx))
      await work(tx, guard)
    })
  } finally {
    // It destroys a connection that fails to commit or to roll back, with no `cleanup`.
    watching?.end(false)
  }
  guard?.afterCommit?.()
  try {
    for (const hook of hooks) await hook.call(begun, begun!)
  } catch (failure) {
    throw new MayBeSaved(failure)
  }
}

// Sequelize's own savepoints share names when they nest, so a rollback stops at the wrong one.
async function savepoint(tx: Transaction, request: Request): Promise<void> {
  const hooks: Hook[] = []
  const behind = (fence: Fence): object =>
    standIn(tx, {
      afterCommit: collectingIn(hooks),
      get finished() {
        return fence.closed ? "rollback" : tx.finished
      },
      set finished(how) {
        tx.finished = how
      },
    })
  await inSavepoint(sendIn(tx), request, (fence) => request.work(behind(fence)))
  for (const hook of hooks) tx.afterCommit(hook)
}

function adapt(db: Sequelize | Transaction): Database {
  if (isTransaction(db)) {
    need(db.connection, "connection")
    const dialect = dialectOf(db.sequelize)
    return {
      kind: "transaction",
      dialect,
      savepoint: (request) => savepoint(db, request),
      connection: () => db.connection,
      guard: () => dialect.guard(sendIn(db)),
    }
  }
  need(db.connectionManager, "connectionManager")
  const dialect = dialectOf(db)
  const transaction = (request: Request): Promise<void> => transact(db, request)
  const { storage, pool } = db.options
  // SQLite has no pool: a file is opened for each transaction.
  const isSqlite = db.getDialect() === "sqlite"
  const onlyConnection = !isSqlite && pool?.max === 1 ? db : undefined
  return isSqlite && storage === ":memory:"
    ? { kind: "connection", dialect, transaction, id: db }
    : { kind: "pool", dialect, transaction, onlyConnection }
}

export const sequelize: Driver<Sequelize | Transaction> = {
  name: "Sequelize",
  matches: (db) => isTransaction(db) || isSequelize(db),
  adapt,
}
