// Prisma on a PostgreSQL adapter.
import { noop } from "../../../internal/thenable.js"
import { startTimer } from "../../../internal/timer.js"
import type { Request } from "../database.js"
import { codesOf, type Dialect } from "../dialects/dialect.js"
import { postgresql, PROBE } from "../dialects/postgresql.js"
import { Fence } from "./fence.js"
import { closeStuckClients, isUnsent, untilAnswered } from "./pg-client.js"
import { type Adapter, behind, isPrisma7, optionsOf, type Prisma, sendIn } from "./prisma-client.js"

type Callback = (tx: Prisma) => Promise<void>

/** Like `PROBE`, it fails in a doomed transaction, but it gives Prisma no row to read. */
const ROWLESS_PROBE = "savepoint railchain"

const LONGEST_TIMEOUT = 2 ** 31 - 1

export const isOnPg = (adapter: Adapter | undefined): boolean =>
  adapter?.adapterName === "@prisma/adapter-pg"

const TRANSACTION_CLOSED = "P2028"

/** There the commit is a statement like any other, which may have failed before it was sent. */
export const postgresqlOnPg: Dialect = {
  ...postgresql,
  isRefusal: (error) =>
    postgresql.isRefusal(error) || isUnsent(error) || codesOf(error).includes(TRANSACTION_CLOSED),
}

const hasQueryTimeout = ({ config }: Adapter): boolean =>
  !!config?.query_timeout || /[?&]query_timeout=/.test(config?.connectionString ?? "")

/**
 * Behind a statement that has outlived `query_timeout`, Prisma's ROLLBACK is dropped. Version 7 then gives
 * its pool an open transaction, which can be closed only if the pool is the user's, and 6 loses it. Otherwise
 * the callback keeps it until the server answers. Prisma's time limit would cut that short, and so is kept here.
 */
const transactKeepingStuck = (db: Prisma, request: Request, callback: Callback): Promise<void> =>
  new Promise((resolve, reject) => {
    const { timeout } = db._engineConfig.transactionOptions
    const pool = db._engineConfig.adapter?.externalPool
    if (pool) closeStuckClients(pool)
    async function keeping(tx: Prisma): Promise<void> {
      const fence = new Fence()
      let stopTimer = noop
      const expired = new Promise<void>((_, fail) => {
        stopTimer = startTimer(timeout, () => fail(new Error(`it expired after ${timeout} ms`)))
      })
      try {
        await fence.during(Promise.race([callback(behind(fence, tx)), expired]).finally(stopTimer))
      } catch (failure) {
        if (pool && isPrisma7(tx)) throw failure
        await untilAnswered(
          () => sendIn(tx)(PROBE),
          () => reject(failure),
        )
        throw failure
      }
    }
    const options = { ...optionsOf(request), timeout: LONGEST_TIMEOUT }
    db.$transaction(keeping, options).then(resolve, reject)
  })

// Prisma 6 never gives an adapter's connection back after a COMMIT that fails, so a few conflicts would
// empty the pool. It does after a statement that fails, and the chain leaves it something to commit.
export const transactOnAdapter = (db: Prisma, adapter: Adapter, request: Request): Promise<void> =>
  new Promise((resolve, reject) => {
    async function callback(tx: Prisma): Promise<void> {
      // In one message, no statement that the step left behind comes between the probe and the commit.
      const probe = isOnPg(adapter) ? `${ROWLESS_PROBE}; ` : ""
      await request.work(tx, probe ? undefined : await postgresql.guard(sendIn(tx)))
      await sendIn(tx)(`${probe}commit and chain`)
      // Prisma's own COMMIT ends an empty transaction, so nothing need wait for it.
      resolve()
    }
    const transaction = hasQueryTimeout(adapter)
      ? transactKeepingStuck(db, request, callback)
      : db.$transaction(callback, optionsOf(request))
    transaction.then(resolve, reject)
  })
