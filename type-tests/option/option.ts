import { expectTypeOf } from "expect-type"
import { flow, None, Ok, Option, pipe, Some } from "railchain"
import { lookUp, mixed, positive } from "./fixtures.js"

// Some, None and the guards
{
  expectTypeOf(pipe(1, Some)).toEqualTypeOf<Some<number>>()
  expectTypeOf([1].map(Some)).toEqualTypeOf<Some<number>[]>()
  expectTypeOf<Option.SomeOf<ReturnType<typeof mixed>>>().toEqualTypeOf<number | string>()
  const state: Option<"on" | "off"> = Math.random() ? Some("on") : None

  const option = mixed(1)
  if (option.some) expectTypeOf(option.value).toEqualTypeOf<number | string>()
  if (Option.isSome(option)) expectTypeOf(option.value).toEqualTypeOf<number | string>()
  else expectTypeOf(option).toEqualTypeOf<None>()
  if (!Option.isNone(option)) expectTypeOf(option.value).toEqualTypeOf<number | string>()
  expectTypeOf([positive(1)].filter(Option.isSome)).toEqualTypeOf<Some<number>[]>()
  expectTypeOf([option].filter(Option.isSome)).toEqualTypeOf<(Some<number> | Some<string>)[]>()
  const generic = <T>(o: Option<T>): T[] => (Option.isSome(o) ? [o.value] : [])
  const values = <T>(os: Option<T>[]): T[] => os.filter(Option.isSome).map((o) => o.value)
  const input: unknown = option
  if (Option.isOption(input)) expectTypeOf(input).toEqualTypeOf<Option<unknown>>()

  // @ts-expect-error it may be None
  positive(1).value
  // @ts-expect-error a Result is not an Option
  Option.isSome(Ok(1))
}

// fromNullable
{
  expectTypeOf(pipe(lookUp("a"), Option.fromNullable)).toEqualTypeOf<Option<number>>()
  expectTypeOf(flow(lookUp, Option.fromNullable)("a")).toEqualTypeOf<Option<number>>()
  const generic = <T>(value: T | undefined): Option<T> => Option.fromNullable(value)
}

// fromPredicate
{
  const piped = pipe(
    Math.random(),
    Option.fromPredicate((n) => n > 0),
  )
  expectTypeOf(piped).toEqualTypeOf<Option<number>>()
  const kept = Option.fromPredicate((value: { length: number }) => value.length > 0)
  expectTypeOf(kept([1])).toEqualTypeOf<Option<number[]>>()
  const flowed = flow(
    lookUp,
    Option.fromPredicate((n): n is number => typeof n === "number"),
  )
  expectTypeOf(flowed("a")).toEqualTypeOf<Option<number>>()
  const generic = <T>(value: T, test: (value: T) => boolean): Option<T> =>
    pipe(value, Option.fromPredicate(test))
  const isObject = (value: unknown): value is object => typeof value === "object"
  expectTypeOf(pipe(new Date() as Date | string, Option.fromPredicate(isObject))).toEqualTypeOf<
    Option<Date>
  >()
  const guarded = <T, U extends T>(value: T, is: (value: T) => value is U): Option<U> =>
    pipe(value, Option.fromPredicate(is))
  const keptGuard = Option.fromPredicate(isObject)
  expectTypeOf(keptGuard([1])).toEqualTypeOf<Option<number[]>>()

  // @ts-expect-error a number has no length
  pipe(1, kept)
}

// gen
{
  const area = Option.gen(function* ($) {
    const width = yield* $(positive(2))
    const label = yield* $(mixed(width))
    return width > 9 ? None : Some([label])
  })
  expectTypeOf(area).toEqualTypeOf<Option<(number | string)[]>>()
  const generic = <T>(option: Option<T>): Option<T[]> =>
    Option.gen(function* ($) {
      return Some([yield* $(option)])
    })

  // @ts-expect-error the generator returns a bare value
  Option.gen(function* ($) {
    return yield* $(positive(1))
  })
  Option.gen(function* ($) {
    // @ts-expect-error a Result is not an Option
    return Some(yield* $(Ok(1)))
  })
}

// all
{
  expectTypeOf(Option.all([positive(1), mixed(1)])).toEqualTypeOf<
    Option<[number, number | string]>
  >()
  expectTypeOf(Option.all({ a: positive(1), b: Some("b") })).toEqualTypeOf<
    Option<{ a: number; b: string }>
  >()
  expectTypeOf(pipe(new Set([positive(1)]), Option.all)).toEqualTypeOf<Option<number[]>>()
  expectTypeOf(flow((ns: number[]) => ns.map(positive), Option.all)([])).toEqualTypeOf<
    Option<number[]>
  >()
  const list = <T>(options: readonly Option<T>[]): Option<T[]> => Option.all(options)
  const pair = <A, B>(a: Option<A>, b: Option<B>): Option<[A, B]> => Option.all([a, b])
  const record = <A>(a: Option<A>): Option<{ a: A }> => Option.all({ a })

  // @ts-expect-error a member is a bare value
  Option.all([positive(1), 1])
  // @ts-expect-error a member is a Result
  Option.all({ a: Ok(1) })
}

// firstSome
{
  expectTypeOf(Option.firstSome([None, Some(true), mixed(1)])).toEqualTypeOf<
    Option<boolean | number | string>
  >()
  expectTypeOf(flow((ns: number[]) => ns.map(positive), Option.firstSome)([])).toEqualTypeOf<
    Option<number>
  >()
  const generic = <T>(options: Option<T>[]): Option<T> => pipe(options, Option.firstSome)

  // @ts-expect-error a member is a nullable
  Option.firstSome([lookUp("a")])
}
