import { setImmediate } from "node:timers/promises"
import { Chain, Err, Must, Ok, pipe, TransactionError } from "railchain"
import { expect, it, vi } from "vitest"
import {
  failedTo,
  type Harness,
  inOrder,
  kindOf,
  PATIENTLY,
  recovered,
  transaction as savepoint,
} from "../support/harness.js"
import { KILLED_AT_COMMIT } from "../support/server.js"
import { BEGIN, COMMIT, type Wire } from "../support/wire.js"

// Knex may lend a dead connection once more, between the server's last words and the socket's close.
const ONCE_MORE_AT_BEGIN: Chain.RetryOptions = {
  attempts: 2,
  when: (error) => error instanceof TransactionError && error.phase === "begin",
}

// An `error` event that nothing hears fails the test run.
export function brokenConnections(harness: Harness, wire: () => Wire) {
  const { subject, judge, transact, insert, sql, saved } = harness

  /** The pool must have dropped the broken connection, and anything that was pending on it. */
  async function expectSaved(seats: number[], retry: Chain.RetryOptions = ONCE_MORE_AT_BEGIN) {
    harness.breaksOne()
    if (subject.single) await harness.reconnect({})
    const book = transact((tx) =>
      inOrder(sql(tx, "delete from seats where id = 99"), insert(tx, 99)),
    )
    const next = pipe(book, Chain.retry(retry))
    expect(await Chain.run(next)).toMatchObject({ ok: true })
    expect(await saved()).toEqual([...seats, 99].sort((a, b) => a - b))
  }

  const killed = (tx: object) =>
    Chain.attempt(async () => {
      const [row] = Must(await Chain.run(sql(tx, judge.connectionId)))
      const { ended } = wire()
      await judge.kill(Number((row as { id: number }).id))
      // A driver that has yet to hear of it would send the COMMIT, and be in doubt. It reads within two turns.
      await vi.waitUntil(() => wire().ended > ended, PATIENTLY)
      await setImmediate()
      await setImmediate()
    })

  it("fails to begin on a connection that is lost at BEGIN", async () => {
    wire().cut(BEGIN, "after")
    let ran = false
    const result = await Chain.run(transact(() => Ok((ran = true))))
    expect([result, ran]).toMatchObject([failedTo("begin", true), false])
    await expectSaved([])
  })

  it("fails on a connection that is lost during a statement", async () => {
    wire().cut(/values \(2\)/, "before")
    const result = await Chain.run(transact((tx) => inOrder(insert(tx, 1), insert(tx, 2))))
    expect([result.ok, wire().cuts]).toEqual([false, 1])
    await expectSaved([])
  })

  it("knows that nothing was saved when it is killed between statements", async () => {
    const result = await Chain.run(transact((tx) => inOrder(insert(tx, 1), killed(tx))))
    expect(result).toMatchObject(failedTo("commit", true))
    await expectSaved([])
  })

  it("saves nothing that follows a swallowed kill", async () => {
    const chain = transact((tx) =>
      inOrder(recovered(savepoint(tx, killed)), recovered(insert(tx, 1))),
    )
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
    await expectSaved([])
  })

  it("gives the step's own error when the connection is lost at ROLLBACK", async () => {
    wire().cut(/rollback/i, "before")
    const chain = transact((tx) => inOrder(insert(tx, 1), Chain.fail("declined")))
    expect([await Chain.run(chain), wire().cuts]).toEqual([Err("declined"), 1])
    await expectSaved([])
  })

  type Loss = [string, number, "before" | "after" | undefined, number[]]
  const losses: Loss[] = [
    ["before the server gets the COMMIT", 1, "before", []],
    ["after the server has committed", 1, "after", [1]],
  ]
  // MySQL has no trigger that waits for the commit.
  if (judge.dialect === "postgresql") {
    losses.push(["while the server commits", KILLED_AT_COMMIT, undefined, []])
  }

  it.for(losses)(
    "stays in doubt, and runs once, when it is lost %s",
    async ([, seat, when, expected]) => {
      let runs = 0
      if (when) wire().cut(COMMIT, when)
      const chain = transact((tx) => (runs++, insert(tx, seat)), { attempts: 3 })
      const result = await pipe(chain, Chain.retry({ attempts: 3 }), Chain.run)
      expect([result, runs]).toMatchObject([failedTo("commit", false), 1])
      await expectSaved(expected)
    },
  )

  if (subject.withoutPg || judge.dialect !== "postgresql") return

  it.for(["transaction", "savepoint"])(
    "saves nothing of a %s whose ROLLBACK times out behind a statement",
    async (which) => {
      await harness.reconnect({ max: 2, query_timeout: 400 })
      await judge.exec("select pg_advisory_lock(1)")
      const stuck = (tx: object) =>
        inOrder(insert(tx, 1), sql(tx, "select pg_advisory_xact_lock(1)::text"))
      const body = which === "savepoint" ? (tx: object) => recovered(savepoint(tx, stuck)) : stuck
      const result = await Chain.run(transact(body))
      await judge.exec("select pg_advisory_unlock(1)")
      expect(kindOf(result)).not.toBe("Ok")
      // On a busy machine, any statement may outlast so short a timeout.
      await expectSaved([], { attempts: 20, when: () => true })
    },
  )

  if (subject.single) return

  it.for([
    ["BEGIN", BEGIN],
    ["a statement", /values \(2\)/],
  ] as const)("lends no open transaction after %s has timed out", async ([, statement]) => {
    await harness.reconnect({ max: subject.losesBrokenConnections ? 2 : 1, query_timeout: 400 })
    wire().silence(statement, "before")
    const stuck = transact((tx) => inOrder(insert(tx, 1), insert(tx, 2)))
    // On a busy machine, an earlier statement may be the one to time out.
    while (wire().cuts === 0) expect((await Chain.run(stuck)).ok).toBe(false)
    wire().resume()
    // A plain statement, which an open transaction would swallow.
    const save = () => harness.outside("insert into seats values (7) on conflict do nothing")
    await vi.waitFor(save, PATIENTLY)
    expect(await saved()).toEqual([7])
    await expectSaved([7], { attempts: 20, when: () => true })
  })
}
