import { expectTypeOf } from "expect-type"
import { type AbortError, Chain, Errors, flow, Ok, pipe, type Result } from "railchain"
import type { Conflict, Full, NotFound, Offline, Untyped, User } from "./fixtures.js"
import { crash, flag, id, load, save, untyped, user } from "./fixtures.js"

type LoadError = NotFound | Offline
type Outcome = Promise<Result<User, LoadError>>
type Abortable = Promise<Result<User, LoadError | AbortError>>
declare const signal: AbortSignal

// run
expectTypeOf(Chain.run(user)).toEqualTypeOf<Outcome>()
expectTypeOf(pipe(Chain.wrap(1), Chain.bind(load), Chain.run)).toEqualTypeOf<Outcome>()
expectTypeOf([user].map(Chain.run)).toEqualTypeOf<Outcome[]>()
expectTypeOf(flow(save, Chain.run)).toEqualTypeOf<
  (user: User) => Promise<Result<boolean, Conflict | Full>>
>()
const runAny = <T, E>(chain: Chain<T, E>): Promise<Result<T, E>> => pipe(chain, Chain.run)
// @ts-expect-error a Result is not a Chain
Chain.run(Ok(1))
// @ts-expect-error it has been run already
pipe(user, Chain.run, Chain.run)
// @ts-expect-error a signal goes to runWith
Chain.run(user, { signal })

// runWith adds AbortError only when there may be a signal.
declare const maybeSignal: AbortSignal | undefined
declare const options: Chain.RunOptions
expectTypeOf(pipe(user, Chain.runWith({ signal }))).toEqualTypeOf<Abortable>()
expectTypeOf(pipe(user, Chain.runWith({ signal: maybeSignal }))).toEqualTypeOf<Abortable>()
expectTypeOf(pipe(user, Chain.runWith(options))).toEqualTypeOf<Abortable>()
expectTypeOf(
  pipe(user, Chain.runWith({ signal, onStep: (event) => event.ms })),
).toEqualTypeOf<Abortable>()
expectTypeOf(pipe(user, Chain.runWith({}))).toEqualTypeOf<Outcome>()
expectTypeOf(pipe(user, Chain.runWith({ signal: undefined }))).toEqualTypeOf<Outcome>()
expectTypeOf(
  pipe(
    user,
    Chain.runWith({ onStep: (event) => expectTypeOf(event).toEqualTypeOf<Chain.StepEvent>() }),
  ),
).toEqualTypeOf<Outcome>()
expectTypeOf<Chain.StepEvent["outcome"]>().toEqualTypeOf<"ok" | "err" | "threw" | "undone">()
const runAbortably = Chain.runWith({ signal })
expectTypeOf(runAbortably(user)).toEqualTypeOf<Abortable>()
expectTypeOf(flow(save, runAbortably)).toEqualTypeOf<
  (user: User) => Promise<Result<boolean, Conflict | Full | AbortError>>
>()
const runUntil = <T, E>(chain: Chain<T, E>): Promise<Result<T, E | AbortError>> =>
  pipe(chain, Chain.runWith({ signal }))
// @ts-expect-error the signal goes in the options
Chain.runWith(signal)
// @ts-expect-error a controller is not a signal
Chain.runWith({ signal: new AbortController() })
// @ts-expect-error the Chain comes last
Chain.runWith(user, { signal })

// match
expectTypeOf(
  pipe(
    user,
    Chain.match(
      (found) => found.id,
      (error) => error.kind,
    ),
  ),
).toEqualTypeOf<Promise<number | "NotFound" | "Offline">>()
expectTypeOf(
  pipe(
    user,
    Chain.match(
      async (found) => found.id,
      (error) => (flag ? null : Promise.resolve(error.message)),
    ),
  ),
).toEqualTypeOf<Promise<number | string | null>>()
expectTypeOf(
  pipe(
    user,
    Chain.match((found) => found, crash),
  ),
).toEqualTypeOf<Promise<User>>()
expectTypeOf(
  pipe(
    user,
    Chain.match(untyped, () => 0),
  ),
).toEqualTypeOf<Promise<Untyped>>()
expectTypeOf(pipe(user, Chain.match(console.log, console.error))).toEqualTypeOf<Promise<void>>()
expectTypeOf(
  pipe(
    user,
    Chain.match(
      (found) => found.name,
      Errors.match({ NotFound: (error) => [error.id], Offline: (error) => error.retryAfter }),
    ),
  ),
).toEqualTypeOf<Promise<string | number[] | number>>()
expectTypeOf(
  pipe(
    user,
    Chain.match(
      (found) => found.name,
      Errors.match({
        NotFound: async (error) => [error.id],
        Offline: async (error) => error.retryAfter,
      }),
    ),
  ),
).toEqualTypeOf<Promise<string | number[] | number>>()
const report = Chain.match(
  (row: { id: number }) => row.id,
  async (error: Error) => error.message,
)
const byKind = Chain.match(
  (found: User) => found.id,
  Errors.match({ NotFound: () => null, Offline: (error: Offline) => error.message }),
)
expectTypeOf(pipe(user, report)).toEqualTypeOf<Promise<number | string>>()
expectTypeOf(pipe(user, byKind)).toEqualTypeOf<Promise<number | string | null>>()
expectTypeOf(
  flow(
    save,
    Chain.match(
      (saved) => saved,
      (error) => error.message,
    ),
  ),
).toEqualTypeOf<(user: User) => Promise<boolean | string>>()
const orUndefined = <T, E>(chain: Chain<T, E>): Promise<T | undefined> =>
  pipe(
    chain,
    Chain.match(
      (value) => value,
      () => undefined,
    ),
  )
const fold = <T, E, Out>(
  chain: Chain<T, E>,
  onOk: (value: T) => Out,
  onErr: (error: E) => Out,
): Promise<Out> => pipe(chain, Chain.match(onOk, onErr))
pipe(
  // @ts-expect-error Offline is left out
  user,
  Chain.match((found) => found.name, Errors.match({ NotFound: () => "missing" })),
)
// @ts-expect-error the timeout added a kind
pipe(user, Chain.timeout(1), byKind)
pipe(
  user,
  // @ts-expect-error both cases are required
  Chain.match((found) => found.name),
)
// @ts-expect-error a number has no id
pipe(id, report)
