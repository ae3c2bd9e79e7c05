// When two things go wrong together, which one the run reports and what still happens.
import { Chain, Err, Ok, pipe, RollbackError } from "railchain"
import { describe, expect, it, vi } from "vitest"
import { bug, delay, kindOf, run, settle, throwBug, useFakeTimers } from "./support.js"

useFakeTimers()

const failsAfterUndo = (undo: () => unknown) =>
  pipe(
    Chain.wrap(1),
    Chain.step("reserve", Ok, { undo }),
    Chain.bind(() => Err("declined")),
  )

describe.for<
  [string, (chain: Chain<unknown, unknown>, next: () => Ok<void>) => Chain<unknown, unknown>]
>([
  ["orElse", (chain, next) => Chain.orElse(next)(chain)],
  ["retry", (chain, next) => Chain.retry({ attempts: 2, when: () => next().ok })(chain)],
  ["firstOk", (chain, next) => Chain.firstOk([chain, Chain.lift(next)])],
])("an abort during the undos before %s", ([, handled]) => {
  it("keeps the handler from running", async () => {
    const next = vi.fn(() => Ok())
    const chain = handled(
      failsAfterUndo(() => delay(20)),
      next,
    )
    expect(kindOf(await run(Chain.timeout(10)(chain)))).toBe("TimeoutError")
    expect(next).not.toHaveBeenCalled()
  })

  it("doesn't hide an undo that fails", async () => {
    const chain = handled(
      failsAfterUndo(() => delay(20).then(throwBug)),
      () => Ok(),
    )
    await expect(run(Chain.timeout(10)(chain))).rejects.toBeInstanceOf(RollbackError)
  })
})

it("a bug in a generator's finally block outranks the Err that led there", async () => {
  const chain = Chain.gen(function* ($) {
    try {
      return Ok(yield* $(Err("declined")))
    } finally {
      yield* $(Chain.lift(throwBug))
    }
  })
  await expect(run(chain)).rejects.toBe(bug)
})

it("the first of two aborts is the one that a step is told of", async () => {
  const controller = new AbortController()
  let reason: unknown
  const slow = Chain.using(
    () => Ok(),
    async (_, context) => {
      await delay(30)
      reason = context.signal.reason
      return Ok()
    },
    () => {},
  )
  setTimeout(() => controller.abort("later"), 20)
  void (await settle(pipe(slow, Chain.timeout(10), Chain.runWith(controller))))
  expect(reason).toMatchObject({ kind: "TimeoutError" })
})

it("a step that aborts its own run is not waited for", async () => {
  const controller = new AbortController()
  const stuck = Chain.lift(() => (controller.abort(), new Promise<never>(() => {})))
  expect(kindOf(await Chain.runWith(controller)(stuck))).toBe("AbortError")
})

it("traverse pulls no item after an abort that came between two", async () => {
  const controller = new AbortController()
  const pulled: number[] = []
  function* items() {
    for (let n = 0; ; n++) yield (pulled.push(n), n)
  }
  const db = {
    transaction: (f: (tx: object) => Promise<void>) => f({}).then(() => controller.abort()),
  }
  const chain = Chain.traverse(() => Chain.transaction(db, () => Ok()))(items())
  expect(kindOf(await Chain.runWith(controller)(chain))).toBe("AbortError")
  expect(pulled).toEqual([0])
})

it("cleanup that fails in a generator's finally block outranks an Err", async () => {
  const chain = Chain.gen(function* ($) {
    try {
      return Ok(yield* $(Err("declined")))
    } finally {
      yield* $(Chain.using(() => Ok(), Ok, throwBug))
    }
  })
  await expect(run(chain)).rejects.toBeInstanceOf(RollbackError)
})
