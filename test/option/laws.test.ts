import fc from "fast-check"
import { flow, identity, None, Option, pipe, Some } from "railchain"
import { expect, it } from "vitest"

// Nullish values are where an Option that is secretly a nullable breaks the laws.
const value = fc.oneof(fc.integer(), fc.constantFrom(null, undefined))
const option: fc.Arbitrary<Option<unknown>> = fc.oneof(value.map(Some), fc.constant(None))
const fn: fc.Arbitrary<(value: unknown) => unknown> = fc.func(value)
const step: fc.Arbitrary<(value: unknown) => Option<unknown>> = fc.func(option)

it("map obeys the functor laws", () => {
  fc.assert(
    fc.property(option, fn, fn, (o, f, g) => {
      expect(pipe(o, Option.map(identity))).toEqual(o)
      expect(pipe(o, Option.map(f), Option.map(g))).toEqual(pipe(o, Option.map(flow(f, g))))
    }),
  )
})

it("flatMap with Some obeys the monad laws", () => {
  fc.assert(
    fc.property(value, option, step, step, (v, o, f, g) => {
      expect(pipe(Some(v), Option.flatMap(f))).toEqual(f(v))
      expect(pipe(o, Option.flatMap(Some))).toEqual(o)
      expect(pipe(o, Option.flatMap(f), Option.flatMap(g))).toEqual(
        pipe(o, Option.flatMap(flow(f, Option.flatMap(g)))),
      )
    }),
  )
})

it("flatten and gen agree with flatMap, and firstSome with orElse", () => {
  fc.assert(
    fc.property(option, option, step, (o, other, f) => {
      const bound = pipe(o, Option.flatMap(f))
      expect(pipe(o, Option.map(f), Option.flatten)).toEqual(bound)
      expect(
        Option.gen(function* ($) {
          return f(yield* $(o))
        }),
      ).toEqual(bound)
      expect(Option.firstSome([o, other])).toEqual(
        pipe(
          o,
          Option.orElse(() => other),
        ),
      )
    }),
  )
})
