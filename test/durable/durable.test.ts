// Durable runs within one process. Those in crashes/ kill real ones.
import { randomUUID } from "node:crypto"
import { DBOS } from "@dbos-inc/dbos-sdk"
import {
  AbortError,
  Chain,
  Err,
  Errors,
  Ok,
  pipe,
  RollbackError,
  TaggedError,
  TimeoutError,
  TransactionError,
} from "railchain"
import * as Durable from "railchain/durable"
import { describe, expect, it, vi } from "vitest"
import {
  anyChain,
  checkpointsOf,
  crashPoint,
  onPostgres,
  QUEUE,
  thrownBy,
  useEngine,
} from "./engine.js"
import { type AnyChain, committing, inTurn, logbook } from "./steps.js"

class CardDeclined extends TaggedError("CardDeclined")<{ at: Date }> {}
class Unlisted extends TaggedError("Unlisted")<{ code: number }> {}
class Money {
  cents = 1
}

const plain = anyChain("plain", { errors: [CardDeclined] })
const abortable = anyChain("abortable", { abortable: true })
const abort = (id: string) =>
  (abortable.workflow as Durable.AbortableWorkflow<string, unknown, unknown>).abort(id)

const seen: string[] = []
const watched = anyChain("watched", {
  async around({ path, phase }, next) {
    seen.push(`${phase} ${path.join("/")}: ${(await next()).ok}`)
    if (path[0] === "faulty" && phase === "step") throw new RangeError("in around")
  },
})

let echoes = 0
const echo = Durable.define("echo", (input: unknown) =>
  Chain.task("echo", () => (echoes++, Ok(input))),
)

useEngine()

