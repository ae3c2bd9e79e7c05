import { expectTypeOf } from "expect-type"
import { Err, flow, Ok, pipe, Result, Some } from "railchain"
import { find, type FindFailure, parse, type ParseFailure, type User } from "./fixtures.js"

const several = Result.gen(function* ($) {
  const id = yield* $(parse("7"))
  expectTypeOf(id).toEqualTypeOf<number>()
  const user = yield* $(find(id))
  if (!user.name) return Err("nameless")
  if (id > 99) yield* $(Err("too new"))
  return Ok(user)
})
expectTypeOf(several).toEqualTypeOf<
  Result<User, ParseFailure | FindFailure | "nameless" | "too new">
>()

// eslint-disable-next-line require-yield
const infallible = Result.gen(function* () {
  return Ok()
})
expectTypeOf(infallible).toEqualTypeOf<Result<void, never>>()

const flowed = flow(
  parse,
  Result.flatMap((id) =>
    Result.gen(function* ($) {
      return Ok(yield* $(find(id)))
    }),
  ),
)
expectTypeOf(flowed("")).toEqualTypeOf<Result<User, ParseFailure | FindFailure>>()

// An Error must not absorb its subclasses among the yields.
const withPlainError = Result.gen(function* ($) {
  yield* $(Ok(1) as Result<number, Error>)
  return Ok(yield* $(parse("")))
})
expectTypeOf(withPlainError).toExtend<Result<number, Error>>()

const generic = <A, B, E, F>(a: Result<A, E>, f: (a: A) => Result<B, F>): Result<[A, B], E | F> =>
  Result.gen(function* ($) {
    const first = yield* $(a)
    return Ok<[A, B]>([first, yield* $(f(first))])
  })

// @ts-expect-error the generator returns a bare value
Result.gen(function* ($) {
  return yield* $(parse(""))
})
// @ts-expect-error the generator is async
Result.gen(async function* ($) {
  return Ok(yield* $(parse("")))
})
// @ts-expect-error the star is missing
Result.gen(function* ($) {
  return Ok(yield $(parse("")))
})
Result.gen(function* ($) {
  // @ts-expect-error an Option is not a Result
  yield* $(Some(1))
  // @ts-expect-error a promise is not a Result
  yield* $(Promise.resolve(Ok()))
  return Ok()
})
