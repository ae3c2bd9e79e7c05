// Explores the catalogue import, and the sagas and transactions of the guides as their pages have them today.
import { readFileSync } from "node:fs"
import { PGlite } from "@electric-sql/pglite"
import { type Chain, type Result, type TransactionError } from "railchain"
import { explore } from "railchain/testing"
import { afterAll, describe, expect, it } from "vitest"
import { importFile } from "../../examples/catalogue-import/import.js"
import { allExamples, exampleAt } from "../docs/extract.js"
import { samples } from "../examples/catalogue-import.fixtures.js"
import { type Loaded, loaderOf } from "./examples.js"

// One for all the examples, as each takes seconds to start.
const db = new PGlite()
afterAll(() => db.close())

const onPGlite = {
  "@electric-sql/pglite": {
    PGlite: function () {
      return db
    },
  },
}

const select = async (sql: string) => (await db.query(sql, [], { rowMode: "array" })).rows.flat()

/** Nothing may be saved unless the Result is `Ok`, or says that it doesn't know. */
function expectSaved<T>(found: T, result: Result<unknown, unknown>, saved: T, unsaved: T): void {
  const isInDoubt = !result.ok && (result.error as TransactionError).rolledBack === false
  expect(isInDoubt ? [saved, unsaved] : [result.ok ? saved : unsaved]).toContainEqual(found)
}

const explorations: Record<string, (load: () => Promise<Loaded>) => Promise<unknown>> = {
  "docs/adopting.md#use-a-chain-where-it-earns-its-place": (load) =>
    explore({
      setUp: load,
      run: ({ chains }) => chains[0]!,
      check: ({ read }) => expect(read("seats.size")).toBe(0),
    }),

  "docs/chain.md#rollback": (load) =>
    explore({
      async setUp() {
        const example = await load()
        example.read<string[]>("log").length = 0
        return example
      },
      run: ({ chains }) => chains[0]!,
      check({ read }, result) {
        const wasBooked = !result.ok && (result.error as { kind?: string }).kind !== "InjectedFault"
        expect(read<string[]>("log").includes("cancel flight-1")).toBe(wasBooked)
      },
    }),

  async "docs/databases.md#databases-ok-means-saved-err-means-not"(load) {
    const { read } = await load()
    return explore({
      setUp: () => db.exec("update accounts set cents = (2 - id) * 100"),
      run: () => read("transfer(1, 2, 30)"),
      check: async (_, result) =>
        expectSaved(
          await select("select cents from accounts order by id"),
          result,
          [70, 30],
          [100, 0],
        ),
    })
  },

  async "docs/databases.md#savepoints"(load) {
    const { read } = await load()
    return explore({
      setUp: () => db.exec("delete from seats"),
      run: () => read<Chain<[number[], unknown[]], unknown>>("careful"),
      async check(_, result) {
        const seats = await select("select id from seats order by id")
        if (result.ok) expect(seats).toEqual(result.value[0])
        else expectSaved(seats, result, [1, 2], [])
      },
      depth: 1,
    })
  },

  async "docs/repositories.md#find-the-current-transaction"(load) {
    const { read } = await load()
    return explore({
      setUp: () => db.exec("delete from users; delete from wallets"),
      run: () => read('signUp("Ada", 100)'),
      async check(_, result) {
        const names = await select("select name from users union all select owner from wallets")
        expectSaved(names, result, ["Ada", "Ada"], [])
      },
    })
  },

  "docs/durable.md#durable-runs-sagas-that-survive-a-crash": (load) =>
    explore({
      setUp: load,
      run: ({ read }) => read('placeOrder("tea")'),
      check: ({ read }, result) => expect(read("holds.size")).toBe(result.ok ? 1 : 0),
      durable: { abortable: true },
      events: { paid: { cents: 450 } },
    }),

  async "docs/durable.md#between-steps-be-pure"(load) {
    type Call = (sku: string, key: string) => Promise<unknown>
    type ReserveAll = (skus: string[], hold: Call, release: Call) => Chain<unknown, unknown>
    const reserveAll = (await load()).read<ReserveAll>("reserveAll")
    return explore({
      setUp: () => new Set<string>(),
      run: (holds) =>
        reserveAll(
          ["tea", "jam"],
          async (_, key) => holds.add(key),
          async (_, key) => holds.delete(key),
        ),
      check: (holds, result) => expect(holds.size).toBe(result.ok ? 2 : 0),
      durable: true,
    })
  },
}

/** These change nothing outside, so there are no books to check. */
const ILLUSTRATIONS = ["docs/debugging.md#why-it-failed", "docs/debugging.md#logging-steps"]

/** These pages explore their sagas themselves, or have tests of their own that do. */
const EXPLORED_ELSEWHERE = ["README.md", "docs/sagas.md", "docs/testing.md"]

it.for(Object.entries(explorations))("%s", async ([link, exploring]) => {
  await db.exec("drop schema public cascade; create schema public")
  await exploring(loaderOf(link, onPGlite))
})

it("leaves out no saga or transaction of the guides", () => {
  const covered = [...Object.keys(explorations), ...ILLUSTRATIONS].map(
    (link) => exampleAt(link).origin,
  )
  const left = allExamples()
    .filter(({ origin }) => /^docs\/[^/]*$/.test(origin) && !covered.includes(origin))
    .filter(({ origin }) => !EXPLORED_ELSEWHERE.some((page) => origin.startsWith(page)))
    .filter(({ code }) => /\b(undo|cancel|final):|Chain\.transaction/.test(code))
  expect(
    left.map(({ origin }) => origin),
    "add each to test/testing/ourselves.test.ts",
  ).toEqual([])
})

it("the catalogue import saves a whole file or none of it, and throws for no fault", async () => {
  const { cases, unsettled } = await explore({
    setUp: () => db.exec("drop table if exists currencies"),
    run: () => importFile(db, `${samples}/valid/iso_4217.xml`),
    async check(_, result) {
      const [table] = await select("select to_regclass('currencies')")
      expectSaved(
        table && (await select("select letter_code from currencies")).length,
        result,
        4,
        null,
      )
      if (!result.ok) expect(result.error.kind).not.toBe("InjectedFault")
    },
  })
  expect([cases > 10, unsettled]).toEqual([true, []])
})

describe("the testing guide", () => {
  const link = "docs/testing.md#try-every-fault"

  it("shows the real message", async () => {
    const shown = /```text\n(.*?)\n```/s.exec(readFileSync("docs/testing.md", "utf8"))![1]
    await expect(loaderOf(link)()).rejects.toHaveProperty("message", shown)
  })

  it("passes with the cure that it names", async () => {
    await loaderOf(link, {}, (code) => code.replace("undo:", "cancel:"))()
  })
})
