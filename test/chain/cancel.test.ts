// `cancel` and `key`, judged by a gateway's books.
import { Chain, Err, Must, Ok, pipe, Result } from "railchain"
import { beforeEach, describe, expect, it, vi } from "vitest"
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

let charges: Set<string>
let log: string[]
beforeEach(() => {
  charges = new Set()
  log = []
})

/** Arrives after `ms`, whatever becomes of the caller. */
const send = (key: string, ms: number) => delay(ms).then(() => Ok(void charges.add(key)))
const cancel = (_: unknown, { key }: Chain.StepContext) => charges.delete(key)
const declined = Chain.bind(() => Err("declined"))

describe("cancel", () => {
  it("doesn't run on success, and runs when a later step fails", async () => {
    const charge = Chain.task("charge", ({ key }) => send(key, 5), { cancel })
    expect(await run(declined(charge))).toEqual(Err("declined"))
    expect(charges.size).toBe(0)
    expect(await run(charge)).toEqual(Ok())
    expect(charges.size).toBe(1)
  })

  it("runs when its own step fails or throws, with the input, before older undos", async () => {
    const failing = (f: () => Err<string>) =>
      pipe(
        undoable(log, "a"),
        Chain.step("b", f, { cancel: (input) => log.push(`cancel of ${input}`) }),
      )
    expect(await run(failing(() => Err("lost")))).toEqual(Err("lost"))
    expect(log).toEqual(["a", "cancel of a", "undo a"])
    await expect(run(failing(throwBug))).rejects.toBe(bug)
    expect(log.slice(3)).toEqual(["a", "cancel of a", "undo a"])
  })

  it("doesn't run for a step that an abort kept from starting", async () => {
    const never = Chain.step("b", throwBug, { cancel: throwBug })
    expect(kindOf(await run(pipe(undoable(log, "a", 20), never, Chain.timeout(10))))).toBe(
      "TimeoutError",
    )
  })

  it("signals the step on an abort, and waits for it", async () => {
    const charge = Chain.task(
      "charge",
      ({ key, signal }) => {
        signal.addEventListener("abort", () => log.push("signalled"))
        return send(key, 50)
      },
      { cancel },
    )
    expect(kindOf(await run(pipe(charge, Chain.timeout(10))))).toBe("TimeoutError")
    expect([log, charges.size]).toEqual([["signalled"], 0])
  })

  it("waits for every request that a timeout inside abandoned, but a success doesn't", async () => {
    const charge = (...times: number[]) =>
      Chain.task(
        "charge",
        ({ key }) =>
          pipe(
            Chain.lift(() => send(key, times.shift()!)),
            Chain.timeout(10),
            Chain.retry({ attempts: 2 }),
          ),
        { cancel },
      )
    expect(kindOf(await run(charge(100, 50)))).toBe("TimeoutError")
    expect(charges.size).toBe(0)
    expect(await run(declined(charge(100, 1)))).toEqual(Err("declined"))
    expect(charges.size).toBe(0)
    const start = Date.now()
    expect(
      await run(
        pipe(
          charge(100, 1),
          Chain.map(() => Date.now() - start),
        ),
      ),
    ).toEqual(Ok(11))
  })

  it("leaves one charge when a retry around it succeeds", async () => {
    const times = [50, 50, 1]
    const charge = Chain.task("charge", ({ key }) => send(key, times.shift()!), { cancel })
    expect(await run(pipe(charge, Chain.timeout(10), Chain.retry({ attempts: 3 })))).toEqual(Ok())
    expect(charges.size).toBe(1)
  })

  it("makes a release around it wait for what it abandoned", async () => {
    const charge = Chain.task(
      "charge",
      ({ key }) =>
        pipe(
          Chain.lift(() => send(key, 50)),
          Chain.timeout(10),
          Chain.orElse(() => Ok()),
        ),
      { cancel },
    )
    void (await run(
      Chain.using(
        () => Ok(),
        () => charge,
        () => log.push(`${charges.size} arrived`),
      ),
    ))
    expect(log).toEqual(["1 arrived"])
  })

  it("breaks the run when it fails", async () => {
    const { failures, cause } = await rollbackErrorOf(
      Chain.run(Chain.task("charge", () => Err("lost"), { cancel: throwBug })),
    )
    expect([failures, cause]).toEqual([[{ step: "charge", error: bug }], "lost"])
  })

  it("is refused inside a transaction", async () => {
    const db = { transaction: (f: (tx: object) => Promise<void>) => f({}) }
    await expect(
      run(Chain.transaction(db, () => Chain.task("charge", throwBug, { cancel }))),
    ).rejects.toThrow(/"charge" has a cancel inside a transaction/)
  })
})

