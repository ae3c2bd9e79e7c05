import { expectTypeOf } from "expect-type"
import { Err, Errors, flow, Ok, pipe, Result, type Thrown, Try } from "railchain"
import {
  crash,
  type Empty,
  type NotFound,
  parse,
  type ParseFailure,
  type TooLong,
  untyped,
} from "../result/fixtures.js"

declare const error: ParseFailure
const parsed = parse("7")

// match, in a pipe
{
  const piped = pipe(error, Errors.match({ Empty: (e) => e.message, TooLong: (e) => e.max }))
  expectTypeOf(piped).toEqualTypeOf<string | number>()
  const flowed = flow(() => error, Errors.match({ Empty: crash, TooLong: ({ max }) => [max] }))
  expectTypeOf(flowed()).toEqualTypeOf<number[]>()
  const plain = { kind: "A" } as { kind: "A" | "B" } | { kind: "C"; n: number }
  expectTypeOf(
    pipe(plain, Errors.match({ A: (e) => e.kind, B: (e) => e.kind, C: (e) => e.n })),
  ).toEqualTypeOf<"A" | "B" | number>()
  const generic = <T>(e: { kind: "Bad"; input: T } | Empty): T | null =>
    pipe(e, Errors.match({ Bad: ({ input }) => input, Empty: () => null }))

  // @ts-expect-error TooLong is left out
  pipe(error, Errors.match({ Empty: () => 1 }))
  // @ts-expect-error TooLong is left out
  pipe(error, Errors.match({ Empty: (e) => e.message }))
  // @ts-expect-error the handler takes another error
  pipe(error, Errors.match({ Empty: (e: NotFound) => e.id, TooLong: () => 1 }))
  // @ts-expect-error an error may have no kind
  pipe(error as ParseFailure | Thrown, Errors.match({ Empty: () => 1, TooLong: () => 2 }))
  // @ts-expect-error no list of handlers covers every string
  pipe({ kind: String(1) }, Errors.match({ Empty: () => 1 }))
  // @ts-expect-error a handler is a function
  pipe(error, Errors.match({ Empty: 400, TooLong: 413 }))
}

// match, as the handler of another operator
{
  const folded = pipe(
    parsed,
    Result.match((n) => n > 0, Errors.match({ Empty: (e) => e.message, TooLong: (e) => e.max })),
  )
  expectTypeOf(folded).toEqualTypeOf<boolean | string | number>()
  const afterBare = pipe(
    parsed,
    Result.match(String, Errors.match({ Empty: () => null, TooLong: (e) => e.max })),
  )
  expectTypeOf(afterBare).toEqualTypeOf<string | null | number>()
  const flowed = flow(
    parse,
    Result.match((n) => [n], Errors.match({ Empty: () => null, TooLong: (e) => e.max })),
  )
  expectTypeOf(flowed("")).toEqualTypeOf<number[] | null | number>()
  const mapped = pipe(
    parsed,
    Result.mapErr(Errors.match({ Empty: (e) => e, TooLong: (e) => e.max })),
  )
  expectTypeOf(mapped).toEqualTypeOf<Result<number, Empty | number>>()
  const literal = pipe(
    parsed,
    Result.mapErr(Errors.match({ Empty: () => 400, TooLong: () => 413 })),
  )
  expectTypeOf(literal).toEqualTypeOf<Result<number, 400 | 413>>()
  const recovered = pipe(
    parsed,
    Result.orElse(Errors.match({ Empty: () => Ok(null), TooLong: (e) => Err(e) })),
  )
  expectTypeOf(recovered).toEqualTypeOf<Result<number | null, TooLong>>()
  const unwrapped = pipe(
    parsed,
    Result.unwrapOrElse(Errors.match({ Empty: () => 0, TooLong: (e) => e.max })),
  )
  expectTypeOf(unwrapped).toEqualTypeOf<number>()
  const loose = pipe(error, Errors.match({ Empty: (): unknown => 1, TooLong: (e) => e.max }))
  expectTypeOf(loose).toBeUnknown()
  pipe(error, Errors.match({ Empty: untyped, TooLong: (e) => e.max }))
  pipe(parsed, Result.tapErr(Errors.match({ Empty: () => {}, TooLong: (e) => console.log(e.max) })))

  pipe(
    // @ts-expect-error TooLong is left out
    parsed,
    Result.match((n) => n, Errors.match({ Empty: () => 1 })),
  )
  // @ts-expect-error TooLong is left out
  pipe(parsed, Result.mapErr(Errors.match({ Empty: (e) => e.message })))
  pipe(
    Try(() => 1),
    // @ts-expect-error Thrown has no kind
    Result.mapErr(Errors.match({ Empty: () => 1 })),
  )
}

