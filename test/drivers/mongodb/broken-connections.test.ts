import { Chain, Err, Ok, pipe } from "railchain"
import { describe, expect, it, type TestContext } from "vitest"
import {
  failedTo,
  inOrder,
  kindOf,
  latch,
  PATIENTLY,
  recovered,
  shortenGrace,
} from "../support/harness.js"
import { type Shop, SUBJECTS, useShops } from "./support/shop.js"

const [BEGIN, INSERT, COMMIT, ABORT] = [
  /\$documents/,
  /insert/,
  /commitTransaction/,
  /abortTransaction/,
]

const NOT_REPLICATED_YET = { code: 64, errmsg: "waiting for replication timed out" }

/** Calls `then` when the client starts a command, which it must be monitoring. */
const onCommand = ({ client }: Shop, name: string, then: () => void) =>
  client.on("commandStarted", ({ commandName }) => commandName === name && then())

describe.for(SUBJECTS)("%s", (subject) => {
  const open = useShops(subject)

  describe("on a connection that is lost", () => {
    it("fails to begin", async (test) => {
      const { transact, insert, wire, saved } = await open(test)
      wire.cut(BEGIN, "after")
      const result = await Chain.run(transact((tx) => insert(tx, 1), { attempts: 1 }))
      expect(result).toMatchObject(failedTo("begin", true))
      expect(await saved()).toEqual([])
    })

    it("rolls back an operation whose answer was lost, and may try again", async (test) => {
      const { transact, insert, wire, saved } = await open(test)
      wire.cut(INSERT, "after")
      const once = await Chain.run(transact((tx) => insert(tx, 1), { attempts: 1 }))
      expect([once.ok, await saved()]).toEqual([false, []])
      wire.cut(INSERT, "after")
      const twice = await Chain.run(transact((tx) => insert(tx, 1), { attempts: 2 }))
      expect([twice.ok, wire.cuts, await saved()]).toEqual([true, 2, [1]])
    })

    it.for(["before", "after"] as const)(
      "saves nothing if the step swallowed a loss %s the server got the operation",
      async (when, test) => {
        const { transact, insert, wire, saved } = await open(test)
        wire.cut(INSERT, when)
        const chain = transact((tx) => inOrder(recovered(insert(tx, 1)), insert(tx, 2)))
        expect(await Chain.run(chain)).toMatchObject(failedTo("commit", true))
        expect(await saved()).toEqual([])
      },
    )

    it("gives the step's own error if that happens at the rollback", async (test) => {
      const { transact, insert, wire, saved } = await open(test)
      wire.cut(ABORT, "before")
      const chain = transact((tx) => inOrder(insert(tx, 1), Chain.fail("no")))
      expect([await Chain.run(chain), wire.cuts, await saved()]).toEqual([Err("no"), 1, []])
    })
  })

  describe("a commit that gets no answer", () => {
    /** Loses the next `count` commits, and counts the runs of the step. */
    async function losing(test: TestContext, count: number, when: "before" | "after") {
      const shop = await open(test, { monitorCommands: true, minHeartbeatFrequencyMS: 10 })
      onCommand(shop, "commitTransaction", () => count-- > 0 && shop.wire.cut(COMMIT, when))
      const step = { runs: 0 }
      const save = shop.transact((tx) => {
        step.runs++
        return shop.insert(tx, 1)
      })
      return { ...shop, step, save }
    }

    it.for(["before", "after"] as const)(
      "is sent again, and the step is not, when three are lost %s the server gets them",
      async (when, test) => {
        const { save, step, wire, saved } = await losing(test, 3, when)
        expect(kindOf(await Chain.run(save))).toBe("Ok")
        expect([step.runs, wire.cuts, await saved()]).toEqual([1, 3, [1]])
      },
    )

    it.for([
      ["before", []],
      ["after", [1]],
    ] as const)(
      "is in doubt, and retry leaves it, when all are lost %s the server gets them",
      async ([when, rows], test) => {
        const { save, step, saved, cutsOff } = await losing(test, Infinity, when)
        cutsOff()
        const result = await pipe(save, Chain.retry({ attempts: 3 }), Chain.run)
        expect(result).toMatchObject(failedTo("commit", false))
        expect([step.runs, await saved()]).toEqual([1, rows])
      },
    )

    it("refuses an operation that is left behind while it is sent again", async (test) => {
      const shop = await open(test, { monitorCommands: true })
      // A second connection, so that the operation goes out at once.
      await Promise.all([shop.seats.findOne(), shop.seats.findOne()])
      await shop.fail("commitTransaction", 1, { writeConcernError: NOT_REPLICATED_YET })
      let [commits, late] = [0, Promise.resolve<unknown>(undefined)]
      const chain = shop.transact((tx) => {
        onCommand(shop, "commitTransaction", () => {
          if (++commits === 2) late = shop.write(tx, 2).catch(() => "refused")
        })
        return shop.insert(tx, 1)
      })
      expect(kindOf(await Chain.run(chain))).toBe("Ok")
      expect([await late, await shop.saved()]).toEqual(["refused", [1]])
    })

    it("keeps a saga from refunding the order that it saved", async (test) => {
      const { save, saved } = await losing(test, Infinity, "after")
      const charges = new Set<string>()
      const checkout = pipe(
        Chain.task("charge", () => Ok(charges.add("card")), { undo: () => charges.clear() }),
        Chain.step("save", () => save, { final: true }),
      )
      await expect(Chain.run(checkout)).rejects.toMatchObject({
        kind: "InDoubtError",
        step: "save",
      })
      expect([charges.size, await saved()]).toEqual([1, [1]])
    })

    it("is in doubt when the server can't be reached again", async (test) => {
      const shop = await open(test, { monitorCommands: true, serverSelectionTimeoutMS: 2000 })
      shop.wire.cut(COMMIT, "after")
      shop.client.once("commandFailed", () => shop.wire.close())
      const result = await Chain.run(shop.transact((tx) => shop.insert(tx, 1)))
      expect(result).toMatchObject(failedTo("commit", false))
      expect(await shop.saved()).toEqual([1])
    })
  })

  it.for([
    ["it ran out of time", 50],
    ["it can never be met", 100],
  ] as const)(
    "is in doubt after a write concern that failed because %s",
    async ([, code], test) => {
      const { transact, insert, saved, fail } = await open(test)
      await fail("commitTransaction", 1, { writeConcernError: { code, errmsg: "not replicated" } })
      expect(await Chain.run(transact((tx) => insert(tx, 1)))).toMatchObject(
        failedTo("commit", false),
      )
      expect(await saved()).toEqual([1])
    },
  )
})

