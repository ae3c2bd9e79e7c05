import { Chain, Err, Ok, pipe } from "railchain"
import { expect, it } from "vitest"
import {
  bug,
  failedTo,
  type Harness,
  inOrder,
  kindOf,
  latch,
  recovered,
  transaction as savepoint,
} from "../support/harness.js"

export function savepoints({ transact, natively, insert, saved }: Harness) {
  const declined = Chain.fail("declined")
  const insertIn = (tx: object, id: number) => savepoint(tx, (own) => insert(own, id))

  it("recovers from a failed statement in a savepoint", async () => {
    const chain = transact((tx) => Chain.partition((id: number) => insertIn(tx, id))([1, 2, 2, 3]))
    expect(await Chain.run(chain)).toMatchObject(Ok([{ length: 3 }, { length: 1 }]))
    expect(await saved()).toEqual([1, 2, 3])
  })

  it.for(["innermost", "outermost"])("nests savepoints on the %s tx", async (which) => {
    const chain = transact((tx) => {
      const on = (own: object) => (which === "innermost" ? own : tx)
      const failing = (own: object) =>
        inOrder(
          insert(own, 2),
          insertIn(on(own), 3),
          recovered(savepoint(on(own), (deep) => inOrder(insert(deep, 4), declined))),
          declined,
        )
      const working = (own: object) =>
        inOrder(insert(own, 5), recovered(savepoint(on(own), failing)), insertIn(on(own), 6))
      return inOrder(insert(tx, 1), recovered(savepoint(tx, failing)), savepoint(tx, working))
    })
    expect(kindOf(await Chain.run(chain))).toBe("Ok")
    expect(await saved()).toEqual([1, 5, 6])
  })

  const secondFails = (tx: object) => (id: number) =>
    savepoint(tx, (own) => inOrder(insertIn(own, id), id === 2 ? declined : Chain.wrap(id)))

  it("lets concurrent savepoints take turns", async () => {
    const chain = transact((tx) =>
      Chain.partition(secondFails(tx), { concurrency: 3 })([1, 2, 3, 4, 5, 6]),
    )
    expect(await Chain.run(chain)).toEqual(Ok([[1, 3, 4, 5, 6], ["declined"]]))
    expect(await saved()).toEqual([1, 3, 4, 5, 6])
  })

  it.for(["commits", "rolls back"])(
    "makes savepoints in a transaction that the user begins and %s",
    async (end) => {
      let result: unknown
      const ended = natively(async (tx) => {
        result = await Chain.run(Chain.partition(secondFails(tx), { concurrency: 3 })([1, 2, 3]))
        if (end === "rolls back") throw bug
      })
      expect(
        await ended.then(
          () => "commits",
          (error) => error,
        ),
      ).toBe(end === "commits" ? end : bug)
      expect(result).toEqual(Ok([[1, 3], ["declined"]]))
      expect(await saved()).toEqual(end === "commits" ? [1, 3] : [])
    },
  )

  it("lets the savepoints of separate runs take turns, and nest", async () => {
    const separately = (tx: object) => async () =>
      Ok(await Promise.all([1, 2, 3].map((id) => Chain.run(secondFails(tx)(id)))))
    const chain = transact((tx) => Chain.run(savepoint(tx, (own) => separately(own)())))
    expect(await Chain.run(chain)).toEqual(Ok([Ok(1), Err("declined"), Ok(3)]))
    expect(await saved()).toEqual([1, 3])
  })

  it("commits only when another run's savepoint has ended, and then refuses any more", async () => {
    const begun = latch()
    const slow = (own: object) => inOrder(insert(own, 2), begun.reach, Chain.sleep(20), declined)
    let escaped!: object
    let floating: unknown
    const chain = transact((tx) => {
      escaped = tx
      floating = Chain.run(savepoint(tx, slow))
      return begun.wait
    })
    expect(kindOf(await Chain.run(chain))).toBe("Ok")
    expect(await floating).toEqual(Err("declined"))
    expect(await Chain.run(insertIn(escaped, 3))).toMatchObject(failedTo("begin", true))
    expect(await saved()).toEqual([])
  })

  it("never begins a savepoint that timed out while waiting for its turn", async () => {
    const gaveUp = latch()
    const chain = transact((tx) =>
      Chain.all([
        savepoint(tx, (own) => inOrder(insert(own, 1), gaveUp.wait)),
        pipe(
          insertIn(tx, 2),
          Chain.timeout(5),
          Chain.orElse(() => gaveUp.reach),
        ),
        insertIn(tx, 3),
      ]),
    )
    expect(kindOf(await Chain.run(chain))).toBe("Ok")
    expect(await saved()).toEqual([1, 3])
  })

  it("is retried when only its savepoints committed", async () => {
    let runs = 0
    const chain = transact((tx) =>
      inOrder(insertIn(tx, ++runs), runs < 2 ? declined : Chain.wrap(0)),
    )
    expect(await pipe(chain, Chain.retry({ attempts: 3 }), Chain.run)).toEqual(Ok(0))
    expect(await saved()).toEqual([2])
  })

  it("doesn't repeat a released savepoint inside its transaction", async () => {
    let runs = 0
    const chain = transact((tx) => {
      const next = Chain.lift(() => insertIn(tx, ++runs))
      return pipe(inOrder(next, declined), Chain.retry({ attempts: 3 }), recovered)
    })
    expect(await Chain.run(chain)).toEqual(Ok("recovered"))
    expect(await saved()).toEqual([1])
  })

  it.for([{ isolation: "serializable" }, { attempts: 2 }] as const)(
    "refuses %o on a savepoint",
    async (options) => {
      const chain = transact((tx) => savepoint(tx, (own) => insert(own, 1), options))
      await expect(Chain.run(chain)).rejects.toThrow(/a savepoint can't have (isolation|attempts)/)
      expect(await saved()).toEqual([])
    },
  )
}
