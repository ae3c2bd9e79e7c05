import { expectTypeOf } from "expect-type"
import {
  Err,
  flow,
  Must,
  None,
  Ok,
  type Option,
  pipe,
  Result,
  Some,
  type Thrown,
  Try,
  TryAsync,
} from "railchain"
import { type Any, chain, crash, Empty, Locked, parse, type ParseFailure } from "./fixtures.js"

// Must
{
  expectTypeOf(Must(parse(""))).toEqualTypeOf<number>()
  expectTypeOf(Must(Math.random() ? Some("a") : None, "no name")).toEqualTypeOf<string>()
  expectTypeOf(pipe(parse(""), Must)).toEqualTypeOf<number>()
  expectTypeOf(flow(parse, Must)("")).toEqualTypeOf<number>()
  expectTypeOf(Promise.resolve(parse("")).then(Must)).toEqualTypeOf<Promise<number>>()
  const ofResult = <T, E>(r: Result<T, E>): T => Must(r)
  const ofOption = <T>(option: Option<T>): T => Must(option)

  // @ts-expect-error await it first
  Must(Promise.resolve(parse("")))
  // @ts-expect-error a nullable is not an Option
  Must("a" as string | undefined)
}

// Try
{
  expectTypeOf(Try(() => 1)).toEqualTypeOf<Result<number, Thrown>>()
  expectTypeOf(Try(() => JSON.parse(""))).toEqualTypeOf<Result<Any, Thrown>>()
  expectTypeOf(Try((): unknown => JSON.parse(""))).toEqualTypeOf<Result<unknown, Thrown>>()
  expectTypeOf(Try(crash)).toEqualTypeOf<Result<never, Thrown>>()
  expectTypeOf(Try(() => {})).toEqualTypeOf<Result<void, Thrown>>()
  expectTypeOf(
    Try(
      () => 1,
      () => "bad",
    ),
  ).toEqualTypeOf<Result<number, "bad">>()
  expectTypeOf(
    Try(
      () => 1,
      (cause) => ({ kind: "Bad", cause }),
    ),
  ).toEqualTypeOf<Result<number, { readonly kind: "Bad"; readonly cause: unknown }>>()
  expectTypeOf(
    Try(
      () => 1,
      (thrown) => (thrown ? new Empty() : new Locked()),
    ),
  ).toEqualTypeOf<Result<number, Empty | Locked>>()
  const flowed = flow(
    parse,
    Result.flatMap((n) => Try(() => n.toFixed(n))),
  )
  expectTypeOf(flowed("")).toEqualTypeOf<Result<string, ParseFailure | Thrown>>()
  expectTypeOf(Try<number>(() => JSON.parse(""))).toEqualTypeOf<Result<number, Thrown>>()
  const generic = <T>(fn: () => T): Result<T, Thrown> => Try(fn)

  // @ts-expect-error use TryAsync
  Try(async () => 1)
  // @ts-expect-error use TryAsync
  Try(() => fetch("/"), String)
  // @ts-expect-error use TryAsync
  Try(() => (Math.random() ? 1 : Promise.resolve(1)))
  // @ts-expect-error use TryAsync
  Try(() => ({}) as PromiseLike<number>)
  // @ts-expect-error it takes a function, not a call
  Try(parse(""))
}

// Thrown doesn't absorb a more specific error, and is an Error
{
  const load = (text: string) => (text ? Try(() => text.length) : Err(new Empty()))
  expectTypeOf<Result.ErrOf<ReturnType<typeof load>>>().toEqualTypeOf<Thrown | Empty>()
  const caught = pipe(
    load(""),
    Result.catchKind("Empty", () => Ok(0)),
  )
  expectTypeOf(caught).toEqualTypeOf<Result<number, Thrown>>()
  const yielded = Result.gen(function* ($) {
    return Ok((yield* $(Try(() => 1))) + (yield* $(parse(""))))
  })
  expectTypeOf(yielded).toEqualTypeOf<Result<number, Thrown | ParseFailure>>()
  const annotated: Result<number, Error> = Try(() => 1)
  const assigned: Thrown = new RangeError()
}

// TryAsync
{
  expectTypeOf(TryAsync(async () => 1)).toEqualTypeOf<Promise<Result<number, Thrown>>>()
  expectTypeOf(TryAsync(() => 1)).toEqualTypeOf<Promise<Result<number, Thrown>>>()
  expectTypeOf(
    TryAsync(
      () => ({}) as PromiseLike<string>,
      () => "down",
    ),
  ).toEqualTypeOf<Promise<Result<string, "down">>>()
  expectTypeOf(TryAsync(() => new Response().json())).toEqualTypeOf<Promise<Result<Any, Thrown>>>()
  expectTypeOf(TryAsync(crash)).toEqualTypeOf<Promise<Result<never, Thrown>>>()
  const generic = <T>(fn: () => Promise<T>): Promise<Result<T, Thrown>> => TryAsync(fn)

  // @ts-expect-error the Chain would never run
  TryAsync(() => chain)
  // @ts-expect-error the Chain would never run
  TryAsync(async () => chain)
  // @ts-expect-error it takes a function, not a promise
  TryAsync(fetch("/"))
}

// fromThrowable
{
  const repeat = Result.fromThrowable((text: string, times = 2) => text.repeat(times as number))
  expectTypeOf(repeat("a")).toEqualTypeOf<Result<string, Thrown>>()
  const decode = Result.fromThrowable(decodeURIComponent, () => "malformed")
  expectTypeOf(decode).toEqualTypeOf<(text: string) => Result<string, "malformed">>()
  expectTypeOf(Result.fromThrowable(JSON.parse)("")).toEqualTypeOf<Result<Any, Thrown>>()
  expectTypeOf(flow(decode, Result.flatMap(parse))("")).toEqualTypeOf<
    Result<number, ParseFailure | "malformed">
  >()
  const inline = pipe(
    "a",
    Result.fromThrowable((text) => text.length),
  )
  expectTypeOf(inline).toEqualTypeOf<Result<number, Thrown>>()
  const clone = Result.fromThrowable(<T>(value: T): T => structuredClone(value))
  expectTypeOf(clone([1] as number[])).toEqualTypeOf<Result<number[], Thrown>>()
  const generic = <A, B>(f: (a: A) => B): ((a: A) => Result<B, Thrown>) => Result.fromThrowable(f)

  // @ts-expect-error use TryAsync
  Result.fromThrowable(fetch)
  // @ts-expect-error the parameters are kept
  decode(1)
}
