import { expectTypeOf } from "expect-type"
import { Err, Errors, flow, Ok, pipe, Result, type Thrown } from "railchain"

type Gone = { kind: "Gone"; id: string }
type Busy = { kind: "Busy"; wait: number }
type Denied = { kind: "Denied"; user: string }
type Failure = Gone | Busy | Denied

declare const error: Failure
declare const result: Result<number, Failure>

// is, with an array
{
  if (Errors.is(["Gone", "Busy"])(error)) expectTypeOf(error).toEqualTypeOf<Gone | Busy>()
  else expectTypeOf(error).toEqualTypeOf<Denied>()
  const caught: unknown = error
  const kinds = ["Gone", "Busy"] as const
  if (Errors.is(kinds)(caught)) expectTypeOf(caught.kind).toEqualTypeOf<"Gone" | "Busy">()
  expectTypeOf([error].filter(kinds.map(Errors.is)[0]!)).toEqualTypeOf<(Gone | Busy)[]>()
  // @ts-expect-error a kind is a string
  Errors.is(["Gone", 404])
}

// catchKind, with an array
{
  const caught = pipe(
    result,
    Result.catchKind(["Gone", "Busy"], (e) => (e.kind === "Gone" ? Ok(e.id) : Err(e.wait))),
  )
  expectTypeOf(caught).toEqualTypeOf<Result<number | string, Denied | number>>()

  const kept = Result.catchKind(["Gone", "Busy"], (e) => Ok(e.kind))
  expectTypeOf(kept(result)).toEqualTypeOf<Result<number | "Gone" | "Busy", Denied>>()
  const annotated = Result.catchKind(["Gone", "Busy"], (e: Gone | Busy) => Ok(null))
  expectTypeOf(pipe(result, annotated)).toEqualTypeOf<Result<number | null, Denied>>()

  // Only a kind that is sure to be in the array leaves the type.
  const some: ("Gone" | "Busy")[] = []
  expectTypeOf(
    pipe(
      result,
      Result.catchKind(some, () => Ok(0)),
    ),
  ).toEqualTypeOf<Result<number, Failure>>()
  const either = pipe(
    result,
    Result.catchKind(["Denied", some[0]!], () => Ok(0)),
  )
  expectTypeOf(either).toEqualTypeOf<Result<number, Gone | Busy>>()

  const shared = result as Result<number, { kind: "Gone" | "Busy" } | Thrown>
  expectTypeOf(
    pipe(
      shared,
      Result.catchKind(["Gone", "Busy"], () => Ok(0)),
    ),
  ).toEqualTypeOf<Result<number, Thrown>>()

  const misspelt = Result.catchKind(["Gone", "Bussy"], () => Ok(0))
  // @ts-expect-error no error has the kind Bussy
  misspelt(result)
  pipe(
    result,
    // @ts-expect-error nor in a pipe
    Result.catchKind(["Gone", "Bussy"], () => Ok(0)),
  )
  const narrow = Result.catchKind(["Gone", "Busy"], (e: Gone) => Ok(e.id))
  // @ts-expect-error the handler doesn't take Busy
  narrow(result)
}

// match, with otherwise
{
  const rest = pipe(
    error,
    Errors.match({ Gone: (e) => e.id }, (other) => other),
  )
  expectTypeOf(rest).toEqualTypeOf<string | Busy | Denied>()
  const status = pipe(result, Result.mapErr(Errors.match({ Gone: () => 404 }, () => 500)))
  expectTypeOf(status).toEqualTypeOf<Result<number, 404 | 500>>()
  const recovered = flow(
    () => result,
    Result.orElse(Errors.match({ Busy: (e) => Ok([e.wait]) }, (e) => Err(e))),
  )
  expectTypeOf(recovered()).toEqualTypeOf<Result<number | number[], Gone | Denied>>()
  const passedOn = pipe(result, Result.orElse(Errors.match({ Busy: () => Ok(0) }, Err)))
  expectTypeOf(passedOn).toEqualTypeOf<Result<number, Gone | Denied>>()
  pipe(result, Result.tapErr(Errors.match({ Busy: () => {} }, (e) => console.log(e.kind))))
  pipe(
    error,
    Errors.match({ Busy: () => 1 }, (): unknown => 2),
  )

  const kindless = pipe(
    error as Failure | Thrown | null,
    Errors.match({ Gone: () => 1, Busy: () => 2 }, (e) => e),
  )
  expectTypeOf(kindless).toEqualTypeOf<1 | 2 | Denied | Thrown | null>()
  const shared = pipe(
    error as { kind: "Gone" | "Busy" },
    Errors.match({ Gone: () => 1 }, (e) => e.kind),
  )
  expectTypeOf(shared).toEqualTypeOf<1 | "Busy">()
  pipe(
    error,
    Errors.match({ Gone: () => 1, Busy: () => 2, Denied: () => 3 }, (e) =>
      expectTypeOf(e).toBeNever(),
    ),
  )
  const table: Record<string, () => number> = {}
  pipe(
    error,
    Errors.match(table, (e) => expectTypeOf(e).toEqualTypeOf<Failure>()),
  )

  const caught = pipe(
    error as unknown,
    Errors.match({ Gone: (e) => e.kind }, () => null),
  )
  expectTypeOf(caught).toEqualTypeOf<"Gone" | null>()
  const kept = Errors.match({ Gone: (e: Gone) => e.id }, () => 500)
  expectTypeOf(kept(error)).toEqualTypeOf<string | 500>()
  const typed = Errors.match({ Gone: () => "gone" }, (e: Busy) => e.wait)
  expectTypeOf(typed(error as Gone | Busy)).toEqualTypeOf<"gone" | number>()
  // @ts-expect-error nothing takes Denied
  typed(error)

  pipe(
    error,
    // @ts-expect-error no error has the kind Gnoe
    Errors.match({ Busy: () => 1, Gnoe: () => 2 }, () => 3),
  )
  const onBusy = (e: Busy) => e.wait
  // @ts-expect-error the rest includes Denied
  pipe(error, Errors.match({ Gone: Number }, onBusy))
  pipe(
    error,
    // @ts-expect-error the handler takes another error
    Errors.match({ Gone: (e: Busy) => e.wait }, () => 3),
  )
}
