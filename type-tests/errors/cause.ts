import { expectTypeOf } from "expect-type"
import { ContextError, Errors, flow, type Option, pipe, type Thrown, TimeoutError } from "railchain"
import { NotFound, type ParseFailure } from "../result/fixtures.js"

declare const error: ParseFailure

// context
{
  const kept = Errors.context("parsing")
  expectTypeOf(pipe(error, kept)).toEqualTypeOf<ContextError<ParseFailure>>()
  expectTypeOf(
    flow(kept, Errors.context("importing"))(error).cause.cause,
  ).toEqualTypeOf<ParseFailure>()
  const generic = <E>(e: E): ContextError<E> => pipe(e, kept)

  // @ts-expect-error the message comes first, alone
  Errors.context(error)
}

// find
{
  expectTypeOf(pipe(error, Errors.find(NotFound))).toEqualTypeOf<Option<NotFound>>()
  expectTypeOf(Errors.find(RangeError)(error)).toEqualTypeOf<Option<RangeError>>()
  expectTypeOf(flow(Errors.toError, Errors.find(TimeoutError))(1)).toEqualTypeOf<
    Option<TimeoutError>
  >()
  expectTypeOf(Errors.find(ContextError)(error)).toEqualTypeOf<Option<ContextError<unknown>>>()
  const kept = Errors.find((e): e is string => typeof e === "string")
  expectTypeOf(kept(error)).toEqualTypeOf<Option<string>>()
  const byKind = Errors.find(Errors.is("Busy"))(error)
  if (byKind.some) expectTypeOf(byKind.value.kind).toEqualTypeOf<"Busy">()
  const generic = <T>(type: new () => T): Option<T> => pipe(error, Errors.find(type))

  // @ts-expect-error a kind goes through Errors.is
  Errors.find("NotFound")
}

expectTypeOf(pipe(error, Errors.causes)).toEqualTypeOf<unknown[]>()
expectTypeOf(pipe("boom", Errors.toError)).toEqualTypeOf<Thrown>()
