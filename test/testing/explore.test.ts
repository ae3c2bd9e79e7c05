import { execFileSync } from "node:child_process"
import { AsyncLocalStorage } from "node:async_hooks"
import { setTimeout as delay } from "node:timers/promises"
import { Chain, Err, Must, None, Ok, pipe, type Result, Some } from "railchain"
import { explore, type ExploreOptions, type Fault } from "railchain/testing"
import { describe, expect, it, vi } from "vitest"
import {
  balanceOf,
  call,
  casesOf,
  checkBooks,
  failureOf,
  newShop,
  onlyIn,
  persistently,
  type Service,
  type Shop,
} from "./shop.js"

const nothing = () => {}
const oneCall = () => Chain.attempt(async () => 1)
const trivial = { setUp: nothing, run: oneCall, check: nothing }

const book = (name: string, service: Service) =>
  Chain.task(name, ({ key }) => persistently(() => service.make(key)), {
    cancel: (_, { key }) => persistently(() => service.void(key)),
  })

const checkBoth = ({ stock, gateway }: Shop, result: Result<unknown, unknown>) =>
  checkBooks({ holds: balanceOf(stock), charges: balanceOf(gateway) }, result)

describe("the faults of a call", () => {
  const sending = (log: string[]) =>
    Chain.attempt(
      async () => void log.push("made"),
      (thrown) => ({ kind: `Down ${(thrown as { code: string }).code}` }),
    )

  it("are each tried once, and named by its own onThrow", async () => {
    const run = (log: string[]) => pipe(sending(log), Chain.timeout(500))
    expect(await casesOf(run, { late: true })).toEqual([
      "made => Ok",
      " => Down ECONNRESET",
      "made => Down ECONNRESET",
      "made => TimeoutError",
      "made => AbortError",
      "made => Down ECONNRESET",
    ])
  })

  it("signal a call that is under way, whose answer still comes", async () => {
    const run = (log: string[]) =>
      pipe(
        Chain.attempt(async ({ signal }) =>
          signal.addEventListener("abort", () => log.push(signal.reason.kind)),
        ),
        Chain.timeout(500),
      )
    expect((await casesOf(run)).slice(3)).toEqual([
      "TimeoutError => TimeoutError",
      "AbortError => AbortError",
    ])
  })

  it("fire the innermost timeout, unless an outer one comes first", async () => {
    const lengths = async (inner: number, outer: number) => {
      const failure = await failureOf({
        ...trivial,
        run: () => pipe(oneCall(), Chain.timeout(inner), Chain.timeout(outer)),
        check: (_, result) => Must(result),
        only: "#call1 timeout",
      })
      return (failure.cause as { ms: number }).ms
    }
    expect([await lengths(5, 9), await lengths(9, 5), await lengths(Infinity, 7)]).toEqual([
      5, 5, 7,
    ])
  })

  it("let a late request arrive after the rollback, with a signal that is not aborted", async () => {
    const run = (log: string[]) =>
      Chain.task(
        "send",
        () => Chain.attempt(({ signal }) => log.push(`made, aborted: ${signal.aborted}`)),
        {
          cancel: () => log.push("cancelled"),
        },
      )
    expect(await casesOf(run, { late: true, only: "send#call1 late" })).toEqual([
      "cancelled, made, aborted: false => InjectedFault",
    ])
  })

  it("last for the later calls of that step, but not for its cancel or for other steps", async () => {
    const logged = (log: string[], name: string) => Chain.attempt(async () => log.push(name))
    const run = (log: string[]) =>
      pipe(
        Chain.task(
          "first",
          () =>
            pipe(
              logged(log, "first"),
              Chain.retry({ attempts: 4, onRetry: () => void log.push("retry") }),
            ),
          {
            cancel: () => logged(log, "cancel"),
          },
        ),
        Chain.orElse(() => Chain.task("second", () => logged(log, "second"))),
      )
    expect(await casesOf(run, { only: "first#call1 lost lasting" })).toEqual([
      "first, retry, retry, retry, cancel, second => Ok",
    ])
  })

  it("last for 100 later calls, so that an endless retry gets through", async () => {
    let retries = 0
    const run = () =>
      pipe(
        oneCall(),
        Chain.retry({ attempts: Infinity, delay: 60_000, onRetry: () => void retries++ }),
      )
    expect(await casesOf(run, { only: "#call1 unmade lasting" })).toEqual([" => Ok"])
    expect(retries).toBe(101)
  })

  it("are not made to last where no later call would notice", async () => {
    const skip = vi.fn((_: Fault) => false)
    await explore({ ...trivial, skip })
    expect(skip.mock.calls.map(([{ kind, lasting }]) => [kind, lasting])).toEqual([
      ["unmade", false],
      ["lost", false],
      ["abort", false],
    ])
  })

  it("leave a call's own failure as it is", async () => {
    const run = () =>
      Chain.attempt(
        () => JSON.parse("{"),
        (thrown) => ({ kind: (thrown as Error).name }),
      )
    expect((await casesOf(run))[0]).toBe(" => SyntaxError")
  })
})

