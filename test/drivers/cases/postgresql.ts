import { Chain, Err, Ok, pipe } from "railchain"
import { expect, it } from "vitest"
import {
  failedTo,
  type Harness,
  inOrder,
  kindOf,
  recovered,
  transaction,
} from "../support/harness.js"
import { CONFLICTS_TWICE_AT_COMMIT, REFUSED_AT_COMMIT } from "../support/server.js"

/** What holds on every PostgreSQL, embedded or not. */
export function postgresql({ transact, natively, insert, sql, saved }: Harness) {
  const insertIn = (tx: object, id: number) => transaction(tx, (own) => insert(own, id))

  it.for<[string, (tx: object) => Chain.Step]>([
    ["partition", (tx) => Chain.partition((id: number) => insert(tx, id))([1, 2, 2])],
    ["a handler", (tx) => inOrder(insert(tx, 1), recovered(insert(tx, 1)))],
    ["plain code", (tx) => Chain.run(inOrder(insert(tx, 1), insert(tx, 1))).then(() => Ok())],
  ])("fails when %s swallowed a failed statement", async ([, body]) => {
    const result = await Chain.run(transact(body))
    expect(result).toMatchObject(failedTo("commit", true))
    expect(result).toMatchObject({
      error: { message: expect.stringMatching(/an earlier statement failed/) },
    })
    expect(await saved()).toEqual([])
  })

  it("fails a savepoint that swallowed a failed statement, and no more", async () => {
    const doomed = (own: object) => inOrder(insert(own, 2), recovered(insert(own, 1)))
    let failure: unknown
    const noted = Chain.orElse((error) => Ok((failure = Err(error))))
    const chain = transact((tx) =>
      inOrder(insert(tx, 1), noted(transaction(tx, doomed)), insert(tx, 3)),
    )
    expect(kindOf(await Chain.run(chain))).toBe("Ok")
    expect(failure).toMatchObject(failedTo("commit", true))
    expect(await saved()).toEqual([1, 3])
  })

  it("saves nothing after a savepoint that could not begin", async () => {
    const chain = transact((tx) =>
      inOrder(...[insert(tx, 1), insert(tx, 1), insertIn(tx, 2), insert(tx, 3)].map(recovered)),
    )
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
    expect(await saved()).toEqual([])
  })

  it("fails a user's own transaction method that swallowed a failed statement", async () => {
    const own = { transaction: natively }
    const chain = Chain.transaction(own, (tx) => inOrder(insertIn(tx, 1), recovered(insert(tx, 1))))
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
    expect(await saved()).toEqual([])
  })

  it("knows that a refused commit saved nothing, so that retry repeats it", async () => {
    const seats = [REFUSED_AT_COMMIT, REFUSED_AT_COMMIT, 1]
    const chain = transact((tx) => insert(tx, seats.shift()!))
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
    expect(await saved()).toEqual([])
    expect(kindOf(await pipe(chain, Chain.retry({ attempts: 2 }), Chain.run))).toBe("Ok")
    expect(await saved()).toEqual([1])
  })

  it.for(["read committed", "repeatable read", "serializable", undefined] as const)(
    "runs at the isolation %s, and leaves the connection at its default",
    async (isolation) => {
      const level = (tx: object) => sql(tx, "select current_setting('transaction_isolation') as at")
      const levels = await Chain.run(
        Chain.all([transact(level, { isolation }), transact(level)], { concurrency: 1 }),
      )
      expect(levels).toMatchObject(
        Ok([[{ at: isolation ?? "read committed" }], [{ at: "read committed" }]]),
      )
    },
  )

  const raise = (tx: object, code: string) =>
    sql(tx, `do $$ begin raise exception 'raised' using errcode = '${code}'; end $$`)

  it.for<[string, (tx: object) => Chain.Step, number]>([
    ["a serialization failure", (tx) => raise(tx, "40001"), 3],
    ["a deadlock", (tx) => raise(tx, "40P01"), 3],
    ["a conflict in a savepoint", (tx) => transaction(tx, (inner) => raise(inner, "40001")), 3],
    ["a conflict under another name", (tx) => Chain.context("booking")(raise(tx, "40001")), 3],
    ["a swallowed conflict", (tx) => recovered(raise(tx, "40001")), 1],
    ["another failure", (tx) => raise(tx, "23505"), 1],
  ])("counts its attempts at %s", async ([, body, expected]) => {
    let runs = 0
    const result = await Chain.run(transact((tx) => (runs++, body(tx)), { attempts: 3 }))
    expect([result.ok, runs]).toEqual([false, expected])
  })

  it("tries again after a conflict at the commit", async () => {
    let runs = 0
    const body = (tx: object) => inOrder(insert(tx, ++runs), insert(tx, CONFLICTS_TWICE_AT_COMMIT))
    expect(kindOf(await Chain.run(transact(body, { attempts: 5 })))).toBe("Ok")
    expect(await saved()).toEqual([3, CONFLICTS_TWICE_AT_COMMIT])
  })
}
