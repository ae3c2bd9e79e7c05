import { Chain, Err, Ok, pipe } from "railchain"
import { expect, it } from "vitest"
import {
  bug,
  type Harness,
  inOrder,
  kindOf,
  latch,
  recovered,
  transaction,
} from "../support/harness.js"

/** What holds on every database. */
export function outcomes({ subject, transact, insert, sql, saved }: Harness) {
  it("commits on Ok", async () => {
    const chain = transact((tx) => inOrder(insert(tx, 1), Chain.wrap("booked")))
    expect(await Chain.run(chain)).toEqual(Ok("booked"))
    expect(await saved()).toEqual([1])
  })

  it("rolls back on an Err, and gives the step's own error", async () => {
    const error = { kind: "Declined" }
    const result = await Chain.run(transact((tx) => inOrder(insert(tx, 1), Chain.fail(error))))
    expect(!result.ok && result.error).toBe(error)
    expect(await saved()).toEqual([])
  })

  it("rolls back on a throw", async () => {
    const crash = Chain.lift(() => Promise.reject(bug))
    await expect(Chain.run(transact((tx) => inOrder(insert(tx, 1), crash)))).rejects.toBe(bug)
    expect(await saved()).toEqual([])
  })

  it("waits for the running step on an abort, then rolls back", async () => {
    const controller = new AbortController()
    let late: unknown
    const chain = transact(async (tx) => {
      void (await Chain.run(insert(tx, 1)))
      controller.abort()
      late = (await Chain.run(insert(tx, 2))).ok
      return Ok()
    })
    expect(kindOf(await pipe(chain, Chain.runWith(controller)))).toBe("AbortError")
    expect([late, await saved()]).toEqual([true, []])
  })

  it("rolls back a step that aborts its run as it starts", async () => {
    const controller = new AbortController()
    const chain = transact((tx) => {
      controller.abort()
      return insert(tx, 1)
    })
    const result = await pipe(chain, Chain.runWith(controller))
    expect([kindOf(result), await saved()]).toEqual(["AbortError", []])
  })

  it("commits after recovering from a failure that wasn't the database's", async () => {
    const chain = transact((tx) => inOrder(insert(tx, 1), recovered(Chain.fail("mail is down"))))
    expect(await Chain.run(chain)).toEqual(Ok("recovered"))
    expect(await saved()).toEqual([1])
  })

  it("gives each of twenty overlapping transactions its own fate", async () => {
    const ids = Array.from({ length: 20 }, (_, id) => id)
    const book = (id: number) =>
      transact((tx) =>
        inOrder(insert(tx, id), sql(tx, "select 2"), id % 2 ? Chain.fail("odd") : Chain.wrap(id)),
      )
    const results = await Promise.all(ids.map((id) => Chain.run(book(id))))
    expect(results).toEqual(ids.map((id) => (id % 2 ? Err("odd") : Ok(id))))
    expect(await saved()).toEqual(ids.filter((id) => id % 2 === 0))
  })

  if (!subject.single) return

  it("refuses a transaction inside its own, even from a savepoint", async () => {
    const inner = () => transact((tx) => insert(tx, 2))
    for (const body of [inner, (tx: object) => transaction(tx, inner)]) {
      const chain = transact((tx) => inOrder(insert(tx, 1), body(tx)))
      await expect(Chain.run(chain)).rejects.toThrow(/only connection.*pass its tx/)
    }
    expect(await saved()).toEqual([])
  })

  it("lets a run that is aborted leave the line for the connection at once", async () => {
    const [begun, finish] = [latch(), latch()]
    const first = Chain.run(transact((tx) => inOrder(insert(tx, 1), begun.reach, finish.wait)))
    await begun.opened
    const second = Chain.run(Chain.timeout(5)(transact((tx) => insert(tx, 2))))
    const third = Chain.run(transact((tx) => insert(tx, 3)))
    expect(kindOf(await second)).toBe("TimeoutError")
    finish.open()
    expect([kindOf(await first), kindOf(await third)]).toEqual(["Ok", "Ok"])
    expect(await saved()).toEqual([1, 3])
  })
}
