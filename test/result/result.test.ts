import { Err, None, Ok, Result, Some } from "railchain"
import { describe, expect, it } from "vitest"
import { throughJson } from "./helpers.js"

describe("Ok and Err", () => {
  it("make plain data", () => {
    expect(Ok(1)).toStrictEqual({ ok: true, value: 1 })
    expect(Ok()).toStrictEqual({ ok: true, value: undefined })
    expect(Err("empty")).toStrictEqual({ ok: false, error: "empty" })
    expect(structuredClone([Ok(1n), Err(new Date(0))])).toStrictEqual([Ok(1n), Err(new Date(0))])
  })

  it("ignore the extra arguments of a callback", () => {
    expect(["a"].map(Ok)).toStrictEqual([Ok("a")])
    expect(["a"].map(Err)).toStrictEqual([Err("a")])
  })
})

describe("isResult", () => {
  it.for([Ok(1), Ok(), Err(null), Err(undefined)])("accepts %j, also after JSON", (result) => {
    expect(Result.isResult(result)).toBe(true)
    expect(Result.isResult(throughJson(result))).toBe(true)
  })

  it.for<[string, unknown]>([
    ["null", null],
    ["undefined", undefined],
    ["a string", "ok"],
    ["a Some", Some(1)],
    ["None", None],
    ["a promise", Promise.resolve(Ok(1))],
    ["a good Response", new Response()],
    ["a bad Response", new Response(null, { status: 500 })],
    ["a truthy ok", { ok: 1, value: 1 }],
    ["some API's reply", { ok: true, channel: "general" }],
    ["a failure with a value", { ok: false, value: 1 }],
  ])("refuses %s", ([, value]) => {
    expect(Result.isResult(value)).toBe(false)
  })
})

it("isOk and isErr look at the tag, not the payload", () => {
  const results = [Ok(false), Err(true), Ok(undefined), Err(undefined)]
  expect(results.map(Result.isOk)).toEqual([true, false, true, false])
  expect(results.map(Result.isErr)).toEqual([false, true, false, true])
})
