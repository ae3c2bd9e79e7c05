import { expectTypeOf } from "expect-type"
import { flow, identity, Ok, pipe, Result } from "railchain"
import { crash, type Empty, find, parse, type ParseFailure } from "./fixtures.js"

const parsed = parse("7")

// match
{
  const piped = pipe(
    parsed,
    Result.match(
      (n) => [n],
      (error) => error.kind,
    ),
  )
  expectTypeOf(piped).toEqualTypeOf<number[] | "Empty" | "TooLong">()
  const kept = Result.match(
    (n: number) => n,
    (error: Error) => error.message,
  )
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<number | string>()
  expectTypeOf(flow(parse, Result.match(identity, identity))("")).toEqualTypeOf<
    number | ParseFailure
  >()
  const generic = <T, E>(r: Result<T, E>): T[] | E[] =>
    pipe(
      r,
      Result.match(
        (value) => [value],
        (error) => [error],
      ),
    )
  expectTypeOf(pipe(parsed, Result.match(String, crash))).toEqualTypeOf<string>()

  // @ts-expect-error the failure needs a handler too
  pipe(parsed, Result.match(String))
  pipe(
    // @ts-expect-error the error may be a TooLong
    parsed,
    Result.match(String, (error: Empty) => error),
  )
  // @ts-expect-error the value is a User
  pipe(find(1), kept)
}

// unwrapOr
{
  expectTypeOf(pipe(parsed, Result.unwrapOr(0))).toEqualTypeOf<number>()
  const kept = Result.unwrapOr(null)
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<number | null>()
  expectTypeOf(flow(parse, Result.unwrapOr("none"))("")).toEqualTypeOf<number | string>()
  const generic = <T, E>(r: Result<T, E>, fallback: T): T => pipe(r, Result.unwrapOr(fallback))

  // A fallback that fits the value's type doesn't widen it.
  const level = pipe(Ok<"info" | "debug">("info"), Result.unwrapOr("info"))
  expectTypeOf(level).toEqualTypeOf<"info" | "debug">()
  const list = pipe(Ok([1]), Result.unwrapOr([]))
  expectTypeOf(list).toEqualTypeOf<number[]>()

  // @ts-expect-error a promise is not a Result
  pipe(Promise.resolve(parsed), kept)
}

// unwrapOrElse
{
  const piped = pipe(
    parsed,
    Result.unwrapOrElse((error) => error.kind),
  )
  expectTypeOf(piped).toEqualTypeOf<number | "Empty" | "TooLong">()
  const kept = Result.unwrapOrElse((error: Error) => error.message)
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<number | string>()
  expectTypeOf(flow(parse, Result.unwrapOrElse(crash))("")).toEqualTypeOf<number>()
  const generic = <T, E>(r: Result<T, E>, f: (error: E) => T): T => pipe(r, Result.unwrapOrElse(f))
  const level = pipe(
    Ok<"info" | "debug">("info"),
    Result.unwrapOrElse(() => "info"),
  )
  expectTypeOf(level).toEqualTypeOf<"info" | "debug">()
  const list = pipe(
    Ok([1]),
    Result.unwrapOrElse(() => []),
  )
  expectTypeOf(list).toEqualTypeOf<number[]>()

  // @ts-expect-error a plain fallback belongs in unwrapOr
  pipe(parsed, Result.unwrapOrElse(0))
}
