import { expectTypeOf } from "expect-type"
import { Chain, type ContextError, Err, Errors, flow, Ok, pipe, type Thrown } from "railchain"
import type { BadId, Blank, Conflict, NotFound, Offline, Untyped, User } from "./fixtures.js"
import { crash, Full, id, load, mixed, save, untyped, user } from "./fixtures.js"

type LoadError = NotFound | Offline

// mapErr keeps literals, through a promise too.
expectTypeOf(
  pipe(
    user,
    Chain.mapErr(() => "failed"),
  ),
).toEqualTypeOf<Chain<User, "failed">>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr(
      Errors.match({
        NotFound: async (error) => [error.id],
        Offline: async (error) => error.retryAfter,
      }),
    ),
  ),
).toEqualTypeOf<Chain<User, number[] | number>>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr((error) => error.kind),
  ),
).toEqualTypeOf<Chain<User, "NotFound" | "Offline">>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr((error) => (error.kind === "NotFound" ? 404 : 503)),
  ),
).toEqualTypeOf<Chain<User, 404 | 503>>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr((cause) => ({ kind: "Load", cause })),
  ),
).toEqualTypeOf<Chain<User, { readonly kind: "Load"; readonly cause: LoadError }>>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr(async (cause) => ({ kind: "Load", cause })),
  ),
).toEqualTypeOf<Chain<User, { readonly kind: "Load"; readonly cause: LoadError }>>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr((error) => (error.kind === "Offline" ? new Full() : error)),
  ),
).toEqualTypeOf<Chain<User, NotFound | Full>>()
expectTypeOf(
  pipe(
    user,
    Chain.mapErr(Errors.match({ NotFound: (error) => error.id, Offline: () => new Full() })),
  ),
).toEqualTypeOf<Chain<User, number | Full>>()
expectTypeOf(pipe(user, Chain.mapErr(Errors.context("loading")))).toEqualTypeOf<
  Chain<User, ContextError<LoadError>>
>()
expectTypeOf(pipe(user, Chain.mapErr(crash))).toEqualTypeOf<Chain<User, never>>()
expectTypeOf(pipe(user, Chain.mapErr(untyped))).toEqualTypeOf<Chain<User, Untyped>>()
const toText = Chain.mapErr((error: Error) => ({ kind: "Text", text: error.message }))
expectTypeOf(pipe(user, toText)).toEqualTypeOf<
  Chain<User, { readonly kind: "Text"; readonly text: string }>
