import type { ClientSession } from "mongodb"
import { Chain, Err, Ok, pipe } from "railchain"
import { describe, expect, it } from "vitest"
import { bug, failedTo, inOrder, kindOf, latch, recovered } from "../support/harness.js"
import { SERVER, SUBJECTS, useShops } from "./support/shop.js"

const range = (length: number) => Array.from({ length }, (_, index) => index)

describe.for(SUBJECTS)("%s", (subject) => {
  const open = useShops(subject)

  it("commits on Ok, and ends the session", async (test) => {
    const { transact, insert, saved } = await open(test)
    const chain = transact((tx) => inOrder(insert(tx, 1), insert(tx, 2), Chain.wrap(tx)))
    expect(await Chain.run(chain)).toMatchObject({ ok: true, value: { hasEnded: true } })
    expect(await saved()).toEqual([1, 2])
  })

  it("commits a step that sends nothing", async (test) => {
    const { transact } = await open(test)
    expect(await Chain.run(transact(() => Ok(1)))).toEqual(Ok(1))
  })

  it("rolls back on an Err, and gives the step's own error", async (test) => {
    const { transact, insert, saved } = await open(test)
    const chain = transact((tx) => inOrder(insert(tx, 1), Chain.fail("no")))
    expect([await Chain.run(chain), await saved()]).toEqual([Err("no"), []])
  })

  it("rolls back on a throw", async (test) => {
    const { transact, write, saved } = await open(test)
    const chain = transact((tx) => write(tx, 1).then(() => Promise.reject(bug)))
    await expect(Chain.run(chain)).rejects.toBe(bug)
    expect(await saved()).toEqual([])
  })

  it("waits for the running step on an abort, then rolls back", async (test) => {
    const { transact, write, saved } = await open(test)
    const controller = new AbortController()
    let written = 0
    const chain = transact(async (tx) => {
      controller.abort()
      for (; written < 3; written++) await write(tx, written)
      return Ok()
    })
    const result = await pipe(chain, Chain.runWith({ signal: controller.signal }))
    expect([kindOf(result), written, await saved()]).toEqual(["AbortError", 3, []])
  })

  it("fails to commit after a swallowed duplicate key, and runs the step once", async (test) => {
    const { transact, insert, saved } = await open(test)
    let runs = 0
    const chain = transact((tx) => {
      runs++
      return inOrder(insert(tx, 1), recovered(insert(tx, 1)))
    })
    expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
    expect([runs, await saved()]).toEqual([1, []])
  })

  it("saves nothing that follows a swallowed duplicate key, and runs the step once", async (test) => {
    const { transact, insert, saved } = await open(test)
    let runs = 0
    const chain = transact((tx) => {
      runs++
      return inOrder(insert(tx, 1), recovered(insert(tx, 1)), insert(tx, 2))
    })
    expect(await Chain.run(chain)).toMatchObject({ ok: false, error: { code: 251 } })
    expect([runs, await saved()]).toEqual([1, []])
  })

  it("commits after recovering from a failure that wasn't the database's", async (test) => {
    const { transact, insert, saved } = await open(test)
    const chain = transact((tx) => inOrder(recovered(Chain.fail("no")), insert(tx, 1)))
    expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [1]])
  })

  it("saves concurrent first operations", async (test) => {
    const { transact, insert, saved } = await open(test)
    for (const round of range(10)) {
      const chain = transact((tx) => Chain.all(range(8).map((id) => insert(tx, round * 8 + id))))
      expect(kindOf(await Chain.run(chain))).toBe("Ok")
    }
    expect(await saved()).toEqual(range(80))
  })

  it("saves them for a user with no rights on the client's default database", async (test) => {
    const { admin, seats } = await open(test)
    const [username, password] = [seats.collectionName, crypto.randomUUID()]
    const roles = [{ role: "readWrite", db: seats.dbName }]
    await admin.command({ createUser: username, pwd: password, roles })
    test.onTestFinished(async () => void (await admin.command({ dropUser: username })))
    const url = Object.assign(new URL(SERVER), { username, password }).href
    const { transact, insert, saved } = await open(test, { url })
    for (const round of range(5)) {
      const chain = transact((tx) => Chain.all(range(8).map((id) => insert(tx, round * 8 + id))))
      expect(kindOf(await Chain.run(chain))).toBe("Ok")
    }
    expect(await saved()).toEqual(range(40))
  })

  it("commits and rolls back on a server that doesn't know its first read", async (test) => {
    const { transact, insert, saved, fail } = await open(test)
    const UNRECOGNISED_STAGE = 40324
    await fail("aggregate", 2, { errorCode: UNRECOGNISED_STAGE })
    const ends = [
      await Chain.run(transact((tx) => insert(tx, 1))),
      await Chain.run(transact((tx) => inOrder(insert(tx, 2), Chain.fail("no")))),
    ]
    expect([ends.map(kindOf), await saved()]).toEqual([["Ok", "no"], [1]])
  })

  it("fails to begin on a server that answers as a standalone one does", async (test) => {
    const { transact, fail } = await open(test)
    await fail("aggregate", 1, { errorCode: 20 })
    expect(await Chain.run(transact(() => Promise.reject(bug)))).toMatchObject(
      failedTo("begin", true),
    )
  })

  it("reads from the primary, though the client prefers a secondary", async (test) => {
    const { transact, seats, insert } = await open(test, { readPreference: "secondaryPreferred" })
    const chain = transact((session) =>
      inOrder(
        insert(session, 1),
        Chain.attempt(() => seats.findOne({}, { session })),
      ),
    )
    expect(await Chain.run(chain)).toEqual(Ok({ _id: 1 }))
  })

  it("gives each of twenty overlapping transactions its own fate, on one connection", async (test) => {
    const { transact, insert, saved } = await open(test, { maxPoolSize: 1 })
    const one = (id: number) =>
      transact((tx) => inOrder(insert(tx, id), id % 2 ? Chain.fail("odd") : Chain.wrap(id)))
    const ends = await Promise.all(range(20).map((id) => Chain.run(one(id))))
    expect(ends).toEqual(range(20).map((id) => (id % 2 ? Err("odd") : Ok(id))))
    expect(await saved()).toEqual(range(10).map((id) => id * 2))
  })

  it("keeps a transaction that committed inside one that then rolled back", async (test) => {
    const { transact, insert, saved } = await open(test, { maxPoolSize: 1 })
    const inner = transact((tx) => insert(tx, 2))
    const chain = transact((tx) => inOrder(insert(tx, 1), inner, Chain.fail("no")))
    expect([await Chain.run(chain), await saved()]).toEqual([Err("no"), [2]])
  })

  it("refuses a savepoint, and rolls back", async (test) => {
    const { transact, write, saved } = await open(test)
    const chain = transact(async (tx) => {
      await write(tx, 1)
      return Chain.transaction(tx as never, () => Ok())
    })
    await expect(Chain.run(chain)).rejects.toThrow(
      new TypeError("Chain.transaction: db is a session, and MongoDB has no savepoints"),
    )
    expect(await saved()).toEqual([])
  })

  it("refuses an isolation level", async (test) => {
    const { transact } = await open(test)
    expect(() => transact(() => Ok(), { isolation: "serializable" })).toThrow(
      new TypeError("Chain.transaction: isolation can't be set on this db"),
    )
  })

  it("leaves a transaction method of one's own in charge", async (test) => {
    const { db } = await open(test)
    const own = Object.assign(Object.create(db) as object, {
      transaction: (callback: (tx: string) => Promise<void>) => callback("mine"),
    })
    expect(await Chain.run(Chain.transaction(own, (tx) => Ok(tx)))).toEqual(Ok("mine"))
  })

  // `Promise.all` rejects while its other branches run on, where no Chain can see or wait for them.
  it.for([1, 10])(
    "saves none of the operations that are left behind, with %i connections",
    async (maxPoolSize, test) => {
      const { transact, write, saved } = await open(test, { maxPoolSize })
      async function keepWriting(tx: ClientSession, first: number) {
        for (let id = first; !tx.hasEnded; id++) await write(tx, id).catch(() => {})
      }
      for (const round of range(5)) {
        let left: Promise<unknown>[] = []
        const chain = transact((tx) => {
          left = range(4).map((branch) => keepWriting(tx, (round * 4 + branch) * 1000))
          return Chain.attempt(() =>
            Promise.all([...left, write(tx, -1).then(() => Promise.reject(bug))]),
          )
        })
        expect(await Chain.run(chain)).toEqual(Err(bug))
        await Promise.all(left)
      }
      expect(await saved()).toEqual([])
    },
  )

  it("refuses an operation after the rollback", async (test) => {
    const { transact, write, saved } = await open(test)
    const [over, sent] = [latch(), [] as Promise<unknown>[]]
    const result = await Chain.run(
      transact((tx) => {
        sent.push(over.opened.then(() => write(tx, 1)))
        return Err("no")
      }),
    )
    over.open()
    await expect(sent[0]).rejects.toThrow(/session/)
    expect([result, await saved()]).toEqual([Err("no"), []])
  })
})
