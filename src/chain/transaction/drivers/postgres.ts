// postgres.js, or its `tx`. Private use: none.
import type { Work } from "../database.js"
import type { Guard } from "../dialects/dialect.js"
import { postgresql, PROBE } from "../dialects/postgresql.js"
import { type Driver, hasMethods } from "./driver.js"

interface Sql {
  readonly options?: { readonly max: number }
  unsafe(sql: string): PromiseLike<unknown>
  begin(mode: string, callback: (tx: Sql) => Promise<void>): Promise<void>
  savepoint(callback: (tx: Sql) => Promise<void>): Promise<void>
}

const isSql = (db: object): db is Sql =>
  typeof db === "function" && hasMethods(db, "unsafe", "typed") && !hasMethods(db, "transaction")

export const isPoolOfOne = (db: object): boolean => isSql(db) && db.options?.max === 1

// It rolls back by itself after a failed statement, but with an error that looks like the commit's.
const guardOf = (tx: Sql): Guard => ({ beforeCommit: () => tx.unsafe(PROBE) })

const guarded = (work: Work) => (tx: Sql) => work(tx, guardOf(tx))

export const postgres: Driver<Sql> = {
  name: "postgres.js",
  matches: isSql,
  adapt(db) {
    if (hasMethods(db, "savepoint")) {
      return {
        kind: "transaction",
        dialect: postgresql,
        savepoint: ({ work }) => db.savepoint(guarded(work)),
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
      dialect: postgresql,
      transaction: ({ work, isolation }) =>
        db.begin(isolation ? `isolation level ${isolation}` : "", guarded(work)),
      onlyConnection: isPoolOfOne(db) ? db : undefined,
    }
  },
}
