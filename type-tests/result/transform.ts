import { expectTypeOf } from "expect-type"
import { Err, flow, identity, Ok, pipe, Result } from "railchain"
import {
  type Any,
  chain,
  crash,
  find,
  type FindFailure,
  Locked,
  parse,
  type ParseFailure,
  untyped,
  type User,
} from "./fixtures.js"

type Parsed<T = number, E = never> = Result<T, ParseFailure | E>
const parsed = parse("7")

// map
{
  const piped = pipe(
    parsed,
    Result.map((n) => n.toFixed()),
  )
  expectTypeOf(piped).toEqualTypeOf<Parsed<string>>()
  const kept = Result.map((n: number) => n.toFixed())
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Parsed<string>>()
  expectTypeOf(kept(Ok(1))).toEqualTypeOf<Result<string, never>>()
  expectTypeOf([parsed].map(kept)).toEqualTypeOf<Parsed<string>[]>()
  expectTypeOf(Result.map((n: number) => [n])(parsed)).toEqualTypeOf<Parsed<number[]>>()
  const flowed = flow(
    parse,
    Result.map((n) => n.toFixed()),
  )
  expectTypeOf(flowed).toEqualTypeOf<(text: string) => Parsed<string>>()
  const first = flow(
    kept,
    Result.map((text) => text.length),
  )
  expectTypeOf(first(parsed)).toEqualTypeOf<Parsed>()
  const inlineFirst = flow(
    Result.map((n: number) => n.toFixed()),
    Result.map((text) => text.length),
  )
  expectTypeOf(inlineFirst(parsed)).toEqualTypeOf<Parsed>()
  const generic = <T, E>(r: Result<T, E>): Result<T[], E> =>
    pipe(
      r,
      Result.map((value) => [value]),
    )
  const passedOn = <T, U, E>(r: Result<T, E>, f: (value: T) => U): Result<U, E> =>
    pipe(r, Result.map(f))
  const bounded = <T extends User, E>(r: Result<T, E>): Result<string, E> =>
    pipe(
      r,
      Result.map((user) => user.name),
    )
  const later = Promise.resolve(parsed).then(Result.map((n) => n.toFixed()))
  expectTypeOf(later).toEqualTypeOf<Promise<Parsed<string>>>()
  const each = [parsed].map(Result.map((n) => n.toFixed()))
  expectTypeOf(each).toEqualTypeOf<Parsed<string>[]>()
  const annotated: Parsed<"a" | "b"> = pipe(
    parsed,
    Result.map((n) => (n ? "a" : "b")),
  )

  expectTypeOf(pipe(parsed, Result.map(String))).toEqualTypeOf<Parsed<string>>()
  expectTypeOf(pipe(parsed, Result.map(identity))).toEqualTypeOf<Parsed>()
  expectTypeOf(pipe(parsed, Result.map(untyped))).toEqualTypeOf<Parsed<Any>>()
  expectTypeOf(pipe(parsed, Result.map(crash))).toEqualTypeOf<Parsed<never>>()
  expectTypeOf(
    pipe(
      Err("no"),
      Result.map((n: number) => n),
    ),
  ).toEqualTypeOf<Result<number, "no">>()

  pipe(
    parsed,
    // @ts-expect-error the value is a number
    Result.map((text: string) => text),
  )
  // @ts-expect-error the value is a User
  pipe(find(1), kept)
  // @ts-expect-error a promise is not a Result
  pipe(Promise.resolve(parsed), Result.map(String))
  // @ts-expect-error a bare value is not a Result
  pipe(1, Result.map(String))
  // @ts-expect-error there is no data-first form
  Result.map(parsed, String)
}

