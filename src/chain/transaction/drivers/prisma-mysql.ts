// Prisma on MySQL. It hides its connection, so its operations are watched instead.
import { noop } from "../../../internal/thenable.js"
import type { Request } from "../database.js"
import { Doomed } from "../dialects/dialect.js"
import { DO_NOTHING, StatementGuard } from "../dialects/mysql.js"
import { Fence } from "./fence.js"
import { behind, type Operation, optionsOf, type Prisma, sendIn } from "./prisma-client.js"

/** The start of a raw operation's SQL, whether it came as a string or as a template. */
function sqlOf(args: unknown): unknown {
  return Array.isArray(args) ? args[0] : (args as { strings?: string[] }).strings?.[0]
}

/** Sends operations one at a time and none after a deadlock, as those would be saved one by one. */
export function transactOnMysql(db: Prisma, request: Request): Promise<void> {
  let guard: StatementGuard | undefined
  const fence = new Fence()
  let last: Promise<unknown> = Promise.resolve()
  function $allOperations({ model, args, query }: Operation): Promise<unknown> {
    if (!model) guard?.noteStatement(sqlOf(args))
    const sent = last.then(() => {
      if (guard?.metConflict) throw new Doomed()
      fence.check()
      return query(args)
    })
    last = sent.catch((error: unknown) => guard?.noteFailure(error))
    return sent
  }
  return db.$extends({ query: { $allOperations } }).$transaction(async (tx) => {
    guard = new StatementGuard(sendIn(tx))
    try {
      await request.work(tx, guard)
    } finally {
      // An operation is prepared and then executed, and the ROLLBACK must not come between the two.
      fence.closed = true
      await last
    }
  }, optionsOf(request))
}

/** A savepoint of Prisma's own. */
export const nestOnMysql = (tx: Prisma, { work }: Request): Promise<void> =>
  tx.$transaction(async (own) => {
    const fence = new Fence()
    try {
      await fence.during(work(behind(fence, own)))
    } catch (failure) {
      // Its rollback would overtake the operations that are queued, and this doesn't.
      await sendIn(own)(DO_NOTHING).then(noop, noop)
      throw failure
    }
  })
