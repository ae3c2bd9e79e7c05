import { Chain, Errors, Ok, pipe, type TransactionError } from "railchain"
import { explore, type ExploreOptions } from "railchain/testing"
import { expect, it } from "vitest"
import { call, Table, type Tx } from "./shop.js"

/** Each checked case, as "rows saved: how it ended". */
async function endingsOf(
  run: (table: Table) => Chain<unknown, unknown>,
  options: Partial<ExploreOptions<Table>> = {},
): Promise<string[]> {
  const endings: string[] = []
  await explore({
    setUp: () => new Table(),
    run,
    check({ rows }, result) {
      const error = result.ok ? undefined : (result.error as TransactionError)
      const detail = Errors.is("TransactionError")(error)
        ? ` ${error.phase} ${error.rolledBack}`
        : ""
      endings.push(`${rows.length}: ${error?.kind ?? "Ok"}${detail}`)
    },
    ...options,
  })
  return endings
}

const insert = (tx: Tx) => call(() => tx.insert("row"))

it("fails a transaction at its start, in its statements and at its commit", async () => {
  expect(await endingsOf((table) => Chain.transaction(table, insert), { late: true })).toEqual([
    "1: Ok",
    "0: TransactionError begin true",
    "0: Down",
    "0: Down",
    "0: AbortError",
    "0: TransactionError commit true",
    "1: TransactionError commit false",
    "0: TransactionError commit false",
  ])
})

it("refuses a commit as a conflict, which `attempts` gets past unless it lasts", async () => {
  const run = (table: Table) => Chain.transaction(table, insert, { attempts: 3 })
  expect(await endingsOf(run, { only: "#commit1 commit-refused" })).toEqual(["1: Ok"])
  expect(await endingsOf(run, { only: "#commit1 commit-refused lasting" })).toEqual([
    "0: TransactionError commit true",
  ])
})

it("keeps later attempts from beginning after a lasting fault, so that a doubt stays", async () => {
  const run = (table: Table) =>
    pipe(Chain.transaction(table, insert), Chain.retry({ attempts: 3, when: () => true }))
  expect(await endingsOf(run, { only: "#commit1 doubt-saved lasting" })).toEqual([
    "1: TransactionError commit false",
  ])
})

it("lets no transaction commit after a failed statement, so that a retry inside raises no false alarm", async () => {
  const run = (table: Table) =>
    Chain.transaction(table, (tx) => pipe(insert(tx), Chain.retry({ attempts: 2 })))
  expect(await endingsOf(run, { only: "#call1 lost" })).toEqual(["0: TransactionError commit true"])
})

it.for([
  ["a statement in an inner transaction dooms that one alone", "#call1 unmade", "1: Ok"],
  [
    "an inner transaction that can't begin dooms the outer one",
    "#begin2 no-begin",
    "0: TransactionError commit true",
  ],
] as const)("%s", async ([, only, ending]) => {
  const run = (table: Table) =>
    Chain.transaction(table, (tx) =>
      pipe(
        Chain.transaction(new Table(), insert),
        Chain.orElse(() => Ok()),
        Chain.bind(() => insert(tx)),
      ),
    )
  expect(await endingsOf(run, { only })).toEqual([ending])
})

it("passes on a driver's own failure to commit", async () => {
  const table = new Table()
  const db = {
    transaction: (work: (tx: Tx) => Promise<void>) =>
      table.transaction(work).then(() => Promise.reject(new Error("full"))),
  }
  const failing = explore({
    setUp() {},
    run: () => Chain.transaction(db, insert),
    check: (_, result) => result,
  })
  await expect(failing).rejects.toThrow("a commit failed with Error: full")
})
