import fc from "fast-check"
import { Err, flow, identity, Ok, pipe, Result } from "railchain"
import { expect, it } from "vitest"
import { throughJson } from "./helpers.js"

type Subject = Result<number, number>
const result: fc.Arbitrary<Subject> = fc.oneof(fc.integer().map(Ok), fc.integer().map(Err))
const fn: fc.Arbitrary<(n: number) => number> = fc.func(fc.integer())
const step: fc.Arbitrary<(n: number) => Subject> = fc.func(result)

it("map and mapErr obey the functor laws", () => {
  fc.assert(
    fc.property(result, fn, fn, (r, f, g) => {
      expect(pipe(r, Result.map(identity), Result.mapErr(identity))).toEqual(r)
      expect(pipe(r, Result.map(f), Result.map(g))).toEqual(pipe(r, Result.map(flow(f, g))))
      expect(pipe(r, Result.mapErr(f), Result.mapErr(g))).toEqual(
        pipe(r, Result.mapErr(flow(f, g))),
      )
    }),
  )
})

it("flatMap with Ok, and orElse with Err, obey the monad laws", () => {
  fc.assert(
    fc.property(fc.integer(), result, step, step, (n, r, f, g) => {
      expect(pipe(Ok(n), Result.flatMap(f))).toEqual(f(n))
      expect(pipe(r, Result.flatMap(Ok))).toEqual(r)
      expect(pipe(r, Result.flatMap(f), Result.flatMap(g))).toEqual(
        pipe(r, Result.flatMap(flow(f, Result.flatMap(g)))),
      )
      expect(pipe(Err(n), Result.orElse(f))).toEqual(f(n))
      expect(pipe(r, Result.orElse(Err))).toEqual(r)
      expect(pipe(r, Result.orElse(f), Result.orElse(g))).toEqual(
        pipe(r, Result.orElse(flow(f, Result.orElse(g)))),
      )
    }),
  )
})

it("flatten, check and gen agree with flatMap", () => {
  fc.assert(
    fc.property(result, step, (r, f) => {
      const bound = pipe(r, Result.flatMap(f))
      expect(pipe(r, Result.map(f), Result.flatten)).toEqual(bound)
      expect(pipe(r, Result.check(f))).toEqual(bound.ok ? r : bound)
      expect(
        Result.gen(function* ($) {
          return f(yield* $(r))
        }),
      ).toEqual(bound)
    }),
  )
})

it("match and the tuple form lose nothing", () => {
  fc.assert(
    fc.property(result, (r) => {
      expect(pipe(r, Result.match(Ok, Err))).toEqual(r)
      expect(pipe(r, Result.toTuple, Result.fromTuple)).toEqual(r)
    }),
  )
})

it("every operator gives the same answer after JSON", () => {
  const seen = (value: unknown) => Ok([value])
  const operators: ((r: Result<unknown, unknown>) => unknown)[] = [
    Result.isOk,
    Result.isErr,
    Result.toOption,
    Result.toTuple,
    Result.map(seen),
    Result.mapErr(seen),
    Result.flatMap(seen),
    Result.orElse(seen),
    Result.check(seen),
    Result.ensure(Boolean, seen),
    Result.catchKind("Busy", seen) as never,
    Result.tap(String),
    Result.tapErr(String),
    Result.match(seen, seen),
    Result.unwrapOr(0),
    Result.unwrapOrElse(seen),
    (r) => Result.flatten(Ok(r)),
    (r) => Result.all([r]),
    (r) => Result.collect({ r }),
    (r) => Result.partition([r]),
    (r) => Result.firstOk([r]),
    (r) =>
      Result.gen(function* ($) {
        return Ok(yield* $(r))
      }),
  ]
  for (const payload of [1, null, undefined, { kind: "Busy" }]) {
    for (const r of [Ok(payload), Err(payload)]) {
      for (const operator of operators) expect(operator(throughJson(r))).toEqual(operator(r))
    }
  }
})