describe.for(SUBJECTS)("a timeout ends a transaction on %s", (subject) => {
  const open = useShops(subject)

  /** Runs a transaction whose link goes silent at a command, and aborts it once that has been sent. */
  async function silenced(shop: Shop, command: string, chain: Chain<unknown, unknown>) {
    shortenGrace()
    const controller = new AbortController()
    onCommand(shop, command, () => setImmediate(() => controller.abort()))
    return pipe(chain, Chain.runWith({ signal: controller.signal }))
  }

  it("whose link goes silent at the start", async (test) => {
    const shop = await open(test)
    shop.wire.silence(BEGIN, "before")
    const result = await pipe(
      shop.transact((tx) => shop.insert(tx, 1)),
      Chain.timeout(200),
      Chain.run,
    )
    expect([kindOf(result), await shop.saved()]).toEqual(["TimeoutError", []])
  })

  it("whose link goes silent at an operation, and frees what that locked", async (test) => {
    const shop = await open(test, { monitorCommands: true })
    shop.wire.silence(INSERT, "after")
    const save = shop.transact((tx) => shop.insert(tx, 1))
    expect(kindOf(await silenced(shop, "insert", save))).toBe("AbortError")
    expect(await shop.saved()).toEqual([])
    await shop.judged.insertOne({ _id: 1 }, { maxTimeMS: 30_000 })
  })

  it("whose link goes silent at the rollback", async (test) => {
    const shop = await open(test, { monitorCommands: true })
    shop.wire.silence(ABORT, "before")
    const chain = shop.transact((tx) => inOrder(shop.insert(tx, 1), Chain.fail("no")))
    expect((await silenced(shop, "abortTransaction", chain)).ok).toBe(false)
    expect(await shop.saved()).toEqual([])
  })

  it("whose link goes silent at the commit, which is then in doubt", async (test) => {
    const shop = await open(test, { monitorCommands: true })
    shop.wire.silence(COMMIT, "after")
    const save = shop.transact((tx) => shop.insert(tx, 1))
    expect(await silenced(shop, "commitTransaction", save)).toMatchObject(failedTo("commit", false))
    await expect.poll(shop.saved, PATIENTLY).toEqual([1])
  })

  it("and doesn't send its commit again when the answer comes after all", async (test) => {
    const shop = await open(test, { monitorCommands: true })
    let [commits, session] = [0, { hasEnded: false }]
    onCommand(shop, "commitTransaction", () => commits++)
    const save = shop.transact((tx) => shop.insert((session = tx), 1))
    await shop.fail("commitTransaction", 1, { writeConcernError: NOT_REPLICATED_YET })
    shop.wire.silence(COMMIT, "after")
    expect(await silenced(shop, "commitTransaction", save)).toMatchObject(failedTo("commit", false))
    shop.wire.resume()
    await expect.poll(() => session.hasEnded, PATIENTLY).toBe(true)
    expect(commits).toBe(1)
  })

  it("and sends no commit when its step ends after all", async (test) => {
    const shop = await open(test, { monitorCommands: true })
    const [stuck, late] = [latch(), [] as Promise<unknown>[]]
    let commits = 0
    onCommand(shop, "commitTransaction", () => commits++)
    const chain = shop.transact((tx) => {
      late.push(
        shop
          .write(tx, 1)
          .then(() => stuck.opened)
          .then(() => shop.write(tx, 2)),
      )
      return late[0]!.then(
        () => Ok(),
        () => Ok(),
      )
    })
    expect(kindOf(await silenced(shop, "insert", chain))).toBe("AbortError")
    stuck.open()
    await expect(late[0]).rejects.toThrow()
    expect([commits, await shop.saved()]).toEqual([0, []])
  })

  it("that waits for a connection, and never runs its step", async (test) => {
    const shop = await open(test, { maxPoolSize: 1, monitorCommands: true })
    const [taken, ended] = [latch(), latch()]
    onCommand(shop, "insert", taken.open)
    // A write waits, on the only connection, for a transaction of another client that has its key.
    const blocker = await open(test)
    const other = blocker.client
      .db(shop.seats.dbName)
      .collection<{ _id: number }>(shop.seats.collectionName)
    const holding = latch()
    const blocking = Chain.run(
      blocker.transact(async (session) => {
        await other.insertOne({ _id: 1 }, { session })
        holding.open()
        await ended.opened
        return Err("done")
      }),
    )
    await holding.opened
    const busy = shop.seats.insertOne({ _id: 1 })
    await taken.opened

    let [runs, aborts] = [0, 0]
    onCommand(shop, "abortTransaction", () => aborts++)
    const result = await pipe(
      shop.transact(() => Ok(runs++)),
      Chain.timeout(50),
      Chain.run,
    )
    ended.open()
    expect(await blocking).toEqual(Err("done"))
    await busy
    await expect.poll(() => aborts, PATIENTLY).toBe(1)
    expect([kindOf(result), runs]).toEqual(["TimeoutError", 0])
  })
})