describe("key", () => {
  it("is a new UUID for each run of a step, which its undo shares", async () => {
    const step = Chain.task("a", ({ key }) => Ok(log.push(key)), {
      undo: (_, { key }) => log.push(key),
    })
    void (await run(pipe(step, declined, Chain.retry({ attempts: 2 }))))
    expect(log).toEqual([log[0], log[0], log[2], log[2]])
    expect(log[0]).not.toBe(log[2])
    expect(log[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/)
  })

  it("is made only when it is read", async () => {
    const random = vi.spyOn(crypto, "getRandomValues")
    void (await run(Chain.task("a", ({ signal }) => Ok(signal))))
    expect(random).not.toHaveBeenCalled()
    void (await run(Chain.task("a", (context) => Ok([context.key, context.key]))))
    expect(random).toHaveBeenCalledOnce()
    random.mockRestore()
  })
})

describe("assign", () => {
  it("adds to a copy, replaces a key, and takes any key", async () => {
    const record = Object.freeze({ a: 1 })
    const chain = pipe(
      Chain.wrap(record),
      Chain.assign("b", async ({ a }) => Ok(a + 1)),
      Chain.assign("a", ({ b }) => Chain.wrap(`${b}`)),
      Chain.assign("__proto__", () => Ok(null)),
    )
    expect(Object.entries(Must(await run(chain)))).toEqual([
      ["a", "2"],
      ["b", 2],
      ["__proto__", null],
    ])
  })

  it("gives its undo the value alone, and its cancel the record", async () => {
    const seen: unknown[] = []
    const chain = pipe(
      Chain.wrap({}),
      Chain.assign("a", () => Ok(1), { undo: (value) => seen.push(value) }),
      Chain.assign("b", () => Err("no"), { cancel: (record) => seen.push(record) }),
    )
    expect(await run(chain)).toEqual(Err("no"))
    expect(seen).toEqual([{ a: 1 }, 1])
  })

  it("refuses a value that is no record, before the step", async () => {
    await expect(
      run(Chain.assign("a", throwBug)(Chain.wrap(3 as never as object))),
    ).rejects.toThrow('Chain.assign("a"): the value must be a record, got 3')
  })
})

const bad = 3 as never
const onlyOne = 'Chain.task("a"): options must have at most one of undo, cancel and final'
it.for<[string, () => unknown]>([
  /* eslint-disable railchain/must-use -- the conflict is what is tested */
  [onlyOne, () => Chain.task("a", Ok, { undo: Ok, cancel })],
  [onlyOne, () => Chain.task("a", Ok, { undo: Ok, final: true })],
  [onlyOne, () => Chain.task("a", Ok, { cancel, final: true })],
  /* eslint-enable railchain/must-use */
  ["Chain.task: name must be a string, got 3", () => Chain.task(bad, Ok)],
  ['Chain.task("a"): f must be a function, got 3', () => Chain.task("a", bad)],
  ["Chain.assign: key must be a string, got 3", () => Chain.assign(bad, Ok)],
  ["Chain.step: cancel must be a function, got 3", () => Chain.step("a", Ok, { cancel: bad })],
  ["Chain.step: final must be a boolean, got 3", () => Chain.step("a", Ok, { final: bad })],
  ["Chain.forEach: its input must be iterable, got 3", () => Chain.forEach(Ok)(bad)],
  ["Chain.runWith: around must be a function, got 3", () => Chain.runWith({ around: bad })],
  [
    "Chain.retry: onRetry must be a function, got 3",
    () => Chain.retry({ attempts: 1, onRetry: bad }),
  ],
])("throws at once: %s", ([message, call]) => {
  expect(call).toThrow(new TypeError(message))
})

it("refuses to assign to an array, whose copy would lose its type", async () => {
  const refusal = "the value must be a record, got [object Array]"
  await expect(pipe(Chain.all([Chain.wrap(1)]), Chain.assign("a", Ok), Chain.run)).rejects.toThrow(
    refusal,
  )
  expect(() => pipe(Ok([1]), Result.assign("a", Ok))).toThrow(refusal)
})

it.for([{}, { cancel() {} }, { undo() {} }, { final: true }])(
  "gives a timeout the last error of a retry inside a step with %o",
  async (options) => {
    const call = pipe(Chain.fail("refused"), Chain.retry({ attempts: 3, delay: 20 }))
    const result = await run(
      pipe(
        Chain.task("call", () => call, options),
        Chain.timeout(10),
      ),
    )
    expect(result).toMatchObject({ error: { kind: "TimeoutError", cause: "refused" } })
  },
)
