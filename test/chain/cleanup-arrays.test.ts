import { Chain, Err, Ok, pipe } from "railchain"
import { describe, expect, it } from "vitest"
import { Shop } from "./lossy.js"
import { bug, delay, rollbackErrorOf, run, throwBug, useFakeTimers } from "./support.js"

useFakeTimers()

const thenFail = Chain.bind(() => Err("declined"))

describe.for<[string, (cleanUp: () => unknown) => Chain<unknown, unknown>]>([
  ["an undo", (undo) => thenFail(Chain.task("hold", () => Ok(), { undo }))],
  ["a cancel", (cancel) => Chain.task("hold", () => Err("declined"), { cancel })],
  [
    "a release",
    (release) =>
      Chain.using(
        () => Ok(),
        () => Err("declined"),
        release,
      ),
  ],
])("%s that returns an array of promises", ([, failing]) => {
  const failureOf = async (cleanUp: () => unknown) =>
    (await rollbackErrorOf(Chain.run(failing(cleanUp)))).failures[0]!.error

  it("is waited for, nested too", async () => {
    const log: unknown[] = []
    const release = (ms: number) => delay(ms).then(() => log.push(ms))
    const chain = failing(() => [release(20), [10, 30].map(release)])
    void (await run(
      pipe(
        chain,
        Chain.tapErr((error) => log.push(error)),
      ),
    ))
    expect(log).toEqual([10, 20, 30, "declined"])
  })

  it("fails when one rejects, once all have ended", async () => {
    const log: string[] = []
    const cleanUp = () => [Promise.reject(bug), delay(50).then(() => log.push("slow"))]
    const running = Chain.run(failing(cleanUp)).finally(() => log.push("ended"))
    expect((await rollbackErrorOf(running)).failures).toMatchObject([{ error: bug }])
    expect(log).toEqual(["slow", "ended"])
  })

  it("reports every rejection", async () => {
    const error = await failureOf(() => [1, 2].map((ms) => delay(ms).then(throwBug)))
    expect(error).toMatchObject({ errors: [bug, bug] })
  })

  it("fails when one gives an Err, or a Chain that would never run", async () => {
    expect(await failureOf(() => [Promise.resolve(Err("refused"))])).toBe("refused")
    expect(await failureOf(() => [Promise.resolve(Chain.wrap(1))])).toBeInstanceOf(TypeError)
  })
})

it("retries after an undo that commits, as that commit is the reversal itself", async () => {
  const [held, released] = [new Shop(), new Shop()]
  const chain = pipe(
    Chain.task("hold", () => held.save("works"), { undo: () => released.save("works") }),
    thenFail,
    Chain.mapErr((error) => error.toUpperCase()),
    Chain.retry({ attempts: 2 }),
  )
  expect(await run(chain)).toEqual(Err("DECLINED"))
  expect([held.rows, released.rows]).toEqual([2, 2])
})
