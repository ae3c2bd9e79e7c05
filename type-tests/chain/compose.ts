import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result } from "railchain"
import type { BadId, Blank, Conflict, NotFound, Offline, Untyped, User } from "./fixtures.js"
import { crash, flag, Full, id, lazy, load, mixed, parse, save, untyped, user } from "./fixtures.js"

type IdError = BadId | Blank
type LoadError = NotFound | Offline

// bind: a Result, a promise and a Chain in one pipe give the exact union.
expectTypeOf(
  pipe(Chain.wrap("7"), Chain.bind(parse), Chain.bind(load), Chain.bind(save)),
).toEqualTypeOf<Chain<boolean, IdError | LoadError | Conflict | Full>>()
expectTypeOf(pipe(id, Chain.bind(mixed))).toEqualTypeOf<
  Chain<number | string | User, IdError | LoadError | Full>
>()
expectTypeOf(
  pipe(
    id,
    Chain.bind((n, { signal }) => {
      expectTypeOf(n).toEqualTypeOf<number>()
      expectTypeOf(signal).toEqualTypeOf<AbortSignal>()
      if (n < 0) return Err("negative")
      if (n === 0) return Chain.fail({ kind: "Zero" })
      return n === 1 ? Ok(n) : load(n)
    }),
  ),
).toEqualTypeOf<
  Chain<number | User, IdError | LoadError | "negative" | { readonly kind: "Zero" }>
>()
expectTypeOf(
  pipe(
    id,
    Chain.bind(async (n) => (n > 0 ? user : Err("zero"))),
  ),
).toEqualTypeOf<Chain<User, IdError | LoadError | "zero">>()
expectTypeOf(
  pipe(
    id,
    Chain.bind((n) => lazy(Ok([n]))),
  ),
).toEqualTypeOf<Chain<number[], IdError>>()
expectTypeOf(
  pipe(
    id,
    Chain.bind(() => Ok()),
  ),
).toEqualTypeOf<Chain<void, IdError>>()
expectTypeOf(pipe(id, Chain.bind(Ok))).toEqualTypeOf<Chain<number, IdError>>()
expectTypeOf(pipe(id, Chain.bind(Chain.wrap))).toEqualTypeOf<Chain<number, IdError>>()
expectTypeOf(pipe(id, Chain.bind(crash))).toEqualTypeOf<Chain<never, IdError>>()
expectTypeOf(pipe(id, Chain.bind(untyped))).toEqualTypeOf<Chain<unknown, unknown>>()
expectTypeOf(
  pipe(
    id,
    Chain.bind(() => Ok(untyped())),
  ),
).toEqualTypeOf<Chain<Untyped, IdError>>()
// The input is itself a union of Chains.
expectTypeOf(
  pipe(
    save({ id: 1, name: "" }),
    Chain.bind((saved) => Ok([saved])),
  ),
).toEqualTypeOf<Chain<boolean[], Conflict | Full>>()
// A nested pipe sees the outer value.
expectTypeOf(
  pipe(
    id,
    Chain.bind((n) =>
      pipe(
        user,
        Chain.map(({ name }) => ({ n, name })),
      ),
    ),
  ),
).toEqualTypeOf<Chain<{ n: number; name: string }, IdError | LoadError>>()
// A declared return type doesn't disturb inference.
const declared = (text: string): Chain<User, IdError | LoadError> =>
  pipe(
    Chain.wrap(text),
    Chain.bind(parse),
    Chain.bind((n) => load(n)),
  )
// @ts-expect-error the declared type leaves out Offline
const tooNarrow = (): Chain<User, IdError | NotFound> => pipe(id, Chain.bind(load))

const bindLoad = Chain.bind(load)
expectTypeOf(pipe(id, bindLoad)).toEqualTypeOf<Chain<User, IdError | LoadError>>()
expectTypeOf(bindLoad(Chain.wrap(1))).toEqualTypeOf<Chain<User, LoadError>>()
expectTypeOf(
  flow(
    (text: string) => Chain.wrap(text),
    Chain.bind(parse),
    bindLoad,
    Chain.bind((found) => save(found)),
  ),
).toEqualTypeOf<(text: string) => Chain<boolean, IdError | LoadError | Conflict | Full>>()
// An operator may come first in a flow.
const loadAndSave = flow(Chain.bind(load), Chain.bind(save))
expectTypeOf(loadAndSave(id)).toEqualTypeOf<Chain<boolean, IdError | LoadError | Conflict | Full>>()
const loadName = flow(
  bindLoad,
  Chain.map((found) => found.name),
  Chain.catchKind("NotFound", () => Ok(0)),
)
expectTypeOf(loadName(id)).toEqualTypeOf<Chain<string | number, IdError | Offline>>()
const bindResult = <A, B, E, F>(
  chain: Chain<A, E>,
  f: (value: A) => Result<B, F>,
): Chain<B, E | F> => pipe(chain, Chain.bind(f))
const bindPromise = <A, B, E, F>(
  chain: Chain<A, E>,
  f: (value: A) => Promise<Result<B, F>>,
): Chain<B, E | F> => pipe(chain, Chain.bind(f))
const bindStep = <A, B, E, F>(
  chain: Chain<A, E>,
  f: (value: A) => Chain.Step<B, F>,
): Chain<B, E | F> =>
  pipe(
    chain,
    Chain.bind((value) => f(value)),
  )

