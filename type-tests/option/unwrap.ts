import { expectTypeOf } from "expect-type"
import { flow, identity, Ok, Option, pipe, Some } from "railchain"
import { crash } from "../result/fixtures.js"
import { mixed, positive } from "./fixtures.js"

type Mixed = number | string
type Level = "info" | "debug"
const option = mixed(1)

// match
{
  expectTypeOf(
    pipe(
      option,
      Option.match(
        (value) => [value],
        () => null,
      ),
    ),
  ).toEqualTypeOf<Mixed[] | null>()
  const kept = Option.match(
    (n: number) => n.toFixed(),
    () => null,
  )
  expectTypeOf(pipe(positive(1), kept)).toEqualTypeOf<string | null>()
  expectTypeOf(flow(mixed, Option.match(identity, crash))(1)).toEqualTypeOf<Mixed>()
  const generic = <T>(o: Option<T>): T[] =>
    pipe(
      o,
      Option.match(
        (value) => [value],
        () => [],
      ),
    )

  // @ts-expect-error None needs a handler too
  pipe(option, Option.match(String))
  // @ts-expect-error the value may be a string
  pipe(option, kept)
}

// unwrapOr
{
  expectTypeOf(pipe(option, Option.unwrapOr(0))).toEqualTypeOf<Mixed>()
  const kept = Option.unwrapOr(null)
  expectTypeOf(flow(mixed, kept)(1)).toEqualTypeOf<Mixed | null>()
  const generic = <T>(o: Option<T>, fallback: T): T => pipe(o, Option.unwrapOr(fallback))
  const level = pipe(Some<Level>("info"), Option.unwrapOr("info"))
  expectTypeOf(level).toEqualTypeOf<Level>()
  const list = pipe(Some([1]), Option.unwrapOr([]))
  expectTypeOf(list).toEqualTypeOf<number[]>()

  // @ts-expect-error a Result is not an Option
  pipe(Ok(1), kept)
}

// unwrapOrElse
{
  expectTypeOf(pipe(option, Option.unwrapOrElse(crash))).toEqualTypeOf<Mixed>()
  const kept = Option.unwrapOrElse(() => new Date())
  expectTypeOf(flow(mixed, kept)(1)).toEqualTypeOf<Mixed | Date>()
  const generic = <T>(o: Option<T>, f: () => T): T => pipe(o, Option.unwrapOrElse(f))
  const level = pipe(
    Some<Level>("info"),
    Option.unwrapOrElse(() => "info"),
  )
  expectTypeOf(level).toEqualTypeOf<Level>()

  // @ts-expect-error a plain fallback belongs in unwrapOr
  Option.unwrapOrElse(0)
}

// toNullable and toUndefined
{
  expectTypeOf(pipe(option, Option.toNullable)).toEqualTypeOf<Mixed | null>()
  expectTypeOf(flow(mixed, Option.toUndefined)(1)).toEqualTypeOf<Mixed | undefined>()
  const nullable = <T>(o: Option<T>): T | null => pipe(o, Option.toNullable)
  const optional = <T>(o: Option<T>): T | undefined => pipe(o, Option.toUndefined)

  // @ts-expect-error null is not an Option
  Option.toNullable(null)
  // @ts-expect-error a Result is not an Option
  Option.toUndefined(Ok(1))
}
