// Each fault of a transaction, once injected and once made to happen to PostgreSQL through a relay.
// Needs a server at TEST_DATABASE_URL, such as the one that .ci/postgres.sh starts.
import pg from "pg"
import { Chain, Errors, None, Ok, pipe, type Result, Some } from "railchain"
import { explore } from "railchain/testing"
import { describe, expect, it } from "vitest"
import { useServer } from "../drivers/support/server.js"
import { openWire, type Wire } from "../drivers/support/wire.js"

const server = process.env.TEST_DATABASE_URL
if (!server) process.stderr.write("Skipping explore's pg tests: TEST_DATABASE_URL is not set.\n")

interface World {
  readonly pool: pg.Pool
  readonly log: string[]
  /** Called in each attempt at the transaction, after its statements. */
  beforeCommit(): unknown
  /** Called before each retry. */
  betweenAttempts(): void
}

const book = (world: World, attempts = 1) =>
  Chain.transaction(
    world.pool,
    (tx) =>
      pipe(
        Chain.attempt(async () => {
          world.log.push("began")
          await tx.query("select count(*) from accounts")
          await tx.query("insert into seats select 1 where not exists (select from seats)")
        }),
        Chain.tap(() => world.beforeCommit()),
      ),
    { attempts, isolation: "serializable" },
  )

const retried = (world: World) =>
  pipe(book(world), Chain.retry({ attempts: 3, when: () => true, onRetry: world.betweenAttempts }))

const afterCharge = ({ log }: World, save: Chain<unknown, unknown>) =>
  pipe(
    Chain.task("charge", () => Ok(), { undo: () => log.push("refunded") }),
    Chain.bind(() => save),
  )

/** The programs in which a transaction's failure is read. In each, the transaction is in the step "save". */
const programs: Record<string, (world: World) => Chain<unknown, unknown>> = {
  alone: (world) => Chain.task("save", () => book(world)),
  "with attempts": (world) => Chain.task("save", () => book(world, 3)),
  "under a plain retry": (world) =>
    Chain.task("save", () =>
      pipe(book(world), Chain.retry({ attempts: 3, onRetry: world.betweenAttempts })),
    ),
  "as a final step that is retried": (world) =>
    afterCharge(
      world,
      Chain.task("save", () => retried(world), { final: true }),
    ),
  "as a final step with a settle": (world) =>
    afterCharge(
      world,
      Chain.task("save", () => book(world), {
        final: true,
        async settle() {
          const { rows } = await world.pool.query("select from seats")
          return Ok(rows.length > 0 ? Some(undefined) : None)
        },
      }),
    ),
}

/** What a program can tell from an error: the kind of each of its causes, and what they say of the commit. */
function viewOf(error: unknown): unknown[] {
  const causes = Errors.causes(error) as Record<string, unknown>[]
  return causes
    .filter(({ kind }) => kind !== undefined && kind !== "InjectedFault")
    .map(({ kind, phase, rolledBack }) => ({ kind, phase, rolledBack }))
}

const endingOf = (result: Result<unknown, unknown>) => (result.ok ? "Ok" : viewOf(result.error))

describe.skipIf(!server)("on PostgreSQL", () => {
  if (!server) return
  const { url, judge } = useServer()

  async function newWorld(connectionString: string): Promise<World> {
    await judge.exec("delete from seats; delete from accounts")
    const pool = new pg.Pool({ connectionString }).on("error", () => {})
    return { pool, log: [], beforeCommit() {}, betweenAttempts() {} }
  }

  async function booksOf({ pool, log }: World) {
    await pool.end()
    return { log, seats: (await judge.query("select id from seats")).rows }
  }

  /** Reads what the transaction writes, and writes what it reads, so that the two can't both commit. */
  const rival = () =>
    judge.exec(`begin isolation level serializable;
      insert into accounts select count(*) + 1, (select count(*) from seats) from accounts;
      commit`)

  type Mishap = (wire: Wire, world: World, isLasting: boolean) => void

  const cutting =
    (statement: RegExp, when: "before" | "after"): Mishap =>
    (wire, world, isLasting) => {
      wire.cut(statement, when)
      if (isLasting) world.betweenAttempts = () => wire.close()
    }

  const mishaps: Record<string, Mishap> = {
    "#begin1 no-begin": cutting(/begin/, "before"),
    "#commit1 doubt-saved": cutting(/commit/, "after"),
    "#commit1 doubt-unsaved": cutting(/commit/, "before"),
    "#commit1 commit-refused"(_, world, isLasting) {
      world.beforeCommit = () => {
        if (!isLasting) world.beforeCommit = () => {}
        return rival()
      }
    },
  }

  type Program = (typeof programs)[string]

  async function inLife(program: Program, mishap: Mishap, isLasting: boolean) {
    const wire = await openWire(url)
    const world = await newWorld(wire.url)
    mishap(wire, world, isLasting)
    const ending = await Chain.run(program(world)).then(endingOf, ({ kind }) => kind)
    const books = await booksOf(world)
    wire.close()
    return { ending, ...books }
  }

  async function injected(program: Program, only: string) {
    let ending: unknown
    let books!: Awaited<ReturnType<typeof booksOf>>
    const { unsettled } = await explore({
      setUp: () => newWorld(url),
      run: program,
      check: (_, result) => (ending = endingOf(result)),
      tearDown: async (world) => (books = await booksOf(world)),
      only,
    })
    return { ending: unsettled[0]?.kind ?? ending, ...books }
  }

  describe.for(Object.entries(mishaps))("%s is the same as in life", ([fault, mishap]) => {
    it.for(Object.entries(programs))("%s, once and lasting", async ([, program]) => {
      expect(await injected(program, `save${fault}`)).toEqual(await inLife(program, mishap, false))
      expect(await injected(program, `save${fault} lasting`)).toEqual(
        await inLife(program, mishap, true),
      )
    })
  })

  it("the faults differ from each other, and from no fault", async () => {
    const plans = ["no fault", ...Object.keys(mishaps).map((fault) => `save${fault}`)]
    const seen = new Set<string>()
    for (const only of plans) seen.add(JSON.stringify(await injected(programs.alone!, only)))
    expect(seen.size).toBe(plans.length)
  })

  it("a failed statement that is swallowed dooms the transaction, as in life", async () => {
    const swallowing =
      (sql: string): Program =>
      (world) =>
        Chain.transaction(world.pool, (tx) =>
          pipe(
            Chain.attempt(() => tx.query("insert into seats values (1)")),
            Chain.bind(() => Chain.attempt(() => tx.query(sql))),
            Chain.orElse(() => Ok()),
          ),
        )
    expect(await injected(swallowing("select 1"), "#call2 unmade")).toEqual(
      await inLife(swallowing("select 1 / 0"), () => {}, false),
    )
  })

  it("two transactions that wait for one row's lock both end, in every case", async () => {
    const { cases } = await explore({
      setUp: () => newWorld(url),
      run: (world) =>
        Chain.all(
          ["a", "b"].map((name) =>
            Chain.task(name, () =>
              Chain.transaction(world.pool, (tx) =>
                Chain.attempt(() =>
                  tx.query("insert into seats values (1) on conflict do nothing"),
                ),
              ),
            ),
          ),
        ),
      check: ({ pool }) =>
        expect.poll(() => pool.totalCount - pool.idleCount, { timeout: 60_000 }).toBe(0),
      tearDown: booksOf,
      depth: 1,
    })
    expect(cases).toBe(15)
  })
})
