import fc from "fast-check"
import { Chain, ContextError, Err, Ok, pipe, Result } from "railchain"
import { describe, expect, it, vi } from "vitest"
import { bug, delay, run, settle, throwBug, useFakeTimers } from "./support.js"

useFakeTimers()

/** Like a query builder: it does its work only when `then` is called. */
function lazy<T>(work: () => T): PromiseLike<T> {
  return { then: (resolve, reject) => Promise.resolve().then(work).then(resolve, reject) }
}

describe("making a chain", () => {
  it("runs nothing until it is run, and starts afresh each time", async () => {
    let calls = 0
    const chain = Chain.lift(() => Ok(++calls))
    expect(chain).not.toHaveProperty("then")
    expect(calls).toBe(0)
    expect([await run(chain), await run(chain)]).toEqual([Ok(1), Ok(2)])
  })

  it("wraps any value as it is, and fails with any error", async () => {
    expect(await run(Chain.wrap(Err("inner")))).toEqual(Ok(Err("inner")))
    expect(await run(Chain.fail(undefined))).toEqual(Err(undefined))
  })

  it("takes a Result, a promise, a lazy thenable or a Chain as a step", async () => {
    const work = vi.fn(() => Ok(1))
    const steps: Chain.Step<number>[] = [
      Ok(1),
      Promise.resolve(Ok(1)),
      lazy(work),
      Chain.wrap(1),
      Promise.resolve(Chain.wrap(1)),
    ]
    for (const step of steps) expect(await run(Chain.lift(() => step))).toEqual(Ok(1))
    expect(work).toHaveBeenCalledOnce()
  })

  it("takes a Result that came through JSON", async () => {
    const step = JSON.parse(JSON.stringify(Ok())) as Result<void, never>
    expect(
      await run(
        pipe(
          Chain.lift(() => step),
          Chain.map(() => 1),
        ),
      ),
    ).toEqual(Ok(1))
  })

  it("runs synchronous steps without waiting, and makes no signal unless one is read", async () => {
    const made = vi.spyOn(globalThis, "AbortController")
    const log: number[] = []
    const running = pipe(
      Chain.wrap(1),
      Chain.tap((n) => log.push(n)),
      Chain.timeout(5),
      Chain.tap(() => log.push(2)),
      Chain.run,
    )
    expect(log).toEqual([1, 2])
    void (await running)
    expect(made).not.toHaveBeenCalled()
    made.mockRestore()
  })

  it("sleeps for as long as asked, even past 2^31-1 ms", async () => {
    const woke = vi.fn()
    void Chain.run(Chain.sleep(2 ** 31 + 10)).then(woke)
    await vi.advanceTimersByTimeAsync(2 ** 31 + 9)
    expect(woke).not.toHaveBeenCalled()
    await vi.advanceTimersByTimeAsync(1)
    expect(woke).toHaveBeenCalledWith(Ok())
  })
})

describe("attempt", () => {
  it("gives a value, a promise's value, or a lazy thenable's", async () => {
    for (const f of [() => 1, async () => 1, () => lazy(() => 1)]) {
      expect(await run(Chain.attempt(() => f()))).toEqual(Ok(1))
    }
  })

  it("turns a throw before or after the promise into an Err", async () => {
    expect(await run(Chain.attempt(throwBug))).toEqual(Err(bug))
    expect(await run(Chain.attempt(async () => throwBug()))).toEqual(Err(bug))
    const result = await run(Chain.attempt(() => Promise.reject("text")))
    expect(result).toEqual(Err(new Error("text", { cause: "text" })))
  })

  it("gives onThrow the raw value, and lets a throw in onThrow propagate", async () => {
    expect(
      await run(
        Chain.attempt(
          () => Promise.reject(7),
          (thrown) => ({ thrown }),
        ),
      ),
    ).toEqual(Err({ thrown: 7 }))
    await expect(run(Chain.attempt(() => Promise.reject(7), throwBug))).rejects.toBe(bug)
  })

  it("doesn't call onThrow for a step that was abandoned", async () => {
    const onThrow = vi.fn()
    void (await run(
      pipe(
        Chain.attempt(() => delay(50).then(throwBug), onThrow),
        Chain.timeout(10),
      ),
    ))
    expect(onThrow).not.toHaveBeenCalled()
  })
})