describe("a named step with no call inside", () => {
  it("throws unmade, which the check gets as an Err, and is aborted while under way", async () => {
    const run = (log: string[]) =>
      pipe(
        Chain.task("work", async ({ signal }) => {
          await delay(1)
          return Ok(log.push(`aborted: ${signal.aborted}`))
        }),
      )
    expect(await casesOf(run)).toEqual([
      "aborted: false => Ok",
      " => InjectedFault",
      "aborted: true => AbortError",
    ])
  })

  it("has its settle asked when it throws", async () => {
    const run = (log: string[]) =>
      Chain.task("save", () => Ok(log.push("saved")), {
        final: true,
        settle: () => Ok(log.push("asked") > 1 ? Some(1) : None),
      })
    expect(await casesOf(run)).toEqual(["saved => Ok", "asked => InjectedFault", "saved => Ok"])
  })

  it("is a point only at the innermost of nested steps", async () => {
    const faults: (string | undefined)[] = []
    const run = () => Chain.task("outer", () => Chain.task("inner", () => Ok()))
    await explore({ ...trivial, run, skip: ({ step }) => faults.push(step) < 0 })
    expect(faults).toEqual(["inner", "inner"])
  })
})

describe("a case", () => {
  it("has a world of its own, which is torn down after its check, and only once every call has ended", async () => {
    const log: string[] = []
    let worlds = 0
    const { cases } = await explore({
      setUp: async () => ++worlds,
      run: (world) => Chain.attempt(() => delay(2).then(() => log.push(`call ${world}`))),
      check: (world) => delay(1).then(() => log.push(`check ${world}`)),
      tearDown: (world) => delay(1).then(() => log.push(`end ${world}`)),
    })
    expect(cases).toBe(4)
    expect(log.join()).toBe(
      "call 1,check 1,end 1,check 2,end 2,call 3,check 3,end 3,call 4,check 4,end 4",
    )
  })

  it("fails with what the check threw as its cause, whatever tearDown then does", async () => {
    const thrown = new Error("wrong")
    const tearDown = vi.fn(() => Promise.reject(new Error("closed")))
    const failure = await failureOf({ ...trivial, check: () => Promise.reject(thrown), tearDown })
    expect(failure.cause).toBe(thrown)
    expect(failure.message).toContain("in case 1, with no fault at all")
    expect(onlyIn(failure)).toBe("no fault")
    expect(tearDown).toHaveBeenCalledOnce()
  })

  it("passes with a check that returns what `expect` does", async () => {
    await explore({ ...trivial, check: (world) => expect(world).toBe(undefined) })
    await explore({ ...trivial, check: () => Ok() })
  })

  it.for(["setUp", "tearDown"])("passes on a failure of %s", async (name) => {
    const thrown = new Error("no database")
    await expect(explore({ ...trivial, [name]: () => Promise.reject(thrown) })).rejects.toBe(thrown)
  })

  it("gives the check a fault that comes out as the cause of a throw", async () => {
    const run = () =>
      pipe(
        oneCall(),
        Chain.orElse((error) => Must(Err(new AggregateError([error])))),
      )
    expect((await casesOf(run))[1]).toMatch(/=> (MustError|AggregateError)/)
  })

  it("fails on any other throw, such as one in a handler that only a fault reaches", async () => {
    const thrown = new TypeError("a bug")
    const run = () =>
      pipe(
        oneCall(),
        Chain.mapErr(() => {
          throw thrown
        }),
      )
    const failure = await failureOf({ ...trivial, run })
    expect(failure.cause).toBe(thrown)
    expect(failure.message).toMatch(/the run threw in case 2.*TypeError: a bug/s)
  })

  it("is reported, and not checked, when it needs a person", async () => {
    const check = vi.fn()
    const run = ({ table }: Shop) =>
      pipe(
        Chain.task("hold", () => Ok(), { undo: oneCall }),
        Chain.step("save", () => Chain.transaction(table, () => Ok()), { final: true }),
      )
    const { cases, unsettled } = await explore({ setUp: newShop, run, check })
    expect(check).toHaveBeenCalledTimes(cases - unsettled.length)
    expect(unsettled[0]).toEqual({
      kind: "InDoubtError",
      message: expect.stringContaining('"save" may have happened'),
      faults: [
        { kind: "doubt-saved", lasting: false, step: "save", phase: "step", source: "() => Ok()" },
      ],
      only: "save#commit1 doubt-saved",
    })
    expect(unsettled.at(-1)).toMatchObject({
      kind: "RollbackError",
      only: "save#commit1 commit-refused, undo:hold#call1 lost",
    })
  })

  it("keeps its async context across the waits that order its answers", async () => {
    const user = new AsyncLocalStorage<string>()
    const run = (log: string[]) =>
      pipe(
        Chain.attempt(async () => log.push(`${user.getStore()}`)),
        Chain.retry({ attempts: 2, delay: 5 }),
        Chain.within(user, "Ada"),
      )
    expect(await casesOf(run, { late: true, only: "#call1 late" })).toEqual(["Ada, Ada => Ok"])
  })
})

