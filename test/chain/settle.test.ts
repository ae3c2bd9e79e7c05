// A `final` step whose outcome is unknown: judged by the shop's rows and charges.
import {
  Chain,
  Err,
  Errors,
  InDoubtError,
  MustErr,
  None,
  Ok,
  pipe,
  RollbackError,
  Some,
} from "railchain"
import { beforeEach, describe, expect, it } from "vitest"
import { Shop, showsDoubt } from "./lossy.js"
import {
  after,
  bug,
  delay,
  failAfter,
  kindOf,
  run,
  settle,
  throwBug,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

let shop: Shop
beforeEach(() => {
  shop = new Shop()
})

type Any = Chain<unknown, unknown>
const final = (chain: Any, settle?: Chain.Settle<unknown>, name = "save") =>
  Chain.task(name, () => chain, { final: true, settle })

const rejectionOf = (chain: Any): Promise<unknown> => run(chain).catch((thrown: unknown) => thrown)

async function doubtOf(chain: Any): Promise<InDoubtError> {
  const error = await rejectionOf(chain)
  expect(error).toBeInstanceOf(InDoubtError)
  return error as InDoubtError
}

const slow = Chain.timeout(50)(Chain.sleep(500))
const thenSlowly = Chain.bind(() => Chain.sleep(500))

describe("without settle, a final step", () => {
  it.for<[string, () => Any]>([
    ["its commit is lost", () => shop.save("lost")],
    ["a handler renames that", () => Chain.mapErr(() => "down")(shop.save("lost"))],
    [
      "the next attempts can't connect",
      () => pipe(shop.save("lost", "down"), Chain.retry({ attempts: 3, when: () => true })),
    ],
    [
      "onRetry throws",
      () =>
        pipe(shop.save("lost"), Chain.retry({ attempts: 3, when: () => true, onRetry: throwBug })),
    ],
    [
      "a timeout hides it",
      () => pipe(shop.save("lost"), Chain.context("saving"), Chain.timeout(50)),
    ],
    [
      "a timeout ends it after a commit",
      () => pipe(shop.save("works"), thenSlowly, Chain.timeout(200)),
    ],
    [
      "a handler renames that timeout",
      () => pipe(shop.save("works"), thenSlowly, Chain.timeout(200), Chain.mapErr(String)),
    ],
    [
      "a later call times out",
      () => Chain.bind(() => Chain.mapErr(String)(slow))(shop.save("works")),
    ],
    ["a branch beside the commit times out", () => Chain.all([shop.save("works"), slow])],
    [
      "a handler can't connect either",
      () => Chain.orElse(() => shop.save("down"))(shop.save("lost")),
    ],
    ["a handler's lookup times out", () => Chain.orElse(() => slow)(shop.save("lost"))],
    ["a throw ends it after a commit", () => pipe(shop.save("works"), Chain.map(throwBug))],
    [
      "a release fails after a commit",
      () =>
        Chain.using(
          () => Ok(),
          () => shop.save("works"),
          throwBug,
        ),
    ],
    ["a sibling fails first", () => Chain.all([shop.save("lost"), failAfter(50, "busy")])],
  ])("is in doubt when %s, and the card is not refunded", async ([, make]) => {
    await doubtOf(shop.checkout(final(make())))
    expect([shop.rows, shop.charges.size]).toEqual([1, 1])
  })

  it.for<[string, () => Any]>([
    ["can't begin", () => shop.save("down")],
    ["times out with no commit", () => Chain.timeout(5)(Chain.sleep(50))],
    [
      "gives its own Err after a commit on the side",
      () => Chain.bind(() => Err("no"))(shop.save("works")),
    ],
    ["settles its doubt by hand", () => Chain.orElse(() => Err("not there"))(shop.save("dropped"))],
    [
      "recovers from a timeout, and then fails",
      () =>
        pipe(
          shop.save("works"),
          thenSlowly,
          Chain.timeout(200),
          Chain.orElse(() => Err("no")),
        ),
    ],
  ])("is believed when it %s", async ([, make]) => {
    expect((await run(shop.checkout(final(make())))).ok).toBe(false)
    expect(shop.charges.size).toBe(0)
  })

  it("is believed when it throws with no commit", async () => {
    expect(await rejectionOf(shop.checkout(final(Chain.lift(throwBug))))).toBe(bug)
    expect(shop.charges.size).toBe(0)
  })
})

describe("settle", () => {
  const lookUp = () => Ok(shop.rows > 0 ? Some("found") : None)

  it("goes on with its value when the step did happen, and nothing before is undone later", async () => {
    const saved = shop.checkout(final(shop.save("lost"), lookUp))
    expect(await run(Chain.bind((value) => Err(value))(saved))).toEqual(Err("found"))
    expect(shop.charges.size).toBe(1)
  })

  it("lets the failure stand when it didn't, and the undos run", async () => {
    expect(kindOf(await run(shop.checkout(final(shop.save("dropped"), lookUp))))).toBe(
      "TransactionError",
    )
    expect(shop.charges.size).toBe(0)
  })

  it("makes a retry around the step safe again with None, whatever it commits itself", async () => {
    const voiding = () => Chain.map(() => None)(new Shop().save("works"))
    const chain = pipe(final(shop.save("dropped", "works"), voiding), Chain.retry({ attempts: 2 }))
    expect(await run(chain)).toEqual(Ok("saved"))
  })

  it("waits for a call that a timeout abandoned", async () => {
    const late = Chain.attempt(() => delay(500).then(() => shop.rows++))
    expect(await run(shop.checkout(final(Chain.timeout(50)(late), lookUp)))).toEqual(Ok("found"))
  })

  it("gets the input, the step's key and the error, even of a throw", async () => {
    const keys: string[] = []
    const chain = pipe(
      Chain.wrap({ sku: "tea" }),
      Chain.assign(
        "order",
        (_, { key }): Ok<unknown[]> => {
          keys.push(key)
          throw bug
        },
        {
          final: true,
          settle: async (input, { key }, error) => Ok(Some([input, keys.includes(key), error])),
        },
      ),
    )
    expect(await run(chain)).toEqual(Ok({ sku: "tea", order: [{ sku: "tea" }, true, bug] }))
  })

  it("is not asked after a success", async () => {
    expect(await run(final(shop.save("works"), throwBug))).toEqual(Ok("saved"))
  })

  it("outlasts a timeout around the step, and its Some wins", async () => {
    const slowly: Chain.Settle<unknown> = (_, { signal }) =>
      after(500, signal.aborted ? None : Some(7))
    expect(await run(Chain.timeout(50)(shop.checkout(final(shop.save("lost"), slowly))))).toEqual(
      Ok(7),
    )
  })

  it("is tried through an open breaker", async () => {
    const gate = Chain.through(Chain.breaker({ failures: 1, cooldown: 1000 }))
    expect(await run(final(gate(shop.save("lost")), () => gate(Chain.lift(lookUp))))).toEqual(
      Ok("found"),
    )
  })

  it.for<[string, Chain.Settle<unknown>, string]>([
    ["fails", () => Err("still down"), "still down"],
    ["throws", throwBug, "bug"],
    ["gives no Option", () => Ok(true as never), "must be Some(value) or None, got true"],
    ["gives no step", () => None as never, `Chain.task("save")'s settle: a step's result must be`],
  ])("leaves the step in doubt when it %s", async ([, failing, why]) => {
    const error = await doubtOf(shop.checkout(final(Chain.fail("no answer"), failing)))
    expect(error.cause).toBe("no answer")
    expect(error.message).toContain(why)
    expect(Errors.explain(error)).toContain("its settle failed: ")
    expect(shop.charges.size).toBe(1)
  })

  it("doesn't hide a release that failed inside the step", async () => {
    const leaky = Chain.using(
      () => Ok(),
      () => shop.save("works"),
      throwBug,
    )
    expect((await doubtOf(shop.checkout(final(leaky, lookUp)))).cause).toBeInstanceOf(RollbackError)
    expect(shop.charges.size).toBe(1)
  })

  it("doesn't report a success once a handler has undone a part of the step", async () => {
    const inner = shop.checkout(shop.save("lost"))
    const error = await doubtOf(final(Chain.context("saving")(inner), lookUp))
    expect(error.message).toContain("happened, but a step inside it was undone")
    expect(await run(final(inner, lookUp))).toEqual(Ok("found"))
    expect([shop.rows, shop.charges.size]).toEqual([2, 1])
  })

  it("runs inside the step, as onStep and around see it", async () => {
    const seen: unknown[] = []
    const watched = Chain.runWith({
      onStep: ({ outcome }) => seen.push(outcome),
      around: async (_, next) => seen.push(await next()),
    })
    void (await settle(watched(final(shop.save("lost"), lookUp))))
    expect(seen).toEqual([Ok("found"), "ok"])
  })

  it("needs final, and must be a function", () => {
    expect(() => Chain.task("save", () => Ok(1), { settle: () => Ok(None) } as never)).toThrow(
      new TypeError('Chain.task("save"): settle needs final: true'),
    )
    expect(() => final(Chain.wrap(1), 3 as never)).toThrow(/settle must be a function/)
  })
})

describe("in doubt", () => {
  it("the error names the step, its key and each step that is held, oldest first", async () => {
    let key = ""
    const save = Chain.task(
      "save",
      (context) => {
        key = context.key
        return shop.save("lost")
      },
      { final: true },
    )
    const error = await doubtOf(Chain.bind(() => shop.checkout(save))(shop.charge("reserve")))
    const [reserve, charge] = shop.charges
    const held = [
      { step: "reserve", key: reserve },
      { step: "charge", key: charge },
    ]
    expect(JSON.parse(JSON.stringify(error))).toMatchObject({
      kind: "InDoubtError",
      step: "save",
      key,
      held,
    })
    expect(showsDoubt(error)).toBe(true)
    expect(Errors.explain(error).split("\n")).toEqual([
      'InDoubtError: The final step "save" may have happened, so the steps before it were not undone',
      "  in save",
      `  in doubt: "save", with the key ${key}`,
      `  left standing: "reserve", with the key ${reserve}`,
      `  left standing: "charge", with the key ${charge}`,
      "  caused by: TransactionError: Could not commit the transaction: connection lost (it may have been saved)",
      "  caused by: Error: connection lost",
    ])
  })

  it("releases and finally blocks run, and no handler or catch does", async () => {
    const log: string[] = []
    const use = Chain.gen(function* ($) {
      try {
        return Ok(yield* $(shop.checkout(final(shop.save("lost")))))
      } catch {
        return Ok(log.push("catch"))
      } finally {
        log.push("finally")
      }
    })
    const held = Chain.using(
      () => Ok(),
      () => use,
      () => log.push("release"),
    )
    await doubtOf(
      pipe(
        held,
        Chain.orElse(() => Ok(log.push("orElse"))),
        Chain.retry({ attempts: 2, when: () => true }),
      ),
    )
    expect([log, shop.rows, shop.charges.size]).toEqual([["finally", "release"], 1, 1])
  })

  it("a sibling's steps are undone, as they would be after a success", async () => {
    const sibling = Chain.bind(() => Chain.sleep(500))(shop.charge("gift"))
    const error = await doubtOf(shop.checkout(Chain.all([final(shop.save("lost")), sibling])))
    expect(error.held).toEqual([{ step: "charge", key: [...shop.charges].join() }])
  })

  it("a final step that stands in another branch is named, as it needs the held steps too", async () => {
    const other = final(after(200, 1), undefined, "publish")
    const error = await doubtOf(shop.checkout(Chain.all([final(shop.save("dropped")), other])))
    expect(Errors.explain(error)).toContain('the final step "publish" stands')
  })

  it("two branches are both reported", async () => {
    const branch = (name: string) => shop.checkout(final(shop.save("lost"), undefined, name))
    const error = await doubtOf(Chain.all([branch("a"), branch("b")]))
    const doubts = Errors.causes(error).filter((cause) => cause instanceof InDoubtError)
    expect(doubts.map(({ step }) => step)).toEqual(["a", "b"])
    expect(doubts.flatMap(({ held }) => held.map(({ key }) => key))).toEqual([...shop.charges])
  })

  it.for([5, 500])("cleanup that fails at %i ms is reported with it", async (ms) => {
    const leaky = Chain.using(
      () => Ok(),
      () => Chain.sleep(ms),
      throwBug,
    )
    const late = Chain.bind(() => leaky)(Chain.sleep(20))
    const error = await rejectionOf(shop.checkout(Chain.all([final(shop.save("lost")), late])))
    expect(error).toMatchObject({ kind: "RollbackError", failures: [{ error: bug }] })
    expect(Errors.explain(error)).toContain('left standing: "charge"')
    expect(shop.charges.size).toBe(1)
  })

  it("a final step around it asks no settle of its own", async () => {
    const error = await doubtOf(
      shop.checkout(final(final(shop.save("lost")), () => Ok(None), "outer")),
    )
    expect(error).toMatchObject({ step: "save", held: [{ step: "charge" }] })
  })
})

describe("a plain callback never costs a save", () => {
  it.for<[string, (chain: Any) => Any]>([
    ["tap", Chain.tap(() => {})],
    ["ensure", Chain.ensure(() => true, String)],
  ])("%s, after a commit that outlasts a timeout", async ([, plain]) => {
    const saving = pipe(shop.save("works"), plain, Chain.timeout(50))
    expect(await run(shop.checkout(final(saving)))).toEqual(Ok("saved"))
    expect(await run(pipe(final(after(100, "done")), plain, Chain.timeout(50)))).toEqual(Ok("done"))
  })

  it("though the abort stands before a tap that waits, and with nothing saved", async () => {
    const waits = Chain.tap(() => delay(1))
    expect(kindOf(await run(pipe(shop.save("works"), waits, Chain.timeout(50))))).toBe(
      "TimeoutError",
    )
    const undoable = Chain.task("hold", () => after(100, 1), { undo() {} })
    expect(kindOf(await run(pipe(undoable, Chain.tap(throwBug), Chain.timeout(50))))).toBe(
      "TimeoutError",
    )
  })

  it("and an abort after a final step names the step that stands", async () => {
    const one = thenSlowly(final(Chain.wrap(1)))
    expect(Errors.explain(MustErr(await run(Chain.timeout(50)(one))))).toContain(
      '\n  the final step "save" stands',
    )

    const controller = new AbortController()
    void delay(50).then(() => controller.abort())
    const two = Chain.bind(() => one)(final(Chain.wrap(1), undefined, "publish"))
    const error = MustErr(await settle(pipe(two, Chain.runWith({ signal: controller.signal }))))
    expect(Errors.explain(error)).toContain('the final step "save" stands, with 1 before it')
  })
})
