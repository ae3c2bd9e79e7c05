// When a transaction is given up on, to the millisecond. test/drivers does the same on real links.
import { EventEmitter } from "node:events"
import { Chain, Err, Ok, pipe } from "railchain"
import { beforeEach, describe, expect, it, vi } from "vitest"
import { delay, kindOf, run, useFakeTimers } from "./support.js"

useFakeTimers()

let log: string[]
let started: number
beforeEach(() => {
  log = []
  started = Date.now()
})

const never = () => new Promise<never>(() => {})
const elapsed = () => Date.now() - started

/** A `pg` client that answers in 10 ms, or never to a statement that matches. */
class Client extends EventEmitter {
  connectionParameters = {}
  readyForQuery = true
  private status = "I"
  private failWaiting: ((error: Error) => void) | undefined
  private hasEnded = false

  constructor(private readonly silentAt?: RegExp) {
    super()
  }

  getTransactionStatus = () => this.status
  release = (destroy: boolean) => log.push(destroy ? "discard" : "release")

  async query(text: string) {
    if (this.hasEnded) throw new Error("closed")
    log.push(text.replace(/ railchain_\d+/, ""))
    this.readyForQuery = false
    const isSilent = this.failWaiting || this.silentAt?.test(text)
    await (isSilent ? new Promise((_, fail) => (this.failWaiting = fail)) : delay(10))
    this.readyForQuery = true
    this.status = text === "commit" || text === "rollback" ? "I" : "T"
    return { command: text.toUpperCase() }
  }

  async end() {
    if (!this.hasEnded) log.push(`destroy at ${elapsed()}`)
    this.hasEnded = true
    this.failWaiting?.(new Error("closed"))
  }
}

const poolOf = (client: Client, wait = 0) => ({
  totalCount: 0,
  options: { max: 10 },
  Client,
  connect: () => delay(wait).then(() => client),
})

const transaction = (db: object, step: (tx: Client) => Chain.Step) =>
  Chain.transaction(db as Chain.Transactional<Client>, step)

const insert = (tx: Client) => Chain.attempt(() => tx.query("insert"))

/** How a chain ends under a timeout of 200 ms, and when. */
async function timed(chain: Chain<unknown, unknown>, ms = 200) {
  const ended = Chain.run(Chain.timeout(ms)(chain)).then((result) => ({ result, at: elapsed() }))
  await vi.runAllTimersAsync()
  return ended
}

const timedOut = (at: number) => ({ result: { error: { kind: "TimeoutError" } }, at })
const failedToCommit = (rolledBack: boolean, at: number) => ({
  result: { error: { kind: "TransactionError", phase: "commit", rolledBack } },
  at,
})

describe("on a pool, a timeout", () => {
  it("ends the wait for a connection at once, which then goes back unused", async () => {
    expect(await timed(transaction(poolOf(new Client(), 9000), insert))).toMatchObject(
      timedOut(200),
    )
    expect(log).toEqual(["release"])
  })

  it("leaves a silent BEGIN at once, and destroys its connection five seconds later", async () => {
    const chain = transaction(poolOf(new Client(/begin/)), insert)
    expect(await timed(chain)).toMatchObject(timedOut(200))
    expect(log).toEqual(["begin", "destroy at 5200", "discard"])
  })

  it("gives a statement five seconds, and sends no COMMIT", async () => {
    const chain = transaction(poolOf(new Client(/insert/)), insert)
    expect(await timed(chain)).toMatchObject(timedOut(5200))
    expect(log).toEqual(["begin", "insert", "destroy at 5200", "discard"])
  })

  it("gives a COMMIT five seconds, and leaves it in doubt and unrepeated", async () => {
    const chain = Chain.retry({ attempts: 2 })(transaction(poolOf(new Client(/commit/)), insert))
    expect(await timed(chain)).toMatchObject(failedToCommit(false, 5200))
    expect(log).toEqual(["begin", "insert", "commit", "destroy at 5200", "discard"])
  })

  it("gives up on every savepoint at the same time", async () => {
    const chain = transaction(poolOf(new Client(/insert/)), (tx) =>
      transaction(tx, (own) => transaction(own, insert)),
    )
    expect(await timed(chain)).toMatchObject(timedOut(5200))
  })

  it("frees the releases, inside and outside, that wait for a call that never ends", async () => {
    const holding = (name: string, use: Chain<unknown, unknown>) =>
      Chain.using(
        () => Ok(),
        () => use,
        () => log.push(name),
      )
    const inner = holding("inner", Chain.attempt(never))
    const chain = holding(
      "outer",
      transaction(poolOf(new Client()), () => inner),
    )
    expect(await timed(chain)).toMatchObject(timedOut(5200))
    expect(log.filter((line) => /inner|outer/.test(line))).toEqual(["inner", "outer"])
  })

  it("leaves no timer behind when the rollback answers", async () => {
    const chain = transaction(poolOf(new Client()), () => Chain.sleep(1000))
    expect(await timed(chain)).toMatchObject(timedOut(210))
    expect([log, elapsed()]).toEqual([["begin", "rollback", "release"], 210])
  })
})