>()
expectTypeOf(
  flow(
    save,
    Chain.mapErr((error) => error.kind),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean, "Conflict" | "Full">>()
const mapErrAny = <T, E, F>(chain: Chain<T, E>, f: (error: E) => F): Chain<T, F> =>
  pipe(chain, Chain.mapErr(f))
pipe(
  user,
  // @ts-expect-error only NotFound has an id
  Chain.mapErr((error) => error.id),
)
pipe(
  user,
  // @ts-expect-error the callback doesn't take Offline
  Chain.mapErr((error: NotFound) => error.id),
)
// @ts-expect-error a string is not an Error
pipe(Chain.fail("closed"), toText)

// tapErr
expectTypeOf(
  pipe(
    user,
    Chain.tapErr((error) => expectTypeOf(error).toEqualTypeOf<LoadError>()),
  ),
).toEqualTypeOf<typeof user>()
const logError = Chain.tapErr(async (error: Error) => console.log(error.message))
expectTypeOf(pipe(user, logError)).toEqualTypeOf<typeof user>()
expectTypeOf(
  flow(
    save,
    Chain.tapErr((error) => error.kind),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean, Conflict | Full>>()
const tapErrAny = <T, E>(chain: Chain<T, E>, f: (error: E) => void): Chain<T, E> =>
  pipe(chain, Chain.tapErr(f))
// @ts-expect-error a string is not an Error
pipe(Chain.fail("closed"), logError)

// orElse
expectTypeOf(
  pipe(
    user,
    Chain.orElse(() => Ok(null)),
  ),
).toEqualTypeOf<Chain<User | null, never>>()
expectTypeOf(
  pipe(
    id,
    Chain.orElse(() => mixed(1)),
  ),
).toEqualTypeOf<Chain<number | string | User, Blank | LoadError | Full>>()
expectTypeOf(
  pipe(
    user,
    Chain.orElse(async (error, { signal }) =>
      error.kind === "NotFound" ? Ok(signal.aborted) : Err(error),
    ),
  ),
).toEqualTypeOf<Chain<User | boolean, Offline>>()
expectTypeOf(pipe(user, Chain.orElse(crash))).toEqualTypeOf<Chain<User, never>>()
expectTypeOf(
  pipe(
    user,
    Chain.orElse(
      Errors.match({ NotFound: () => Ok(null), Offline: (error) => load(error.retryAfter) }),
    ),
  ),
).toEqualTypeOf<Chain<User | null, LoadError>>()
const orFirstUser = Chain.orElse(() => load(1))
expectTypeOf(pipe(id, orFirstUser)).toEqualTypeOf<Chain<number | User, LoadError>>()
expectTypeOf(
  flow(
    save,
    Chain.orElse((error) => Ok(error.message)),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean | string, never>>()
const either = <A, B, E, F>(first: Chain<A, E>, second: Chain<B, F>): Chain<A | B, F> =>
  pipe(
    first,
    Chain.orElse(() => second),
  )
pipe(
  user,
  // @ts-expect-error a bare value is not a step
  Chain.orElse(() => null),
)
pipe(
  user,
  // @ts-expect-error the callback doesn't take Offline
  Chain.orElse((error: NotFound) => Ok(error.id)),
)

// catchKind
expectTypeOf(
  pipe(
    user,
    Chain.catchKind("NotFound", (error) => Ok(error.id)),
  ),
).toEqualTypeOf<Chain<User | number, Offline>>()
expectTypeOf(
  pipe(
    id,
    Chain.catchKind("Blank", (_, { signal }) => (signal.aborted ? Err("late") : load(1))),
  ),
).toEqualTypeOf<Chain<number | User, BadId | LoadError | "late">>()
expectTypeOf(
  pipe(
    user,
    Chain.catchKind("NotFound", () => Ok(null)),
    Chain.catchKind("Offline", crash),
  ),
).toEqualTypeOf<Chain<User | null, never>>()
// Errors with no kind stay.
declare const ragged: Chain<number, "closed" | Thrown | NotFound>
expectTypeOf(
  pipe(
    ragged,
    Chain.catchKind("NotFound", (error) => Ok(error.id)),
  ),
).toEqualTypeOf<Chain<number, "closed" | Thrown>>()
// A kind known only at run time rules none out.
declare const eitherKind: LoadError["kind"]
expectTypeOf(
  pipe(
    user,
    Chain.catchKind(eitherKind, () => Ok(null)),
  ),
).toEqualTypeOf<Chain<User | null, LoadError>>()
const orGuest = Chain.catchKind("NotFound", () => Ok(null))
const orMissingId = Chain.catchKind("NotFound", (error: NotFound) => Ok(error.id))
expectTypeOf(pipe(user, orGuest)).toEqualTypeOf<Chain<User | null, Offline>>()
expectTypeOf(pipe(user, orMissingId)).toEqualTypeOf<Chain<User | number, Offline>>()
expectTypeOf(
  flow(
    save,
    Chain.catchKind("Full", (error) => Ok(error.message)),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean | string, Conflict>>()
const orNull = <T>(chain: Chain<T, LoadError>): Chain<T | null, Offline> =>
  pipe(
    chain,
    Chain.catchKind("NotFound", () => Ok(null)),
  )
const nullIfSlow = <T, E>(chain: Chain<T, E>): Chain<T | null, E> =>
  pipe(
    chain,
    Chain.timeout(1),
    Chain.catchKind("TimeoutError", () => Ok(null)),
  )
pipe(
  user,
  // @ts-expect-error no error here has this kind
  Chain.catchKind("NotFond", () => Ok(null)),
)
// @ts-expect-error nor here
pipe(id, orGuest)
pipe(
  user,
  // @ts-expect-error the handler takes another error
  Chain.catchKind("NotFound", (error: Offline) => Ok(error.retryAfter)),
)
pipe(
  user,
  // @ts-expect-error a bare value is not a step
  Chain.catchKind("NotFound", () => null),
)

// context
expectTypeOf(pipe(user, Chain.context("loading"))).toEqualTypeOf<
  Chain<User, ContextError<LoadError>>
>()
expectTypeOf(
  pipe(
    user,
    Chain.context("loading"),
    Chain.mapErr((error) => error.cause),
  ),
).toEqualTypeOf<typeof user>()
const whileSaving = Chain.context("saving")
expectTypeOf(pipe(id, whileSaving)).toEqualTypeOf<Chain<number, ContextError<BadId | Blank>>>()
expectTypeOf(flow(save, whileSaving)).toEqualTypeOf<
  (user: User) => Chain<boolean, ContextError<Conflict | Full>>
>()
const contextAny = <T, E>(chain: Chain<T, E>): Chain<T, ContextError<E>> =>
  pipe(chain, Chain.context("working"))
// @ts-expect-error the message is a string
Chain.context(() => "loading")
// @ts-expect-error the input is a Result
pipe(Err("closed"), whileSaving)
