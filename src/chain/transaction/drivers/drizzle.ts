// Drizzle on any asynchronous driver, or its `tx`. Drizzle doesn't look after a connection that fails, so
// on `pg`, `mysql2` and PGlite the transaction is that driver's, and the step gets a `tx` on its client.
// Private use: `session` with its `client`, `logger` and `transaction`; `dialect`; `nestedIndex`;
// `resultKind`; and the names under `drizzle:entityKind`.
import { noop } from "../../../internal/thenable.js"
import {
  asTransaction,
  type Database,
  type Request,
  type Transact,
  type Transaction,
} from "../database.js"
import { dialectNamed, generic } from "../dialects/choose.js"
import type { Dialect } from "../dialects/dialect.js"
import { postgresql } from "../dialects/postgresql.js"
import {
  declaresTransaction,
  type Driver,
  forwardsTransaction,
  hasMethods,
  need,
} from "./driver.js"
import { mysql2 } from "./mysql2.js"
import { pg } from "./pg.js"
import { pglite } from "./pglite.js"
import { isPoolOfOne } from "./postgres.js"
import { SYNCHRONOUS } from "./synchronous.js"

interface Transacts {
  transaction<T>(callback: (tx: Drizzle) => Promise<T>, config?: object): Promise<T>
}

interface Session extends Transacts {
  client?: object | undefined
  logger?: { logQuery(sql: string, parameters: unknown[]): void } | undefined
}

interface Drizzle extends Transacts {
  readonly dialect: object
  readonly session: Session
  /** What `withReplicas` was given. */
  readonly $primary?: Drizzle
  readonly resultKind?: string
  nestedIndex?: number
  execute(sql: string): PromiseLike<unknown>
}

const ENTITY_KIND = /* @__PURE__ */ Symbol.for("drizzle:entityKind")

/** The name that Drizzle gives each of its classes, which survives minifying. */
const kindOf = (value: object | undefined): string | undefined =>
  (value?.constructor as unknown as Record<symbol, string> | undefined)?.[ENTITY_KIND]

const CLIENTS: Record<string, Driver | undefined> = {
  NodePgSession: pg,
  MySql2Session: mysql2,
  PgliteSession: pglite,
}

const isTx = (db: Drizzle): boolean => hasMethods(db, "rollback")

const SILENT_LOGGER = { logQuery: noop }
/** What both `pg` and `mysql2` might answer. */
const NO_ROWS = { 0: {}, rows: [] }
const noRows = (): Promise<object> => Promise.resolve(NO_ROWS)

/** A `tx` for a client that is in a transaction already. Drizzle makes one only around a BEGIN and a COMMIT, so those go nowhere. */
async function txOn(db: Drizzle, client: object): Promise<Drizzle> {
  const { session } = db
  const copy = Object.assign(Object.create(Reflect.getPrototypeOf(session)) as Session, session)
  copy.client = { query: noRows, transaction: (use: (client: object) => unknown) => use(client) }
  copy.logger = SILENT_LOGGER
  const tx = await copy.transaction((made) => Promise.resolve(made))
  copy.client = client
  copy.logger = session.logger
  need(tx.session.client === client, "way to make a tx on a given connection")
  // It names its own savepoints by their depth.
  tx.nestedIndex = db.nestedIndex ?? 0
  return tx
}

/** The client's own `Database`, with each `tx` made into Drizzle's. */
function onClient(db: Drizzle, client: object, database: Database): Database {
  const log = (sql: string): void => db.session.logger?.logQuery(sql, [])
  const lifted =
    (transact: Transact): Transact =>
    ({ work, isolation, lease }) =>
      transact({
        work: async (own, guard) => work(await txOn(db, own as object), guard),
        isolation,
        lease,
        log,
      })
  const inside = asTransaction(database)
  const transaction: Transaction | undefined = inside && {
    standsFor: client,
    ...inside,
    savepoint: lifted(inside.savepoint),
  }
  if (database.kind === "transaction" || (transaction && isTx(db))) return transaction!
  const outside = { standsFor: client, ...database, transaction: lifted(database.transaction) }
  if (outside.kind !== "connection" || !outside.byHand) return outside
  return { ...outside, byHand: { ...outside.byHand, transaction: transaction! } }
}

function dialectOf(db: Drizzle): Dialect {
  const dialect = dialectNamed(kindOf(db.dialect)!)
  // The other MySQL sessions drop the level.
  return dialect === postgresql || dialect === generic
    ? dialect
    : { ...dialect, supportsIsolation: false }
}

/** On any other client, Drizzle's own transactions and savepoints are all there is. */
function onOther(db: Drizzle, client: object): Database {
  const dialect = dialectOf(db)
  const guardOn = (tx: Drizzle) => dialect.guard((sql) => tx.execute(sql))
  const transact = ({ work, isolation }: Request): Promise<void> =>
    db.transaction(
      async (tx) => work(tx, await guardOn(tx)),
      isolation && { isolationLevel: isolation },
    )
  // postgres.js has a fence of its own, and what other clients are like is not known.
  const sendsLateStatements = kindOf(db.session) !== "PostgresJsSession"
  if (!isTx(db)) {
    const onlyConnection = isPoolOfOne(client) ? client : undefined
    return { kind: "pool", dialect, sendsLateStatements, transaction: transact, onlyConnection }
  }
  return {
    kind: "transaction",
    dialect,
    sendsLateStatements,
    savepoint: transact,
    connection: () => db.session,
    guard: () => guardOn(db),
    savepointsTrackedBy: "Drizzle",
  }
}

function isDrizzle(db: object): boolean {
  // Older versions of `withReplicas` give a plain object.
  const { $primary } = db as Partial<Drizzle>
  if ($primary) return kindOf($primary) !== undefined && isDrizzle($primary)
  if (kindOf(db) === undefined && kindOf((db as Drizzle).session) === undefined) return false
  if (Object.hasOwn(db, "transaction")) return false
  return isTx(db as Drizzle) || declaresTransaction(db, "select") || comesFromDrizzle(db)
}

/** Whether `transaction` is a method of one of Drizzle's own classes, as a user's subclass has no name of its own. */
function comesFromDrizzle(db: object): boolean {
  let owner = (db.constructor as { prototype?: object } | undefined)?.prototype ?? null
  if (!owner) return forwardsTransaction(db, "select")
  if ((owner as Transacts).transaction !== (db as Transacts).transaction) return false
  while (owner && !Object.hasOwn(owner, "transaction")) owner = Reflect.getPrototypeOf(owner)
  return owner !== null && Object.hasOwn(owner.constructor, ENTITY_KIND)
}

export const drizzle: Driver<Drizzle> = {
  name: "Drizzle",
  matches: isDrizzle,
  adapt(given) {
    if (given.resultKind === "sync") return SYNCHRONOUS
    const db = given.$primary ?? given
    need(kindOf(db.session), "session")
    need(kindOf(db.dialect), "dialect")
    const driver = CLIENTS[kindOf(db.session)!]
    const { client } = db.session
    need(client ?? !driver, "session.client")
    const database = driver?.matches(client!) ? driver.adapt(client as never) : undefined
    if (!database) return onOther(db, client ?? {})
    return database.kind === "unsupported" ? database : onClient(db, client!, database)
  },
}
