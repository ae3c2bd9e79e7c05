import { expectTypeOf } from "expect-type"
import {
  AbortError,
  ClosedError,
  ContextError,
  type Errors,
  MustError,
  ParseError,
  RollbackError,
  TaggedError,
  TimeoutError,
  TransactionError,
  ValidationError,
} from "railchain"

// Required fields
{
  class NotFound extends TaggedError("NotFound")<{ id: string }> {
    get path() {
      return `/users/${this.id}`
    }
  }
  const error = new NotFound({ id: "7", message: "No such user", cause: 1 })
  expectTypeOf(error.kind).toEqualTypeOf<"NotFound">()
  expectTypeOf(error.id).toEqualTypeOf<string>()
  expectTypeOf(error).toExtend<Error>()
  expectTypeOf(error).toExtend<TaggedError>()
  expectTypeOf(error).toExtend<TaggedError<"NotFound">>()
  expectTypeOf(error.toJSON()).branded.toEqualTypeOf<{
    kind: "NotFound"
    message: string
    id: string
  }>()
  const caught: unknown = error
  if (caught instanceof NotFound) expectTypeOf(caught).toEqualTypeOf<NotFound>()

  // @ts-expect-error id is required
  new NotFound()
  // @ts-expect-error id is required
  new NotFound({ message: "No such user" })
  // @ts-expect-error there is no such field
  new NotFound({ id: "7", other: 1 })
  // @ts-expect-error fields are read-only
  error.id = "8"
}

// No fields
{
  class Busy extends TaggedError("Busy") {}
  class Idle extends TaggedError("Idle") {}
  new Busy()
  new Busy({ message: "Try later", cause: new Error() })
  // @ts-expect-error the kinds differ
  const other: Idle = new Busy()
  // @ts-expect-error the message goes in an object
  new Busy("Try later")
  // @ts-expect-error there is no such field
  new Busy({ id: 1 })
}

// Fields from an interface, and optional fields
{
  interface Quota {
    limit: number
    resetsAt?: Date
  }
  class OverQuota extends TaggedError("OverQuota")<Quota> {}
  expectTypeOf(new OverQuota({ limit: 1 }).resetsAt).toEqualTypeOf<Date | undefined>()

  class Slow extends TaggedError("Slow")<{ ms?: number }> {}
  expectTypeOf(new Slow().ms).toEqualTypeOf<number | undefined>()
  new Slow({ ms: 1 })
  // @ts-expect-error ms is a number
  new Slow({ ms: "1" })
}

// A typed cause, a type parameter, and a constructor of one's own
{
  class Wrapped extends TaggedError("Wrapped")<{ cause: RangeError }> {}
  const wrapped = new Wrapped({ cause: new RangeError() })
  expectTypeOf(wrapped.cause).toEqualTypeOf<RangeError>()
  expectTypeOf(wrapped.toJSON()).not.toHaveProperty("cause")

  class Rejected<T> extends TaggedError("Rejected")<{ input: T }> {}
  expectTypeOf(new Rejected({ input: 1 }).input).toEqualTypeOf<number>()

  class Missing extends TaggedError("Missing")<{ id: string }> {
    constructor(id: string) {
      super({ id, message: `No ${id}` })
    }
  }
  expectTypeOf(new Missing("7").id).toEqualTypeOf<string>()

  // @ts-expect-error kind is not a field
  class Confused extends TaggedError("Confused")<{ kind: "Other" }> {}
}

// The library's errors
{
  expectTypeOf(new MustError().kind).toEqualTypeOf<"MustError">()
  expectTypeOf(new AbortError().kind).toEqualTypeOf<"AbortError">()
  expectTypeOf(new ClosedError().kind).toEqualTypeOf<"ClosedError">()
  expectTypeOf(new TimeoutError({ ms: 1 }).ms).toEqualTypeOf<number>()
  expectTypeOf(new ParseError().line).toEqualTypeOf<number | undefined>()
  expectTypeOf(new TransactionError({ phase: "begin" }).phase).toEqualTypeOf<"begin" | "commit">()
  expectTypeOf(new RollbackError({ failures: [] }).failures[0]!.step).toEqualTypeOf<string>()
  expectTypeOf(new ValidationError({ issues: [] }).issues).toEqualTypeOf<Errors.Issue[]>()
  expectTypeOf(new ContextError({ message: "", cause: 1 }).cause).toEqualTypeOf<number>()

  const error = new AbortError() as AbortError | TimeoutError
  if (error instanceof TimeoutError) expectTypeOf(error).toEqualTypeOf<TimeoutError>()
  else expectTypeOf(error).toEqualTypeOf<AbortError>()
}