describe("a timeout inside the step", () => {
  it("ends the transaction five seconds after the step fails", async () => {
    const chain = transaction(poolOf(new Client(/insert/)), (tx) => Chain.timeout(190)(insert(tx)))
    expect(await timed(chain, 60_000)).toMatchObject(timedOut(5200))
  })

  it("doesn't hurry a step that has recovered from it", async () => {
    const slow = pipe(
      Chain.attempt(() => delay(9000)),
      Chain.timeout(1),
      Chain.orElse(() => Ok()),
    )
    expect(kindOf(await run(transaction(poolOf(new Client()), () => slow)))).toBe("Ok")
  })

  it("dooms the transaction around a savepoint that is given up on, and then stops its step", async () => {
    const chain = transaction(poolOf(new Client(/insert/)), (tx) =>
      pipe(
        transaction(tx, insert),
        Chain.timeout(190),
        Chain.orElse(() => Chain.attempt(never)),
      ),
    )
    expect(await timed(chain, 60_000)).toMatchObject(failedToCommit(true, 10_200))
  })

  it("only rolls back a savepoint whose other work is slow", async () => {
    const chain = transaction(poolOf(new Client()), (tx) =>
      pipe(
        transaction(tx, () => Chain.attempt(never)),
        Chain.timeout(190),
        Chain.orElse(() => insert(tx)),
      ),
    )
    expect(kindOf(await run(chain))).toBe("Ok")
    expect(log.join()).toMatch(/rollback to savepoint,release savepoint,insert,commit,release$/)
  })
})

describe("on a single connection, a timeout", () => {
  it("waits five seconds for BEGIN, and then closes it and lets the next one in", async () => {
    const chain = transaction(new Client(/begin/), insert)
    const next = Chain.run(Chain.bind(() => chain)(Chain.sleep(300)))
    expect(await timed(chain)).toMatchObject(timedOut(5200))
    expect(await next).toMatchObject({ error: { phase: "begin" } })
  })

  it("is in doubt about a savepoint in a transaction that the user began", async () => {
    const client = new Client(/insert/)
    void client.query("begin")
    await vi.advanceTimersByTimeAsync(10)
    expect(await timed(transaction(client, insert), 190)).toMatchObject(failedToCommit(false, 5200))
  })
})

describe("with a user's own method, a timeout", () => {
  const own = (begin: () => Promise<unknown>, commit: () => Promise<unknown>) => ({
    async transaction(work: (tx: object) => Promise<void>) {
      await begin()
      await work({}).then(commit, (error: unknown) => {
        log.push(`rollback at ${elapsed()}`)
        throw error
      })
    },
  })
  const soon = () => delay(10)

  it("waits five seconds for it to begin, and never starts the step after that", async () => {
    const db = own(() => delay(9000), soon)
    const chain = Chain.transaction(db, () => Ok(log.push("step")))
    expect([await timed(chain), log]).toMatchObject([timedOut(5200), ["rollback at 9000"]])
  })

  it("holds the rollback back for a slow call, whose statements nothing would refuse", async () => {
    const chain = Chain.transaction(own(soon, soon), () => Chain.attempt(() => delay(8990)))
    expect([await timed(chain), log]).toMatchObject([timedOut(5200), ["rollback at 9000"]])
  })

  it("leaves a silent commit in doubt", async () => {
    const chain = Chain.transaction(own(soon, never), () => Ok())
    expect(await timed(chain)).toMatchObject(failedToCommit(false, 5200))
  })
})

it("refuses a synchronous method before the step has run", async () => {
  const db = { transaction: (work: (tx: object) => Promise<void>) => void work({}) }
  const chain = Chain.transaction(db, () => Err(log.push("step")))
  await expect(run(chain)).rejects.toThrow(/which a synchronous one can't/)
  expect(log).toEqual([])
})
