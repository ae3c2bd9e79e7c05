import { Chain, Err, Ok, pipe } from "railchain"
import { beforeEach, describe, expect, it, vi } from "vitest"
import {
  bug,
  delay,
  kindOf,
  rollbackErrorOf,
  run,
  settle,
  throwBug,
  undoable,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

let log: string[]
beforeEach(() => {
  log = []
})

const then = (next: Chain<unknown, unknown>) => Chain.bind(() => next)
const withUndo = (name: string, undo: (value: string, context: Chain.Context) => unknown) =>
  Chain.step(name, () => Ok(name), { undo })

describe("rollback", () => {
  it("undoes nothing on success", async () => {
    expect(await run(pipe(undoable(log, "a"), then(undoable(log, "b"))))).toEqual(Ok("b"))
    expect(log).toEqual(["a", "b"])
  })

  it("undoes one at a time, newest first, and not the step that failed", async () => {
    const slowly = async (name: string) => {
      log.push(`start ${name}`)
      await delay(10)
      log.push(`end ${name}`)
    }
    const chain = pipe(
      Chain.wrap(0),
      withUndo("a", slowly),
      withUndo("b", slowly),
      Chain.step("c", () => Err("no"), { undo: () => log.push("undo c") }),
    )
    expect(await run(chain)).toEqual(Err("no"))
    expect(log).toEqual(["start b", "end b", "start a", "end a"])
  })

  it("undoes before it rejects with a throw", async () => {
    await expect(run(pipe(undoable(log, "a"), Chain.map(throwBug)))).rejects.toBe(bug)
    expect(log).toEqual(["a", "undo a"])
  })

  type Failing = Chain<unknown, { kind: "A" }>
  const seen = () => void log.push("handler")
  it.for<[string, (chain: Failing) => Chain<unknown, unknown>]>([
    ["orElse", Chain.orElse(() => Err(seen()))],
    ["catchKind", Chain.catchKind("A", () => Err(seen()))],
    ["mapErr", Chain.mapErr(seen)],
    ["tapErr", Chain.tapErr(seen)],
    ["retry", Chain.retry({ attempts: 2, when: () => seen() ?? false })],
    ["firstOk", (chain) => Chain.firstOk([chain, Chain.lift(() => Err(seen()))])],
    [
      "partition",
      (chain) =>
        pipe(
          [chain],
          Chain.partition((c) => c),
          Chain.bind(() => Err(seen())),
        ),
    ],
  ])(
    "undoes what is inside %s before it sees the failure, and nothing outside",
    async ([, handle]) => {
      const inner = pipe(
        undoable(log, "inner"),
        Chain.bind(() => Err({ kind: "A" })),
      )
      void (await run(pipe(undoable(log, "outer"), then(handle(inner)))))
      expect(log).toEqual(["outer", "inner", "undo inner", "handler", "undo outer"])
    },
  )

  it("runs a step that an undo returns, with a fresh signal, and never takes that back", async () => {
    const chain = pipe(
      Chain.wrap(0),
      withUndo("a", async (_, { signal }) => undoable(log, `aborted: ${signal.aborted}`, 5)),
      then(Chain.sleep(100)),
      Chain.timeout(10),
    )
    expect(kindOf(await run(chain))).toBe("TimeoutError")
    expect(log).toEqual(["aborted: false"])
  })
})

describe("a step with an undo", () => {
  it("is not signalled, is waited for, and is then undone", async () => {
    const slow = async (_: unknown, { signal }: Chain.Context) => {
      await delay(50)
      log.push(`aborted: ${signal.aborted}`)
      return Ok("a")
    }
    const chain = pipe(
      Chain.wrap(0),
      Chain.step("a", slow, { undo: () => log.push("undo") }),
      Chain.timeout(10),
    )
    expect(kindOf(await run(chain))).toBe("TimeoutError")
    expect(log).toEqual(["aborted: false", "undo"])
  })

  it("still reports its bug after a timeout", async () => {
    const chain = pipe(
      Chain.wrap(0),
      Chain.step("a", () => delay(50).then(throwBug), { undo: () => {} }),
      Chain.timeout(10),
    )
    await expect(run(chain)).rejects.toBe(bug)
  })
})

describe("failed cleanup", () => {
  const broken = pipe(
    Chain.wrap(0),
    withUndo("a", () => Err("stuck")),
    withUndo("b", throwBug),
  )

  it("lets the other undos run, then rejects with every failure", async () => {
    const chain = pipe(undoable(log, "first"), then(broken), then(Chain.fail("declined")))
    const error = await rollbackErrorOf(Chain.run(chain))
    expect(error.message).toBe('Cleanup of "b" failed: bug')
    expect(error.cause).toBe("declined")
    expect(error.failures).toEqual([
      { step: "b", error: bug },
      { step: "a", error: "stuck" },
    ])
    expect(log).toEqual(["first", "undo first"])
  })

  it("is never retried or recovered from", async () => {
    const handler = vi.fn(() => Ok())
    const attempt = pipe(
      Chain.wrap(0),
      Chain.tap(() => log.push("attempt")),
      then(broken),
      then(Chain.fail("declined")),
    )
    await rollbackErrorOf(
      pipe(attempt, Chain.retry({ attempts: 3 }), Chain.orElse(handler), Chain.run),
    )
    expect(log).toEqual(["attempt"])
    expect(handler).not.toHaveBeenCalled()
  })

  it("lists the failures inside an undo's own chain", async () => {
    const chain = pipe(
      Chain.wrap(0),
      withUndo("outer", () => pipe(broken, then(Chain.fail("refused")))),
      then(Chain.fail("declined")),
    )
    const { failures } = await rollbackErrorOf(Chain.run(chain))
    expect(failures).toEqual([
      { step: "outer", error: "refused" },
      { step: "b", error: bug },
      { step: "a", error: "stuck" },
    ])
  })
})

describe("onStep", () => {
  const observe = async (chain: Chain<unknown, unknown>) => {
    const events: Chain.StepEvent[] = []
    void (await settle(pipe(chain, Chain.runWith({ onStep: (event) => events.push(event) }))).catch(
      () => {},
    ))
    return events
  }

  it("gets each named step's outcome and time", async () => {
    const chain = pipe(
      Chain.sleep(3),
      Chain.step("reserve", () => Chain.sleep(10), { undo: () => delay(7) }),
      Chain.step("charge", () => delay(20).then(() => Err("declined"))),
    )
    expect(await observe(chain)).toEqual([
      { name: "reserve", outcome: "ok", ms: 10 },
      { name: "charge", outcome: "err", ms: 20 },
      { name: "reserve", outcome: "undone", ms: 7 },
    ])
  })

  it("hears of a throw, of an abort, and of steps in branches", async () => {
    const slow = pipe(
      Chain.wrap(0),
      Chain.step("slow", () => Chain.sleep(50)),
    )
    const buggy = pipe(Chain.sleep(5), Chain.step("buggy", throwBug))
    expect(await observe(Chain.all([slow, buggy]))).toEqual([
      { name: "buggy", outcome: "threw", ms: 0 },
      { name: "slow", outcome: "err", ms: 5 },
    ])
  })

  it("rejects the run if it throws, after a whole rollback", async () => {
    const onStep = ({ name }: Chain.StepEvent) => name === "b" && throwBug()
    const running = pipe(undoable(log, "a"), then(undoable(log, "b")), Chain.runWith({ onStep }))
    await expect(running).rejects.toBe(bug)
    expect(log).toEqual(["a", "b", "undo b", "undo a"])
  })
})

describe("an undo that returns an array", () => {
  const undoing = (returned: unknown) =>
    Chain.run(
      pipe(
        Chain.wrap(1),
        withUndo("a", () => returned),
        then(Chain.fail("late")),
      ),
    )

  it("has failed if one of its Results has", async () => {
    const { failures } = await rollbackErrorOf(undoing(Promise.resolve([Ok(), Err("down")])))
    expect(failures).toEqual([{ step: "a", error: "down" }])
  })

  it("has failed if it holds a Chain, which would never run", async () => {
    const { message } = await rollbackErrorOf(undoing([1, Chain.wrap(1)]))
    expect(message).toMatch(/an array of Chains.*use Chain.all/)
  })

  it("has worked otherwise", async () => {
    expect(await undoing([Ok(), { id: 1 }, null])).toEqual(Err("late"))
  })
})
