// An `Error` beside one of its subclasses must not absorb it, or `catchKind` could not read the subclass.
import { expectTypeOf } from "expect-type"
import { Chain, Ok, pipe, Result, Stream, TaggedError } from "railchain"

class Missing extends TaggedError("Missing")<{ id: string }> {}
type Both = Error | Missing
declare const plain: Result<1, Error>
declare const missing: Result<1, Missing>
declare const flag: boolean
const chains = { plain: Chain.lift(() => plain), missing: Chain.lift(() => missing) }

// `toEqualTypeOf` goes by structure, so this shows that the kind can still be caught.
declare function kindsIn<S>(step: S): Extract<Chain.ErrOf<S>, Missing>
declare function kindsAmong<E>(errors: E[]): Extract<E, Missing>

const synchronous = Result.gen(function* ($) {
  yield* $(plain)
  return Ok(yield* $(missing))
})
expectTypeOf(synchronous).toEqualTypeOf<Result<1, Both>>()
expectTypeOf(
  pipe(
    synchronous,
    Result.catchKind("Missing", ({ id }) => Ok(id)),
  ),
).toEqualTypeOf<Result<1 | string, Error>>()

const asynchronous = Chain.gen(function* ($) {
  yield* $(Promise.resolve(missing))
  return Ok(yield* flag ? $(chains.plain) : $(chains.missing))
})
expectTypeOf(
  pipe(
    asynchronous,
    Chain.catchKind("Missing", ({ id }) => Ok(id)),
  ),
).toEqualTypeOf<Chain<1 | string, Error>>()

// Array literals
expectTypeOf(kindsIn(Chain.race([chains.plain, chains.missing]))).toEqualTypeOf<Missing>()
expectTypeOf(kindsIn(Chain.all([chains.plain, chains.missing]))).toEqualTypeOf<Missing>()
expectTypeOf(kindsIn(Result.all([plain, missing]))).toEqualTypeOf<Missing>()
expectTypeOf(kindsIn(Stream.all([plain, missing]))).toEqualTypeOf<Missing>()
expectTypeOf(kindsAmong(Result.partition([plain, missing])[1])).toEqualTypeOf<Missing>()
expectTypeOf(kindsAmong((await Stream.partition([plain, missing]))[1])).toEqualTypeOf<Missing>()
pipe(
  Result.firstOk([plain, missing]),
  Result.mapErr((errors) => expectTypeOf(kindsAmong(errors)).toEqualTypeOf<Missing>()),
)
pipe(
  Chain.firstOk([chains.plain, chains.missing]),
  Chain.mapErr((errors) => expectTypeOf(kindsAmong(errors)).toEqualTypeOf<Missing>()),
)

// A helper that shares a generator's `$` may be annotated as before, or inferred and exported.
type Unwrap = Parameters<Parameters<typeof Chain.gen>[0]>[0]
function* annotated($: Unwrap): Generator<Chain<never, Error>, 1, unknown> {
  return yield* $(missing)
}
function* inferred($: Unwrap) {
  return yield* $(missing)
}
expectTypeOf(
  Chain.gen(function* ($) {
    return Ok((yield* annotated($)) + (yield* inferred($)))
  }),
).toExtend<Chain<number, Error>>()
