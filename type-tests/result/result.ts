import { expectTypeOf } from "expect-type"
import { Err, flow, Ok, pipe, Result } from "railchain"
import * as Subpath from "railchain/result"
import { type Any, Empty, parse, type ParseFailure, TooLong, untyped } from "./fixtures.js"

// Ok
{
  expectTypeOf(Ok(1)).toEqualTypeOf<Ok<number>>()
  const nothing = Ok()
  expectTypeOf(nothing).toEqualTypeOf<Ok<void>>()
  expectTypeOf(Ok(undefined)).toEqualTypeOf<Ok<undefined>>()
  expectTypeOf(Ok(null)).toEqualTypeOf<Ok<null>>()
  expectTypeOf(Ok(untyped(1))).toEqualTypeOf<Ok<Any>>()
  const saved = (): Result<void, "full"> => Ok()
  const absent = (): Result<undefined, "full"> => Ok()
  const state = (): Result<"on" | "off", never> => Ok("on")
  const pair = (): Result<[number, string], never> => Ok([1, "a"])
  const callback = (): Result<(n: number) => string, never> => Ok((n) => n.toFixed())
  const generic = <T>(value: T): Result<T, never> => Ok(value)

  // @ts-expect-error a number is expected
  const missing = (): Result<number, never> => Ok()
  // @ts-expect-error a number is expected
  Ok<number>()
}

// Ok and Err, passed bare
{
  expectTypeOf(pipe(1, Ok)).toEqualTypeOf<Ok<number>>()
  expectTypeOf([1, 2].map(Ok)).toEqualTypeOf<Ok<number>[]>()
  expectTypeOf(Promise.resolve(1).then(Ok)).toEqualTypeOf<Promise<Ok<number>>>()
  expectTypeOf(flow((text: string) => text.length, Ok)("a")).toEqualTypeOf<Ok<number>>()
  expectTypeOf(pipe(parse(""), Result.flatMap(Ok))).toEqualTypeOf<Result<number, ParseFailure>>()
  expectTypeOf(pipe(parse(""), Result.map(Ok))).toEqualTypeOf<Result<Ok<number>, ParseFailure>>()
  expectTypeOf(pipe(parse(""), Result.orElse(Ok))).toEqualTypeOf<
    Result<number | ParseFailure, never>
  >()
  expectTypeOf(pipe([1], Result.traverse(Ok))).toEqualTypeOf<Result<number[], never>>()
  expectTypeOf(pipe(new Empty(), Err)).toEqualTypeOf<Err<Empty>>()
  expectTypeOf(["a"].map(Err)).toEqualTypeOf<Err<string>[]>()
  expectTypeOf(pipe(parse(""), Result.orElse(Err))).toEqualTypeOf<Result<number, ParseFailure>>()
  const kept = Result.traverse(Ok)
  expectTypeOf(kept([1])).toEqualTypeOf<Result<number[], never>>()
  const first = flow(
    Ok<number>,
    Result.map((n) => n.toFixed()),
  )
  expectTypeOf(first(1)).toEqualTypeOf<Result<string, never>>()
  const generic = <T>(value: T): Result<T, never> => pipe(value, Ok)
}

// Err keeps literals
{
  expectTypeOf(Err("empty")).toEqualTypeOf<Err<"empty">>()
  expectTypeOf(Err({ kind: "NotFound" })).toEqualTypeOf<Err<{ readonly kind: "NotFound" }>>()
  const list = (): Result<never, string[]> => Err(["a", "b"])
  const nested = (): Result<never, { fields: string[] }> => Err({ fields: ["a"] })
  // @ts-expect-error a failure needs an error
  Err()
}

// Narrowing
{
  const result = parse("")
  if (result.ok) expectTypeOf(result.value).toEqualTypeOf<number>()
  else expectTypeOf(result.error).toEqualTypeOf<ParseFailure>()
  if (Result.isOk(result)) expectTypeOf(result).toEqualTypeOf<Ok<number>>()
  else expectTypeOf(result.error).toEqualTypeOf<ParseFailure>()
  if (Result.isErr(result)) expectTypeOf(result.error).toEqualTypeOf<ParseFailure>()
  else expectTypeOf(result.value).toEqualTypeOf<number>()
  expectTypeOf([result].filter(Result.isOk)).toEqualTypeOf<Ok<number>[]>()
  expectTypeOf([result].filter(Result.isErr)).toEqualTypeOf<(Err<Empty> | Err<TooLong>)[]>()
  expectTypeOf(flow(parse, Result.isOk)("")).toEqualTypeOf<boolean>()

  const byOk = <T, E>(r: Result<T, E>): [T] | [E] => (Result.isOk(r) ? [r.value] : [r.error])
  const byErr = <T, E>(r: Result<T, E>): [T] | [E] => (Result.isErr(r) ? [r.error] : [r.value])
  const values = <T, E>(rs: Result<T, E>[]): T[] => rs.filter(Result.isOk).map((r) => r.value)

  const input: unknown = result
  if (Result.isResult(input)) expectTypeOf(input).toEqualTypeOf<Result<unknown, unknown>>()

  // @ts-expect-error it may have failed
  parse("").value
  // @ts-expect-error a Result is read-only
  Ok(1).value = 2
  // @ts-expect-error a promise is not a Result
  Result.isOk(Promise.resolve(result))
}

// The types
{
  expectTypeOf<Result.OkOf<ReturnType<typeof parse>>>().toEqualTypeOf<number>()
  expectTypeOf<Result.ErrOf<ReturnType<typeof parse>>>().toEqualTypeOf<ParseFailure>()
  expectTypeOf<Result.ErrOf<Ok<number>>>().toBeNever()
  expectTypeOf<Subpath.Result<1, 2>>().toEqualTypeOf<Result<1, 2>>()
  const annotated: Result<number, ParseFailure> = parse("")
  // @ts-expect-error TooLong is left out
  const narrower: Result<number, Empty> = parse("")
}
