// Events, status and resume within one process. Those in crashes/ kill real ones.
import { randomUUID } from "node:crypto"
import { DBOS } from "@dbos-inc/dbos-sdk"
import {
  AbortError,
  Chain,
  Err,
  Must,
  None,
  Ok,
  pipe,
  RollbackError,
  TimeoutError,
} from "railchain"
import * as Durable from "railchain/durable"
import { describe, expect, it, vi } from "vitest"
import { anyChain, checkpointsOf, crashPoint, onPostgres, thrownBy, useEngine } from "./engine.js"
import { type AnyChain, inTurn, logbook } from "./steps.js"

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

/** Starts a run that `send` is done with before it reaches `chain`. */
async function sentEarly(chain: AnyChain, send: (id: string) => Promise<unknown>, on = plain) {
  const hold = crashPoint()
  const id = await on.start(() =>
    pipe(
      Chain.task("hold", hold.step),
      Chain.bind(() => chain),
    ),
  )
  await hold.reached
  await send(id)
  hold.release(Ok())
  return id
}

const waiting = (id: string) =>
  vi.waitFor(async () => expect(await checkpointsOf(id)).toContain("DBOS.sleep"), 60_000)

const statusOf = async (id: string) => Must(await Durable.status(id))
const stateOf = async (id: string) => (await statusOf(id)).state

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
    const id = await sentEarly(chain, async (id) => {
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
    for (const _ of [1, 2]) {
      const id = await sentEarly(inTurn(paid.wait(), shipped.wait(), third), send)
      expect(await plain.result(id)).toEqual(Ok([1, 3, "none"]))
    }
  })

  it("is given to a replay as it was first, though it came during a wait for another", async () => {
    const crash = crashPoint()
    const chain = inTurn(shipped.wait(), Chain.task("crash", crash.step), paid.wait(), paid.wait())
    const id = await sentEarly(chain, async (id) => {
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
    const id = await sentEarly(chain, (id) => paid.send(id, "secret"), abortable)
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
    const id = await sentEarly(Chain.wrap(1), async (id) =>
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

describe.concurrent("resume", () => {
  /** A step whose undo fails the first `times` times. */
  function stuck(log: string[], name: string, times = 1) {
    const keys = new Set<string>()
    const undo = (_: unknown, { key }: Chain.StepContext) => {
      log.push(`undo ${name}`)
      keys.add(key)
      return times-- > 0 ? Err("503") : Ok()
    }
    return Object.assign(
      Chain.task(name, () => Ok(name), { undo }),
      { keys },
    )
  }

  async function stopped(make: () => AnyChain) {
    const id = await plain.start(make)
    expect(await thrownBy(plain.result(id))).toBeInstanceOf(RollbackError)
    expect(await stateOf(id)).toBe("stopped")
    return id
  }

  const resumed = (id: string) => Durable.resume(id).then(() => plain.result(id))

  it("repeats only the failed undos, with their keys, and then runs the handlers", async () => {
    const { log, step, undoable } = logbook()
    const [a, c] = [stuck(log, "a"), stuck(log, "c", 2)]
    const id = await stopped(() =>
      pipe(
        inTurn(a, undoable("b"), Chain.sleep(1), c, Chain.fail("no")),
        Chain.orElse((error) => inTurn(step("apologise"), Chain.fail(`mapped ${String(error)}`))),
      ),
    )
    expect(log.splice(0)).toEqual(["b", "undo c", "undo b", "undo a"])

    expect(await thrownBy(resumed(id))).toMatchObject({ failures: [{ step: "c" }], cause: "no" })
    expect(log.splice(0)).toEqual(["undo c", "undo a"])

    expect(await resumed(id)).toEqual(Err("mapped no"))
    expect(log).toEqual(["undo c", "apologise"])
    expect([a.keys.size, c.keys.size, await stateOf(id)]).toEqual([1, 1, "err"])
  })

  it("lets a retry go on if nothing outside it was undone, with the events that the run had", async () => {
    const { log, step } = logbook()
    const a = stuck(log, "a")
    const attempt = inTurn(
      a,
      Chain.task("b", () => (log.length ? Ok() : Err("busy"))),
    )
    const id = await sentEarly(
      inTurn(
        shipped.wait(),
        pipe(attempt, Chain.retry({ attempts: 2 })),
        paid.wait(),
        paid.wait(),
        paid.wait(),
        step("c"),
      ),
      async (id) => {
        await paid.send(id, "passed over")
        await shipped.send(id, "received")
        await paid.send(id, "unread", { key: "hook" })
      },
    )
    await thrownBy(plain.result(id))
    await paid.send(id, "again", { key: "hook" })
    await paid.send(id, "while stopped")
    expect(await resumed(id)).toEqual(
      Ok(["received", ["a", undefined], "passed over", "unread", "while stopped", "c"]),
    )
  })

  it.for<[string, (chain: AnyChain) => AnyChain]>([
    ["a retry", Chain.retry({ attempts: 2 })],
    ["an orElse", Chain.orElse(() => Ok())],
  ])("never lets %s go on without a step that the stop undid", async ([, handler]) => {
    const { log, undoable } = logbook()
    const charge = stuck(log, "charge")
    const id = await stopped(() =>
      inTurn(undoable("reserve"), handler(inTurn(charge, Chain.fail("busy")))),
    )
    const thrown = await thrownBy(resumed(id))
    expect(thrown.message).toContain('A handler would have gone on, but "reserve" was undone')
    expect([thrown.cause, await stateOf(id)]).toEqual(["busy", "err"])
    expect(log).toEqual(["reserve", "undo charge", "undo reserve", "undo charge"])
  })

  it("leaves such a run stopped while any undo still fails", async () => {
    const [reserve, charge] = [stuck([], "reserve", 2), stuck([], "charge")]
    const retried = pipe(inTurn(charge, Chain.fail("busy")), Chain.retry({ attempts: 2 }))
    const id = await stopped(() => inTurn(reserve, retried))
    expect(await thrownBy(resumed(id))).toBeInstanceOf(RollbackError)
    expect((await thrownBy(resumed(id))).message).toContain("has finished its rollback")
  })

  it("tries once, however many people ask at once", async () => {
    const log: string[] = []
    const a = stuck(log, "a", 9)
    const id = await stopped(() => inTurn(a, Chain.fail("no")))
    await Promise.all([id, id, id].map(Durable.resume))
    await thrownBy(plain.result(id))
    expect(log).toEqual(["undo a", "undo a"])
  })

  it("carries on once changed code is put back, with the events that came meanwhile", async () => {
    const crash = crashPoint()
    const { log, step } = logbook()
    const original = () => inTurn(step("a"), Chain.task("b", crash.step), paid.wait(), paid.wait())
    const id = await plain.start(original)
    await crash.reached
    await paid.send(id, 1)
    expect((await thrownBy(plain.resume(id, () => step("new")))).message).toContain(
      "Durable.resume",
    )
    expect(await stateOf(id)).toBe("stopped")
    await paid.send(id, 2)

    await plain.start(original, id)
    expect(await resumed(id)).toEqual(Ok(["a", "passed", 1, 2]))
    expect(log).toEqual(["a"])
  })

  it("carries on a run that DBOS cancelled, and leaves a running one alone", async () => {
    const crash = crashPoint()
    const id = await plain.start(() => Chain.task("a", crash.step))
    await crash.reached
    await Durable.resume(id)
    expect(await stateOf(id)).toBe("running")
    await DBOS.cancelWorkflow(id)
    expect(await stateOf(id)).toBe("stopped")
    await expect(plain.result(id)).rejects.toThrow("cancelled")
    expect(await resumed(id)).toEqual(Ok("passed"))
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