describe("operators on a value", () => {
  it("stops at the first Err", async () => {
    const later = vi.fn(() => Ok(1))
    const chain = pipe(
      Chain.wrap(1),
      Chain.bind(async () => Err("no")),
      Chain.flatMap(later),
      Chain.check(later),
      Chain.map(later),
      Chain.tap(() => void later()),
      Chain.step("later", later),
    )
    expect(await run(chain)).toEqual(Err("no"))
    expect(later).not.toHaveBeenCalled()
    expect(Chain.flatMap).toBe(Chain.bind)
  })

  it("waits for map and tap, and keeps the value through tap and check", async () => {
    const work = vi.fn()
    const chain = pipe(
      Chain.wrap(1),
      Chain.map((n) => lazy(() => n + 1)),
      Chain.tap((n) => lazy(() => void work(n))),
      Chain.check((n) => Chain.wrap(n * 100)),
    )
    expect(await run(chain)).toEqual(Ok(2))
    expect(work.mock.calls).toEqual([[2]])
    expect(
      await run(
        pipe(
          chain,
          Chain.check((n) => Err(n)),
        ),
      ),
    ).toEqual(Err(2))
  })

  it("ensures", async () => {
    const positive = Chain.ensure(
      (n: number) => n > 0,
      (n) => `${n} is not positive`,
    )
    expect(await run(positive(Chain.wrap(1)))).toEqual(Ok(1))
    expect(await run(positive(Chain.wrap(0)))).toEqual(Err("0 is not positive"))
  })

  it("flattens a Chain or a Result", async () => {
    expect(await run(Chain.flatten(Chain.wrap(Chain.fail("inner"))))).toEqual(Err("inner"))
    expect(await run(Chain.flatten(Chain.wrap(Ok(1))))).toEqual(Ok(1))
  })
})

describe("operators on an error", () => {
  const notFound = { kind: "NotFound" } as { kind: "NotFound" } | { kind: "Busy" }

  it("maps, observes and recovers, waiting for a promise", async () => {
    const seen: unknown[] = []
    const chain = pipe(
      Chain.fail(1),
      Chain.mapErr(async (n) => n + 1),
      Chain.tapErr((n) => delay(5).then(() => seen.push(n))),
    )
    expect(await run(chain)).toEqual(Err(2))
    expect(seen).toEqual([2])
    expect(
      await run(
        pipe(
          chain,
          Chain.orElse((n) => Chain.wrap(n * 10)),
        ),
      ),
    ).toEqual(Ok(20))
  })

  it("catches one kind only", async () => {
    const failing = Chain.fail(notFound)
    expect(
      await run(
        pipe(
          failing,
          Chain.catchKind("NotFound", (e) => Ok(e.kind)),
        ),
      ),
    ).toEqual(Ok("NotFound"))
    expect(
      await run(
        pipe(
          failing,
          Chain.catchKind("Busy", () => Ok()),
        ),
      ),
    ).toEqual(Err(notFound))
  })

  it("adds context", async () => {
    const result = await run(
      pipe(Chain.fail(bug), Chain.context("saving"), Chain.context("importing")),
    )
    expect(result).toEqual(Err(expect.any(ContextError)))
    expect(result).toMatchObject({
      error: { message: "importing: saving: bug", cause: { cause: bug } },
    })
  })

  it("shows no handler a success or a throw", async () => {
    const handler = vi.fn(() => Ok(0))
    const handled = (chain: Chain<number, { kind: "A" }>) =>
      pipe(
        chain,
        Chain.catchKind("A", handler),
        Chain.mapErr(handler),
        Chain.tapErr(() => void handler()),
        Chain.orElse(handler),
      )
    expect(await run(handled(Chain.wrap(1)))).toEqual(Ok(1))
    await expect(run(handled(Chain.lift(throwBug)))).rejects.toBe(bug)
    expect(handler).not.toHaveBeenCalled()
  })

  it("folds with match", async () => {
    const fold = Chain.match(
      async (n: number) => n + 1,
      (error: string) => error.length,
    )
    expect(await fold(Chain.wrap(1))).toBe(2)
    expect(await fold(Chain.fail("four"))).toBe(4)
  })
})

describe("a bug", () => {
  const one = Chain.wrap(1)
  const failed = Chain.fail(1)
  it.for<[string, (f: () => never) => Chain<unknown, unknown>]>([
    ["lift", (f) => Chain.lift(f)],
    ["bind", (f) => Chain.bind(f)(one)],
    ["map", (f) => Chain.map(f)(one)],
    ["tap", (f) => Chain.tap(f)(one)],
    ["check", (f) => Chain.check(f)(one)],
    ["step", (f) => Chain.step("s", f)(one)],
    ["mapErr", (f) => Chain.mapErr(f)(failed)],
    ["tapErr", (f) => Chain.tapErr(f)(failed)],
    ["orElse", (f) => Chain.orElse(f)(failed)],
    ["traverse", (f) => Chain.traverse(f)([1])],
    ["partition", (f) => Chain.partition(f)([1])],
  ])("in %s rejects the run unchanged", async ([, make]) => {
    await expect(run(make(throwBug))).rejects.toBe(bug)
    await expect(run(make(() => Promise.reject(undefined) as never))).rejects.toBeUndefined()
  })
})