describe("the search", () => {
  const retried = () => pipe(oneCall(), Chain.retry({ attempts: 9 }))

  it("adds a fault at each later point, up to depth", async () => {
    const count = async (depth?: number) =>
      (
        await explore({
          ...trivial,
          run: retried,
          depth,
          skip: (fault) => fault.kind !== "lost" || fault.lasting,
        })
      ).cases
    expect([await count(1), await count(), await count(3), await count(Infinity)]).toEqual([
      2, 3, 4, 10,
    ])
  })

  it("counts what skip leaves out, and still offers a fault that lasts", async () => {
    const report = await explore({
      ...trivial,
      run: retried,
      depth: 1,
      skip: ({ lasting }) => !lasting,
    })
    expect(report).toEqual({ cases: 3, skipped: 3, unsettled: [] })
  })

  it("tells skip the step, the phase and the code of each fault", async () => {
    const seen = new Set<string>()
    const run = () =>
      Chain.using(
        () => Ok(),
        () =>
          pipe(
            Chain.task("a", () => Ok(), {
              undo: () => Chain.task("inner", () => Chain.attempt(() => "u")),
            }),
            Chain.step("b", () => Chain.attempt(() => "b"), {
              final: true,
              settle: () => Chain.attempt(() => None),
            }),
          ),
        () => Chain.attempt(() => "r"),
      )
    await explore({
      ...trivial,
      run,
      skip: ({ step, phase, source }) => !seen.add(`${step} ${phase} ${source}`),
    })
    expect([...seen].sort()).toEqual([
      "a step ",
      "b settle () => None",
      'b step () => "b"',
      'inner undo () => "u"',
      'undefined cleanup () => "r"',
    ])
  })

  it("repeats a case whatever signs its step's name has", async () => {
    const options = {
      ...trivial,
      run: () => Chain.task('a, b#1 "c": \\ 100%\n>é', oneCall),
      check: (_: unknown, result: Result<unknown, unknown>) => Must(result),
    }
    const only = onlyIn(await failureOf(options))
    expect(JSON.parse(`"${only}"`)).toBe(only)
    expect(onlyIn(await failureOf({ ...options, only }))).toBe(only)
  })
})

