import { Chain, Err, Ok, pipe } from "railchain"
import { beforeEach, expect, it } from "vitest"
import {
  bug,
  delay,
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

const withFile = <T, E>(use: Chain<T, E>, name = "file") =>
  Chain.using(
    () => Ok(name),
    () => use,
    (file) => delay(5).then(() => log.push(`close ${file}`)),
  )

const stubborn = Chain.lift(async ({ signal }) => {
  await delay(50)
  log.push(`ended, aborted: ${signal.aborted}`)
  return throwBug()
})

it("releases once after a success, an Err or a throw, innermost first", async () => {
  expect(await run(withFile(withFile(Chain.wrap(1), "inner")))).toEqual(Ok(1))
  expect(await run(withFile(Chain.fail("no")))).toEqual(Err("no"))
  await expect(run(withFile(Chain.lift(throwBug)))).rejects.toBe(bug)
  expect(log).toEqual(["close inner", "close file", "close file", "close file"])
})

it("neither uses nor releases what it failed to acquire", async () => {
  expect(await run(Chain.using(() => Err("locked"), throwBug, throwBug))).toEqual(Err("locked"))
})

it("waits for an acquire without signalling it, then releases without using", async () => {
  const chain = Chain.using(
    ({ signal }) => delay(50).then(() => Ok(signal.aborted)),
    throwBug,
    (aborted, { signal }) => log.push(`${aborted} ${signal.aborted}`),
  )
  expect(kindOf(await run(pipe(chain, Chain.timeout(10))))).toBe("TimeoutError")
  expect(log).toEqual(["false false"])
})

it.for<[string, Chain<unknown, unknown>]>([
  ["a timeout outside", pipe(withFile(stubborn), Chain.timeout(10))],
  ["a timeout inside", withFile(pipe(stubborn, Chain.timeout(10)))],
  ["a sibling's failure", withFile(Chain.all([stubborn, Chain.fail("no")]))],
])("signals a running step on %s, and waits for it before the release", async ([, chain]) => {
  expect((await run(chain)).ok).toBe(false)
  expect(log).toEqual(["ended, aborted: true", "close file"])
})

it("waits for a step that an undo abandoned", async () => {
  const undo = () =>
    pipe(
      stubborn,
      Chain.timeout(10),
      Chain.orElse(() => Ok()),
    )
  void (await run(
    withFile(
      pipe(
        Chain.wrap(0),
        Chain.step("a", Ok, { undo }),
        Chain.bind(() => Err("no")),
      ),
    ),
  ))
  expect(log).toEqual(["ended, aborted: true", "close file"])
})

it("doesn't wait out a sleep that was aborted", async () => {
  const start = Date.now()
  void (await run(pipe(withFile(Chain.sleep(1000)), Chain.timeout(10))))
  expect(Date.now() - start).toBe(15)
})

it("undoes what is inside before the release, and what is outside after", async () => {
  const inside = pipe(
    undoable(log, "inner"),
    Chain.bind(() => Err("no")),
  )
  void (await run(
    pipe(
      undoable(log, "outer"),
      Chain.bind(() => withFile(inside)),
    ),
  ))
  expect(log).toEqual(["outer", "inner", "undo inner", "close file", "undo outer"])
})

it("rejects when the release fails, even after a success, and rolls back", async () => {
  const chain = Chain.using(
    () => Ok(),
    () => undoable(log, "a"),
    () => Chain.fail("stuck"),
  )
  const error = await rollbackErrorOf(Chain.run(chain))
  expect(error).toMatchObject({ cause: "stuck", failures: [{ step: "release", error: "stuck" }] })
  expect(log).toEqual(["a", "undo a"])
})
