import { AsyncLocalStorage } from "node:async_hooks"
import { Chain, Err, None, Ok, pipe } from "railchain"
import { afterAll, beforeEach, describe, expect, it } from "vitest"
import {
  bug,
  delay,
  failAfter,
  kindOf,
  rollbackErrorOf,
  run,
  settle,
  throwBug,
  useFakeTimers,
} from "./support.js"

useFakeTimers()

const user = new AsyncLocalStorage<string>()
const tenant = new AsyncLocalStorage<string>()
afterAll(() => [user, tenant].forEach((storage) => storage.disable()))

let log: string[]
beforeEach(() => {
  log = []
})

const as = (name: string) => Chain.within(user, name)
const note = (what: string) => void log.push(`${what}: ${user.getStore() ?? "nobody"}`)

/** Notes the store after a wait, which the store must outlast. */
const noting =
  (what: string, ms = 1) =>
  async () => {
    await delay(ms)
    note(what)
    return Ok()
  }

const undoable = (name: string, ms = 1) =>
  Chain.task(name, noting(name, ms), { undo: noting(`undo ${name}`) })

const inOrder = (...chains: Chain<unknown, unknown>[]) =>
  chains.reduce((earlier, next) => Chain.bind(() => next)(earlier))

describe("the store", () => {
  it("reaches what comes before it in the pipe, and neither earlier nor later chains", async () => {
    const inside = pipe(
      Chain.lift(noting("step")),
      Chain.tap(() => note("tap")),
      as("Ada"),
      Chain.tap(() => note("next tap")),
    )
    expect(
      await run(inOrder(Chain.lift(noting("earlier")), inside, Chain.lift(noting("later")))),
    ).toEqual(Ok())
    expect(log).toEqual([
      "earlier: nobody",
      "step: Ada",
      "tap: Ada",
      "next tap: nobody",
      "later: nobody",
    ])
  })

  it("gives way to the caller's again afterwards", async () => {
    const chain = inOrder(as("Ada")(Chain.lift(noting("inside"))), Chain.lift(noting("later")))
    expect(await user.run("caller", () => run(chain))).toEqual(Ok())
    expect(log).toEqual(["inside: Ada", "later: caller"])
  })

  it("leaves a value, an Err and a throw as they are", async () => {
    expect(await run(as("Ada")(Chain.wrap(1)))).toEqual(Ok(1))
    expect(await run(as("Ada")(Chain.fail("no")))).toEqual(Err("no"))
    await expect(run(as("Ada")(Chain.lift(throwBug)))).rejects.toBe(bug)
  })

  it("is entered afresh by each attempt, and not by a handler outside it", async () => {
    expect(
      await run(
        pipe(
          Chain.lift(noting("attempt")),
          Chain.bind(() => Err("no")),
          as("Ada"),
          Chain.retry({ attempts: 2, delay: 5 }),
          Chain.tapErr(() => note("handler")),
        ),
      ),
    ).toEqual(Err("no"))
    expect(log).toEqual(["attempt: Ada", "attempt: Ada", "handler: nobody"])
  })

  it("reaches each branch inside it", async () => {
    const branches = Chain.all([Chain.lift(noting("a", 2)), Chain.lift(noting("b"))])
    await run(as("Ada")(branches))
    expect(log).toEqual(["b: Ada", "a: Ada"])
  })

  it("does not pass from one item to the next, nor through a limiter to another run", async () => {
    const limiter = Chain.limiter({ concurrency: 1 })
    const item = (name: string) => {
      const work = pipe(Chain.lift(noting(name)), Chain.through(limiter))
      return name === "plain" ? work : as(name)(work)
    }
    const names = ["Ada", "Bob", "plain", "Cy", "plain"]
    const expected = ["Ada: Ada", "Bob: Bob", "plain: nobody", "Cy: Cy", "plain: nobody"]
    await run(Chain.forEach(item, { concurrency: 2 })(names))
    expect(log.splice(0)).toEqual(expected)
    await settle(Promise.all(names.map((name) => Chain.run(item(name)))))
    expect(log.sort()).toEqual(expected.sort())
  })

  it("nests to any depth", async () => {
    let chain = undoable("deep")
    for (let depth = 0; depth < 5000; depth++) chain = as(`user ${depth}`)(chain)
    expect(await run(inOrder(chain, Chain.fail("no")))).toEqual(Err("no"))
    expect(log).toEqual(["deep: user 0", "undo deep: user 0"])
  })
})