describe("it can't pass by accident", () => {
  const refusals: [string, Partial<ExploreOptions<unknown>>, string][] = [
    ["a Chain with no point", { run: () => Chain.lift(async () => Ok()) }, "has no point"],
    ["a skip that leaves nothing", { skip: () => true }, "skip left out every fault"],
    ["a stale only", { only: "gone#call1 lost" }, 'never reached the fault "gone#call1 lost"'],
    ["an only with a fault that can't be there", { only: "#call1 timeout" }, "Take `only` away"],
    ["a check that returns false", { check: () => false }, "check returned false"],
    ["a check that returns an Err", { check: () => Err("two charges") }, '"two charges"'],
    ["a check that returns a Chain", { check: () => Chain.fail("x") }, "would never run"],
    [
      "a Chain that always needs a person",
      {
        run: () =>
          Chain.using(
            () => Ok(),
            oneCall,
            () => Err("stuck"),
          ),
      },
      "check was never called",
    ],
    [
      "over 20,000 cases",
      { run: () => Chain.forEach(oneCall)(Array.from({ length: 7000 })) },
      "over 20,000 cases. Give the Chain a smaller input, or skip",
    ],
    [
      "over 20,000 cases with two faults",
      { run: () => Chain.partition(() => Chain.attempt(() => 1))(Array.from({ length: 1000 })) },
      "set depth to 1",
    ],
  ]

  it.for(refusals)("refuses %s", async ([, options, message]) => {
    await expect(explore({ ...trivial, ...options })).rejects.toThrow(message)
  })

  it("refuses a Chain that does not do the same each time", async () => {
    let runs = 0
    const run = () => Chain.task(`step ${runs++}`, oneCall)
    await expect(explore({ ...trivial, run })).rejects.toThrow(
      /never reached.*does not do the same each time/s,
    )
  })
})

it.for<[object | undefined, string]>([
  [undefined, "options must be an object"],
  [{ setUp: undefined }, "setUp must be a function"],
  [{ run: Chain.wrap(1) }, "run must be a function"],
  [{ check: undefined }, "check must be a function"],
  [{ tearDown: 1 }, "tearDown must be a function"],
  [{ teardown: nothing }, 'there is no option "teardown"; there are setUp, run, check, tearDown'],
  [{ depth: 0 }, "depth must be an integer >= 1, got 0"],
  [{ late: "yes" }, "late must be a boolean"],
  [{ skip: ["abort"] }, "skip must be a function"],
  [{ skip: async () => false }, "skip's result must be a boolean"],
  [{ only: "" }, "only must be the text from a failure"],
  [{ only: 17 }, "only must be the text from a failure"],
  [{ durable: "yes" }, "durable must be a boolean, or the options of Durable.define"],
  [{ durable: { abortable: 1 } }, "abortable must be a boolean"],
  [{ events: {} }, "events needs the option durable"],
  [{ durable: true, events: new Map() }, "events must be an object with a value"],
  [{ run: () => Chain.run(oneCall()) }, "what run returns must be a Chain, got [object Promise]"],
  [{ run: nothing, durable: true }, "what run returns must be a Chain, got undefined"],
])("refuses bad options: $1", async ([options, message]) => {
  const error = await explore((options && { ...trivial, ...options }) as never).catch(
    (e: Error) => e,
  )
  expect((error as Error).message.slice(0, `explore: ${message}`.length)).toBe(
    `explore: ${message}`,
  )
})

