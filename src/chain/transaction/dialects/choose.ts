import type { Dialect } from "./dialect.js"
import { isMongodbConflict } from "./mongodb.js"
import { isMysqlConflict, mysql } from "./mysql.js"
import { isPostgresqlConflict, postgresql } from "./postgresql.js"

/** Whether another attempt may not meet this error, on whatever database. */
export const isConflict = (error: unknown): boolean =>
  isPostgresqlConflict(error) || isMysqlConflict(error) || isMongodbConflict(error)

const noGuard = (): undefined => undefined

/** For SQLite, which has no levels to choose from, and for any database that isn't known. */
export const generic: Dialect = {
  supportsIsolation: false,
  isRefusal: isConflict,
  guard: noGuard,
}

const sqlServer: Dialect = {
  supportsIsolation: true,
  isRefusal: isConflict,
  guard: noGuard,
}

/** The dialect for the name that an ORM gives its database. */
export function dialectNamed(name: string): Dialect {
  if (/postgre|cockroach|^pg/i.test(name)) return postgresql
  if (/mysql|maria/i.test(name)) return mysql
  return /mssql|sqlserver/i.test(name) ? sqlServer : generic
}
