// In PostgreSQL a failed statement dooms its transaction: every later one fails, and COMMIT rolls back
// and reports success.
import { codesOf, type Dialect, PRISMA_CONFLICT } from "./dialect.js"

// Node's "EPIPE" and Prisma's "P2028" have five characters too.
const SQLSTATE = /^(\d[\dA-Z]|P0)[\dA-Z]{3}$/

// A lost connection, a failing or stopping server, and "completion unknown" may all follow a commit.
const NO_ANSWER = /^(08|5[378]|25P0[34]|40003)/

const CONFLICTS = ["40001", "40P01", PRISMA_CONFLICT]

/** The answer to any statement after one that failed in the same transaction. */
export const IN_FAILED_TRANSACTION = "25P02"
export const NO_ACTIVE_TRANSACTION = "25P01"

/** A statement that does nothing, but fails in a transaction that is doomed. */
export const PROBE = "select 1"

export const sqlStateOf = (error: unknown): string | undefined =>
  codesOf(error).find((code) => SQLSTATE.test(code))

/** Whether it is a serialization failure or a deadlock. */
export const isPostgresqlConflict = (error: unknown): boolean =>
  codesOf(error).some((code) => CONFLICTS.includes(code))

export const postgresql: Dialect = {
  supportsIsolation: true,
  isRefusal(error) {
    const state = sqlStateOf(error)
    return state === undefined ? isPostgresqlConflict(error) : !NO_ANSWER.test(state)
  },
  guard: (send) => ({ beforeCommit: () => send(PROBE) }),
}
