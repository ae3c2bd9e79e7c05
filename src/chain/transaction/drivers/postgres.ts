// postgres.js, or its `tx`. Private use: none.
import { noop } from "../../../internal/thenable.js"
import type { Request, Work } from "../database.js"
import { codesOf, type Dialect, type Guard } from "../dialects/dialect.js"
import { postgresql, PROBE } from "../dialects/postgresql.js"
import type { Failed } from "../nesting.js"
import { type Driver, hasMethods } from "./driver.js"
import { Fence } from "./fence.js"

interface Sql {
  readonly options?: { readonly max: number }
  unsafe(sql: string): PromiseLike<unknown>
  begin(mode: string, callback: (tx: Sql) => Promise<void>): Promise<void>
  savepoint(callback: (tx: Sql) => Promise<void>): Promise<void>
}

const isSql = (db: object): db is Sql =>
  typeof db === "function" && hasMethods(db, "unsafe", "typed") && !hasMethods(db, "transaction")

export const isPoolOfOne = (db: object): boolean => isSql(db) && db.options?.max === 1

/** postgres.js rolls a doomed transaction back by itself, but with an error that looks like the commit's. */
const probe = (tx: Sql): PromiseLike<unknown> => tx.unsafe(PROBE)

const guardOf = (tx: Sql): Guard => ({ beforeCommit: () => probe(tx) })

const dialect: Dialect = {
  ...postgresql,
  isRefusal: (error) =>
    postgresql.isRefusal(error) || codesOf(error).includes("TRANSACTION_ROLLED_BACK"),
}

const SENDERS: readonly PropertyKey[] = ["unsafe", "file", "notify", "savepoint"]

/** Version 3, whose `tx` has no `rollback`, would send a statement after the rollback. */
function fenced(tx: Sql, work: Work, guard: Guard): Promise<void> {
  if (hasMethods(tx, "rollback")) return work(tx, guard)
  const fence = new Fence()
  const checked = <F extends object>(send: F): F =>
    new Proxy(send, {
      apply(target, self, args): unknown {
        fence.check()
        return Reflect.apply(target as () => unknown, self, args)
      },
      get(target, key): unknown {
        const member = Reflect.get(target, key) as object
        return SENDERS.includes(key) ? checked(member) : member
      },
    })
  return fence.during(work(checked(tx), guard))
}

/** The COMMIT follows the probe without waiting for it: if that fails, the COMMIT saves nothing. */
async function transact(db: Sql, request: Request): Promise<void> {
  let work: Work | undefined = request.work
  let probed: PromiseLike<Failed | void> | undefined
  const callback = (tx: Sql): Promise<void> =>
    fenced(tx, work!, { beforeCommit: () => void (probed = probe(tx).then(noop, asFailed)) })
  const mode = request.isolation ? `isolation level ${request.isolation}` : ""
  const ended = await db.begin(mode, callback).then(noop, asFailed)
  // The driver's hold on the callback outlasts two collections, and would keep the whole run alive.
  work = undefined
  const failed = (await probed) ?? ended
  if (failed) throw failed.cause
}

const asFailed = (cause: unknown): Failed => ({ cause })

export const postgres: Driver<Sql> = {
  name: "postgres.js",
  matches: isSql,
  adapt(db) {
    if (hasMethods(db, "savepoint")) {
      return {
        kind: "transaction",
        dialect: postgresql,
        savepoint: ({ work }) => db.savepoint((tx) => fenced(tx, work, guardOf(tx))),
        connection: () => db,
        guard: () => guardOf(db),
        savepointsTrackedBy: "postgres.js",
      }
    }
    if (!hasMethods(db, "begin")) {
      return { kind: "unsupported", reason: "is a reserved connection, which has no transactions" }
    }
    return {
      kind: "pool",
      dialect,
      transaction: (request) => transact(db, request),
      onlyConnection: isPoolOfOne(db) ? db : undefined,
    }
  },
}
