import { Chain, Ok, pipe, type Result } from "railchain"
import { afterEach, beforeEach, expect, onTestFinished, vi } from "vitest"
import type { Connected, Judge, Settings, Subject } from "./subject.js"

export type Work = Chain<unknown, unknown>
export type Body = (tx: object) => Chain.Step

export const PATIENTLY = { interval: 5, timeout: 60_000 }

export const bug = new Error("bug")

/** `Chain.transaction` on any driver. Its types are tested in types/. */
export const transaction = (db: object, body: Body, options?: Chain.TransactionOptions): Work =>
  Chain.transaction(db as Chain.Transactional<object>, body, options)

export const inOrder = (...steps: Work[]): Work =>
  pipe(
    steps,
    Chain.traverse((step) => step),
    Chain.map((values) => values.at(-1)),
  )

export const recovered = Chain.orElse(() => Ok("recovered"))

export const failedTo = (phase: "begin" | "commit", rolledBack: boolean) => ({
  ok: false,
  error: { kind: "TransactionError", phase, rolledBack },
})

export const kindOf = (result: Result<unknown, unknown>): unknown =>
  result.ok ? "Ok" : ((result.error as { kind?: string }).kind ?? result.error)

/** A point that one piece of work reaches and another waits for. */
export function latch() {
  let open!: () => void
  const opened = new Promise<void>((resolve) => (open = resolve))
  return { open, opened, reach: Chain.attempt(() => open()), wait: Chain.attempt(() => opened) }
}

/** For this test, the five seconds that a transaction has after an abort pass in a moment. */
export function shortenGrace(): () => void {
  const real = setTimeout
  const spy = vi
    .spyOn(globalThis, "setTimeout")
    .mockImplementation((fire, ms, ...rest) => real(fire, ms === 5000 ? 50 : ms, ...rest))
  const restore = () => spy.mockRestore()
  onTestFinished(restore)
  return restore
}

export type Harness = ReturnType<typeof useSubject>

/** Connects afresh for each test, and checks afterwards that every connection is back and idle. */
export function useSubject(subject: Subject, url: () => string, judge: Judge) {
  let connected: Connected
  let mayBeLost = 0
  const rows = async <Row>(text: string) => (await judge.query(text)).rows as Row[]
  const query = async (tx: object, text: string) => connected.query(tx as never, text)
  const sql = (tx: object, text: string) => Chain.attempt(() => query(tx, text))

  beforeEach(async () => {
    await judge.reset()
    mayBeLost = 0
    connected = await subject.connect(url(), { max: 10 })
  })
  afterEach(async () => {
    try {
      await expect.poll(connected.leased, PATIENTLY).toBeLessThanOrEqual(mayBeLost)
      if (!mayBeLost) await expect.poll(() => judge.openTransactions(), PATIENTLY).toEqual([])
    } finally {
      await connected.close()
    }
  })

  return {
    subject,
    judge,
    rows,
    query,
    sql,
    get db() {
      return connected.db
    },
    /** Runs a statement on `db` itself. */
    outside: (text: string) => connected.query(connected.db as never, text),
    natively: (work: (tx: object) => Promise<void>) => connected.natively(work),
    async reconnect(settings: Settings) {
      await connected.close()
      // On a busy machine, an ORM's first statements may outlast a short `query_timeout`.
      connected = await vi.waitFor(() => subject.connect(url(), settings), PATIENTLY)
    },
    /** Says that the test breaks a connection. */
    breaksOne: () => void (mayBeLost = subject.losesBrokenConnections ? 1 : 0),
    leased: () => connected.leased(),
    transact: (body: Body, options?: Chain.TransactionOptions) =>
      transaction(connected.db, body, options),
    insert: (tx: object, id: number) => sql(tx, `insert into seats values (${id})`),
    saved: () => judge.saved(),
  }
}
