// A TypeORM DataSource or EntityManager. Private use: `@instanceof`, `createEntityManager`, the pool in
// `driver`, and a query runner's `transactionDepth`.
import { whenKnown } from "../../../internal/thenable.js"
import type { Connection, Database, Request, Transaction, Work } from "../database.js"
import { dialectNamed, generic } from "../dialects/choose.js"
import type { Dialect, Guard } from "../dialects/dialect.js"
import { mysql } from "../dialects/mysql.js"
import { postgresql } from "../dialects/postgresql.js"
import { declaresTransaction, type Driver, hasMethods, need } from "./driver.js"
import { Fence, listeningFence, originalOf, standIn } from "./fence.js"
import { closingIfStuck } from "./pg-client.js"
import { guardOf, watch, watchedToEnd } from "./watch.js"

interface Runner {
  readonly manager: Source
  readonly isTransactionActive: boolean
  readonly transactionDepth: number
  connect(): Promise<object>
  release(): Promise<void>
  query(sql: string): Promise<unknown>
  startTransaction(): Promise<void>
  commitTransaction(): Promise<void>
  rollbackTransaction(): Promise<void>
}

/** A DataSource or an EntityManager. */
interface Source {
  readonly "@instanceof": unknown
  readonly dataSource?: Source
  /** What `dataSource` was called before version 1. */
  readonly connection?: Source
  readonly options: { readonly type: string }
  readonly driver: {
    readonly master?: { readonly options?: { readonly max?: number } }
    readonly pool?: { readonly config?: { readonly connectionLimit?: number } }
  }
  readonly queryRunner?: Runner
  createQueryRunner(): Runner
  createEntityManager(runner: Runner): Source
  query(sql: string): Promise<unknown>
  transaction(callback: (tx: Source) => Promise<void>): Promise<void>
  transaction(isolation: string, callback: (tx: Source) => Promise<void>): Promise<void>
}

const MARKS = ["DataSource", "EntityManager", "MongoEntityManager", "SqljsEntityManager"]

function isSource(db: object): boolean {
  const mark = (db as Source)["@instanceof"]
  return (
    typeof mark === "symbol" &&
    MARKS.includes(Symbol.keyFor(mark)!) &&
    declaresTransaction(db, "createQueryBuilder")
  )
}

const rootOf = (db: Source): Source => db.dataSource ?? db.connection ?? db

const dialectOf = (root: Source): Dialect => dialectNamed(root.options.type)

/** Runs `work` on a manager of its own, as a query runner has one for all its transactions and savepoints. */
async function run(work: Work, tx: Source, fence: Fence, guard: Guard | undefined): Promise<void> {
  const runner = tx.queryRunner
  // MongoDB's manager has no runner, and no transactions.
  if (!runner) return work(standIn(tx, {}))
  need(typeof runner.transactionDepth === "number", "transactionDepth")
  let depth = runner.transactionDepth
  const own = fence.around(runner, ["query"], {
    manager: undefined,
    // When its SAVEPOINT fails, `tx.transaction` rolls back the level around it, and what follows would be saved.
    async rollbackTransaction() {
      if (fence.closed || runner.transactionDepth <= depth) fence.closed = true
      else await runner.rollbackTransaction()
    },
  })
  const checked: Guard = {
    beforeCommit: () => whenKnown(guard?.beforeCommit(), () => fence.check()),
    beforeRollback: (error) => guard?.beforeRollback?.(error),
    afterCommit: () => guard?.afterCommit?.(),
  }
  const root = rootOf(tx)
  const manager = root.createEntityManager(own)
  await fence.during(work(manager, checked, onRunner(manager, own, dialectOf(root))))
  // A manager that is kept has no level left to protect.
  depth = -1
}

const begin = (db: Source, { isolation }: Request, callback: (tx: Source) => Promise<void>) =>
  isolation ? db.transaction(isolation.toUpperCase(), callback) : db.transaction(callback)

async function transact(db: Source, dialect: Dialect, request: Request): Promise<void> {
  const { work, lease } = request
  if (dialect !== postgresql && dialect !== mysql) {
    const fence = new Fence()
    return fence.during(begin(db, request, (tx) => run(work, tx, fence, undefined)))
  }
  // Connected here, so that the connection can be watched from before BEGIN until after the end.
  const runner = db.queryRunner ?? rootOf(db).createQueryRunner()
  try {
    const connection = await runner.connect()
    if (lease.isCancelled) return
    const watching = watch(connection, dialect, lease)
    const fence =
      watching && dialect === mysql
        ? listeningFence((error) => watching.noteFailure(error))
        : new Fence()
    const callback = (tx: Source): Promise<void> => {
      const guarding = guardOf(watching, dialect, (sql) => runner.query(sql))
      return Promise.resolve(whenKnown(guarding, (guard) => run(work, tx, fence, guard)))
    }
    const manager = db.queryRunner ? db : runner.manager
    await watchedToEnd(watching, () => fence.during(begin(manager, request, callback)))
  } finally {
    if (!db.queryRunner) await runner.release()
  }
}

// `tx.transaction` rolls back a SAVEPOINT that failed, and hides a rollback that does.
async function savepoint(tx: Source, runner: Runner, { work }: Request): Promise<void> {
  const connection = await runner.connect()
  const fence = new Fence()
  await runner.startTransaction()
  try {
    await closingIfStuck(connection, run(work, tx, fence, undefined))
    await fence.during(runner.commitTransaction())
  } catch (failure) {
    await runner.rollbackTransaction()
    throw failure
  }
}

/** A subscriber may fail after the commit, with an error like the server's refusal. */
const withSubscribers = (dialect: Dialect): Dialect => ({
  ...dialect,
  isRefusal: (error) =>
    dialect.isRefusal(error) && /^(COMMIT|RELEASE)/.test(`${(error as { query?: string }).query}`),
})

/** A manager that has a query runner, and so a single connection. */
function onRunner(db: Source, runner: Runner, plain: Dialect): Connection {
  const dialect = withSubscribers(plain)
  const connection = (): object => originalOf(runner)
  const inside: Transaction = {
    kind: "transaction",
    dialect,
    savepoint: (request) => savepoint(db, runner, request),
    connection,
    guard: () => dialect.guard((sql) => db.query(sql)),
  }
  return {
    kind: "connection",
    dialect,
    id: connection(),
    transaction: (request) => transact(db, plain, request),
    byHand: { hasBegun: () => runner.isTransactionActive, transaction: inside },
  }
}

function adapt(db: Source): Database {
  const root = rootOf(db)
  need(hasMethods(root, "createEntityManager", "createQueryRunner"), "createEntityManager")
  const plain = dialectOf(root)
  if (db.queryRunner) return onRunner(db, db.queryRunner, plain)
  const dialect = withSubscribers(plain)
  const transaction = (request: Request): Promise<void> => transact(db, plain, request)
  // The SQLite drivers give everyone the same query runner.
  if (plain === generic && /sqlite|sqljs/.test(root.options.type)) {
    return { kind: "connection", dialect, transaction, id: root }
  }
  const { master, pool } = root.driver
  const size = master?.options?.max ?? pool?.config?.connectionLimit
  return { kind: "pool", dialect, transaction, onlyConnection: size === 1 ? root : undefined }
}

export const typeorm: Driver<Source> = { name: "TypeORM", matches: isSource, adapt }
