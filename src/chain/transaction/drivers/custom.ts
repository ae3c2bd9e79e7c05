// Any other `Transactional`.
import { isThenable, noop } from "../../../internal/thenable.js"
import type { Custom, Request } from "../database.js"
import { generic } from "../dialects/choose.js"
import type { Transactional } from "../transactional.js"
import { hasLeftTransaction } from "./synchronous.js"

function transact(db: Transactional<unknown>, { work }: Request): unknown {
  let early: { tx: unknown; verdict: Promise<void> } | undefined
  let hasReturned = false
  let waits = true
  const returned = db.transaction((tx) => {
    if (hasReturned) return work(tx)
    // A synchronous method commits as soon as this returns, so the step starts only once that is ruled out.
    const verdict = Promise.resolve().then(() => (waits ? work(tx) : undefined))
    verdict.catch(noop)
    early = { tx, verdict }
    return verdict
  })
  hasReturned = true
  // One that gives back its callback's promise may only be passing the call on.
  waits =
    isThenable(returned) &&
    !(returned === early?.verdict && (hasLeftTransaction(early.tx) || hasLeftTransaction(db)))
  return returned
}

export const custom = (db: Transactional<unknown>): Custom => ({
  kind: "custom",
  // Any error but a conflict may come from what it does after the commit.
  dialect: generic,
  sendsLateStatements: true,
  transaction: (request) => transact(db, request),
})
