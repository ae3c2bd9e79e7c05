import { Chain, Err, Ok, pipe } from "railchain"
import { beforeEach, expect, it } from "vitest"
import {
  after,
  bug,
  kindOf,
  rollbackErrorOf,
  run,
  throwBug,
  undoable,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

let log: string[]
beforeEach(() => {
  log = []
})

const guarded = (body: Chain<unknown, unknown>, cleanup: Chain<unknown, unknown>) =>
  Chain.gen(function* ($) {
    try {
      try {
        yield* $(body)
        log.push("went on")
      } catch (thrown) {
        log.push("caught")
        throw thrown
      } finally {
        log.push(`cleaned ${String(yield* $(cleanup))}`)
      }
    } finally {
      log.push("outer finally")
    }
    return Ok("done")
  })

it("unwraps any step, and starts afresh on each run", async () => {
  const chain = Chain.gen(function* ($) {
    return Ok([yield* $(Ok(1)), yield* $(Promise.resolve(Ok(2))), yield* $(after(5, 3))])
  })
  expect([await run(chain), await run(chain)]).toEqual([Ok([1, 2, 3]), Ok([1, 2, 3])])
})

it("runs a Chain that the generator returns, and gives it the signal", async () => {
  const chain = Chain.gen(function* ($, { signal }) {
    signal.addEventListener("abort", () => log.push("signalled"))
    return after(50, yield* $(Ok(1)))
  })
  expect(await run(chain)).toEqual(Ok(1))
  expect(kindOf(await run(pipe(chain, Chain.timeout(10))))).toBe("TimeoutError")
  expect(log).toEqual(["signalled"])
})

it("runs finally blocks and their steps on an Err, and no catch", async () => {
  expect(await run(guarded(Chain.fail("no"), after(5, "up")))).toEqual(Err("no"))
  expect(log).toEqual(["cleaned up", "outer finally"])
})

it("runs finally blocks with a fresh signal on an abort, and no catch", async () => {
  const cleanup = Chain.lift(({ signal }) => after(50, signal.aborted ? "aborted" : "up"))
  expect(kindOf(await run(pipe(guarded(Chain.sleep(100), cleanup), Chain.timeout(10))))).toBe(
    "TimeoutError",
  )
  expect(log).toEqual(["cleaned up", "outer finally"])
})

it("keeps the first error when a finally block fails too, but never hides a bug", async () => {
  expect(await run(guarded(Chain.fail("first"), Chain.fail("second")))).toEqual(Err("first"))
  expect(log).toEqual(["outer finally"])
  await expect(run(guarded(Chain.fail("first"), Chain.lift(throwBug)))).rejects.toBe(bug)
})

it("shows a step's throw to catch, after that step's undos", async () => {
  const body = pipe(undoable(log, "a"), Chain.map(throwBug))
  await expect(run(guarded(body, Chain.wrap("up")))).rejects.toBe(bug)
  expect(log).toEqual(["a", "undo a", "caught", "cleaned up", "outer finally"])
})

it("never shows failed cleanup to catch", async () => {
  const body = pipe(
    Chain.wrap(0),
    Chain.step("a", Ok, { undo: () => Err("stuck") }),
    Chain.map(throwBug),
  )
  const error = await rollbackErrorOf(Chain.run(guarded(body, Chain.lift(throwBug))))
  expect(error.cause).toBe(bug)
  expect(log).toEqual(["outer finally"])
})

it("undoes earlier steps when it returns an Err", async () => {
  const chain = Chain.gen(function* ($) {
    yield* $(undoable(log, "a"))
    yield* $(undoable(log, "b"))
    return Err("no")
  })
  expect(await run(chain)).toEqual(Err("no"))
  expect(log).toEqual(["a", "b", "undo b", "undo a"])
})
