import { Err, None, Ok, pipe, Result, Some } from "railchain"
import { expect, it } from "vitest"
import { unreachable } from "./helpers.js"

it.for([0, "", false, NaN])("%o is a value to fromNullable, and an error to fromTuple", (falsy) => {
  expect(pipe(falsy, Result.fromNullable(unreachable))).toEqual(Ok(falsy))
  expect(Result.fromTuple([1, falsy])).toEqual(Err(falsy))
})

it.for([null, undefined])("%o is absent to fromNullable and fromTuple", (nullish) => {
  expect(
    pipe(
      nullish,
      Result.fromNullable(() => "missing"),
    ),
  ).toEqual(Err("missing"))
  expect(Result.fromTuple([1, nullish])).toEqual(Ok(1))
})

it("fromOption makes an error only for None", () => {
  expect(pipe(Some(null), Result.fromOption(unreachable))).toEqual(Ok(null))
  expect(
    pipe(
      None,
      Result.fromOption(() => "missing"),
    ),
  ).toEqual(Err("missing"))
})

it("toOption forgets the error", () => {
  expect(Result.toOption(Ok(null))).toEqual(Some(null))
  expect(Result.toOption(Err("empty"))).toEqual(None)
})

it("fromTuple takes a pair with no second member", () => {
  expect(Result.fromTuple([1])).toEqual(Ok(1))
})

it("toTuple puts undefined on the absent side", () => {
  expect(Result.toTuple(Ok(1))).toStrictEqual([1, undefined])
  expect(Result.toTuple(Err("empty"))).toStrictEqual([undefined, "empty"])
})
