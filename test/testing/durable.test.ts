import { Chain, Ok, pipe, type Result, TaggedError } from "railchain"
import { explore } from "railchain/testing"
import { afterEach, describe, expect, it, vi } from "vitest"
// What `Durable.event(name).wait` gives. The subpath itself would load DBOS, which this mode must not need.
import { waitForEvent } from "../../src/durable/wait.js"
import { call, casesOf, failureOf, persistently } from "./shop.js"

const DAY = 86_400_000
const nothing = () => {}
const noThrows = { durable: true, depth: 1, skip: ({ kind }: { kind: string }) => kind === "throw" }

const step = (log: string[], name: string) =>
  Chain.task(name, () => Ok(log.push(name)), { undo: () => log.push(`undo ${name}`) })

const then = (next: Chain<unknown, unknown>) => Chain.bind(() => next)

afterEach(() => void vi.useRealTimers())

describe("a crash", () => {
  it("before a checkpoint repeats that step or undo, and one after it repeats nothing", async () => {
    const run = (log: string[]) => pipe(step(log, "a"), then(Chain.fail({ kind: "No" })))
    expect(await casesOf(run, noThrows)).toEqual([
      "a, undo a => No",
      "a, a, undo a => No",
      "a, undo a => No",
      "a, undo a, undo a => No",
      "a, undo a => No",
    ])
  })

  it("keeps a step's key, which no other case has", async () => {
    const run = (log: string[]) => Chain.task("a", ({ key }) => Ok(log.push(key)))
    const keys = (await casesOf(run, noThrows)).map((each) =>
      each.replace(" => Ok", "").split(", "),
    )
    expect(keys.map((each) => [each.length, new Set(each).size])).toEqual([
      [1, 1],
      [2, 1],
      [1, 1],
    ])
    expect(new Set(keys.flat()).size).toBe(3)
  })

  it("in a sleep takes no real time", async () => {
    const run = (log: string[]) => pipe(Chain.sleep(30 * DAY), then(step(log, "a")))
    expect(await casesOf(run, noThrows)).toEqual(["a => Ok", "a => Ok", "a, a => Ok", "a => Ok"])
  })

  it("loses the state of a gate", async () => {
    const breaker = Chain.breaker({ failures: 1, cooldown: DAY })
    const run = (log: string[]) =>
      Chain.task("a", () =>
        pipe(
          call(() => log.push("made")),
          Chain.through(breaker),
        ),
      )
    const only = "a#call1 unmade, #checkpoint1 crash-before"
    expect(await casesOf(run, { durable: true, only })).toEqual(["made => Ok"])
  })
})

describe("the real rules hold", () => {
  it("so a call between steps is refused", async () => {
    const { message } = await failureOf({
      setUp: nothing,
      run: () => call(() => 1),
      check: nothing,
      durable: true,
    })
    expect(message).toContain("Chain.attempt works only inside a named step")
  })

  it("so a value with no saved form is refused", async () => {
    const run = () => Chain.task("a", () => Ok({ close() {} }))
    const { message } = await failureOf({ setUp: nothing, run, check: nothing, durable: true })
    expect(message).toMatch(/TypeError.*value\.close/)
  })

  it("so an error has its class only if it is listed", async () => {
    class Declined extends TaggedError("Declined") {}
    const isRestored = async (errors: (typeof Declined)[]) => {
      const check = vi.fn((_: unknown, result: Result<unknown, unknown>) => void result)
      const run = () => Chain.task("a", () => Chain.fail(new Declined()))
      await explore({ setUp: nothing, run, check, durable: { errors }, only: "no fault" })
      return (check.mock.calls[0]![1] as { error: unknown }).error instanceof Declined
    }
    expect([await isRestored([Declined]), await isRestored([])]).toEqual([true, false])
  })

  it("and inside a step, calls fail and time passes as in a plain run", async () => {
    const run = (log: string[]) => Chain.task("a", () => persistently(async () => log.push("made")))
    const cases = await casesOf(run, { durable: true, depth: 1 })
    expect(cases).toEqual(expect.arrayContaining(["made, made => Ok", " => Down", "made => Down"]))
  })

  it("and `around` sees each step that really runs", async () => {
    const around = vi.fn()
    const run = (log: string[]) => pipe(step(log, "a"), then(step(log, "b")))
    await casesOf(run, { durable: { around }, only: "#checkpoint2 crash-before" })
    expect(around.mock.calls.map(([{ name }]) => name)).toEqual(["a", "b", "b"])
  })

  it("and only an abortable run is aborted, at its next step, sleep or wait", async () => {
    for (const next of [Chain.task("b", () => Ok()), Chain.sleep(DAY), waitForEvent("paid", DAY)]) {
      const run = (log: string[]) => pipe(step(log, "a"), then(next))
      const options = { only: "a#step1 abort", events: {} }
      expect(await casesOf(run, { ...options, durable: { abortable: true } })).toEqual([
        "a, undo a => AbortError",
      ])
      await expect(casesOf(run, { ...options, durable: true })).rejects.toThrow("never reached")
    }
  })

  it("and a failed undo is a case that needs a person", async () => {
    const run = () =>
      pipe(
        Chain.task("a", () => Ok(), { undo: () => call(() => 1) }),
        then(Chain.fail("no")),
      )
    const { unsettled } = await explore({
      setUp: nothing,
      run,
      check: nothing,
      durable: true,
      depth: 1,
    })
    expect(unsettled.map(({ only }) => only)).toEqual(["undo:a#call1 unmade", "undo:a#call1 lost"])
  })
})

