// PGlite, or its `tx`. Private use: none.
import type { Connection, Transaction } from "../database.js"
import { postgresql } from "../dialects/postgresql.js"
import { declaresTransaction, type Driver, hasMethods } from "./driver.js"
import { originalOf } from "./fence.js"
import { inSavepoint } from "./savepoint.js"

interface Tx {
  readonly closed: boolean
  exec(sql: string): Promise<unknown>
}

interface PGlite {
  transaction(callback: (tx: Tx) => Promise<void>): Promise<void>
}

const isTx = (db: object): db is Tx =>
  hasMethods(db, "query", "sql", "exec", "rollback") && !hasMethods(db, "transaction")

function onTx(tx: Tx): Transaction {
  const send = (sql: string): Promise<unknown> => tx.exec(sql)
  return {
    kind: "transaction",
    dialect: postgresql,
    savepoint: (request) =>
      inSavepoint(send, request, (fence) =>
        request.work(fence.around(tx, ["query", "sql", "exec"])),
      ),
    connection: () => originalOf(tx),
    guard: () => postgresql.guard(send),
  }
}

const onPGlite = (db: PGlite): Connection => ({
  kind: "connection",
  dialect: postgresql,
  id: db,
  transaction: ({ work, isolation }) =>
    db.transaction(async (tx) => {
      if (isolation) await tx.exec(`set transaction isolation level ${isolation}`)
      // Older versions hide the answer to COMMIT, and all skip it after `tx.rollback()`.
      await work(tx, await postgresql.guard((sql) => tx.exec(sql)))
    }),
})

export const pglite: Driver<PGlite | Tx> = {
  name: "PGlite",
  matches: (db) =>
    typeof (db as Tx).closed === "boolean" &&
    (isTx(db) || (hasMethods(db, "execProtocolRaw") && declaresTransaction(db, "describeQuery"))),
  adapt: (db) => (isTx(db) ? onTx(db) : onPGlite(db)),
}
