import { Chain, Err, pipe } from "railchain"
import { afterEach, expect, it, vi } from "vitest"
import {
  failedTo,
  type Harness,
  inOrder,
  kindOf,
  latch,
  PATIENTLY,
  shortenGrace,
  transaction as savepoint,
  type Work,
} from "../support/harness.js"
import { BEGIN, COMMIT, type Wire } from "../support/wire.js"

/** A link that stays open and passes nothing on. */
export function silentConnections(harness: Harness, wire: () => Wire) {
  const { subject, judge, transact, insert, saved } = harness
  const SECOND_INSERT = /values \(2\)/
  const insertTwo = (tx: object) => inOrder(insert(tx, 1), insert(tx, 2))
  const untilSilent = () => vi.waitUntil(() => wire().cuts === 1, PATIENTLY)
  // So that one test that fails leaves no lock to the others.
  afterEach(() => wire().resume())

  /** Runs a chain, and aborts it once its link is silent. */
  async function abortedInSilence(chain: Work) {
    const controller = new AbortController()
    const run = pipe(chain, Chain.runWith(controller))
    await untilSilent()
    controller.abort()
    return run
  }

  /** Where the driver allows, the connection was closed. Either way, a link that revives saves no more. */
  async function expectSaved(seats: number[], isClosed = subject.cannotClose !== "ever") {
    if (isClosed) await expect.poll(() => wire().silent, PATIENTLY).toBe(0)
    wire().resume()
    await expect.poll(harness.leased, PATIENTLY).toBe(0)
    await expect.poll(() => judge.openTransactions(), PATIENTLY).toEqual([])
    if (subject.single) await harness.reconnect({})
    expect(await Chain.run(transact((tx) => insert(tx, 99)))).toMatchObject({ ok: true })
    expect(await saved()).toEqual([...seats, 99])
  }

  it("gives up on a silent BEGIN, and never starts the step", async () => {
    shortenGrace()
    wire().silence(BEGIN, "after")
    expect(kindOf(await abortedInSilence(transact(insertTwo)))).toBe("AbortError")
    await expectSaved([], !subject.cannotClose)
  })

  it.for<[string, (tx: object) => Work]>([
    ["statement", insertTwo],
    ["statement in a savepoint", (tx) => savepoint(tx, insertTwo)],
  ])("gives up on a silent %s, and sends no COMMIT later", async ([, body]) => {
    shortenGrace()
    wire().silence(SECOND_INSERT, "after")
    expect(kindOf(await abortedInSilence(transact(body)))).toBe("AbortError")
    await expectSaved([])
  })

  it.for<[string, (tx: object, limited: (chain: Work) => Work) => Work]>([
    ["a statement", (tx, limited) => limited(insertTwo(tx))],
    ["a savepoint", (tx, limited) => limited(savepoint(tx, insertTwo))],
  ])("gives up when the step itself has stopped waiting for %s", async ([, body]) => {
    shortenGrace()
    wire().silence(SECOND_INSERT, "after")
    const tooSlow = inOrder(Chain.attempt(untilSilent), Chain.fail("too slow"))
    const chain = transact((tx) => body(tx, (slow) => Chain.race([slow, tooSlow])))
    expect(await Chain.run(chain)).toEqual(Err("too slow"))
    await expectSaved([])
  })

  it("gives up on a silent ROLLBACK, and gives the step's own error", async () => {
    shortenGrace()
    wire().silence(/rollback/i, "before")
    const chain = transact((tx) => inOrder(insert(tx, 1), Chain.fail("declined")))
    expect(await abortedInSilence(chain).then(kindOf)).toMatch(/declined|AbortError/)
    await expectSaved([])
  })

  it("gives up on a silent COMMIT, which is then in doubt", async () => {
    shortenGrace()
    wire().silence(COMMIT, "after")
    const result = await abortedInSilence(transact((tx) => insert(tx, 1)))
    expect(result).toMatchObject(failedTo("commit", false))
    await expect.poll(saved, PATIENTLY).toEqual([1])
    await expectSaved([1])
  })

  if (subject.single) return

  it("stops waiting for the pool at once, and leaves the connection free", async () => {
    await harness.reconnect({ max: 1 })
    const [begun, finish] = [latch(), latch()]
    const first = Chain.run(transact((tx) => inOrder(insert(tx, 1), begun.reach, finish.wait)))
    await begun.opened
    const waiting = Chain.timeout(5)(transact((tx) => insert(tx, 2)))
    expect(kindOf(await Chain.run(waiting))).toBe("TimeoutError")
    finish.open()
    expect(kindOf(await first)).toBe("Ok")
    await expectSaved([1])
  })
}
