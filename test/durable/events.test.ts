// Events and status within one process. Those in crashes/ kill real ones.
import { randomUUID } from "node:crypto"
import { DBOS } from "@dbos-inc/dbos-sdk"
import { AbortError, Chain, Err, None, Ok, pipe, TimeoutError } from "railchain"
import * as Durable from "railchain/durable"
import { describe, expect, it, vi } from "vitest"
import {
  anyChain,
  checkpointsOf,
  crashPoint,
  onPostgres,
  sentEarly,
  stateOf,
  statusOf,
  thrownBy,
  useEngine,
} from "./engine.js"
import { inTurn, logbook } from "./steps.js"

const plain = anyChain("waiter")
const abortable = anyChain("abortable waiter", { abortable: true })
const abort = (id: string) =>
  (abortable.workflow as Durable.AbortableWorkflow<string, unknown, unknown>).abort(id)

const paid = Durable.event<unknown>("paid")
const shipped = Durable.event<unknown>("shipped")

const foreign = DBOS.registerWorkflow(async (id: string) => plain.workflow.result(id), {
  name: "on DBOS alone",
})

useEngine()

const waiting = (id: string) =>
  vi.waitFor(async () => expect(await checkpointsOf(id)).toContain("DBOS.sleep"), 60_000)

describe.concurrent("an event", () => {
  // Without LISTEN, which PGlite lacks, DBOS looks for a message every ten seconds.
  it.runIf(onPostgres)("wakes the run that waits for it", async () => {
    const id = await plain.start(() => paid.wait())
    await waiting(id)
    expect(await stateOf(id)).toBe("running")
    const payment = { cents: 900n, at: new Date(0) }
    await paid.send(id, payment)
    expect(await plain.result(id)).toEqual(Ok(payment))
  })

  it("is kept if it comes early, and received once, in order, whatever came between", async () => {
    const numbers = Array.from({ length: 10 }, (_, i) => i)
    const chain = inTurn(shipped.wait(), ...numbers.map(() => paid.wait()), shipped.wait())
    const id = await sentEarly(plain, chain, async (id) => {
      for (const n of numbers) await paid.send(id, n)
      await shipped.send(id, null)
      await shipped.send(id, undefined)
    })
    expect(await plain.result(id)).toStrictEqual(Ok([null, ...numbers, undefined]))
  })

  it("is ignored if the run has had one of its name and key", async () => {
    const key = "hook 🙂 ".repeat(2000)
    const third = pipe(
      paid.wait(0),
      Chain.orElse(() => Ok("none")),
    )
    const send = async (id: string) => {
      await paid.send(id, 1, { key })
      await paid.send(id, 2, { key })
      await shipped.send(id, 3, { key })
    }
    for (let runs = 0; runs < 2; runs++) {
      const id = await sentEarly(plain, inTurn(paid.wait(), shipped.wait(), third), send)
      expect(await plain.result(id)).toEqual(Ok([1, 3, "none"]))
    }
  })

  it("is given to a replay as it was first, though it came during a wait for another", async () => {
    const crash = crashPoint()
    const chain = inTurn(shipped.wait(), Chain.task("crash", crash.step), paid.wait(), paid.wait())
    const id = await sentEarly(plain, chain, async (id) => {
      await paid.send(id, 1)
      await shipped.send(id, 2)
      await paid.send(id, 3)
    })
    await crash.reached
    expect(await plain.resume(id)).toEqual(Ok([2, "passed", 1, 3]))
  })

  it("that never comes is a TimeoutError, which rolls the run back", async () => {
    const { log, undoable } = logbook()
    const { error } = (await plain.run(() => inTurn(undoable("a"), paid.wait(20)))) as Err<Error>
    expect(error).toBeInstanceOf(TimeoutError)
    expect(error).toMatchObject({ ms: 20, message: 'The event "paid" did not come within 20 ms' })
    expect(log).toEqual(["a", "undo a"])
  })

  it("that comes too late for one wait is kept for the next, on a replay too", async () => {
    const crash = crashPoint()
    const first = pipe(
      paid.wait(1),
      Chain.orElse(() => Ok("late")),
    )
    const id = await plain.start(() => inTurn(first, Chain.task("remind", crash.step), paid.wait()))
    await crash.reached
    await paid.send(id, 1)
    expect(await plain.resume(id)).toEqual(Ok(["late", "passed", 1]))
  })

  it("can be sent by a step of another run, or while its run is still being saved", async () => {
    const id = randomUUID()
    const running = plain.run(() => inTurn(paid.wait(), paid.wait()), id)
    await paid.send(id, 1)
    const send = Chain.task("send", ({ key }) => Chain.attempt(() => paid.send(id, 2, { key })))
    expect(await plain.run(() => send)).toEqual(Ok())
    expect(await running).toEqual(Ok([1, 2]))
  })

  it("is not waited for after an abort, except by a finally", async () => {
    const { log, undoable } = logbook()
    const hold = crashPoint()
    const id = await abortable.start(() =>
      Chain.gen(function* ($) {
        try {
          return Ok(yield* $(inTurn(undoable("a"), Chain.task("b", hold.step), paid.wait())))
        } finally {
          log.push(String(yield* $(shipped.wait())))
        }
      }),
    )
    await hold.reached
    await abort(id)
    await abort(id)
    await shipped.send(id, "in finally")
    hold.release(Ok())
    expect(await abortable.result(id)).toEqual(Err(expect.any(AbortError)))
    expect(log).toEqual(["a", "in finally", "undo a"])
  })

  it.runIf(onPostgres)("is no longer waited for once an abort comes", async () => {
    const id = await abortable.start(() => paid.wait())
    await waiting(id)
    await abort(id)
    expect(await abortable.result(id)).toEqual(Err(expect.any(AbortError)))
  })

  it("of another name fails a replay", async () => {
    const id = await plain.start(() => paid.wait())
    await waiting(id)
    expect((await thrownBy(plain.resume(id, () => shipped.wait()))).message).toContain(
      'reached "railchain.wait shipped" where it had saved "railchain.wait paid"',
    )
  })

  it("can't be waited for in a step, or in a plain run", async () => {
    const inStep = await thrownBy(plain.run(() => Chain.task("pay", () => paid.wait())))
    const only = 'Durable.event("paid").wait works only between the steps of a durable run'
    expect(inStep).toEqual(new TypeError(`${only}; move it out of "pay"`))
    const inMemory = await thrownBy(Chain.run(paid.wait()))
    expect(inMemory).toBeInstanceOf(TypeError)
    expect(inMemory.message).toContain(only)
  })

  it.for<[string, () => unknown]>([
    ["Durable.event: name must be a string", () => Durable.event("")],
    ['Durable.event("paid").wait: ms must be', () => paid.wait(-1)],
    ['Durable.event("paid").send: there is no run "nobody"', () => paid.send("nobody", 1)],
    ["send: id must be a string", () => paid.send(7 as never, 1)],
    ["send: options must be an object", () => paid.send("1", 1, "hook-1" as never)],
    ["send: key must be a string", () => paid.send("1", 1, { key: "" })],
    ["can't be saved, as value.pay is a function", () => paid.send("1", { pay() {} })],
    ["Durable.status: id must be a string", () => Durable.status("")],
    ["Durable.resume: id must be a string", () => Durable.resume("")],
    ['Durable.resume: there is no run "nobody"', () => Durable.resume("nobody")],
  ])("says that %s", ([message, call]) => expect(async () => call()).rejects.toThrow(message))
})

