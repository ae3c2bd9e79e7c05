import { expectTypeOf } from "expect-type"
import { flow, None, type Option, pipe, Result, Some } from "railchain"
import { type Any, Empty, Locked, parse, type ParseFailure } from "./fixtures.js"

declare const lookUp: (key: string) => number | null | undefined
const positive = (n: number) => (n > 0 ? Some(n) : None)

// fromNullable
{
  expectTypeOf(
    pipe(
      lookUp("a"),
      Result.fromNullable(() => "missing"),
    ),
  ).toEqualTypeOf<Result<number, "missing">>()
  const kept = Result.fromNullable(() => (Math.random() ? new Empty() : new Locked()))
  expectTypeOf(kept(lookUp("a"))).toEqualTypeOf<Result<number, Empty | Locked>>()
  expectTypeOf(flow(lookUp, kept)("a")).toEqualTypeOf<Result<number, Empty | Locked>>()
  const generic = <T>(value: T | undefined): Result<T, "missing"> =>
    pipe(
      value,
      Result.fromNullable(() => "missing"),
    )

  // @ts-expect-error the error comes from a function
  Result.fromNullable("missing")
}

// fromOption
{
  expectTypeOf(
    pipe(
      positive(1),
      Result.fromOption(() => "missing"),
    ),
  ).toEqualTypeOf<Result<number, "missing">>()
  const kept = Result.fromOption(() => new Empty())
  expectTypeOf(kept(None)).toEqualTypeOf<Result<never, Empty>>()
  expectTypeOf(flow(positive, kept)(1)).toEqualTypeOf<Result<number, Empty>>()
  const generic = <T>(option: Option<T>): Result<T, Empty> => pipe(option, kept)

  // @ts-expect-error a Result is not an Option
  pipe(parse(""), kept)
}

// toOption
{
  expectTypeOf(pipe(parse(""), Result.toOption)).toEqualTypeOf<Option<number>>()
  expectTypeOf(flow(parse, Result.toOption)("")).toEqualTypeOf<Option<number>>()
  const generic = <T, E>(r: Result<T, E>): Option<T> => pipe(r, Result.toOption)

  // @ts-expect-error an Option is not a Result
  Result.toOption(None)
}

// fromTuple
{
  const either = (): [number, null] | [null, Empty] => [1, null]
  expectTypeOf(pipe(either(), Result.fromTuple)).toEqualTypeOf<Result<number, Empty>>()
  expectTypeOf(flow(either, Result.fromTuple)()).toEqualTypeOf<Result<number, Empty>>()
  const loose = [1, null] as readonly [number, Error | null]
  expectTypeOf(Result.fromTuple(loose)).toEqualTypeOf<Result<number, Error>>()
  expectTypeOf(Result.fromTuple([1, undefined])).toEqualTypeOf<Result<number, never>>()
  expectTypeOf(Result.fromTuple([1])).toEqualTypeOf<Result<number, never>>()
  expectTypeOf(Result.fromTuple([1] as [number, Error?])).toEqualTypeOf<Result<number, Error>>()
  expectTypeOf(Result.fromTuple([1, null] as [number, Any])).toEqualTypeOf<Result<number, Any>>()
  expectTypeOf(pipe(parse(""), Result.toTuple, Result.fromTuple)).toEqualTypeOf<
    Result<number, ParseFailure>
  >()
  const generic = <T>(pair: [T, Error | null]): Result<T, Error> => Result.fromTuple(pair)

  // @ts-expect-error three is not a pair
  Result.fromTuple([1, null, 2])
}

// toTuple
{
  const [value, error] = pipe(parse(""), Result.toTuple)
  if (error) {
    expectTypeOf(error).toEqualTypeOf<ParseFailure>()
    expectTypeOf(value).toEqualTypeOf<undefined>()
  } else {
    expectTypeOf(value).toEqualTypeOf<number>()
  }
  expectTypeOf(flow(parse, Result.toTuple)("")[0]).toEqualTypeOf<number | undefined>()
  const generic = <T, E>(r: Result<T, E>): [T, undefined] | [undefined, E] => Result.toTuple(r)

  // @ts-expect-error a promise is not a Result
  Result.toTuple(Promise.resolve(parse("")))
}