describe.concurrent("a run", () => {
  it("makes one checkpoint of each outermost step and each undo", async () => {
    const { log, step, undoable } = logbook()
    const id = randomUUID()
    const outer = Chain.task("outer", () => Chain.all([step("a"), step("b")]))
    const chain = inTurn(
      undoable("reserve"),
      outer,
      Chain.task("charge", () => Err("declined")),
    )
    expect(await plain.run(() => chain, id)).toEqual(Err("declined"))
    expect(log).toEqual(["reserve", "a", "b", "undo reserve"])
    expect(await checkpointsOf(id)).toEqual(["reserve", "outer", "charge", "undo reserve"])
  })

  it("repeats only the interrupted step, with its key, and gives an undo the key of its step", async () => {
    const crash = crashPoint()
    const keys: [string, string][] = []
    const use = (who: string, key: string) => Ok(keys.push([who, key]))
    const id = await plain.start(() =>
      inTurn(
        Chain.task("a", ({ key }) => use("a", key), { undo: (_, { key }) => use("undo a", key) }),
        Chain.task("a", ({ key }) => (void use("b", key), crash.step())),
        Chain.fail("no"),
      ),
    )
    await crash.reached
    expect(await plain.resume(id)).toEqual(Err("no"))
    const [a, b] = keys.map(([, key]) => key)
    expect(keys).toEqual([
      ["a", a],
      ["b", b],
      ["b", b],
      ["undo a", a],
    ])
    expect(a).not.toBe(b)
    expect(a).toMatch(/^[\da-f]{8}-[\da-f]{4}-8[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/)
  })

  it("has other keys than any other run, and a new one for each attempt of a retry around a step", async () => {
    const keys = new Set<string>()
    const attempts = pipe(
      Chain.task("a", ({ key }) => Err(keys.add(key).size)),
      Chain.retry({ attempts: 2 }),
    )
    void (await Promise.all([plain.run(() => attempts), plain.run(() => attempts)]))
    expect(keys.size).toBe(4)
  })

  it("keeps the key of an interrupted step when a deploy adds another before it", async () => {
    const crash = crashPoint()
    const { log, step } = logbook()
    const keys: string[] = []
    const charge = Chain.task("charge", ({ key }) => (keys.push(key), crash.step()))
    const id = await plain.start(() => inTurn(step("reserve"), charge))
    await crash.reached
    const resumed = await plain.resume(id, () => inTurn(step("reserve"), step("screen"), charge))
    expect([resumed.ok, log]).toEqual([true, ["reserve", "screen"]])
    expect(keys).toEqual([keys[0], keys[0]])
  })

  it("keeps an error's class, fields, cause and trace, and the kind of an unlisted one", async () => {
    const cause = new Unlisted({ code: 51, cause: new RangeError("limit") })
    const declined = new CardDeclined({ at: new Date(5), cause })
    const result = await plain.run(() =>
      Chain.task("pay", () => Chain.task("charge", () => Err(declined))),
    )
    const error = (result as Err<CardDeclined>).error
    expect(error).toBeInstanceOf(CardDeclined)
    expect(error).not.toBe(declined)
    expect(error).toMatchObject({ at: new Date(5), stack: declined.stack })
    expect(Errors.trace(error)).toEqual(["pay", "charge"])
    expect(Errors.explain(error)).toContain("caused by: RangeError: limit")
    expect(error.cause).not.toBeInstanceOf(Unlisted)
    expect(JSON.stringify(error.cause)).toBe(JSON.stringify(cause))
  })

  it("keeps the trace of an error that is a plain record", async () => {
    const result = await plain.run(() =>
      Chain.task("pay", () => Chain.task("charge", () => Err({ kind: "No" }))),
    )
    expect(Errors.trace((result as Err<unknown>).error)).toEqual(["pay", "charge"])
  })

  it("rejects with what was thrown, after its undos, and DBOS lists it as an error", async () => {
    const { log, undoable } = logbook()
    const id = randomUUID()
    const bug = Chain.task("bug", () => Promise.reject(new RangeError("oops")))
    for (const outcome of [
      () => plain.run(() => inTurn(undoable("a"), bug), id),
      () => plain.result(id),
    ]) {
      const thrown = await thrownBy(outcome())
      expect(thrown).toBeInstanceOf(RangeError)
      expect(thrown.message).toBe("oops")
    }
    expect(log).toEqual(["a", "undo a"])
    expect(await DBOS.getWorkflowStatus(id)).toMatchObject({ status: "ERROR" })
  })

  it("rejects with a RollbackError when an undo fails, and still runs the others", async () => {
    const { log, undoable } = logbook()
    const stuck = Chain.task("stuck", () => Ok(), { undo: () => Err(new Error("down")) })
    const thrown = await thrownBy(plain.run(() => inTurn(undoable("a"), stuck, Chain.fail("no"))))
    expect(thrown).toBeInstanceOf(RollbackError)
    expect(thrown.cause).toBe("no")
    expect(JSON.stringify((thrown as RollbackError).failures)).toBe(
      '[{"step":"stuck","error":{"name":"Error","message":"down"}}]',
    )
    expect(log).toEqual(["a", "undo a"])
  })

  it("gives the next step a copy on the first execution too", async () => {
    const value = { at: new Date(0) }
    const chain = pipe(
      Chain.task("a", () => Ok(value)),
      Chain.map((got) => [got === value, got]),
    )
    expect(await plain.run(() => chain)).toEqual(Ok([false, value]))
  })

  it("takes any text as the name of a step", async () => {
    const crash = crashPoint()
    const { log, step } = logbook()
    const id = await plain.start(() =>
      inTurn(step("nul\0 \ud800 '\""), Chain.task("b", crash.step)),
    )
    await crash.reached
    expect((await plain.resume(id)).ok).toBe(true)
    expect(log).toHaveLength(1)
  })

  it("keeps the deadline of a sleep", async () => {
    const crash = crashPoint()
    const id = await plain.start(() => inTurn(Chain.sleep(1), Chain.task("b", crash.step)))
    await crash.reached
    // Slept afresh, this would take an hour.
    const resumed = plain.resume(id, () =>
      inTurn(Chain.sleep(3_600_000), Chain.task("b", crash.step)),
    )
    expect(await resumed).toEqual(Ok([undefined, "passed"]))
  })

  it("starts no step in an execution that lost the run while it slept", async () => {
    const { log, step } = logbook()
    const id = await plain.start(() => inTurn(Chain.sleep(2000), step("charge")))
    await vi.waitFor(
      async () => expect(await checkpointsOf(id)).toContain("railchain.sleep"),
      60_000,
    )
    expect((await plain.resume(id)).ok).toBe(true)
    expect(log).toEqual(["charge"])
  })

  it("sleeps to the deadline", async () => {
    const now = Chain.task("now", () => Ok(Date.now()))
    const result = await plain.run(() => inTurn(now, Chain.sleep(300), now))
    const [before, , after] = (result as Ok<number[]>).value
    expect(after! - before!).toBeGreaterThanOrEqual(299)
  })

  it("replays gen, handlers, retry, poll and a traversal", async () => {
    const crash = crashPoint()
    let calls = 0
    const count = Chain.task("count", () => Ok(++calls))
    const flaky = Chain.task("flaky", () =>
      ++calls < 3 ? Err({ kind: "Busy" as const }) : Ok(calls),
    )
    const id = await plain.start(() =>
      Chain.gen(function* ($) {
        const retried = yield* $(
          pipe(
            flaky,
            Chain.retry({ attempts: 5, delay: Chain.backoff({ base: 2, jitter: true }) }),
          ),
        )
        const polled = yield* $(
          pipe(
            count,
            Chain.poll((n) => n >= 5, { interval: 1 }),
          ),
        )
        const items = yield* $(
          pipe(
            [1, 2],
            Chain.traverse(() => count),
          ),
        )
        const parts = yield* $(
          pipe(
            [Err(1), count],
            Chain.partition((step) => step),
          ),
        )
        yield* $(
          pipe(
            [1],
            Chain.forEach(() => Chain.lift(() => Ok())),
          ),
        )
        const handled = yield* $(
          pipe(
            Chain.firstOk([Chain.fail(1)]),
            Chain.tapErr(() => {}),
            Chain.mapErr(() => "mapped"),
            Chain.context("working"),
            Chain.catchKind("ContextError", ({ message }) => Err(message)),
            Chain.orElse(Ok),
          ),
        )
        yield* $(Chain.task("last", crash.step))
        return Ok({ retried, polled, items, parts, handled })
      }),
    )
    await crash.reached
    expect(await plain.resume(id)).toEqual(
      Ok({ retried: 3, polled: 5, items: [6, 7], parts: [[8], [1]], handled: "working: mapped" }),
    )
    expect(calls).toBe(8)
  })

  it.for([
    [0, 1],
    [1, 0],
  ])("replays a retry whose random delay was %i and is now %i", async (delays) => {
    const crash = crashPoint()
    let calls = 0
    const flaky = Chain.task("flaky", () => (calls++ === 0 ? Err("busy") : crash.step()))
    const left = [...delays]
    const id = await plain.start(() =>
      pipe(flaky, Chain.retry({ attempts: 2, delay: () => left.shift()! })),
    )
    await crash.reached
    expect(await plain.resume(id)).toEqual(Ok("passed"))
    expect(left).toEqual([])
  })

  it("allows timeouts, races, resources and concurrency inside a step", async () => {
    const { log, note } = logbook()
    const result = await plain.run(() =>
      Chain.task("everything", () =>
        pipe(
          Chain.race([
            Chain.sleep(60_000),
            Chain.all([Chain.attempt(async () => 1), Chain.sleep(1)]),
          ]),
          Chain.bind(() => Chain.using(note("open"), () => Chain.sleep(60_000), note("close"))),
          Chain.through(Chain.limiter({ concurrency: 1 })),
          Chain.timeout(500),
        ),
      ),
    )
    expect((result as Err<unknown>).error).toBeInstanceOf(TimeoutError)
    expect(log.includes("close")).toBe(log.includes("open"))
  })

  it("shows `around` the steps that really run, and saves a throw in it", async () => {
    const crash = crashPoint()
    const inner = Chain.task("outer", () => Chain.task("inner", () => Ok()))
    const faulty = Chain.task("faulty", () => Ok(), { undo: crash.step })
    const id = await watched.start(() => inTurn(inner, faulty))
    await crash.reached
    expect((await thrownBy(watched.resume(id))).message).toBe("in around")
    expect(seen).toEqual([
      "step outer/inner: true",
      "step outer: true",
      "step faulty: true",
      "undo faulty: true",
    ])
  })
})

describe.concurrent("a commit", () => {
  it("is not repeated by a retry, on a replay either", async () => {
    const crash = crashPoint()
    const log: string[] = []
    const save = Chain.task("save", () => Chain.transaction(committing(log), () => Ok()))
    const id = await plain.start(() =>
      pipe(
        inTurn(save, Chain.task("wait", crash.step), Chain.fail("late")),
        Chain.retry({ attempts: 3 }),
      ),
    )
    await crash.reached
    expect(await plain.resume(id)).toEqual(Err("late"))
    expect(log).toEqual(["commit"])
  })

  it.for([
    [undefined, ["commit"]],
    [Errors.is("TransactionError"), ["commit", "commit"]],
  ] as const)("in doubt is repeated only on request (%#)", async ([when, commits]) => {
    const log: string[] = []
    const db = committing(log, false, true)
    const save = Chain.task("save", () => Chain.transaction(db, () => Ok()))
    const result = await plain.run(() => pipe(save, Chain.retry({ attempts: 3, when })))
    expect(log).toEqual(commits)
    expect(result.ok || result.error instanceof TransactionError).toBe(true)
  })
})

describe.concurrent("between steps", () => {
  const one = Chain.wrap(1)
  async function* stream() {
    yield 1
  }
  const refused: [string, () => AnyChain][] = [
    ["Chain.lift: a promise", () => Chain.lift(() => Promise.reject(new Error("unheard")))],
    [
      "Chain.bind: a promise",
      () =>
        pipe(
          one,
          Chain.bind(async () => Ok()),
        ),
    ],
    [
      "Chain.map: a promise",
      () =>
        pipe(
          one,
          Chain.map(async () => 1),
        ),
    ],
    [
      "Chain.tap: a promise",
      () =>
        pipe(
          one,
          Chain.tap(async () => {}),
        ),
    ],
    [
      "Chain.mapErr: a promise",
      () =>
        pipe(
          Chain.fail(1),
          Chain.mapErr(async () => 1),
        ),
    ],
    [
      "Chain.gen: a promise",
      () =>
        Chain.gen(function* ($) {
          return Ok(yield* $(Promise.resolve(Ok())))
        }),
    ],
    [
      "Chain.traverse: a promise",
      () =>
        pipe(
          [1],
          Chain.traverse(async () => Ok()),
        ),
    ],
    ["Chain.attempt", () => Chain.attempt(() => 1)],
    ["Chain.timeout", () => pipe(one, Chain.timeout(1000))],
    ["Chain.race", () => Chain.race([one])],
    [
      "Chain.using",
      () =>
        Chain.using(
          () => Ok(),
          () => Ok(),
          () => {},
        ),
    ],
    ["Chain.through", () => pipe(one, Chain.through(Chain.limiter({ concurrency: 1 })))],
    ["Chain.transaction", () => Chain.transaction(committing([]), () => Ok())],
    ["Chain.within", () => pipe(one, Chain.within({ run: (_, callback) => callback() }, 1))],
    ["Chain.all: a concurrency above 1", () => Chain.all([one])],
    [
      "Chain.traverse: a concurrency above 1",
      () =>
        pipe(
          [1],
          Chain.traverse(() => one, { concurrency: 2 }),
        ),
    ],
    [
      "Chain.partition: a concurrency above 1",
      () =>
        pipe(
          [1],
          Chain.partition(() => one, { concurrency: 2 }),
        ),
    ],
    [
      "Chain.forEach: an async iterable",
      () =>
        pipe(
          stream(),
          Chain.forEach(() => one),
        ),
    ],
  ]

  it.for(refused)("%s is refused, and the run rolls back", async ([what, make]) => {
    const { log, undoable } = logbook()
    const thrown = await thrownBy(plain.run(() => pipe(undoable("a"), Chain.bind(make))))
    expect(thrown).toBeInstanceOf(TypeError)
    expect(thrown.message).toContain(`${what} works only inside a named step of a durable run`)
    expect(log).toEqual(["a", "undo a"])
  })

  it("a lazy query is refused without being sent", async () => {
    const then = vi.fn()
    await thrownBy(plain.run(() => Chain.lift(() => ({ then }) as PromiseLike<Ok<1>>)))
    expect(then).not.toHaveBeenCalled()
  })

  it("a make that gives no Chain is refused", async () => {
    const thrown = await thrownBy(plain.run(() => Ok(1) as never))
    expect(thrown.message).toBe(
      "Durable.define: what make returns must be a Chain, got [object Object]",
    )
  })
})

describe.concurrent("inside a step", () => {
  it.for([
    ["an undo", "undo"],
    ["a cancel", "cancel"],
    ["final", "final"],
  ] as const)("%s is refused before anything of it runs", async ([what, option]) => {
    const { log, note, undoable } = logbook()
    const inner = Chain.task("inner", note("inner"), {
      [option]: option === "final" || note(option),
    })
    const thrown = await thrownBy(
      plain.run(() =>
        inTurn(
          undoable("a"),
          Chain.task("outer", () => inner),
        ),
      ),
    )
    expect(thrown).toBeInstanceOf(TypeError)
    expect(thrown.message).toContain(`Chain.task("inner"): ${what} inside "outer" would be lost`)
    expect(log).toEqual(["a", "undo a"])
  })

  it("a step has no key", async () => {
    const thrown = await thrownBy(
      plain.run(() => Chain.task("outer", () => Chain.task("inner", ({ key }) => Ok(key)))),
    )
    expect(thrown).toBeInstanceOf(TypeError)
    expect(thrown.message).toContain('"inner" is inside "outer", and so has no stable key')
  })

  it("DBOS refuses to start a run, but one can be waited for", async () => {
    const thrown = await thrownBy(plain.run(() => Chain.task("start", () => echo.run("child", 1))))
    expect(thrown.message).toContain("from within a `step`")
    void (await echo.run("child", 1))
    expect(await plain.run(() => Chain.task("wait", () => echo.result("child")))).toEqual(Ok(1))
  })

  it("an undo has the same rules", async () => {
    const { undoable } = logbook()
    const outer = Chain.task("outer", () => Ok(), { undo: () => undoable("inner") })
    const thrown = await thrownBy(plain.run(() => inTurn(outer, Chain.fail("no"))))
    expect(thrown.message).toContain(
      'Cleanup of "outer" failed: Chain.task("inner"): an undo inside "outer"',
    )
  })
})

describe.concurrent("a value that can't be saved", () => {
  const priced = () => Ok({ lines: [{ price: new Money() }] })
  const message = `Durable: the value of step "b" can't be saved, as value.lines[0].price is an instance of Money`

  it("undoes its step with the value itself, once, and then those before it", async () => {
    const crash = crashPoint()
    const undone: unknown[] = []
    const id = await plain.start(() =>
      inTurn(
        Chain.task("a", () => Ok(), { undo: crash.step }),
        Chain.task("b", priced, { undo: ({ lines }) => undone.push(lines[0]!.price) }),
      ),
    )
    await crash.reached
    expect((await thrownBy(plain.resume(id))).message).toBe(message)
    expect(undone).toStrictEqual([new Money()])
  })

  it("cancels its step", async () => {
    const { log, note } = logbook()
    const thrown = await thrownBy(
      plain.run(() => Chain.task("b", priced, { cancel: note("cancel") })),
    )
    expect([thrown.message, log]).toEqual([message, ["cancel"]])
  })

  it("is the cause of a RollbackError if that undo fails, however large the failure", async () => {
    const failing = (error: string) =>
      thrownBy(plain.run(() => Chain.task("b", priced, { undo: () => Err(error) })))
    expect(await failing("down")).toMatchObject({ kind: "RollbackError", cause: { message } })
    expect((await failing("x".repeat(9_000_000))).message).toContain("error is over 8 MiB")
  })

  it("leaves a final step final", async () => {
    const { log, step, undoable } = logbook()
    const chain = pipe(
      undoable("a"),
      Chain.step("b", priced, { final: true }),
      Chain.bind(() => step("c")),
    )
    expect((await thrownBy(plain.run(() => chain))).message).toBe(message)
    expect(log).toEqual(["a"])
  })

  it("rolls back a run that it would be the value of", async () => {
    const { log, undoable } = logbook()
    const thrown = await thrownBy(
      plain.run(
        () =>
          pipe(
            undoable("a"),
            Chain.map(() => ({ pay() {} })),
          ),
        "run-9",
      ),
    )
    expect(thrown.message).toBe(
      `Durable: the value of run "run-9" of "plain" can't be saved, as value.pay is a function`,
    )
    expect(log).toEqual(["a", "undo a"])
  })

  it("starts no run as its input", async () => {
    expect((await thrownBy(echo.run("money", [new Money()]))).message).toContain(
      "input[0] is an instance of Money",
    )
    expect(await DBOS.getWorkflowStatus("money")).toBeNull()
  })

  it("is no trouble as what an undo returns", async () => {
    const chain = inTurn(
      Chain.task("a", () => Ok(), { undo: priced }),
      Chain.fail("no"),
    )
    expect(await plain.run(() => chain)).toEqual(Err("no"))
  })
})

describe.concurrent("an error of the engine", () => {
  /** Starts a, b and c, and stops in c. */
  async function interrupted() {
    const crash = crashPoint()
    const book = logbook()
    const c = Chain.task("c", crash.step)
    const original = () =>
      Chain.gen(function* ($) {
        try {
          return Ok(yield* $(inTurn(book.undoable("a"), book.undoable("b"), c)))
        } finally {
          book.log.push("finally")
        }
      })
    const id = randomUUID()
    const first = plain.run(original, id).catch((thrown: Error) => thrown)
    await crash.reached
    return { ...book, id, c, crash, original, first }
  }

  it("leaves the run to the execution that took it over, with no undo or finally from the loser", async () => {
    const { id, log, crash, first } = await interrupted()
    expect(await plain.resume(id)).toEqual(Ok(["a", "b", "passed"]))
    crash.release(Err("too late"))
    expect(await first).toEqual(Ok(["a", "b", "passed"]))
    expect(log).toEqual(["a", "b", "finally"])
    expect(await checkpointsOf(id)).toEqual(["a", "b", "c"])
  })

  it("fails a replay that meets other steps, undoes nothing, and lets the old code finish it", async () => {
    const { id, log, undoable, c, original } = await interrupted()
    const { message } = await thrownBy(
      plain.resume(id, () => inTurn(undoable("a"), undoable("new"), c)),
    )
    expect(message).toContain(
      `the replay of run "${id}" of "plain" reached "new" where it had saved "b"`,
    )
    expect(log).toEqual(["a", "b"])

    await plain.start(original, id)
    const startStep = (await DBOS.listWorkflowSteps(id))!.at(-1)!.functionID + 1
    await DBOS.rewindWorkflow(id, { startStep, queueName: QUEUE })
    expect(await plain.result(id)).toEqual(Ok(["a", "b", "passed"]))
    expect(log).toEqual(["a", "b", "finally"])
  })

  it.for([
    ["ends early", 'ended where it had saved "b"', (a: AnyChain) => a],
    ["has no steps", 'ended where it had saved "a"', () => Chain.wrap(1)],
    [
      "fails early",
      'reached "undo a" where it had saved "b"',
      (a: AnyChain) => inTurn(a, Chain.fail(1)),
    ],
  ] as const)("fails a replay that %s", async ([, said, change]) => {
    const { id, log, undoable } = await interrupted()
    expect((await thrownBy(plain.resume(id, () => change(undoable("a"))))).message).toContain(said)
    expect(log).toEqual(["a", "b"])
  })

  it("is what DBOS.cancelWorkflow is: nothing is undone", async () => {
    const { id, log, crash, first } = await interrupted()
    await DBOS.cancelWorkflow(id)
    crash.release(Err("cancelled"))
    expect(await first).toMatchObject({ message: `Workflow ${id} has been cancelled` })
    expect(log).toEqual(["a", "b"])
  })

  it("leaves a fork the keys of its original", async () => {
    const keys: string[] = []
    const id = randomUUID()
    void (await plain.run(() => Chain.task("a", ({ key }) => Ok(keys.push(key))), id))
    const fork = await DBOS.forkWorkflow(id, 0, { queueName: QUEUE })
    void (await plain.result(fork.workflowID))
    expect(keys).toEqual([keys[0], keys[0]])
  })
})

describe.concurrent("abort", () => {
  const expectAborted = (result: unknown) => expect(result).toEqual(Err(expect.any(AbortError)))

  it("rolls back at the next step, which neither starts nor is cancelled", async () => {
    const hold = crashPoint()
    const { log, note, undoable } = logbook()
    const next = Chain.task("c", note("c"), { cancel: note("cancel c") })
    const id = await abortable.start(() =>
      pipe(
        inTurn(undoable("a"), Chain.task("b", hold.step, { undo: note("undo b") }), next),
        Chain.orElse(note("handler")),
      ),
    )
    await hold.reached
    await abort(id)
    hold.release(Ok())
    expectAborted(await abortable.result(id))
    expect(log).toEqual(["a", "undo b", "undo a"])
  })

  // Without LISTEN, which PGlite lacks, DBOS looks for a message every ten seconds.
  it.runIf(onPostgres)("ends a sleep, but not the steps and sleeps of a finally", async () => {
    const { log, step, undoable } = logbook()
    const id = await abortable.start(() =>
      Chain.gen(function* ($) {
        try {
          return Ok(yield* $(inTurn(undoable("a"), Chain.sleep(Infinity), step("b"))))
        } finally {
          yield* $(inTurn(Chain.sleep(1), step("finally")))
        }
      }),
    )
    await vi.waitFor(
      async () => expect(await checkpointsOf(id)).toContain("railchain.sleep"),
      60_000,
    )
    await abort(id)
    expectAborted(await abortable.result(id))
    expect(log).toEqual(["a", "finally", "undo a"])
  })

  it("is too late in the last step, and harmless after it", async () => {
    const hold = crashPoint()
    const id = await abortable.start(() =>
      inTurn(Chain.sleep(1), Chain.task("a", hold.step, { final: true })),
    )
    await hold.reached
    await abort(id)
    hold.release(Ok(1))
    expect(await abortable.result(id)).toEqual(Ok([undefined, 1]))
    await abort(id)
    expect(await abortable.result(id)).toEqual(Ok([undefined, 1]))
  })

  it("needs `abortable`, and a run", async () => {
    await expect(
      (echo as Durable.AbortableWorkflow<unknown, unknown, never>).abort("1"),
    ).rejects.toThrow(new TypeError('Durable.abort: "echo" was not defined with abortable: true'))
    await expect(abort("nobody")).rejects.toThrow('there is no run "nobody" of "abortable"')
  })
})

describe("an id", () => {
  it("that is used again gives the first result, whatever the order of the input's keys", async () => {
    const before = echoes
    const results = await Promise.all([
      echo.run("same", { a: 1, b: 2n }),
      echo.run("same", { b: 2n, a: 1 }),
    ])
    expect(results).toEqual([Ok({ a: 1, b: 2n }), Ok({ a: 1, b: 2n })])
    expect(echoes - before).toBe(1)
  })

  it("is refused with other input, or for another definition", async () => {
    void (await echo.run("taken", 1))
    await expect(echo.run("taken", 2)).rejects.toThrow(
      'run "taken" of "echo" was started with other input',
    )
    await expect(echo.start("taken", 2)).rejects.toSatisfy(Errors.is("RunIdInUse"))
    await expect(plain.run(() => Chain.wrap(1), "taken")).rejects.toThrow(
      'that id belongs to "echo"',
    )
    await expect(plain.workflow.result("taken")).rejects.toThrow('that id belongs to "echo"')
  })

  it("can be aborted, or waited for, while its run is still being saved", async () => {
    const running = abortable.run(() => Chain.sleep(3_600_000), "eager")
    const [, waited] = await Promise.all([abort("eager"), abortable.workflow.result("eager")])
    expect([await running, waited]).toEqual(Array(2).fill(Err(expect.any(AbortError))))
  })

  it("whose undo failed finishes its rollback when it is rewound to that undo", async () => {
    const keys: string[] = []
    const { log, undoable } = logbook()
    const refund = (_: unknown, { key }: Chain.StepContext) =>
      keys.push(key) === 1 ? Err("503") : Ok()
    const pay = Chain.task("pay", () => Err("timed out"), { cancel: refund })
    const handled = Chain.partition(() => inTurn(undoable("pay"), Chain.fail("no")))([1])
    const id = await plain.start(() => inTurn(handled, undoable("hold"), pay))
    expect(await thrownBy(plain.result(id))).toBeInstanceOf(RollbackError)

    const failed = (await DBOS.listWorkflowSteps(id))!.find(
      ({ name, output }) => name.startsWith("undo ") && JSON.parse(String(output)).exit !== "ok",
    )!
    await DBOS.rewindWorkflow(id, { startStep: failed.functionID })
    expect(await plain.result(id)).toEqual(Err("timed out"))
    expect(keys).toEqual([keys[0], keys[0]])
    expect(log).toEqual(["pay", "undo pay", "hold", "undo hold", "undo hold"])
  })

  it("whose run is deleted is an error for those who wait for it", async () => {
    const id = await plain.start(() => Chain.sleep(3_600_000))
    const look = vi.spyOn(DBOS, "listWorkflows")
    const waiting = thrownBy(plain.workflow.result(id))
    await vi.waitFor(() => expect(look).toHaveBeenCalled(), 60_000)
    look.mockRestore()
    await DBOS.deleteWorkflow(id)
    expect((await waiting).message).toBe(
      `Durable: run "${id}" of "plain" was deleted before it ended`,
    )
  })

  it("that no run has is an error, not a wait", () =>
    expect(echo.result("nobody")).rejects.toThrow(
      'Durable.result: there is no run "nobody" of "echo"',
    ))

  it.for(["", "a\0", "\ud800", 7, undefined])("of %j is refused", (id) =>
    expect(echo.run(id as string, 1)).rejects.toThrow(/^Durable.run: id must be a string/),
  )

  it("can wait on a queue", async () => {
    await echo.start("queued 🙂", new Set([1]), { queue: QUEUE })
    expect(await DBOS.getWorkflowStatus("queued 🙂")).toMatchObject({ queueName: QUEUE })
    expect(await echo.result("queued 🙂")).toEqual(Ok(new Set([1])))
    await expect(echo.start("q", 1, QUEUE as never)).rejects.toThrow("options must be an object")
    await expect(echo.start("q", 1, { queue: "" })).rejects.toThrow("queue must be a string")
  })
})

describe("define", () => {
  const make = () => Chain.wrap(1)
  const Twin = class extends TaggedError("CardDeclined") {}
  it.for([
    ["name must be a string", ["", make]],
    ["make must be a function", ["x", make()]],
    ["options must be an object", ["x", make, true]],
    ["abortable must be a boolean", ["x", make, { abortable: 1 }]],
    ["around must be a function", ["x", make, { around: {} }]],
    ["errors must be an array", ["x", make, { errors: CardDeclined }]],
    ["each of errors must be an error class", ["x", make, { errors: [Money] }]],
    [
      'two classes in errors are both known as "CardDeclined"',
      ["x", make, { errors: [CardDeclined, Twin] }],
    ],
  ] as const)("says that %s", ([message, args]) => {
    expect(() => Reflect.apply(Durable.define, undefined, args)).toThrow(
      `Durable.define: ${message}`,
    )
  })

  it("is refused once DBOS is launched", () => {
    expect(() => Durable.define("late", make)).toThrow(/launch/)
  })
})
