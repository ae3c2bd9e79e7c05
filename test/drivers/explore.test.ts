// The faults that `explore` injects must mean the same on every driver.
import { Chain, pipe, type Result, type TransactionError } from "railchain"
import { describe, expect, it } from "vitest"
import { explore } from "../../src/testing/index.js"
import {
  type Harness,
  inOrder,
  kindOf,
  recovered,
  transaction,
  useSubject,
  type Work,
} from "./support/harness.js"
import { useMysqlServer } from "./support/mysql-server.js"
import { mysqlSubjects } from "./support/mysql-subjects.js"
import { useServer } from "./support/server.js"
import { subjects } from "./support/subjects.js"

function endingOf(result: Result<unknown, unknown>): string {
  if (kindOf(result) !== "TransactionError") return String(kindOf(result))
  const { phase, rolledBack } = (result as { error: TransactionError }).error
  return rolledBack ? `no ${phase}` : "in doubt"
}

function faults({ judge, saved, transact, insert }: Harness): void {
  async function casesOf(run: () => Work, only?: string): Promise<string[]> {
    const cases: string[] = []
    await explore({
      setUp: () => judge.reset(),
      run,
      check: async (_, result) => cases.push(`${endingOf(result)} [${await saved()}]`),
      only,
    })
    return cases
  }

  it("each fault leaves the table as its error says", async () => {
    const run = () =>
      pipe(
        transact((tx) => insert(tx, 1)),
        Chain.timeout(60_000),
      )
    expect(await casesOf(run)).toEqual([
      "Ok [1]",
      "no begin []",
      "InjectedFault []",
      "InjectedFault []",
      "TimeoutError []",
      "AbortError []",
      "no commit []",
      "in doubt [1]",
      "in doubt []",
    ])
  })

  it("a refused commit is a conflict, which another attempt gets past", async () => {
    const run = () => transact((tx) => insert(tx, 1), { attempts: 2 })
    expect(await casesOf(run, "#commit1 commit-refused")).toEqual(["Ok [1]"])
  })

  it("a savepoint contains the failure of its statement, but not a doubt", async () => {
    const run = () =>
      transact((tx) => inOrder(insert(tx, 1), recovered(transaction(tx, (own) => insert(own, 2)))))
    expect(await casesOf(run, "#call2 lost")).toEqual(["Ok [1]"])
    expect(await casesOf(run, "#commit1 doubt-saved")).toEqual(["no commit []"])
  })
}

for (const [name, use, drivers] of [
  ["PostgreSQL", useServer, subjects],
  ["MySQL", useMysqlServer, mysqlSubjects],
] as const) {
  describe(name, () => {
    const server = use()
    describe.for(drivers)("$name", (subject) =>
      faults(useSubject(subject, () => server.url, server.judge)),
    )
  })
}
