// better-sqlite3 and sql.js. Private use: the `filename` of sql.js.
import type { Unsupported } from "../database.js"
import { declaresTransaction, type Driver, hasMethods } from "./driver.js"

const isSqlJs = (db: object): boolean =>
  hasMethods(db, "getRowsModified", "export") &&
  typeof (db as { filename?: unknown }).filename === "string"

export const SYNCHRONOUS: Unsupported = {
  kind: "unsupported",
  reason: "is a synchronous driver, which would commit before the step had ended",
}

export const synchronous: Driver = {
  name: "a synchronous driver",
  matches(db) {
    const { inTransaction } = db as Record<string, unknown>
    if (typeof inTransaction === "boolean" && declaresTransaction(db, "prepare")) return true
    return isSqlJs(db) && !hasMethods(db, "transaction")
  },
  adapt: () => SYNCHRONOUS,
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
