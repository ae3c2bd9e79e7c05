import { setTimeout as delay } from "node:timers/promises"
import { Chain, Channel, Err, Ok, pipe } from "railchain"
import { explore } from "railchain/testing"
import { afterEach, describe, expect, it, vi } from "vitest"
import { Patience } from "../../src/testing/patience.js"
import { casesOf, failureOf, persistently } from "./shop.js"

const HOUR = 3_600_000
const NO_FAULT = { only: "no fault" }
const nothing = () => {}

const logged = (log: string[], text: string) => Chain.attempt(async () => log.push(text))
const after = (ms: number, chain: Chain<unknown, unknown>) =>
  pipe(
    Chain.sleep(ms),
    Chain.bind(() => chain),
  )

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

describe("a delay costs no real time", () => {
  it("and sleeps end in the order of their deadlines", async () => {
    const run = (log: string[]) =>
      Chain.all([
        after(3 * HOUR, logged(log, "3")),
        after(HOUR, after(HOUR, logged(log, "1+1"))),
        after(HOUR, logged(log, "1")),
      ])
    expect(await casesOf(run, NO_FAULT)).toEqual(["1, 1+1, 3 => Ok"])
  })

  it("but it waits for a call that is under way", async () => {
    const run = (log: string[]) =>
      Chain.all([
        after(1, logged(log, "slept")),
        Chain.attempt(() => delay(20).then(() => log.push("answered"))),
      ])
    expect(await casesOf(run, NO_FAULT)).toEqual(["answered, slept => Ok"])
  })

  it("and counts towards a timeout", async () => {
    const run = (log: string[]) =>
      pipe(
        logged(log, "poll"),
        Chain.poll(() => false, { interval: HOUR }),
        Chain.timeout(2.5 * HOUR),
      )
    expect(await casesOf(run, NO_FAULT)).toEqual(["poll, poll, poll => TimeoutError"])
  })

  it("and a sleep for ever is ended by its timeout", async () => {
    expect(await casesOf(() => pipe(Chain.sleep(Infinity), Chain.timeout(HOUR)), NO_FAULT)).toEqual(
      [" => TimeoutError"],
    )
  })

  it("but a timeout doesn't fire early during a wait that is out of sight", async () => {
    async function* slowly() {
      yield await delay(20)
    }
    const run = (log: string[]) =>
      pipe(Chain.forEach(() => logged(log, "item"))(slowly()), Chain.timeout(HOUR))
    expect(await casesOf(run, NO_FAULT)).toEqual(["item => Ok"])
  })

  it("under fake timers too, which it leaves alone", async () => {
    vi.useFakeTimers()
    const { random } = Math
    const cases = await casesOf((log) => persistently(async () => log.push("made")))
    expect(cases).toContain("made, made, made => Ok")
    expect([vi.getTimerCount(), performance.now(), Math.random]).toEqual([0, 0, random])
  })
})

describe("a gate", () => {
  it("paces calls by the case's own clock", async () => {
    const api = Chain.limiter({ rate: { limit: 2, per: HOUR } })
    const run = (log: string[]) =>
      pipe(
        Chain.all([1, 2, 3, 4, 5].map((n) => pipe(logged(log, `${n}`), Chain.through(api)))),
        Chain.timeout(1.5 * HOUR),
      )
    expect(await casesOf(run, NO_FAULT)).toEqual(["1, 2, 3, 4 => TimeoutError"])
  })

  it("opens and cools down within a case, and is fresh in the next", async () => {
    const breaker = Chain.breaker({ failures: 1, cooldown: 1.5 * HOUR })
    const run = (log: string[]) =>
      pipe(
        logged(log, "made"),
        Chain.through(breaker),
        Chain.retry({
          attempts: 3,
          delay: HOUR,
          onRetry: (error) => void log.push((error as { kind: string }).kind),
        }),
      )
    expect((await casesOf(run, { depth: 1 })).slice(0, 4)).toEqual([
      "made => Ok",
      "InjectedFault, CircuitOpenError, made => Ok",
      "made, InjectedFault, CircuitOpenError, made => Ok",
      "made => AbortError",
    ])
    expect(breaker.state).toBe("closed")
  })

  it("keeps a place for a call that a timeout abandoned, until its answer comes", async () => {
    const api = Chain.limiter({ concurrency: 1 })
    const run = (log: string[]) =>
      Chain.partition(
        (n: number) => pipe(logged(log, `${n}`), Chain.timeout(50), Chain.through(api)),
        { concurrency: 2 },
      )([1, 2])
    expect(await casesOf(run, { only: "#call1 timeout" })).toEqual(["1, 2 => Ok"])
  })
})