describe("a sound saga passes", () => {
  const both = ({ stock, gateway }: Shop) => [book("hold", stock), book("charge", gateway)] as const
  const sagas: Record<string, (shop: Shop) => Chain<unknown, unknown>> = {
    "in concurrent branches": (shop) => Chain.all(both(shop)),
    "as items of a traversal": (shop) =>
      Chain.traverse((step: Chain<unknown, unknown>) => step, { concurrency: 2 })(both(shop)),
    "in gen": (shop) =>
      Chain.gen(function* ($) {
        for (const step of both(shop)) yield* $(step)
        return Ok()
      }),
    "in nested steps": (shop) => Chain.task("checkout", () => Chain.all(both(shop))),
    "as a race": (shop) => Chain.race([Chain.all(both(shop)), Chain.sleep(60_000 * 60)]),
  }

  it.for(Object.entries(sagas))("%s", async ([, run]) => {
    const { cases } = await explore({ setUp: newShop, run, check: checkBoth })
    expect(cases).toBeGreaterThan(80)
  })

  it("and its release runs in every case", async () => {
    const run = (log: string[]) =>
      Chain.using(
        async () => Ok(log.push("open")),
        () => Chain.all([persistently(async () => 1), oneCall()]),
        () => log.push("close"),
      )
    const cases = await casesOf(run)
    expect(new Set(cases.map((each) => each.split(" =>")[0]))).toEqual(new Set(["open, close"]))
  })
})

it("gives the same cases on every run, whatever the jitter and however long each call takes", async () => {
  const slowly = (log: string[], name: string) =>
    Chain.task(name, () =>
      pipe(
        call(async () => (Math.random() < 0.3 ? delay(1) : undefined)),
        Chain.tap(() => log.push(name)),
        Chain.retry({
          attempts: 9,
          delay: Chain.backoff({ base: 100, jitter: true }),
          onRetry: () => void log.push(`retry ${name}`),
        }),
        Chain.timeout(700),
      ),
    )
  const run = (log: string[]) => Chain.all([slowly(log, "a"), slowly(log, "b")])
  const first = await casesOf(run)
  expect(first.length).toBeGreaterThan(50)
  expect(await casesOf(run)).toEqual(first)
})

it("required as CommonJS, fails the transactions of a Chain that was imported", () => {
  const script = `
    import { createRequire } from "node:module"
    import { Chain, pipe } from "railchain"
    const { explore } = createRequire(import.meta.url)("railchain/testing")
    const swallowed = pipe(Chain.attempt(() => 1), Chain.retry({ attempts: 2 }))
    await explore({
      setUp() {},
      run: () => Chain.transaction({ transaction: (work) => work({}) }, () => swallowed),
      check: (_, { error }) => console.log(error.kind, error.rolledBack),
      only: "#call1 lost",
    })`
  const flags = ["--input-type=module", "--eval", script]
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toBe(
    "TransactionError true\n",
  )
})

it("works under node:test with its mock timers, from the built package, and lets the process end", () => {
  const script = `
    import assert from "node:assert/strict"
    import { mock, test } from "node:test"
    import { Chain, pipe } from "railchain"
    import { explore } from "railchain/testing"
    test("a charge that is never cancelled", async () => {
      mock.timers.enable()
      const run = (charges) =>
        pipe(Chain.attempt(async () => charges.push(1)), Chain.retry({ attempts: 2, delay: 60_000 }))
      const check = (charges) => assert.ok(charges.length < 2)
      await assert.rejects(explore({ setUp: () => [], run, check }), /its answer was lost/)
      mock.timers.reset()
    })`
  const flags = ["--no-warnings", "--test-reporter=tap", "--input-type=module", "--eval", script]
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toContain("# pass 1")
})
