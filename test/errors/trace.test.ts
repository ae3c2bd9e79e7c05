import { Chain, Err, Errors, Must, Ok, pipe, type Result, TaggedError } from "railchain"
import { describe, expect, it } from "vitest"
import { delay, failAfter, run, settle, useFakeTimers } from "../chain/support.js"

useFakeTimers()

type AnyChain = Chain<unknown, unknown>

class Declined extends TaggedError("Declined")<{ code: number }> {}

const nest = (names: string[], chain: AnyChain): AnyChain =>
  names.reduceRight((inner, name) => Chain.task(name, () => inner), chain)
const errorOf = (result: Result<unknown, unknown>) => !result.ok && result.error
const traceOf = async (chain: AnyChain) =>
  Errors.trace(await run(chain).then(errorOf, (thrown: unknown) => thrown))

it("names the steps that an Err or a throw came out of, and changes nothing in it", async () => {
  const error = Object.freeze(new Declined({ code: 51 }))
  const before = Object.getOwnPropertyDescriptors(error)
  expect(await traceOf(nest(["a", "b", "a"], Chain.all([nest(["d"], Chain.fail(error))])))).toEqual(
    ["a", "b", "a", "d"],
  )
  expect(Object.getOwnPropertyDescriptors(error)).toEqual(before)
  expect(
    await traceOf(
      nest(
        ["a", "b"],
        Chain.lift(() => Promise.reject(new Error("bug"))),
      ),
    ),
  ).toEqual(["a", "b"])
})

it("is empty for a primitive, and for an error that came out of no step", async () => {
  expect(await traceOf(nest(["a"], Chain.fail("text")))).toEqual([])
  expect([null, undefined, new Error("new")].map(Errors.trace)).toEqual([[], [], []])
})

it("gives a wrapper the steps outside it, and its cause those inside", async () => {
  const wrapped = errorOf(
    await run(nest(["a"], pipe(nest(["b"], Chain.fail({})), Chain.context("saving")))),
  )
  expect(Errors.causes(wrapped).map(Errors.trace)).toEqual([["a"], ["b"]])
})

it("names what a timeout cut short, each once, and then the steps around it", async () => {
  const rows = pipe(
    [1, 2, 3],
    Chain.traverse(() => nest(["row", "fetch"], Chain.sleep(50)), { concurrency: 3 }),
  )
  const work = nest(["import"], Chain.all([nest(["done"], Chain.wrap(1)), rows]))
  expect(await traceOf(nest(["job"], pipe(work, Chain.timeout(10))))).toEqual([
    "job",
    "import",
    "row",
    "fetch",
  ])
})

it("names what an abort cut short", async () => {
  const controller = new AbortController()
  setTimeout(() => controller.abort(), 5)
  const result = await settle(Chain.runWith(controller)(nest(["a", "b"], Chain.sleep(50))))
  expect(Errors.trace(errorOf(result))).toEqual(["a", "b"])
})

it("goes on through a run that a step started", async () => {
  const inner = () => delay(1).then(() => Chain.run(nest(["b", "c"], Chain.fail({}))))
  expect(await traceOf(Chain.task("a", inner))).toEqual(["a", "b", "c"])
  const throwing = async () => Ok(Must(await Chain.run(nest(["b"], Chain.fail(new Error("no"))))))
  expect(await traceOf(Chain.task("a", throwing))).toEqual(["a", "b"])
})

describe("an error that is kept in a constant", () => {
  it("has the steps of its latest failure", async () => {
    const failing = Chain.fail({})
    expect(await traceOf(pipe(nest(["a", "b"], failing), Chain.retry({ attempts: 3 })))).toEqual([
      "a",
      "b",
    ])
    expect(await traceOf(nest(["c"], failing))).toEqual(["c"])
  })

  it.for<[string, (failure: Err<object>) => Err<object>]>([
    ["Err", (failure) => failure],
    ["throw", (failure) => Must(Err(failure.error as Error))],
  ])("has one run's when its %s ends 1,000, newest first", async ([, fail]) => {
    const failure = Err(new Error("busy"))
    const runs = Array.from({ length: 1000 }, (_, i) =>
      Chain.run(Chain.task(`order ${i}`, () => delay(1000 - i).then(() => fail(failure)))),
    )
    void (await settle(Promise.allSettled(runs)))
    expect(Errors.trace(failure.error)).toEqual(["order 0"])
  })

  it("doesn't gather those of other runs", async () => {
    const error = {}
    const slow = Chain.run(nest(["slow"], failAfter(9, error)))
    const quick = Chain.run(Chain.task("quick", () => Err(error)))
    expect(await settle(Promise.all([slow, quick]))).toEqual([Err(error), Err(error)])
    expect(Errors.trace(error)).toEqual(["slow"])
  })
})