describe.concurrent("a status", () => {
  it("lists each finished step and undo, and none of the run's values", async () => {
    const secret = () => Ok("secret")
    const chain = inTurn(
      Chain.task('undo "it"\0', secret, { undo: secret }),
      Chain.sleep(1),
      paid.wait(),
      Chain.task("charge", () => Err("secret")),
    )
    const id = await sentEarly(abortable, chain, (id) => paid.send(id, "secret"))
    void (await abortable.result(id))
    expect(await statusOf(id)).toStrictEqual({
      name: "abortable waiter",
      state: "err",
      steps: [
        { name: "hold", phase: "step", outcome: "ok" },
        { name: 'undo "it"\0', phase: "step", outcome: "ok" },
        { name: "charge", phase: "step", outcome: "err" },
        { name: 'undo "it"\0', phase: "undo", outcome: "ok" },
      ],
    })
  })

  it("is queued, running and then ok", async () => {
    await plain.workflow.start("unheard", "unheard", { queue: "no worker has this" })
    expect(await statusOf("unheard")).toEqual({ name: "waiter", state: "queued", steps: [] })
    const id = await sentEarly(plain, Chain.wrap(1), async (id) =>
      expect(await stateOf(id)).toBe("running"),
    )
    void (await plain.result(id))
    expect(await stateOf(id)).toBe("ok")
  })

  it("is err after a throw that was rolled back, which resume leaves alone", async () => {
    const id = await plain.start(() => Chain.task("bug", () => Promise.reject(new Error("oops"))))
    await thrownBy(plain.result(id))
    await Durable.resume(id)
    expect(await statusOf(id)).toMatchObject({ state: "err", steps: [{ outcome: "threw" }] })
  })

  it("is None for an unknown id, and for a workflow written on DBOS alone", async () => {
    expect(await Durable.status("nobody")).toEqual(None)
    const id = await plain.start(() => Chain.wrap(1))
    const handle = await DBOS.startWorkflow(foreign)(id)
    expect(await handle.getResult()).toEqual(Ok(1))
    expect(await Durable.status(handle.workflowID)).toEqual(None)
  })
})

it("rejects a run in this process that is deleted while it waits", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] })
  try {
    const id = randomUUID()
    const running = thrownBy(plain.run(() => paid.wait(), id))
    await Durable.status(id)
    await waiting(id)
    await DBOS.deleteWorkflow(id)
    vi.advanceTimersByTime(30_000)
    expect((await running).message).toContain("was deleted before it ended")
  } finally {
    vi.useRealTimers()
  }
})
