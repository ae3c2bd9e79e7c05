// A commit that got no answer stays visible, until the program settles it.
import { Chain, Err, Errors, MustErr, Ok, pipe, TaggedError } from "railchain"
import { beforeEach, describe, expect, it } from "vitest"
import { Shop, showsDoubt } from "./lossy.js"
import { delay, failAfter, run, settle, useFakeTimers } from "./support.js"

useFakeTimers()

let shop: Shop
beforeEach(() => {
  shop = new Shop()
})

class Down extends TaggedError("Down") {}

type Any = Chain<unknown, unknown>
const errorOf = async (chain: Any) => MustErr(await run(chain))
const retryAny = (attempts = 3) => Chain.retry({ attempts, when: () => true })

/** Fails with a lost commit, and from then on with `later()`. */
function lostAndThen(later: () => unknown): Any {
  let runs = 0
  return Chain.lift(() => (runs++ === 0 ? shop.save("lost") : Err(later())))
}

describe("a retry that gives up", () => {
  it("reports the commit in doubt, and not the connections that failed after it", async () => {
    const error = await errorOf(pipe(shop.save("lost", "down"), retryAny()))
    expect(shop.rows).toBe(1)
    expect(error).toMatchObject({ phase: "commit", rolledBack: false })
  })

  it("reports it under the name that a handler gave it", async () => {
    const named = Chain.mapErr((cause) => new Down({ cause }))
    const error = await errorOf(pipe(shop.save("lost", "down"), named, retryAny()))
    expect(error).toMatchObject({ kind: "Down", cause: { rolledBack: false } })
  })

  it("reports it when `when` refuses the next failure", async () => {
    const chain = pipe(shop.save("lost", "down"), Chain.retry({ attempts: 5, when: showsDoubt }))
    expect(await errorOf(chain)).toMatchObject({ rolledBack: false })
  })

  it("keeps a later attempt's own error, with the doubt among its causes", async () => {
    const error = await errorOf(retryAny()(lostAndThen(() => new Down())))
    expect(error).toBeInstanceOf(Down)
    expect(showsDoubt(error)).toBe(true)
    expect(Errors.explain(error)).toContain("a commit is in doubt: TransactionError")
  })

  it("leaves a constant as it was, for the next run", async () => {
    const duplicate = { kind: "Duplicate" }
    const error = await errorOf(retryAny()(lostAndThen(() => duplicate)))
    expect(error).toEqual(duplicate)
    expect([showsDoubt(error), showsDoubt(duplicate)]).toEqual([true, false])
  })

  it("reports the doubt in place of an error that can have no cause", async () => {
    expect(await errorOf(retryAny()(lostAndThen(() => "busy")))).toMatchObject({
      rolledBack: false,
    })
  })

  it("still lets a handler outside take a duplicate for proof", async () => {
    const twice = lostAndThen(() => ({ kind: "Duplicate" })) as Chain<string, { kind: "Duplicate" }>
    const chain = pipe(
      twice,
      retryAny(2),
      Chain.catchKind("Duplicate", () => Ok("was saved")),
    )
    expect(await run(chain)).toEqual(Ok("was saved"))
  })

  it("is not repeated by a retry further out, unless that one asks too", async () => {
    const once = () => pipe(shop.save("lost", "down", "works"), retryAny(2))
    expect(showsDoubt(await errorOf(pipe(once(), Chain.retry({ attempts: 2 }))))).toBe(true)
    expect(await run(pipe(once(), retryAny(2)))).toEqual(Ok("saved"))
  })
})

describe("a timeout or an abort", () => {
  const hidden: [string, (chain: Any) => Any][] = [
    ["tapErr", Chain.tapErr(() => {})],
    ["context", Chain.context("saving")],
    ["orElse", Chain.orElse(() => Ok())],
    ["a retry", Chain.retry({ attempts: 2, delay: 500, when: () => true })],
    ["firstOk", (chain) => Chain.firstOk([chain, Chain.wrap(1)])],
    ["all", (chain) => Chain.all([Chain.sleep(500), Chain.mapErr(String)(chain)])],
  ]

  it.for(hidden)("shows a doubt that it kept from %s", async ([, around]) => {
    const error = await errorOf(pipe(shop.save("lost"), around, Chain.timeout(50)))
    expect(error).toMatchObject({ kind: "TimeoutError", rolledBack: false })
    expect(showsDoubt(error)).toBe(true)
  })

  it.for(hidden)("keeps the signal's reason beside a doubt from %s", async ([, around]) => {
    const controller = new AbortController()
    void delay(50).then(() => controller.abort("SIGTERM"))
    const running = pipe(shop.save("lost"), around, Chain.runWith({ signal: controller.signal }))
    const error = MustErr(await settle(running))
    expect(error).toMatchObject({ kind: "AbortError", cause: "SIGTERM", rolledBack: false })
    expect(showsDoubt(error)).toBe(true)
  })

  it("shows a doubt from an earlier attempt", async () => {
    const retry = Chain.retry({ attempts: 9, delay: 30, when: () => true })
    const error = await errorOf(pipe(shop.save("lost", "down"), retry, Chain.timeout(200)))
    expect(error).toMatchObject({ kind: "TimeoutError", cause: { phase: "begin" } })
    expect(showsDoubt(error)).toBe(true)
  })

  it("shows none from before it began", async () => {
    const chain = pipe(
      shop.save("lost"),
      Chain.orElse(() => Chain.timeout(5)(Chain.sleep(50))),
    )
    expect(await errorOf(chain)).not.toHaveProperty("rolledBack")
  })
})