// flatMap
{
  expectTypeOf(pipe(parsed, Result.flatMap(find))).toEqualTypeOf<Parsed<User, FindFailure>>()
  const inline = pipe(
    parsed,
    Result.flatMap((n) => (n < 0 ? Err("low") : n > 9 ? Err("high") : Ok([n]))),
  )
  expectTypeOf(inline).toEqualTypeOf<Parsed<number[], "low" | "high">>()
  const kept = Result.flatMap(find)
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Parsed<User, FindFailure>>()
  expectTypeOf(
    flow(
      parse,
      Result.flatMap((n) => find(n)),
    )(""),
  ).toEqualTypeOf<Parsed<User, FindFailure>>()
  const generic = <T, U, E, F>(r: Result<T, E>, f: (value: T) => Result<U, F>): Result<U, E | F> =>
    pipe(r, Result.flatMap(f))
  const twice = <T, E>(r: Result<T, E>, f: (value: T) => Result<T, E>): Result<T, E> =>
    pipe(
      r,
      Result.flatMap(f),
      Result.flatMap((value) => f(value)),
    )

  const nothing = pipe(
    parsed,
    Result.flatMap(() => Ok()),
  )
  expectTypeOf(nothing).toEqualTypeOf<Parsed<void>>()
  const maybe = pipe(
    parsed,
    Result.flatMap((n) => (n ? Ok() : Err("zero"))),
  )
  expectTypeOf(maybe).toEqualTypeOf<Parsed<void, "zero">>()
  expectTypeOf(pipe(parsed, Result.flatMap(crash))).toEqualTypeOf<Parsed<never>>()
  expectTypeOf(pipe(parsed, Result.flatMap(untyped))).toEqualTypeOf<Result<unknown, unknown>>()

  pipe(
    parsed,
    // @ts-expect-error the step returns a bare value
    Result.flatMap((n) => n + 1),
  )
  pipe(
    parsed,
    // @ts-expect-error the step returns a promise
    Result.flatMap(async (n) => Ok(n)),
  )
  pipe(
    parsed,
    // @ts-expect-error the step may return nothing
    Result.flatMap((n) => (n ? Ok(n) : undefined)),
  )
  // @ts-expect-error the step takes a string
  pipe(parsed, Result.flatMap(parse))
}

// flatten
{
  const nested = pipe(parsed, Result.map(find))
  expectTypeOf(pipe(nested, Result.flatten)).toEqualTypeOf<Parsed<User, FindFailure>>()
  const kept = Result.flatten
  expectTypeOf(kept(nested)).toEqualTypeOf<Parsed<User, FindFailure>>()
  expectTypeOf(flow(parse, Result.map(find), Result.flatten)("")).toEqualTypeOf<
    Parsed<User, FindFailure>
  >()
  const generic = <T, E, F>(r: Result<Result<T, E>, F>): Result<T, E | F> => pipe(r, Result.flatten)

  // @ts-expect-error nothing is nested
  pipe(parsed, Result.flatten)
}

// check
{
  expectTypeOf(pipe(parsed, Result.check(find))).toEqualTypeOf<Parsed<number, FindFailure>>()
  const kept = Result.check((n: number | string) => (n ? Ok() : Err("blank")))
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Parsed<number, "blank">>()
  expectTypeOf(
    flow(
      parse,
      Result.check((n) => find(n)),
    )(""),
  ).toEqualTypeOf<Parsed<number, FindFailure>>()
  const generic = <T, E, F>(r: Result<T, E>, f: (value: T) => Result<void, F>): Result<T, E | F> =>
    pipe(r, Result.check(f))

  pipe(
    parsed,
    // @ts-expect-error a predicate belongs in ensure
    Result.check((n) => n > 0),
  )
  pipe(
    parsed,
    // @ts-expect-error the step returns a promise
    Result.check(async () => Ok()),
  )
}