pipe(
  id,
  // @ts-expect-error a bare value is not a step
  Chain.bind((n) => n + 1),
)
pipe(
  id,
  // @ts-expect-error nor is a promise of one
  Chain.bind(async (n) => n + 1),
)
pipe(
  id,
  // @ts-expect-error one path returns nothing
  Chain.bind((n) => (n > 0 ? Ok(n) : undefined)),
)
// @ts-expect-error parse takes a string
pipe(id, Chain.bind(parse))
// @ts-expect-error load takes a number
pipe(user, bindLoad)
// @ts-expect-error the input is a Result
pipe(Ok(1), Chain.bind(load))
// @ts-expect-error the input is a promise
pipe(Chain.run(id), Chain.bind(load))

// flatMap
expectTypeOf(Chain.flatMap).toEqualTypeOf(Chain.bind)
expectTypeOf(
  pipe(
    id,
    Chain.flatMap((n) => load(n)),
  ),
).toEqualTypeOf<Chain<User, IdError | LoadError>>()

// map
expectTypeOf(
  pipe(
    user,
    Chain.map((found) => found.name),
  ),
).toEqualTypeOf<Chain<string, LoadError>>()
expectTypeOf(
  pipe(
    user,
    Chain.map(async (found) => found.name),
  ),
).toEqualTypeOf<Chain<string, LoadError>>()
expectTypeOf(
  pipe(
    id,
    Chain.map((n) => lazy([n])),
  ),
).toEqualTypeOf<Chain<number[], IdError>>()
expectTypeOf(
  pipe(
    id,
    Chain.map((n) => (flag ? n : Promise.resolve(String(n)))),
  ),
).toEqualTypeOf<Chain<number | string, IdError>>()
expectTypeOf(
  pipe(
    id,
    Chain.map((n) => (flag ? lazy(n) : Promise.resolve([n]))),
  ),
).toEqualTypeOf<Chain<number | number[], IdError>>()
expectTypeOf(
  pipe(
    id,
    Chain.map((n) => (flag ? load(n) : undefined)),
  ),
).toEqualTypeOf<Chain<Awaited<ReturnType<typeof load>> | undefined, IdError>>()
expectTypeOf(pipe(id, Chain.map(String))).toEqualTypeOf<Chain<string, IdError>>()
expectTypeOf(pipe(id, Chain.map(untyped))).toEqualTypeOf<Chain<Untyped, IdError>>()
expectTypeOf(pipe(id, Chain.map(crash))).toEqualTypeOf<Chain<never, IdError>>()
const opened = (): Chain<{ state: "open" }, IdError> =>
  pipe(
    id,
    Chain.map(() => ({ state: "open" })),
  )