describe("a sibling's failure", () => {
  it.for<[string, () => unknown]>([
    ["an Error", () => new Down()],
    ["a plain object", () => ({ kind: "Declined" })],
    ["a string", () => "declined"],
  ])("doesn't hide it, when that is %s", async ([, make]) => {
    const chain = Chain.all([shop.save("lost"), failAfter(50, make())])
    expect(showsDoubt(await errorOf(chain))).toBe(true)
  })

  it("doesn't hide it by stopping the handler in its branch", async () => {
    const chain = Chain.all([Chain.context("saving")(shop.save("lost")), failAfter(50, new Down())])
    const error = await errorOf(chain)
    expect(error).toBeInstanceOf(Down)
    expect(showsDoubt(error)).toBe(true)
  })
})

it("stays among the causes of an Error that a handler made without it", async () => {
  const renamed = pipe(
    shop.save("lost"),
    Chain.mapErr(() => new Down()),
  )
  expect(showsDoubt(await errorOf(renamed))).toBe(true)
})

it("stays among the causes of the errors that firstOk lists", async () => {
  expect(showsDoubt(await errorOf(Chain.firstOk([shop.save("lost"), Chain.fail("busy")])))).toBe(
    true,
  )
})

it.for<[string, () => Any]>([
  [
    "a finally block",
    () =>
      Chain.gen(function* ($) {
        try {
          return Ok(yield* $(Err(new Down())))
        } finally {
          yield* $(shop.save("lost"))
        }
      }),
  ],
  [
    "the loser of a race",
    () => Chain.bind(() => Err(new Down()))(Chain.race([shop.save("lost"), Chain.sleep(50)])),
  ],
])("shows in the run's error when it comes from %s", async ([, make]) => {
  const error = await errorOf(make())
  expect(error).toBeInstanceOf(Down)
  expect(showsDoubt(error)).toBe(true)
})

it("doesn't stay on a constant Error that the handler gives to a later run", async () => {
  const down = new Down()
  const renamed = (fate: "lost" | "down") => Chain.mapErr(() => down)(shop.save(fate))
  expect(showsDoubt(await errorOf(renamed("lost")))).toBe(true)
  expect(showsDoubt(await errorOf(renamed("down")))).toBe(false)
})

it("shows in a plain object that ends the run", async () => {
  const chain = Chain.mapErr(() => ({ kind: "Down" }))(shop.save("lost"))
  expect(showsDoubt(await errorOf(chain))).toBe(true)
})

it("lets the rollback run though the error has a getter that throws", async () => {
  const hostile = {
    get cause(): never {
      throw new Error("unreadable")
    },
  }
  const chain = shop.checkout(Chain.all([shop.save("lost"), failAfter(50, hostile)]))
  expect((await run(chain)).ok).toBe(false)
  expect(shop.charges.size).toBe(0)
})

describe("what clears it", () => {
  /** Whether a timeout that comes later still shows it. */
  async function lingers(chain: Any): Promise<boolean> {
    const ignoring = Chain.partition(() => chain)([1])
    const stalled = Chain.bind(() => Chain.sleep(5000))(ignoring)
    return showsDoubt(await errorOf(Chain.timeout(1000)(stalled)))
  }

  it.for<[string, () => Any]>([
    ["a later attempt that succeeds", () => retryAny()(shop.save("dropped", "works"))],
    ["an alternative that succeeds", () => Chain.firstOk([shop.save("lost"), Chain.wrap(1)])],
    ["a cancel", () => Chain.task("save", () => shop.save("lost"), { cancel() {} })],
    ["an orElse that succeeds", () => Chain.orElse(() => Ok())(shop.save("lost"))],
    [
      "an unrelated error from orElse",
      () => Chain.orElse(() => Err(new Down()))(shop.save("lost")),
    ],
    [
      "a catchKind",
      () =>
        pipe(
          shop.save("lost"),
          Chain.catchKind("TransactionError", () => Ok()),
        ),
    ],
  ])("is %s", async ([, make]) => {
    expect(await lingers(make())).toBe(false)
  })

  it.for<[string, (chain: Any) => Any]>([
    ["nothing", (chain) => chain],
    ["mapErr", Chain.mapErr(() => "unsure")],
    ["an orElse that passes it on", Chain.orElse((error) => Err(error))],
    ["one that makes it a cause", Chain.orElse((cause) => Err(new Down({ cause })))],
    ["one that puts it in a field", Chain.orElse((error) => Err({ kind: "Db", error }))],
    ["one with a doubt of its own", Chain.orElse(() => Chain.mapErr(String)(shop.save("lost")))],
    ["an undo, which doesn't run", (chain) => Chain.task("save", () => chain, { undo() {} })],
  ])("is not %s", async ([, around]) => {
    expect(await lingers(around(shop.save("lost")))).toBe(true)
  })
})