describe("an event", () => {
  const paying = (ms: number) => (log: string[]) =>
    pipe(
      step(log, "hold"),
      then(waitForEvent("paid", ms)),
      Chain.step("ship", (paid) => Ok(log.push(`ship ${paid}`))),
    )
  const onlyWaits = { ...noThrows, skip: ({ step }: { step: unknown }) => step !== undefined }

  it("comes once whatever crashes, and in one case never", async () => {
    const paid = (log: string[]) => log.push("paid")
    expect(await casesOf(paying(DAY), { ...onlyWaits, events: { paid } })).toEqual([
      "hold, paid, ship 2 => Ok",
      "hold, paid, ship 2 => Ok",
      "hold, undo hold => TimeoutError",
      "hold, paid, ship 2 => Ok",
    ])
  })

  it("always comes to a wait with no deadline, unless the run is aborted", async () => {
    const cases = await casesOf(paying(Infinity), {
      ...onlyWaits,
      durable: { abortable: true },
      events: { paid: 5 },
    })
    expect(new Set(cases)).toEqual(new Set(["hold, ship 5 => Ok", "hold, undo hold => AbortError"]))
  })

  it("never comes if `events` leaves it out", async () => {
    expect(await casesOf(paying(DAY), { durable: true, events: {}, only: "no fault" })).toEqual([
      "hold, undo hold => TimeoutError",
    ])
  })

  it.for([
    ["with no `events` at all", DAY, undefined, 'waits for the event "paid"; give its value'],
    ["left out, with no deadline", Infinity, {}, 'waits for the event "paid"; give its value'],
    ["misspelt", DAY, { payed: 1 }, 'events has "payed", which no case waited for'],
    ["with no saved form", DAY, { paid: { refund() {} } }, "value.refund"],
  ] as const)("is refused %s", async ([, ms, events, message]) => {
    await expect(casesOf(paying(ms), { ...noThrows, events })).rejects.toThrow(message)
  })

  it("is named in the message when it never came", async () => {
    const { message } = await failureOf({
      ...onlyWaits,
      setUp: (): string[] => [],
      run: paying(DAY),
      check: (_, result) => result,
      events: { paid: 1 },
    })
    expect(message).toContain('1. The event "paid" never came.')
  })
})

describe("a replay", () => {
  const replaying = (input: () => unknown) =>
    explore({
      setUp: nothing,
      run: () =>
        pipe(
          Chain.wrap(input()),
          Chain.step("a", () => Ok()),
        ),
      check: nothing,
      durable: true,
    })

  it.for<[string, () => unknown, string]>([
    ["Date.now", () => ({ at: [Date.now()] }), "input.at[0] was"],
    ["new Date", () => new Map([["at", new Date()]]), "input[0][1] was"],
    ["Date as a function", () => Date(), "input was"],
    ["Math.random", () => new Set([Math.round(Math.random())]), "input[0] was 0, and is now 1"],
    ["a random id", () => new URL(`https://example.com/${crypto.randomUUID()}`), "input was"],
    [
      "a field that comes and goes",
      () => (Math.random() < 0.5 ? {} : { a: new Error("x") }),
      "input.a was undefined",
    ],
  ])("shows %s in a step's input, even under fake timers", async ([, input, difference]) => {
    vi.useFakeTimers()
    const [{ random }, Before] = [Math, Date]
    await expect(replaying(input)).rejects.toThrow(difference)
    expect([Math.random, Date]).toEqual([random, Before])
  })

  it("takes fixed dates, new closures, cycles, getters and what a step changes for the same input", async () => {
    const shared = { calls: 0 }
    function input() {
      const own = {
        shared,
        day: new Date(0),
        parsed: Date.parse("2020-01-01"),
        f: () => {},
        self: {},
        get unread() {
          return Math.random()
        },
      }
      shared.calls++
      return Object.assign(own, { self: own })
    }
    await replaying(input)
  })

  it("fails if it ends before the run had", async () => {
    const run = () => (Math.random() < 0.5 ? Chain.task("a", () => Ok()) : Chain.wrap(1))
    await expect(explore({ setUp: nothing, run, check: nothing, durable: true })).rejects.toThrow(
      'It ended where the run had gone on to step "a".',
    )
  })

  it("leaves the real clock and real random numbers to the steps", async () => {
    const real = [Date, Math.random]
    const run = (log: string[]) =>
      Chain.task("a", () => Ok(log.push(`${Date === real[0] && Math.random === real[1]}`)))
    expect(await casesOf(run, noThrows)).toEqual(["true => Ok", "true, true => Ok", "true => Ok"])
  })
})
