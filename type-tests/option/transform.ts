import { expectTypeOf } from "expect-type"
import { flow, None, Ok, Option, pipe, Some } from "railchain"
import { type Any, chain, crash, untyped } from "../result/fixtures.js"
import { lookUp, mixed, positive } from "./fixtures.js"

type Mixed = number | string
const option = mixed(1)

// map
{
  expectTypeOf(
    pipe(
      option,
      Option.map((value) => [value]),
    ),
  ).toEqualTypeOf<Option<Mixed[]>>()
  const kept = Option.map((n: number) => n.toFixed())
  expectTypeOf(pipe(positive(1), kept)).toEqualTypeOf<Option<string>>()
  expectTypeOf(
    flow(
      positive,
      Option.map((n) => n > 1),
    )(1),
  ).toEqualTypeOf<Option<boolean>>()
  const generic = <T>(o: Option<T>): Option<T[]> =>
    pipe(
      o,
      Option.map((value) => [value]),
    )
  expectTypeOf(pipe(option, Option.map(untyped))).toEqualTypeOf<Option<Any>>()
  expectTypeOf(pipe(option, Option.map(crash))).toEqualTypeOf<Option<never>>()

  // @ts-expect-error the value may be a string
  pipe(option, kept)
  // @ts-expect-error a Result is not an Option
  pipe(Ok(1), Option.map(String))
}

// mapNullable
{
  expectTypeOf(
    pipe(
      option,
      Option.mapNullable((value) => lookUp(String(value))),
    ),
  ).toEqualTypeOf<Option<number>>()
  const kept = Option.mapNullable(lookUp)
  expectTypeOf(kept(Some("a"))).toEqualTypeOf<Option<number>>()
  expectTypeOf(
    flow(
      positive,
      Option.mapNullable((n) => "abc".at(n)),
    )(1),
  ).toEqualTypeOf<Option<string>>()
  const generic = <T>(o: Option<T[]>): Option<T> =>
    pipe(
      o,
      Option.mapNullable((items) => items.at(0)),
    )

  // @ts-expect-error the value may be a number
  pipe(option, kept)
}

// flatMap
{
  expectTypeOf(
    pipe(
      positive(1),
      Option.flatMap((n) => mixed(n)),
    ),
  ).toEqualTypeOf<Option<Mixed>>()
  expectTypeOf(pipe(option, Option.flatMap(Some))).toEqualTypeOf<Option<Mixed>>()
  expectTypeOf(pipe(Some(lookUp("a")), Option.flatMap(Option.fromNullable))).toEqualTypeOf<
    Option<number>
  >()
  const kept = Option.flatMap(mixed)
  expectTypeOf(flow(positive, kept)(1)).toEqualTypeOf<Option<Mixed>>()
  const generic = <A, B>(o: Option<A>, f: (a: A) => Option<B>): Option<B> =>
    pipe(o, Option.flatMap(f))

  pipe(
    option,
    // @ts-expect-error the step returns a bare value
    Option.flatMap((value) => value),
  )
  pipe(
    option,
    // @ts-expect-error the step returns a promise
    Option.flatMap(async () => None),
  )
}

// flatten
{
  expectTypeOf(pipe(Some(option), Option.flatten)).toEqualTypeOf<Option<Mixed>>()
  expectTypeOf(flow(positive, Option.map(mixed), Option.flatten)(1)).toEqualTypeOf<Option<Mixed>>()
  const generic = <T>(o: Option<Option<T>>): Option<T> => pipe(o, Option.flatten)

  // @ts-expect-error nothing is nested
  pipe(option, Option.flatten)
}

// filter
{
  expectTypeOf(
    pipe(
      option,
      Option.filter((value) => value !== 0),
    ),
  ).toEqualTypeOf<Option<Mixed>>()
  const isText = (value: unknown): value is string => typeof value === "string"
  expectTypeOf(pipe(option, Option.filter(isText))).toEqualTypeOf<Option<string>>()
  const kept = Option.filter((value: unknown) => Boolean(value))
  expectTypeOf(pipe(option, kept)).toEqualTypeOf<Option<Mixed>>()
  const keptGuard = Option.filter(isText)
  expectTypeOf(flow(mixed, keptGuard)(1)).toEqualTypeOf<Option<string>>()
  const generic = <T>(o: Option<T>, test: (value: T) => boolean): Option<T> =>
    pipe(o, Option.filter(test))
  const guarded = <T, U extends T>(o: Option<T>, is: (value: T) => value is U): Option<U> =>
    pipe(o, Option.filter(is))
  const texts = <T>(o: Option<T>): Option<string> => pipe(o, Option.filter(isText))
  const inline = pipe(
    option,
    Option.filter((value): value is number => typeof value === "number"),
  )
  expectTypeOf(inline).toEqualTypeOf<Option<number>>()

  // A guard for a wider type must not widen the value.
  const level = Some<"info" | "debug" | 0>(0)
  expectTypeOf(pipe(level, Option.filter(isText))).toEqualTypeOf<Option<"info" | "debug">>()
  expectTypeOf(keptGuard(level)).toEqualTypeOf<Option<"info" | "debug">>()

  pipe(
    option,
    // @ts-expect-error a promise is always truthy
    Option.filter(async () => false),
  )
}

// orElse
{
  expectTypeOf(
    pipe(
      Some(true),
      Option.orElse(() => mixed(1)),
    ),
  ).toEqualTypeOf<Option<boolean | Mixed>>()
  const kept = Option.orElse(() => Some(null))
  expectTypeOf(flow(mixed, kept)(1)).toEqualTypeOf<Option<Mixed | null>>()
  const generic = <T>(a: Option<T>, b: Option<T>): Option<T> =>
    pipe(
      a,
      Option.orElse(() => b),
    )

  pipe(
    option,
    // @ts-expect-error a bare fallback belongs in unwrapOr
    Option.orElse(() => 0),
  )
}

// tap
{
  const piped = pipe(
    option,
    Option.tap((value) => expectTypeOf(value).toEqualTypeOf<Mixed>()),
  )
  expectTypeOf(piped).toEqualTypeOf<Option<Mixed>>()
  const kept = Option.tap(console.log)
  expectTypeOf(flow(mixed, kept)(1)).toEqualTypeOf<Option<Mixed>>()
  const generic = <T>(o: Option<T>, f: (value: T) => void): Option<T> => pipe(o, Option.tap(f))

  pipe(
    option,
    // @ts-expect-error the Result would be dropped
    Option.tap((value) => Ok(value)),
  )
  pipe(
    option,
    // @ts-expect-error the promise would be dropped
    Option.tap(async () => {}),
  )
  pipe(
    option,
    // @ts-expect-error the Chain would never run
    Option.tap(() => chain),
  )
}
