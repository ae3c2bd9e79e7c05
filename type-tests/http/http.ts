import { expectTypeOf } from "expect-type"
import { Err, flow, Http, Ok, pipe, Result, TaggedError, type Thrown } from "railchain"

class NotFound extends TaggedError("NotFound")<{ id: string }> {}
class Busy extends TaggedError("Busy")<{ seconds: number }> {}
declare const error: NotFound | Busy
declare const result: Result<{ name: string }, NotFound | Busy>
const load = (id: string) =>
  id ? Ok({ name: id }) : id === "" ? Err(new NotFound({ id })) : Err(new Busy({ seconds: 1 }))

const whole = {
  NotFound: (e: NotFound) => ({ status: 404, detail: e.id }),
  Busy: () => ({ status: 503 }),
}
const partial = { NotFound: whole.NotFound }

// problem
{
  const body = pipe(
    error,
    Http.problem({
      NotFound: (e) => ({ status: 404, detail: e.id }),
      Busy: (e) => ({ status: 503, retryIn: e.seconds }),
    }),
  )
  expectTypeOf(body).toEqualTypeOf<Http.Problem>()
  const kept = Http.problem(whole)
  expectTypeOf(kept(error)).toEqualTypeOf<Http.Problem>()
  expectTypeOf(pipe(result, Result.mapErr(kept))).toEqualTypeOf<
    Result<{ name: string }, Http.Problem>
  >()
  pipe(
    result,
    Result.mapErr(Http.problem({ ...whole, Busy: (e) => ({ status: 503, s: e.seconds }) })),
  )
  pipe(result, Http.respond({ ...partial, Busy: (e) => ({ status: 503, s: e.seconds }) }))
  // @ts-expect-error a title is text
  pipe(error, Http.problem({ ...partial, Busy: (e) => ({ status: 503, title: e.seconds }) }))
  const explicit = Http.problem<NotFound>({ NotFound: (e) => ({ status: 404, detail: e.id }) })
  interface Own {
    status: number
    balance: number
  }
  Http.problem({ Busy: (): Own => ({ status: 403, balance: 1 }) })(new Busy({ seconds: 1 }))

  // @ts-expect-error Busy is missing
  pipe(error, Http.problem({ NotFound: () => ({ status: 404 }) }))
  // @ts-expect-error Busy is missing
  pipe(error, Http.problem(partial))
  const keptPartial = Http.problem(partial)
  // @ts-expect-error Busy is missing
  keptPartial(error)
  // @ts-expect-error no status
  Http.problem({ Busy: () => ({ title: "Busy" }) })
  // @ts-expect-error a detail is text
  Http.problem({ Busy: (e: Busy) => ({ status: 503, detail: e }) })
  // @ts-expect-error an Error is not a body
  Http.problem({ Gone: (e: Error & { status: number }) => e })
}

// respond
{
  const inline = pipe(
    load("7"),
    Http.respond(
      {
        NotFound: (e) => ({ status: 404, detail: e.id }),
        Busy: (e) => ({ status: 503, s: e.seconds }),
      },
      (user) => Response.json(user.name, { status: 201 }),
    ),
  )
  expectTypeOf(inline).toEqualTypeOf<Response>()
  pipe(
    result,
    Http.respond(whole, (user) => new Response(user.name)),
  )
  pipe(Ok(1), Http.respond({}))
  // A mapping may cover more than one route can fail with.
  pipe(
    Err(new Busy({ seconds: 1 })),
    Http.respond({ NotFound: whole.NotFound, Busy: (e) => ({ status: 503, s: e.seconds }) }),
  )

  const kept = Http.respond(whole)
  expectTypeOf(kept(load("7"))).toEqualTypeOf<Response>()
  expectTypeOf(flow(load, Http.respond(whole))).toEqualTypeOf<(id: string) => Response>()
  expectTypeOf(Promise.resolve(result).then(Http.respond(whole))).toEqualTypeOf<Promise<Response>>()
  const typed: Http.Mapping<NotFound | Busy> = {
    ...whole,
    Busy: (e) => ({ status: 503, s: e.seconds }),
  }
  Http.respond(typed)(result)
  const generic = <T>(r: Result<T, NotFound>): Response => pipe(r, Http.respond(whole))
  const anyErrors = <T, E extends { kind: string }>(
    r: Result<T, E>,
    mapping: Http.Mapping<E>,
  ): Response => pipe(r, Http.respond(mapping))

  // @ts-expect-error Busy is missing
  pipe(result, Http.respond({ NotFound: () => ({ status: 404 }) }))
  // @ts-expect-error Busy is missing
  pipe(load("7"), Http.respond(partial))
  const keptPartial = Http.respond(partial)
  // @ts-expect-error Busy is missing
  pipe(result, keptPartial)
  // @ts-expect-error Busy is missing
  const short: Http.Mapping<NotFound | Busy> = partial
  // @ts-expect-error a thrown error has no kind
  pipe(result as Result<unknown, NotFound | Busy | Thrown>, Http.respond(whole))
  // @ts-expect-error the Result must be awaited first
  pipe(Promise.resolve(result), Http.respond(whole))
  // @ts-expect-error onOk gives a Response
  Http.respond(whole, () => ({ status: 201 }))
  // @ts-expect-error onOk takes another value
  Http.respond(whole, (n: number) => Response.json(n))(result)
}

// jsonApiErrors and pointer
{
  const { status, body } = Http.jsonApiErrors([
    { status: 422, source: { pointer: "/a" } },
    { status: "409" },
  ] as const)
  expectTypeOf(status).toEqualTypeOf<number>()
  expectTypeOf(body.errors[0]!.status).toEqualTypeOf<string>()
  pipe([error].map(Http.problem(whole)), Http.jsonApiErrors)
  expectTypeOf(Http.pointer(["a", 0])).toEqualTypeOf<string>()
  // @ts-expect-error no status
  Http.jsonApiErrors([{ title: "Busy" }])
}

// headers
{
  const Busy = (e: Busy) => ({ status: 429, headers: { "retry-after": String(e.seconds) } })
  expectTypeOf(pipe(result, Http.respond({ ...whole, Busy }))).toEqualTypeOf<Response>()
  // @ts-expect-error a header is text
  Http.respond({ Busy: (e: Busy) => ({ status: 429, headers: { "retry-after": e.seconds } }) })
}