// match, kept in a const
{
  const status = Errors.match({ Empty: () => 400, TooLong: () => 413, Other: () => 500 })
  expectTypeOf(status(error)).toEqualTypeOf<400 | 413 | 500>()
  expectTypeOf(pipe(parsed, Result.unwrapOrElse(status))).toEqualTypeOf<number>()
  const typed = Errors.match({ Empty: () => null, TooLong: (e: TooLong) => e.max })
  expectTypeOf(pipe(error, typed)).toEqualTypeOf<number | null>()

  const recode = Result.mapErr(Errors.match({ Empty: () => null, TooLong: (e: TooLong) => e.max }))
  expectTypeOf(recode(parsed)).toEqualTypeOf<Result<number, number | null>>()
  const bounded = <E extends ParseFailure>(e: E): number =>
    pipe(e, Errors.match({ Empty: () => 0, TooLong: (e: TooLong) => e.max }))

  // With nothing to infer from, a handler knows only the kind.
  const unannotated = Errors.match({ Empty: (e) => e.kind, TooLong: (e) => e.kind })
  expectTypeOf(unannotated(error)).toEqualTypeOf<"Empty" | "TooLong">()
  const partly = Errors.match({ Empty: (e) => e.kind, TooLong: (e: TooLong) => e.max })
  expectTypeOf(partly(error)).toEqualTypeOf<"Empty" | number>()
  const nested = Result.match(
    (n: number) => n,
    Errors.match({ Empty: (e) => e.kind, TooLong: () => null }),
  )
  expectTypeOf(nested(parsed)).toEqualTypeOf<number | "Empty" | null>()
  const declared: (e: ParseFailure) => number = Errors.match({
    Empty: () => 0,
    TooLong: (e) => e.max,
  })

  // @ts-expect-error NotFound has no handler
  typed({} as NotFound)
  // @ts-expect-error this TooLong lacks what its handler reads
  typed({ kind: "TooLong" })
  // @ts-expect-error NotFound has no handler
  pipe({} as NotFound, unannotated)
}

// is
{
  if (Errors.is("TooLong")(error)) expectTypeOf(error).toEqualTypeOf<TooLong>()
  else expectTypeOf(error).toEqualTypeOf<Empty>()
  const kept = Errors.is("TooLong")
  expectTypeOf([error].filter(kept)).toEqualTypeOf<TooLong[]>()
  expectTypeOf([error, "text", null].filter(Errors.is("Empty"))).toEqualTypeOf<Empty[]>()
  expectTypeOf(flow(() => error, kept)()).toEqualTypeOf<boolean>()
  const caught: unknown = error
  if (kept(caught)) expectTypeOf(caught.kind).toEqualTypeOf<"TooLong">()
  const thrown = error as Thrown
  if (kept(thrown)) expectTypeOf(thrown.kind).toEqualTypeOf<"TooLong">()
  else expectTypeOf(thrown).toEqualTypeOf<Thrown>()
  const generic = <E>(e: E): "TooLong" | undefined => (kept(e) ? e.kind : undefined)

  // @ts-expect-error a kind is a string
  Errors.is(404)
}

expectTypeOf<Errors.KindOf<ParseFailure | string>>().toEqualTypeOf<"Empty" | "TooLong">()
expectTypeOf<Errors.OfKind<ParseFailure | string, "Empty">>().toEqualTypeOf<Empty>()
