// postgres.js, or its `tx`. Private use: none.
import { noop } from "../../../internal/thenable.js"
import type { Request } from "../database.js"
import { codesOf, type Dialect, type Guard } from "../dialects/dialect.js"
import { postgresql } from "../dialects/postgresql.js"
import type { Failed } from "../nesting.js"
import { type Driver, hasMethods } from "./driver.js"

interface Sql {
  readonly options?: { readonly max: number }
  (strings: TemplateStringsArray): PromiseLike<unknown>
  begin(mode: string, callback: (tx: Sql) => Promise<void>): Promise<void>
  savepoint(callback: (tx: Sql) => Promise<void>): Promise<void>
}

const isSql = (db: object): db is Sql =>
  typeof db === "function" && hasMethods(db, "unsafe", "typed") && !hasMethods(db, "transaction")

export const isPoolOfOne = (db: object): boolean => isSql(db) && db.options?.max === 1

/**
 * It fails in a doomed transaction. postgres.js rolls one back by itself, but with an error that looks
 * like the commit's. As a template, it is prepared if the client's statements are.
 */
const probe = (tx: Sql): PromiseLike<unknown> => tx`select 1`

const guardOf = (tx: Sql): Guard => ({ beforeCommit: () => probe(tx) })

const dialect: Dialect = {
  supportsIsolation: true,
  isRefusal: (error) =>
    postgresql.isRefusal(error) || codesOf(error).includes("TRANSACTION_ROLLED_BACK"),
  guard: (send) => postgresql.guard(send),
}

/** The COMMIT follows the probe without waiting for it: if that fails, the COMMIT saves nothing. */
async function transact(db: Sql, { work, isolation }: Request): Promise<void> {
  let probed: PromiseLike<Failed | void> | undefined
  const callback = (tx: Sql): Promise<void> =>
    work(tx, { beforeCommit: () => void (probed = probe(tx).then(noop, asFailed)) })
  const mode = isolation ? `isolation level ${isolation}` : ""
  const ended = await db.begin(mode, callback).then(noop, asFailed)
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
        savepoint: ({ work }) => db.savepoint((tx) => work(tx, guardOf(tx))),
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
