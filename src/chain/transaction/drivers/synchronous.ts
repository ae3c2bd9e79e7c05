// better-sqlite3, sql.js, and Drizzle on a driver like them. Private use: Drizzle's `resultKind`,
// and the `filename` of sql.js.
import { declaresTransaction, type Driver, hasMethods } from "./driver.js"
import { drizzle } from "./drizzle.js"

const isSqlJs = (db: object): boolean =>
  hasMethods(db, "getRowsModified", "export") &&
  typeof (db as { filename?: unknown }).filename === "string"

export const synchronous: Driver = {
  name: "a synchronous driver",
  matches(db) {
    const { inTransaction, resultKind } = db as Record<string, unknown>
    if (typeof inTransaction === "boolean" && declaresTransaction(db, "prepare")) return true
    if (isSqlJs(db) && !hasMethods(db, "transaction")) return true
    return resultKind === "sync" && drizzle.matches(db)
  },
  adapt: () => ({
    kind: "unsupported",
    reason: "is a synchronous driver, which would commit before the step had ended",
  }),
}

/** Whether it is a synchronous SQLite handle that shows no open transaction. */
export function hasLeftTransaction(handle: unknown): boolean {
  try {
    const { inTransaction, isTransaction } = handle as Record<string, unknown>
    const isOpen = inTransaction ?? isTransaction
    const isSqlite = hasMethods(handle as object, "prepare", "exec")
    return isSqlite && (isOpen === false || isSqlJs(handle as object))
  } catch {
    // It is no object, or a strict test double.
    return false
  }
}