describe("depth", () => {
  const million = 1_000_000

  it("holds a million steps", async () => {
    const increment = Chain.bind((n: number) => Ok(n + 1))
    let chain = Chain.wrap(0)
    for (let i = 0; i < million; i++) chain = increment(chain)
    expect(await run(chain)).toEqual(Ok(million))
  })

  it("holds a million nested binds", async () => {
    const count = (n: number): Chain<number, never> =>
      n === 0
        ? Chain.wrap(0)
        : pipe(
            Chain.wrap(n - 1),
            Chain.bind(count),
            Chain.map((total) => total + 1),
          )
    expect(await run(count(million))).toEqual(Ok(million))
  })

  const db = { transaction: async (callback: (tx: object) => Promise<void>) => callback({}) }
  it.for<[string, (inner: Chain<unknown, unknown>) => Chain<unknown, unknown>]>([
    ["orElse", Chain.orElse(Err)],
    ["retry", Chain.retry({ attempts: 1 })],
    [
      "gen",
      (inner) =>
        Chain.gen(function* ($) {
          return Ok(yield* $(inner))
        }),
    ],
    [
      "using",
      (inner) =>
        Chain.using(
          () => Ok(),
          () => inner,
          () => {},
        ),
    ],
    ["transaction", (inner) => Chain.transaction(db, () => inner)],
    ["all", (inner) => Chain.all([inner])],
    ["race", (inner) => Chain.race([inner])],
  ])("aborts through 20,000 levels of %s", async ([, wrap]) => {
    let chain: Chain<unknown, unknown> = Chain.sleep(100)
    for (let i = 0; i < 20_000; i++) chain = wrap(chain)
    expect(await settle(pipe(chain, Chain.timeout(10), Chain.run))).toMatchObject({
      error: { kind: "TimeoutError" },
    })
  })
})

describe("laws", () => {
  const results = fc.oneof(fc.integer().map(Ok), fc.string().map(Err))
  const chains = fc
    .tuple(results, fc.boolean())
    .map(([result, later]) => Chain.lift(() => (later ? Promise.resolve(result) : result)))
  const steps = fc.func<[number], Chain<number, string>>(chains).map((f) => (n: number) => f(n))
  const maps = fc.func<[number], number>(fc.integer())
  const same = async (a: Chain<unknown, unknown>, b: Chain<unknown, unknown>) => {
    expect(await Chain.run(a)).toEqual(await Chain.run(b))
  }

  it("is a functor", () =>
    fc.assert(
      fc.asyncProperty(chains, maps, maps, async (m, f, g) => {
        await same(
          pipe(
            m,
            Chain.map((n) => n),
          ),
          m,
        )
        await same(
          pipe(m, Chain.map(f), Chain.map(g)),
          pipe(
            m,
            Chain.map((n) => g(f(n))),
          ),
        )
      }),
    ))

  it("is a monad", () =>
    fc.assert(
      fc.asyncProperty(fc.integer(), chains, steps, steps, async (a, m, f, g) => {
        await same(pipe(Chain.wrap(a), Chain.bind(f)), f(a))
        await same(pipe(m, Chain.bind(Chain.wrap)), m)
        await same(
          pipe(m, Chain.bind(f), Chain.bind(g)),
          pipe(
            m,
            Chain.bind((n) => pipe(f(n), Chain.bind(g))),
          ),
        )
      }),
    ))

  it("agrees with Result on lists", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(results),
        fc.integer({ min: 1, max: 4 }),
        async (list, concurrency) => {
          const lifted = list.map((result) => Chain.lift(() => result))
          const later = async (result: (typeof list)[number]) => result
          expect(await Chain.run(Chain.all(lifted))).toEqual(Result.all(list))
          expect(await Chain.run(Chain.firstOk(lifted))).toEqual(Result.firstOk(list))
          expect(await pipe(list, Chain.traverse(later, { concurrency }), Chain.run)).toEqual(
            Result.all(list),
          )
          expect(await pipe(list, Chain.partition(later, { concurrency }), Chain.run)).toEqual(
            Ok(Result.partition(list)),
          )
        },
      ),
    ))
})
