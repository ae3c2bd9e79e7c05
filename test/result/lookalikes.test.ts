// Values that resemble a Result: another API's reply, and another library's Result.
import { err, errAsync, ok, okAsync } from "neverthrow"
import { Chain, Channel, Err, Http, Must, MustErr, Ok, pipe, Result, Stream } from "railchain"
import { describe, expect, it } from "vitest"
import { rollbackErrorOf, useFakeTimers } from "../chain/support.js"
import { throughJson, wrong } from "./helpers.js"

useFakeTimers()

type Use = (result: Result<unknown, never>) => unknown

const flatMapStep: [string, Use] = [
  "Result.flatMap",
  (result) =>
    pipe(
      Ok(1),
      Result.flatMap(() => result),
    ),
]

const hot: [string, Use][] = [
  ["Result.map", Result.map(String)],
  ["Result.flatMap", Result.flatMap(Ok)],
  flatMapStep,
  ["Result.match", Result.match(String, String)],
]

const others: [string, Use][] = [
  [
    "Result.check",
    (result) =>
      pipe(
        Ok(1),
        Result.check(() => result),
      ),
  ],
  [
    "Result.orElse",
    (result) =>
      pipe(
        Err(1),
        Result.orElse(() => result),
      ),
  ],
  ["Result.all", (result) => Result.all([result])],
  ["Result.tap", Result.tap(() => {})],
  ["Result.mapErr", Result.mapErr(String)],
  ["Result.unwrapOr", Result.unwrapOr(0)],
  ["Result.isOk", Result.isOk],
  ["Result.toOption", Result.toOption],
  ["Http.respond", Http.respond({})],
  ["Must", Must],
]

describe("a reply that has an ok of its own", () => {
  it.for([...hot, ...others])("is no success to %s", ([name, use]) => {
    for (const reply of [{ ok: true, channel: "C1" }, { ok: true, error: null }, new Response()]) {
      expect(() => use(wrong(reply))).toThrow(new RegExp(`^${name}: .* must be a Result`))
    }
  })

  it.for(others)("is no failure to %s", ([name, use]) => {
    const reply = { ok: false, description: "chat not found" }
    expect(() => use(wrong(reply))).toThrow(new RegExp(`^${name}: .* must be a Result`))
  })

  it.for([...hot, ...others])("leaves %s every real success", ([, use]) => {
    for (const result of [Ok(), throughJson(Ok()), Ok(null), Ok(0), { ...Ok(), file: "a.xml" }]) {
      expect(() => use(result)).not.toThrow()
    }
  })

  it("leaves a failure with no error a failure, also after JSON", () => {
    const failure = throughJson(Err(undefined))
    expect(pipe(failure, Result.map(String), Result.mapErr(String))).toEqual(Err("undefined"))
  })
})

describe("a Result of neverthrow", () => {
  const advice = "is another library's Result; for neverthrow, add .match(Ok, Err)"

  it.for([...others, ["MustErr", MustErr] as [string, Use]])("is named by %s", ([, use]) => {
    expect(() => use(wrong(ok(1)))).toThrow(advice)
    expect(() => use(wrong(err("no")))).toThrow(advice)
  })

  it.for(hot)("is refused by %s", ([, use]) => {
    expect(() => use(wrong(ok(1)))).toThrow(TypeError)
  })

  it("is named when a step or a stream gives it", async () => {
    for (const made of [ok(1), err("no"), okAsync(1), errAsync("no")]) {
      const chain = pipe(
        Chain.wrap(1),
        Chain.bind(() => wrong(made)),
      )
      await expect(Chain.run(chain)).rejects.toThrow(`Chain.bind: a step's result ${advice}`)
      await expect(Stream.all([wrong(made)])).rejects.toThrow(advice)
    }
  })

  it("is converted as the message says", async () => {
    expect(await Chain.run(Chain.lift(() => ok(1).match(Ok, Err)))).toEqual(Ok(1))
    expect(await Chain.run(Chain.lift(() => errAsync("no").match(Ok, Err)))).toEqual(Err("no"))
  })

  const failAfter = (chain: Chain<unknown, unknown>) =>
    Chain.run(
      pipe(
        chain,
        Chain.bind(() => Err("declined")),
      ),
    )

  it.for<[string, () => unknown]>([
    ["err", () => err("down")],
    ["errAsync", () => errAsync("down")],
    ["an array with an errAsync", () => [okAsync(1), errAsync("down")]],
    ["a Result whose isErr is a field", () => ({ isErr: true, error: "down" })],
  ])("fails an undo, a cancel or a release that gives %s", async ([, cleanup]) => {
    for (const chain of [
      Chain.task("reserve", () => Ok(), { undo: cleanup }),
      Chain.task("reserve", () => Ok(), { cancel: cleanup }),
      Chain.using(
        () => Ok(),
        () => Ok(),
        cleanup,
      ),
    ]) {
      const { failures } = await rollbackErrorOf(failAfter(chain))
      expect(failures).toMatchObject([{ error: "down" }])
    }
  })

  it("lets an undo succeed with okAsync, and calls nothing on a client's proxy", async () => {
    const client = new Proxy(
      {},
      { get: (_, key) => (key === "isErr" ? expect.unreachable : undefined) },
    )
    for (const undo of [() => okAsync(1), () => client]) {
      expect(await failAfter(Chain.task("reserve", () => Ok(), { undo }))).toEqual(Err("declined"))
    }
  })

  it("reaches a queue's onError when it is a failure", async () => {
    const errors: unknown[] = []
    const queue = Channel.queue((n: number) => (n > 0 ? okAsync(n) : errAsync("zero")), {
      capacity: 2,
      onError: (error) => void errors.push(error),
    })
    Must(await queue.send(1))
    Must(await queue.send(0))
    await queue.close()
    expect(errors).toEqual(["zero"])
  })
})
