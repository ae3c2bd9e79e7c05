// A world for sagas to work on. Its services keep books, and `checkBooks` judges by those.
import assert from "node:assert/strict"
import { Chain, None, type Option, pipe, type Result, Some, TaggedError } from "railchain"
import { explore, type ExploreOptions } from "railchain/testing"

export class Down extends TaggedError("Down") {}

/** A service that does a thing once for each key, if it is given one. */
export class Service {
  readonly standing = new Set<string>()
  /** How many more times something was taken back than it was done. */
  overdrawn = 0
  private readonly voided = new Set<string>()
  private made = 0

  async make(key = `auto-${++this.made}`): Promise<string> {
    if (this.voided.has(key)) throw new Error("void")
    this.standing.add(key)
    return key
  }

  /** Takes it back if it is there. */
  async remove(key: string): Promise<void> {
    this.standing.delete(key)
  }

  /** Takes it back, and bars it from now on. */
  async void(key: string): Promise<void> {
    this.voided.add(key)
    this.standing.delete(key)
  }

  /** Pays out whether or not anything is owed. */
  async payBack(key: string): Promise<void> {
    if (!this.standing.delete(key)) this.overdrawn++
  }

  async find(key: string): Promise<Option<string>> {
    return this.standing.has(key) ? Some(key) : None
  }

  /** Finds it, or else bars it. */
  async decide(key: string): Promise<Option<string>> {
    if (!this.standing.has(key)) this.voided.add(key)
    return this.find(key)
  }
}

export interface Tx {
  insert(row: string): Promise<string>
}

/** A table with transactions. */
export class Table {
  rows: string[] = []

  async transaction(work: (tx: Tx) => Promise<void>): Promise<void> {
    const pending: string[] = []
    await work({
      async insert(row) {
        pending.push(row)
        return row
      },
    })
    this.rows.push(...pending)
  }

  async remove(row: string): Promise<void> {
    this.rows = this.rows.filter((other) => other !== row)
  }
}

export const newShop = () => ({
  stock: new Service(),
  gateway: new Service(),
  orders: new Service(),
  table: new Table(),
  mail: [] as string[],
})

export type Shop = ReturnType<typeof newShop>

export const call = <T>(request: (context: Chain.Context) => T) =>
  Chain.attempt(
    request as (context: Chain.Context) => Promise<Awaited<T>>,
    (cause) => new Down({ cause }),
  )

export const persistently = <T>(request: (context: Chain.Context) => T) =>
  pipe(
    call(request),
    Chain.timeout(2000),
    Chain.retry({ attempts: 3, delay: Chain.backoff({ base: 1000, jitter: true }) }),
  )

/** Each count must be 1 after a success, and 0 after a failure. */
export function checkBooks(counts: Record<string, number>, result: Result<unknown, unknown>): void {
  for (const [name, count] of Object.entries(counts)) {
    assert.equal(count, result.ok ? 1 : 0, `${name}: ${count}`)
  }
}

export const balanceOf = ({ standing, overdrawn }: Service): number => standing.size - overdrawn

/** The error that an exploration fails with. */
export async function failureOf<World>(options: ExploreOptions<World>): Promise<Error> {
  const report = await explore(options).catch((error: Error) => error)
  assert.ok(report instanceof Error, `it passed: ${JSON.stringify(report)}`)
  return report
}

export const onlyIn = ({ message }: Error): string => /only: "(.*)"$/.exec(message)![1]!

export const cureIn = ({ message }: Error): string | undefined =>
  /Likely cure:\n(.*?)\n\n/s.exec(message)?.[1]!.replace(/\s+/g, " ").trim()

/** Each checked case of a Chain that writes to a log, as "its log => the kind of its error". */
export async function casesOf(
  run: (log: string[]) => Chain<unknown, unknown>,
  options: Partial<ExploreOptions<string[]>> = {},
): Promise<string[]> {
  const cases: string[] = []
  await explore({
    setUp: (): string[] => [],
    run,
    check(log, result) {
      const { kind, name } = Object(result.ok ? { kind: "Ok" } : result.error) as Record<
        string,
        string
      >
      cases.push(`${log.join(", ")} => ${kind ?? name}`)
    },
    ...options,
  })
  return cases
}