describe("work that waits for the run itself", () => {
  it("gets the answer that was held back for it", async () => {
    function run(log: string[]) {
      const channel = Channel.make<string>(1)
      const receiving = Chain.attempt(async () => {
        for await (const item of channel) return log.push(item)
      })
      return Chain.all([
        receiving,
        pipe(
          logged(log, "made"),
          Chain.bind(() => channel.send("sent")),
        ),
      ])
    }
    expect(await casesOf(run, NO_FAULT)).toEqual(["made, sent => Ok"])
  })

  it("gets its timeout, if it answers only to its signal", async () => {
    vi.spyOn(Patience.prototype, "forTimer").mockReturnValue(0)
    const silent = ({ signal }: Chain.Context) =>
      new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)))
    expect(await casesOf(() => pipe(Chain.attempt(silent), Chain.timeout(5)))).toEqual([
      " => TimeoutError",
      " => InjectedFault",
      " => TimeoutError",
      " => TimeoutError",
      " => AbortError",
    ])
  })
})

describe("a run that never ends fails its case", () => {
  it("when a call never answers, though tearDown hangs too", async () => {
    vi.spyOn(Patience.prototype, "forAnything", "get").mockReturnValue(20)
    const never = () => new Promise<never>(nothing)
    const { message } = await failureOf({
      setUp: () => ({ isStuck: false }),
      run: (world) =>
        Chain.task("hold", () => Chain.attempt(async () => 1), {
          cancel() {
            world.isStuck = true
            return Chain.attempt(() => never())
          },
        }),
      check: nothing,
      tearDown: ({ isStuck }) => isStuck && never(),
    })
    expect(message).toContain("the run never ended in case 2")
    expect(message).toContain('the cancel of "hold" had not ended')
    expect(message).toContain('a call in the cancel of "hold": () => never()')
  })

  it("when an abort leaves a call that never ends, as the check must wait for it", async () => {
    vi.spyOn(Patience.prototype, "forAnything", "get").mockReturnValue(20)
    const run = () => Chain.task("wait", () => new Promise<never>(nothing))
    const { message } = await failureOf({
      setUp: nothing,
      run,
      check: nothing,
      only: "wait#step1 abort",
    })
    expect(message).toContain("a call outlived its run, and never ended")
    expect(message).toContain('a promise in step "wait"')
  })

  it("when it repeats for ever", async () => {
    const run = () =>
      pipe(
        Chain.attempt(() => 1),
        Chain.bind(() => Err("busy")),
        Chain.retry({ attempts: Infinity }),
      )
    const { message } = await failureOf({ setUp: nothing, run, check: nothing })
    expect(message).toContain("still going after 100,000 calls and delays")
    expect(message.length).toBeLessThan(1000)
  })
})

describe("the patience for real waits", () => {
  it("is long in the first case, and then grows with the longest wait", () => {
    const patience = new Patience()
    expect(patience.forAnything).toBe(30_000)
    patience.recordCase()
    expect(patience.forAnything).toBe(3000)
    patience.recordWait(500)
    expect(patience.forAnything).toBe(13_000)
  })

  it("spares a short timeout, until stalls prove to be the rule", () => {
    const patience = new Patience()
    const limits = () => [patience.forOlderCall, patience.forTimer(5), patience.forTimer(HOUR)]
    expect(limits()).toEqual([250, 1000, 30_000])
    for (let i = 0; i < 3; i++) patience.recordStall()
    expect(limits()).toEqual([20, 5, 30_000])
  })
})

it("keeps two explorations at once apart", async () => {
  const exploring = () =>
    explore({
      setUp: nothing,
      run: () => Chain.task("a", () => persistently(async () => Ok())),
      check: nothing,
    })
  const alone = await exploring()
  expect(await Promise.all([exploring(), exploring()])).toEqual([alone, alone])
})