// ensure
{
  const piped = pipe(
    parsed,
    Result.ensure(
      (n) => n > 0,
      () => "negative",
    ),
  )
  expectTypeOf(piped).toEqualTypeOf<Parsed<number, "negative">>()
  const tagged = pipe(
    parsed,
    Result.ensure(
      (n) => n > 0,
      (n) => ({ kind: "Low", n }),
    ),
  )
  expectTypeOf(tagged).toEqualTypeOf<Parsed<number, { readonly kind: "Low"; readonly n: number }>>()
  const kept = Result.ensure(
    (n: number | string) => n !== 0,
    () => "zero",
  )
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Parsed<number, "zero">>()
  const flowed = flow(
    parse,
    Result.ensure(Number.isInteger, () => new Locked()),
  )
  expectTypeOf(flowed("")).toEqualTypeOf<Parsed<number, Locked>>()
  const generic = <T, E>(r: Result<T, E>, test: (value: T) => boolean): Result<T, E | "no"> =>
    pipe(
      r,
      Result.ensure(test, () => "no"),
    )

  const mixed = pipe(
    parsed,
    Result.map((n) => (n ? n : String(n))),
  )
  const isText = (value: unknown): value is string => typeof value === "string"
  const narrowed = pipe(
    mixed,
    Result.ensure(isText, () => "no"),
  )
  expectTypeOf(narrowed).toEqualTypeOf<Parsed<string, "no">>()
  const inlineGuard = pipe(
    mixed,
    Result.ensure(
      (v): v is number => typeof v === "number",
      () => "no",
    ),
  )
  expectTypeOf(inlineGuard).toEqualTypeOf<Parsed<number, "no">>()
  const keptGuard = Result.ensure(isText, () => "no")
  expectTypeOf(pipe(mixed, keptGuard)).toEqualTypeOf<Parsed<string, "no">>()
  const guarded = <T, U extends T, E>(
    r: Result<T, E>,
    is: (value: T) => value is U,
  ): Result<U, E | "no"> =>
    pipe(
      r,
      Result.ensure(is, () => "no"),
    )
  const texts = <T, E>(r: Result<T, E>): Result<string, E | T> =>
    pipe(
      r,
      Result.ensure(isText, (value) => value),
    )

  // A guard for a wider type must not widen the value.
  const isPresent = (value: unknown): value is object => Boolean(value)
  const user = pipe(
    Ok<User | null>(null),
    Result.ensure(isPresent, () => "no"),
  )
  expectTypeOf(user).toEqualTypeOf<Result<User, "no">>()
  const keptWide = Result.ensure(isPresent, () => "no")
  expectTypeOf(keptWide(Ok<User | null>(null))).toEqualTypeOf<Result<User, "no">>()
  const isDefined = <T>(value: T): value is NonNullable<T> => value !== null && value !== undefined
  const defined = pipe(
    Ok<User | null>(null),
    Result.ensure(isDefined, () => "no"),
  )
  expectTypeOf(defined).toEqualTypeOf<Result<User, "no">>()

  pipe(
    parsed,
    Result.ensure(
      // @ts-expect-error a promise is always truthy
      async (n) => n > 0,
      () => "no",
    ),
  )
  pipe(
    parsed,
    // @ts-expect-error the error comes from a function
    Result.ensure((n) => n > 0, "negative"),
  )
}

// tap
{
  const piped = pipe(
    parsed,
    Result.tap((n) => expectTypeOf(n).toEqualTypeOf<number>()),
  )
  expectTypeOf(piped).toEqualTypeOf<Parsed>()
  const kept = Result.tap(console.log)
  expectTypeOf(pipe(parsed, kept)).toEqualTypeOf<Parsed>()
  expectTypeOf(
    flow(
      parse,
      Result.tap((n) => [0].push(n)),
    )(""),
  ).toEqualTypeOf<Parsed>()
  const generic = <T, E, Out>(r: Result<T, E>, f: (value: T) => Out): Result<T, E> =>
    pipe(r, Result.tap(f))
  expectTypeOf(pipe(parsed, Result.tap(untyped))).toEqualTypeOf<Parsed>()
  expectTypeOf(pipe(parsed, Result.tap(crash))).toEqualTypeOf<Parsed>()
  pipe(
    parsed,
    Result.tap(() => new Response()),
  )
  pipe(
    parsed,
    Result.tap((n) => void find(n)),
  )

  // @ts-expect-error the Result would be dropped
  pipe(parsed, Result.tap(find))
  pipe(
    parsed,
    // @ts-expect-error the Result would be dropped
    Result.tap((n) => (n ? find(n) : undefined)),
  )
  // @ts-expect-error the Result would be dropped
  Result.tap(find)
  pipe(
    parsed,
    // @ts-expect-error the promise would be dropped
    Result.tap(async (n) => console.log(n)),
  )
  pipe(
    parsed,
    // @ts-expect-error the promise would be dropped
    Result.tap((n) => (n ? Promise.resolve() : undefined)),
  )
  pipe(
    parsed,
    // @ts-expect-error the Chain would never run
    Result.tap(() => chain),
  )
  pipe(
    parsed,
    // @ts-expect-error the Chain would never run
    Result.tap((n) => n > 0 && chain),
  )
}
