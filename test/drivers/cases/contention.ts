import { Chain, Err, Must, Ok, pipe } from "railchain"
import { expect, it } from "vitest"
import { type Harness, inOrder, kindOf, latch, PATIENTLY } from "../support/harness.js"
import { WAITS_AT_COMMIT } from "../support/server.js"

/** Real conflicts, which take a server with other connections. */
export function contention({
  subject,
  judge,
  rows,
  reconnect,
  transact,
  insert,
  sql,
  saved,
}: Harness) {
  const balanceOf = (tx: object, id: number) =>
    pipe(
      sql(tx, `select balance from accounts where id = ${id}`),
      Chain.map(([row]) => (row as { balance: number }).balance),
    )
  const setBalance = (tx: object, id: number, balance: number | string) =>
    sql(tx, `update accounts set balance = ${balance} where id = ${id}`)
  const balances = async () =>
    (await rows<{ balance: number }>("select balance from accounts order by id")).map(
      ({ balance }) => balance,
    )

  if (judge.dialect === "postgresql") {
    it("tries again after a conflict that the step threw", async () => {
      const seen: number[] = []
      const deposit = async (tx: object) => {
        seen.push(Must(await Chain.run(balanceOf(tx, 1))))
        if (seen.length === 1) await judge.exec("update accounts set balance = 150 where id = 1")
        return Ok(Must(await Chain.run(setBalance(tx, 1, seen.at(-1)! + 1))))
      }
      const chain = transact(deposit, { isolation: "repeatable read", attempts: 2 })
      expect(kindOf(await Chain.run(chain))).toBe("Ok")
      expect([seen, (await balances())[0]]).toEqual([[100, 150], 151])
    })

    it("lets a commit that is under way stand after an abort", async () => {
      const controller = new AbortController()
      const undone: string[] = []
      await judge.exec("select pg_advisory_lock(104)")
      const run = pipe(
        Chain.task("charge", () => Ok(), { undo: () => undone.push("charge") }),
        Chain.bind(() => transact((tx) => insert(tx, WAITS_AT_COMMIT))),
        Chain.map(() => "placed"),
        Chain.runWith(controller),
      )
      const waiting = `select pid from pg_stat_activity
      where datname = current_database() and wait_event = 'advisory'`
      await expect.poll(() => rows(waiting), PATIENTLY).toHaveLength(1)
      controller.abort()
      await judge.exec("select pg_advisory_unlock(104)")
      expect([await run, undone, await saved()]).toEqual([Ok("placed"), [], [WAITS_AT_COMMIT]])
    })
  }

  it("makes 200 concurrent serializable transfers, whose balances add up", async () => {
    const transfers = Array.from({ length: 200 }, (_, n) => ({
      from: 1 + (n % 10),
      to: 1 + ((n + 1 + (n % 7)) % 10),
      amount: 1 + (n % 13),
    }))
    const transfer = ({ from, to, amount }: (typeof transfers)[number]) =>
      transact(
        (tx) =>
          Chain.gen(function* ($) {
            // Read first and written as a number, so that a lost update would show.
            const paying = yield* $(balanceOf(tx, from))
            const paid = yield* $(balanceOf(tx, to))
            const writes = [
              setBalance(tx, from, paying - amount),
              setBalance(tx, to, paid + amount),
            ]
            return inOrder(...(from < to ? writes : writes.reverse()))
          }),
        { isolation: "serializable", attempts: 200 },
      )
    const results = await Promise.all(transfers.map((each) => Chain.run(transfer(each))))
    expect(results.filter((result) => !result.ok)).toEqual([])

    const expected = Array<number>(10).fill(100)
    for (const { from, to, amount } of transfers) {
      expected[from - 1]! -= amount
      expected[to - 1]! += amount
    }
    expect(await balances()).toEqual(expected)
  })

  if (subject.single) return

  it("keeps a transaction that committed inside one that then rolled back", async () => {
    const audit = transact((other) => insert(other, 2))
    const chain = transact((tx) => inOrder(insert(tx, 1), audit, Chain.fail("declined")))
    expect([await Chain.run(chain), await saved()]).toEqual([Err("declined"), [2]])
  })

  if (!subject.hidesPool) {
    it("refuses a transaction inside its own on a pool of one, which others take in turn", async () => {
      await reconnect({ max: 1 })
      const book = (id: number) => transact((tx) => insert(tx, id))
      await expect(Chain.run(transact(() => book(1)))).rejects.toThrow(/only connection/)
      expect(kindOf(await Chain.run(Chain.all([book(2), book(3)])))).toBe("Ok")
      expect(await saved()).toEqual([2, 3])
    })
  }

  it("tries the victim of a deadlock again", async () => {
    const locked = [latch(), latch()]
    let runs = 0
    const cross = (first: number, second: number) =>
      transact(
        (tx) => (
          runs++,
          inOrder(
            setBalance(tx, first, "balance + 1"),
            locked[first - 1]!.reach,
            locked[second - 1]!.wait,
            setBalance(tx, second, "balance + 1"),
          )
        ),
        { attempts: 10 },
      )
    expect(kindOf(await Chain.run(Chain.all([cross(1, 2), cross(2, 1)])))).toBe("Ok")
    expect(runs).toBeGreaterThan(2)
    expect((await balances()).slice(0, 2)).toEqual([102, 102])
  })

  if (judge.dialect !== "postgresql") return

  it("never repeats a body that committed another transaction", async () => {
    let runs = 0
    const conflict = "do $$ begin raise exception 'raised' using errcode = '40001'; end $$"
    const audit = () => transact((other) => insert(other, ++runs))
    const chain = transact((tx) => inOrder(audit(), sql(tx, conflict)), { attempts: 3 })
    expect((await pipe(chain, Chain.retry({ attempts: 3 }), Chain.run)).ok).toBe(false)
    expect(await saved()).toEqual([1])
  })
}