describe("cleanup sees the store that its step had", () => {
  const steps = inOrder(undoable("a"), as("Ada")(undoable("b")), undoable("c"))
  const undone = ["undo c: nobody", "undo b: Ada", "undo a: nobody"]

  it.for<[string, Chain<unknown, unknown>]>([
    ["a later Err", inOrder(steps, Chain.fail("no"))],
    ["a later Err, before a handler", Chain.mapErr(String)(inOrder(steps, Chain.fail("no")))],
    ["a later throw", inOrder(steps, Chain.lift(throwBug))],
    ["a timeout", Chain.timeout(50)(inOrder(steps, Chain.sleep(100)))],
    ["a sibling's failure", Chain.all([steps, failAfter(50, "no")])],
    ["a lost race", Chain.race([inOrder(steps, Chain.sleep(100)), Chain.sleep(50)])],
    ["a failure in another store", inOrder(steps, as("Bob")(Chain.fail("no")))],
    [
      "a timeout in using",
      Chain.timeout(50)(Chain.using(Ok, () => inOrder(steps, Chain.sleep(100)), Ok)),
    ],
  ])("an undo, after %s", async ([, chain]) => {
    void (await run(chain).catch((thrown) => expect(thrown).toBe(bug)))
    expect(log.slice(3)).toEqual(undone)
  })

  it("an undo, with the innermost value of each storage", async () => {
    const undo = () => log.push(`${user.getStore()} of ${tenant.getStore()}`)
    const step = Chain.task("a", () => Ok(), { undo })
    const chain = pipe(inOrder(step, as("Bob")(step)), Chain.within(tenant, "acme"), as("Ada"))
    expect(await run(inOrder(chain, Chain.fail("no")))).toEqual(Err("no"))
    expect(log).toEqual(["Bob of acme", "Ada of acme"])
  })

  it("the undos of concurrent branches, newest first", async () => {
    const branches = Chain.all([
      as("Ada")(Chain.all([undoable("a", 1), undoable("c", 3)])),
      as("Bob")(undoable("b", 2)),
    ])
    expect(await run(inOrder(branches, Chain.fail("no")))).toEqual(Err("no"))
    expect(log.slice(3)).toEqual(["undo c: Ada", "undo b: Bob", "undo a: Ada"])
  })

  it("a cancel, when an abort cuts its step short", async () => {
    const step = Chain.task("a", noting("a", 100), { cancel: noting("cancel a") })
    const signal = new AbortController()
    setTimeout(() => signal.abort(), 10)
    const result = await settle(pipe(step, as("Ada"), Chain.runWith({ signal: signal.signal })))
    expect(kindOf(result)).toBe("AbortError")
    expect(log).toEqual(["a: Ada", "cancel a: Ada"])
  })

  it("a settle, and not the undos from outside that follow it", async () => {
    const settle = () => noting("settle")().then(() => Ok(None))
    const save = Chain.task("save", () => Err("lost"), { final: true, settle })
    expect(await run(inOrder(undoable("a"), as("Ada")(save)))).toEqual(Err("lost"))
    expect(log).toEqual(["a: nobody", "settle: Ada", "undo a: nobody"])
  })

  it("a release, and the finally of a generator", async () => {
    const body = Chain.gen(function* ($) {
      try {
        return Ok(yield* $(Chain.sleep(100)))
      } finally {
        yield* $(noting("finally")())
      }
    })
    const inner = Chain.using(noting("acquire"), () => body, noting("inner release"))
    expect(
      await run(
        Chain.timeout(10)(Chain.using(Ok, () => as("Ada")(inner), noting("outer release"))),
      ),
    ).toMatchObject(Err({ kind: "TimeoutError" }))
    expect(log).toEqual([
      "acquire: Ada",
      "finally: Ada",
      "inner release: Ada",
      "outer release: nobody",
    ])
  })

  it("around, for a step and for its undo", async () => {
    const step = Chain.task("a", () => Ok(), { undo: noting("undo") })
    const span = new AsyncLocalStorage<string>()
    const undo = () => log.push(`span ${span.getStore()}`)
    expect(
      await settle(
        pipe(
          inOrder(as("Ada")(inOrder(Chain.task("b", Ok, { undo }), step)), Chain.fail("no")),
          Chain.runWith({
            around({ name, phase }, next) {
              note(`around ${phase} ${name}`)
              return span.run(name, next)
            },
          }),
        ),
      ),
    ).toEqual(Err("no"))
    span.disable()
    expect(log).toEqual([
      "around step b: Ada",
      "around step a: Ada",
      "around undo a: Ada",
      "undo: Ada",
      "around undo b: Ada",
      "span b",
    ])
  })
})

