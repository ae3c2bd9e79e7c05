import type { TransactionError } from "../../errors/builtin.js"
import { checkCount, checkFunction, refuse } from "../../internal/check.js"
import type { ReturnOk } from "../../internal/guards.js"
import { checkOptions } from "../../internal/settings.js"
import { isThenable, noop } from "../../internal/thenable.js"
import { Ok } from "../../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "../chain.js"
import { sleep } from "../make.js"
import { backoff } from "../retry.js"
import { type Exit, isErr, isOk, isThrown } from "../runtime/exit.js"
import type { Fiber, Routine } from "../runtime/fiber.js"
import { mayRetry, snapshotOf } from "../runtime/irreversible.js"
import { type Built, type Callback, routine, waitFor } from "../runtime/node.js"
import { Attempt, type Plan } from "./attempt.js"
import { isConflict } from "./dialects/choose.js"
import { Doomed } from "./dialects/dialect.js"
import { custom } from "./drivers/custom.js"
import { recognise } from "./drivers/recognise.js"
import { locate, locateCustom, NAME, type Open, type Position } from "./nesting.js"
import { failedToBegin, misuse } from "./outcome.js"
import type { KnownDriver, Transactional, TxOf } from "./transactional.js"

/** The options of `Chain.transaction`. A savepoint can have neither. */
export interface TransactionOptions {
  /** The default is the database's own. */
  readonly isolation?: "read committed" | "repeatable read" | "serializable" | undefined
  /** The most runs in all, when a serialization failure or a deadlock ends one. The default is 1, but Mongoose tries for two minutes. */
  readonly attempts?: number | undefined
}

const pauseAfter = /* @__PURE__ */ backoff({ base: 10, max: 250, jitter: true })

const LEVELS = ["read committed", "repeatable read", "serializable"]

/**
 * Makes a Chain that runs a step in a database transaction, and rolls back on an `Err`, a throw or an abort.
 *
 * Given a `tx`, it makes a savepoint, which PostgreSQL needs around any statement whose failure you
 * recover from. The driver's own failure is a `TransactionError`.
 *
 * ```ts
 * import { PGlite } from "@electric-sql/pglite"
 *
 * const db = new PGlite()
 * await db.exec("create table seats (id int)")
 * const book = Chain.transaction(db, (tx) =>
 *   pipe(
 *     Chain.attempt(() => tx.query("insert into seats values (1)")),
 *     Chain.bind(() => Err("card declined")),
 *   ),
 * )
 * await Chain.run(book) // => Err("card declined")
 * const { rows } = await db.query("select * from seats")
 * rows // => []
 * await db.close()
 * ```
 */
export function transaction<Db extends KnownDriver, S extends Step | ReturnOk>(
  db: Db,
  f: (tx: TxOf<Db>, context: Context) => S,
  options?: TransactionOptions,
): Chain<OkOf<S>, ErrOf<S> | TransactionError>
export function transaction<Tx, S extends Step | ReturnOk>(
  db: Transactional<Tx>,
  f: (tx: Tx, context: Context) => S,
  options?: TransactionOptions,
): Chain<OkOf<S>, ErrOf<S> | TransactionError>
// For a union, such as a Pool or PGlite. It comes last, as `TxOf` can't see into a type parameter.
export function transaction<
  Db extends KnownDriver | Transactional<unknown>,
  S extends Step | ReturnOk,
>(
  db: Db,
  f: (tx: TxOf<Db>, context: Context) => S,
  options?: TransactionOptions,
): Chain<OkOf<S>, ErrOf<S> | TransactionError>
export function transaction(db: object, f: Callback, options: TransactionOptions = {}): Built {
  const database = recognise(db)
  if (database?.kind === "unsupported") throw new TypeError(`${NAME}: db ${database.reason}`)
  if (!database) {
    checkFunction(
      NAME,
      "db.transaction",
      (db as { transaction?: unknown } | undefined)?.transaction,
    )
  }
  checkFunction(NAME, "f", f)
  checkOptions(NAME, options)
  const { isolation, attempts = 1 } = options
  checkCount(NAME, "attempts", attempts, 1)
  if (isolation !== undefined) {
    if (!LEVELS.includes(isolation)) {
      refuse(NAME, "isolation", `one of "${LEVELS.join('", "')}"`, isolation)
    }
    // What is always a savepoint has a reason of its own.
    if (!database || (database.kind !== "transaction" && !database.dialect.supportsIsolation)) {
      throw new TypeError(`${NAME}: isolation can't be set on this db`)
    }
  }
  const followsDriver = options.attempts === undefined && database?.kind === "pool"
  const plan = {
    f,
    isolation,
    attempts,
    startRetries: followsDriver ? database.startRetries : undefined,
  }

  return routine(NAME, (fiber) => attempting(fiber, db, plan), {
    type: "transaction",
    f,
    runWith: (fiber, f, transacting) => attempting(fiber, db, { ...plan, f, transacting }),
    doomed: () => new Doomed(),
  })
}

function* attempting(fiber: Fiber, db: object, plan: Plan): Routine {
  const before = snapshotOf(fiber)
  const driverWouldRetry = plan.startRetries?.()
  for (let count = 1; ; count++) {
    const exit = yield* attemptOnce(fiber, db, plan)
    if (!isErr(exit) && !isThrown(exit)) return exit
    const isWanted =
      driverWouldRetry?.(exit.error) ?? (count < plan.attempts && isConflict(exit.error))
    if (!isWanted || !mayRetry(fiber, before)) return exit
    const slept = yield sleep(pauseAfter(count))
    if (!isOk(slept)) return slept
  }
}

function* attemptOnce(fiber: Fiber, db: object, plan: Plan): Routine {
  // The wait also starts the step on an empty call stack, so that transactions can nest to any depth.
  const found = yield waitFor(positionOf(fiber, db))
  if (!isOk(found)) return found
  const position = found.value as Position
  const lock = position.mutex?.lock()
  const waited = lock ? yield lock.acquired : found
  const stopped = isOk(waited) ? fiber.scope.aborted : waited
  if (!stopped) return yield waitFor(new Attempt(fiber, position, plan, lock).run())
  lock?.release()
  return stopped
}

async function positionOf(fiber: Fiber, db: object): Promise<Exit> {
  const enclosing = fiber.inside.transaction as Open | undefined
  try {
    // Afresh for each run, as what a MikroORM manager stands for depends on the caller.
    const database = recognise(db)
    if (!database) return Ok(locateCustom(db, custom(db as Transactional<unknown>), enclosing))
    if (database.kind === "unsupported") return misuse(`db ${database.reason}`)
    // Kysely can name its connection only between statements, and one of them may never end.
    const located = locate(db, database, enclosing)
    const position = isThenable(located) ? await unlessAborted(fiber, located) : located
    if (fiber.scope.aborted) return fiber.scope.aborted
    if (position) return Ok(position)
    return misuse(
      "db's only connection is in the transaction around this one; pass its tx for a savepoint",
    )
  } catch (cause) {
    return failedToBegin(fiber, cause)
  }
}

async function unlessAborted<T>({ scope }: Fiber, promise: Promise<T>): Promise<T | undefined> {
  const value = await scope.wait(promise, noop)
  scope.endWait()
  return value as T | undefined
}
