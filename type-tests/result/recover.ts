import { expectTypeOf } from "expect-type"
import { type ContextError, Err, Errors, flow, Ok, pipe, Result } from "railchain"
import {
  type Any,
  chain,
  crash,
  type Empty,
  find,
  type FindFailure,
  type NotFound,
  parse,
  type ParseFailure,
  type TooLong,
  untyped,
  type User,
} from "./fixtures.js"

const parsed = parse("7")

// mapErr
{
  const piped = pipe(
    parsed,
    Result.mapErr((error) => error.kind),
  )
  expectTypeOf(piped).toEqualTypeOf<Result<number, "Empty" | "TooLong">>()
  expectTypeOf(
    pipe(
      parsed,
      Result.mapErr(() => "bad"),
    ),
  ).toEqualTypeOf<Result<number, "bad">>()
  const tagged = pipe(
    parsed,
    Result.mapErr((cause) => ({ kind: "Bad", cause })),
  )
  expectTypeOf(tagged).toEqualTypeOf<
    Result<number, { readonly kind: "Bad"; readonly cause: ParseFailure }>
  >()
  const kept = Result.mapErr((error: Error) => (error.message ? "loud" : "quiet"))
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Result<number, "loud" | "quiet">>()
  expectTypeOf(
    flow(
      parse,
      Result.mapErr((error) => error.message),
    )(""),
  ).toEqualTypeOf<Result<number, string>>()
  const generic = <T, E, F>(r: Result<T, E>, f: (error: E) => F): Result<T, F> =>
    pipe(r, Result.mapErr(f))
  const wrapped = pipe(parsed, Result.mapErr(Errors.context("parsing")))
  expectTypeOf(wrapped).toEqualTypeOf<Result<number, ContextError<ParseFailure>>>()
  expectTypeOf(pipe(parsed, Result.mapErr(untyped))).toEqualTypeOf<Result<number, Any>>()
  expectTypeOf(pipe(parsed, Result.mapErr(crash))).toEqualTypeOf<Result<number, never>>()

  pipe(
    parsed,
    // @ts-expect-error the error may be an Empty
    Result.mapErr((error: TooLong) => error.max),
  )
  // @ts-expect-error a string is not an Error
  pipe(Err("text"), kept)
}

// orElse
{
  const piped = pipe(
    parsed,
    Result.orElse((error) => find(error.message.length)),
  )
  expectTypeOf(piped).toEqualTypeOf<Result<number | User, FindFailure>>()
  const some = pipe(
    parsed,
    Result.orElse((error) => (error.kind === "Empty" ? Ok(0) : Err(error))),
  )
  expectTypeOf(some).toEqualTypeOf<Result<number, TooLong>>()
  const kept = Result.orElse(() => find(1))
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Result<number | User, FindFailure>>()
  expectTypeOf(
    flow(
      parse,
      Result.orElse(() => Ok(null)),
    )(""),
  ).toEqualTypeOf<Result<number | null, never>>()
  const generic = <T, E, F>(r: Result<T, E>, f: (error: E) => Result<T, F>): Result<T, F> =>
    pipe(r, Result.orElse(f))
  expectTypeOf(pipe(parsed, Result.orElse(crash))).toEqualTypeOf<Result<number, never>>()

  pipe(
    parsed,
    // @ts-expect-error a bare fallback belongs in unwrapOr
    Result.orElse(() => 0),
  )
  pipe(
    parsed,
    // @ts-expect-error the step returns a promise
    Result.orElse(async () => Ok(0)),
  )
}

// catchKind
{
  const piped = pipe(
    parsed,
    Result.catchKind("TooLong", (error) => find(error.max)),
  )
  expectTypeOf(piped).toEqualTypeOf<Result<number | User, Empty | FindFailure>>()
  const both = pipe(
    parsed,
    Result.catchKind("TooLong", ({ max }) => Ok(max)),
    Result.catchKind("Empty", () => Ok(0)),
  )
  expectTypeOf(both).toEqualTypeOf<Result<number, never>>()
  const kept = Result.catchKind("Empty", () => Ok(null))
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Result<number | null, TooLong>>()
  expectTypeOf(kept(parsed)).toEqualTypeOf<Result<number | null, TooLong>>()
  const keptTyped = Result.catchKind("TooLong", (error: TooLong) => Ok(error.max))
  expectTypeOf(pipe(parsed, keptTyped)).toEqualTypeOf<Result<number, Empty>>()
  const flowed = flow(
    parse,
    Result.catchKind("TooLong", (error) => Ok(error.max)),
  )
  expectTypeOf(flowed("")).toEqualTypeOf<Result<number, Empty>>()
  const generic = <T>(r: Result<T, ParseFailure>): Result<T | number, Empty> =>
    pipe(
      r,
      Result.catchKind("TooLong", (error) => Ok(error.max)),
    )
  const open = <T, E>(r: Result<T, E | Empty>): Result<T | null, E> =>
    pipe(
      r,
      Result.catchKind("Empty", () => Ok(null)),
    )

  const mixed = pipe(
    parsed,
    Result.ensure(Number.isInteger, () => "fraction"),
    kept,
  )
  expectTypeOf(mixed).toEqualTypeOf<Result<number | null, TooLong | "fraction">>()

  // Only one of the two kinds is caught, and the type can't say which.
  const either = "Empty" as "Empty" | "TooLong"
  const unsure = pipe(
    parsed,
    Result.catchKind(either, () => Ok(0)),
  )
  expectTypeOf(unsure).toEqualTypeOf<Result<number, ParseFailure>>()
  const anyKind = Result.catchKind(String(1), () => Ok(0))
  expectTypeOf(anyKind(parsed)).toEqualTypeOf<Result<number, ParseFailure>>()

  pipe(
    parsed,
    // @ts-expect-error no error has this kind
    Result.catchKind("Emtpy", () => Ok(0)),
  )
  // @ts-expect-error no error has this kind
  pipe(find(1), kept)
  pipe(
    parsed,
    // @ts-expect-error the handler takes another error
    Result.catchKind("Empty", (error: NotFound) => Ok(error.id)),
  )
  pipe(
    parsed,
    // @ts-expect-error the handler returns a bare value
    Result.catchKind("Empty", () => 0),
  )
}

// tapErr
{
  type Parsed = Result<number, ParseFailure>
  const piped = pipe(
    parsed,
    Result.tapErr((error) => expectTypeOf(error).toEqualTypeOf<ParseFailure>()),
  )
  expectTypeOf(piped).toEqualTypeOf<Parsed>()
  const kept = Result.tapErr((error: Error) => console.error(error))
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Parsed>()
  expectTypeOf(flow(parse, Result.tapErr(console.error))("")).toEqualTypeOf<Parsed>()
  const generic = <T, E>(r: Result<T, E>, log: (error: E) => void): Result<T, E> =>
    pipe(r, Result.tapErr(log))

  pipe(
    parsed,
    // @ts-expect-error the Result would be dropped
    Result.tapErr(() => find(1)),
  )
  pipe(
    parsed,
    // @ts-expect-error the promise would be dropped
    Result.tapErr(async () => {}),
  )
  pipe(
    parsed,
    // @ts-expect-error the Chain would never run
    Result.tapErr(() => chain),
  )
}