const toName = Chain.map(async (named: { name: string }) => named.name)
expectTypeOf(pipe(user, toName)).toEqualTypeOf<Chain<string, LoadError>>()
expectTypeOf(
  flow(
    save,
    Chain.map((saved) => [saved]),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean[], Conflict | Full>>()
const listed = <T, E>(chain: Chain<T, E>): Chain<T[], E> =>
  pipe(
    chain,
    Chain.map((value) => [value]),
  )
const mapAny = <A, B, E>(chain: Chain<A, E>, f: (value: A) => B): Chain<B, E> =>
  pipe(chain, Chain.map(f))
const mapAsync = <A, B, E>(chain: Chain<A, E>, f: (value: A) => Promise<B>): Chain<B, E> =>
  pipe(chain, Chain.map(f))
pipe(
  id,
  // @ts-expect-error a number has no name
  Chain.map((n) => n.name),
)
// @ts-expect-error nor here
pipe(id, toName)

// tap
expectTypeOf(
  pipe(
    user,
    Chain.tap((found) => expectTypeOf(found).toEqualTypeOf<User>()),
  ),
).toEqualTypeOf<typeof user>()
expectTypeOf(
  pipe(
    user,
    Chain.tap(async (found) => found.name),
  ),
).toEqualTypeOf<typeof user>()
expectTypeOf(pipe(user, Chain.tap(console.log))).toEqualTypeOf<typeof user>()
const logId = Chain.tap((row: { id: number }) => console.log(row.id))
expectTypeOf(pipe(user, logId)).toEqualTypeOf<typeof user>()
expectTypeOf(
  flow(
    save,
    Chain.tap((saved) => [saved]),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean, Conflict | Full>>()
const tapAny = <T, E>(chain: Chain<T, E>, f: (value: T) => void): Chain<T, E> =>
  pipe(chain, Chain.tap(f))
// @ts-expect-error a number has no id
pipe(id, logId)

// check
expectTypeOf(pipe(user, Chain.check(save))).toEqualTypeOf<
  Chain<User, LoadError | Conflict | Full>
>()
expectTypeOf(pipe(id, Chain.check(mixed))).toEqualTypeOf<
  Chain<number, IdError | LoadError | Full>
>()
expectTypeOf(
  pipe(
    id,
    Chain.check(async (n, { signal }) => (signal.aborted || n > 0 ? Ok() : Err("zero"))),
  ),
).toEqualTypeOf<Chain<number, IdError | "zero">>()
expectTypeOf(pipe(id, Chain.check(crash))).toEqualTypeOf<typeof id>()
// The value keeps its own type, not the wider one that the step takes.
const checkId = Chain.check((row: { id: number }) => load(row.id))
expectTypeOf(pipe(user, checkId)).toEqualTypeOf<typeof user>()
expectTypeOf(flow((text: string) => Chain.wrap(text), Chain.check(parse))).toEqualTypeOf<
  (text: string) => Chain<string, IdError>
>()
const checkAny = <T, E, F>(
  chain: Chain<T, E>,
  f: (value: T) => Chain.Step<unknown, F>,
): Chain<T, E | F> => pipe(chain, Chain.check(f))
pipe(
  id,
  // @ts-expect-error a boolean is not a step: use ensure
  Chain.check((n) => n > 0),
)
// @ts-expect-error a number has no id
pipe(id, checkId)

// ensure
declare const maybeName: Chain<string | null, Offline>
const isText = (value: unknown): value is string => typeof value === "string"
expectTypeOf(
  pipe(
    id,
    Chain.ensure(
      (n) => n > 0,
      () => "zero",
    ),
  ),
).toEqualTypeOf<Chain<number, IdError | "zero">>()
expectTypeOf(
  pipe(
    id,
    Chain.ensure(
      (n) => n > 0,
      (n) => (n < 0 ? new Full() : { kind: "Zero", n }),
    ),
  ),
).toEqualTypeOf<Chain<number, IdError | Full | { readonly kind: "Zero"; readonly n: number }>>()
expectTypeOf(
  pipe(
    maybeName,
    Chain.ensure(isText, () => "none"),
  ),
).toEqualTypeOf<Chain<string, Offline | "none">>()
expectTypeOf(
  pipe(
    maybeName,
    Chain.ensure(
      (name): name is string => name !== null,
      () => "none",
    ),
  ),
).toEqualTypeOf<Chain<string, Offline | "none">>()
// A guard for a wider type keeps what is known about the value.
declare const maybeState: Chain<"open" | "paid" | null, never>
expectTypeOf(
  pipe(
    maybeState,
    Chain.ensure(isText, () => new Full()),
  ),
).toEqualTypeOf<Chain<"open" | "paid", Full>>()
const hasId = Chain.ensure(
  (row: { id: number }) => row.id > 0,
  () => "no id",
)
const onlyText = Chain.ensure(isText, () => "none")
expectTypeOf(pipe(user, hasId)).toEqualTypeOf<Chain<User, LoadError | "no id">>()
expectTypeOf(pipe(maybeState, onlyText)).toEqualTypeOf<Chain<"open" | "paid", "none">>()
expectTypeOf(pipe(maybeName, onlyText)).toEqualTypeOf<Chain<string, Offline | "none">>()
expectTypeOf(
  flow(
    save,
    Chain.ensure(
      (saved) => saved,
      () => "unsaved",
    ),
  ),
).toEqualTypeOf<(user: User) => Chain<boolean, Conflict | Full | "unsaved">>()
const present = <T, E>(chain: Chain<T | null, E>): Chain<T, E | "none"> =>
  pipe(
    chain,
    Chain.ensure(
      (value): value is T => value !== null,
      () => "none",
    ),
  )
const ensureAny = <T, E, F>(
  chain: Chain<T, E>,
  test: (value: T) => boolean,
  toError: () => F,
): Chain<T, E | F> => pipe(chain, Chain.ensure(test, toError))
pipe(
  id,
  Chain.ensure(
    // @ts-expect-error a promise would always pass: use check
    async (n) => n > 0,
    () => "zero",
  ),
)
pipe(
  id,
  // @ts-expect-error the error comes from a function
  Chain.ensure((n) => n > 0, "zero"),
)

// flatten
expectTypeOf(pipe(user, Chain.map(save), Chain.flatten)).toEqualTypeOf<
  Chain<boolean, LoadError | Conflict | Full>
>()
expectTypeOf(pipe(id, Chain.map(load), Chain.flatten)).toEqualTypeOf<
  Chain<User, IdError | LoadError>
>()
const flatten = Chain.flatten
expectTypeOf(flatten(Chain.wrap(id))).toEqualTypeOf<typeof id>()
expectTypeOf(flow(parse, Chain.wrap, Chain.flatten)).toEqualTypeOf<(text: string) => typeof id>()
const flattenAny = <T, E, F>(chain: Chain<Chain<T, F>, E>): Chain<T, E | F> =>
  pipe(chain, Chain.flatten)
// @ts-expect-error there is nothing to flatten
pipe(id, Chain.flatten)