describe("the rules of a run hold through it", () => {
  it("reports a failed undo by its step's name, and runs the rest", async () => {
    const broken = Chain.task("b", () => Ok(), { undo: throwBug })
    const chain = inOrder(undoable("a"), as("Ada")(broken), Chain.fail("no"))
    const error = await rollbackErrorOf(Chain.run(chain))
    expect([error.cause, error.failures]).toEqual(["no", [{ step: "b", error: bug }]])
    expect(log.at(-1)).toBe("undo a: nobody")
  })

  it("names the steps inside it that a doubt leaves standing", async () => {
    const save = Chain.task("save", () => Err("lost"), { final: true, settle: () => Err("down") })
    await expect(run(inOrder(as("Ada")(undoable("a")), as("Bob")(save)))).rejects.toMatchObject({
      kind: "InDoubtError",
      held: [{ step: "a" }],
    })
    expect(log).toEqual(["a: Ada"])
  })

  it("ends at a timeout without waiting for a plain step", async () => {
    const chain = pipe(
      Chain.lift(noting("slow", 100)),
      as("Ada"),
      Chain.timeout(10),
      Chain.tapErr(() => note("timed out")),
    )
    expect(kindOf(await run(chain))).toBe("TimeoutError")
    expect(log).toEqual(["timed out: nobody", "slow: Ada"])
  })

  it("keeps a final step's success through a timeout, and undoes nothing", async () => {
    const save = Chain.task("save", noting("save", 100), { final: true })
    const chain = pipe(
      inOrder(undoable("a"), as("Ada")(save)),
      as("Bob"),
      Chain.map(() => "saved"),
      Chain.timeout(10),
    )
    expect(await run(chain)).toEqual(Ok("saved"))
    expect(log).toEqual(["a: Bob", "save: Ada"])
  })
})

describe("a storage of one's own", () => {
  type Callback = () => Promise<unknown>
  const through = (run: (callback: Callback) => unknown) =>
    Chain.within({ run: (_: 0, callback: Callback) => run(callback) }, 0)

  it.for<[string, (callback: Callback) => unknown]>([
    ["returns nothing", (callback) => void callback()],
    ["calls back later", (callback) => delay(5).then(callback)],
    ["calls back twice", (callback) => callback().then(callback)],
  ])("runs each step and undo once if it %s", async ([, storage]) => {
    const chain = inOrder(through(storage)(undoable("a")), Chain.fail("no"))
    expect(await run(chain)).toEqual(Err("no"))
    expect(log).toEqual(["a: nobody", "undo a: nobody"])
  })

  it("is a TypeError if it ends without calling back, and a late call runs nothing", async () => {
    const late = through((callback) => void setTimeout(callback, 5))
    await expect(run(late(undoable("a")))).rejects.toThrow(
      new TypeError("Chain.within: storage.run must call its callback"),
    )
    expect(log).toEqual([])
  })

  it("fails the run with its throw, once the steps have ended and been undone", async () => {
    const throwsAfter = through((callback) => {
      void callback()
      throw bug
    })
    await expect(run(throwsAfter(undoable("a")))).rejects.toBe(bug)
    expect(log).toEqual(["a: nobody", "undo a: nobody"])
  })

  it("counts an undo as failed if it refuses to run it", async () => {
    let calls = 0
    const once = through((callback) => (calls++ === 0 ? callback() : throwBug()))
    const chain = inOrder(undoable("a"), once(undoable("b")), Chain.fail("no"))
    expect((await rollbackErrorOf(Chain.run(chain))).failures).toEqual([{ step: "b", error: bug }])
    expect(log).toEqual(["a: nobody", "b: nobody", "undo a: nobody"])
  })

  it.for([undefined, {}])("is refused if it is %o", (storage) => {
    expect(() => Chain.within(storage as never, 1)).toThrow(
      new TypeError("Chain.within: storage.run must be a function, got undefined"),
    )
  })
})
