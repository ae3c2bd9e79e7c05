import { expectTypeOf } from "expect-type"
import { Chain, flow, Ok, pipe } from "railchain"
import type { BadId, Blank, Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { id, load, save, user } from "./fixtures.js"

type Errors = BadId | Blank | NotFound | Offline
type SaveError = Conflict | Full
declare const users: readonly User[]
declare function nth<const N extends number>(n: N): Chain<N, `e${N}`>

// all
expectTypeOf(Chain.all([id, user])).toEqualTypeOf<Chain<[number, User], Errors>>()
expectTypeOf(Chain.all([id, user] as const, { concurrency: 1 })).toEqualTypeOf<
  Chain<[number, User], Errors>
>()
expectTypeOf(Chain.all({ id, user })).toEqualTypeOf<Chain<{ id: number; user: User }, Errors>>()
expectTypeOf(Chain.all([Chain.wrap(1), Chain.fail("no"), Chain.lift(() => load(1))])).toEqualTypeOf<
  Chain<[number, never, User], "no" | NotFound | Offline>
>()
expectTypeOf(Chain.all({ n: Chain.wrap(1), saved: save(users[0]) })).toEqualTypeOf<
  Chain<{ n: number; saved: boolean }, SaveError>
>()
expectTypeOf(Chain.all(users.map(save))).toEqualTypeOf<Chain<boolean[], SaveError>>()
expectTypeOf(Chain.all([id, ...users.map(save)])).toEqualTypeOf<
  Chain<[number, ...boolean[]], BadId | Blank | SaveError>
>()
expectTypeOf(Chain.all(new Set([user]))).toEqualTypeOf<Chain<User[], NotFound | Offline>>()
expectTypeOf(Chain.all([])).toEqualTypeOf<Chain<[], never>>()
expectTypeOf(
  Chain.all([
    nth(1),
    nth(2),
    nth(3),
    nth(4),
    nth(5),
    nth(6),
    nth(7),
    nth(8),
    nth(9),
    nth(10),
    nth(11),
    nth(12),
  ]),
).toEqualTypeOf<
  Chain<
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
    `e${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12}`
  >
>()
interface Parts {
  readonly id: typeof id
  readonly user: typeof user
}
declare const parts: Parts
declare const byName: Record<string, typeof user>
expectTypeOf(Chain.all(parts)).toEqualTypeOf<Chain<{ id: number; user: User }, Errors>>()
expectTypeOf(Chain.all(byName)).toEqualTypeOf<Chain<Record<string, User>, NotFound | Offline>>()
expectTypeOf(pipe(users.map(save), Chain.all)).toEqualTypeOf<Chain<boolean[], SaveError>>()
expectTypeOf(
  pipe(
    id,
    Chain.bind((n) => Chain.all([Chain.wrap(n), user])),
  ),
).toEqualTypeOf<Chain<[number, User], Errors>>()
expectTypeOf(flow((n: number) => ({ n: Chain.wrap(n), user }), Chain.all)).toEqualTypeOf<
  (n: number) => Chain<{ n: number; user: User }, NotFound | Offline>
>()
const allAny = <T, E>(chains: Chain<T, E>[]): Chain<T[], E> => Chain.all(chains)
const pair = <A, B, E, F>(a: Chain<A, E>, b: Chain<B, F>): Chain<[A, B], E | F> => Chain.all([a, b])
const named = <A, B, E, F>(a: Chain<A, E>, b: Chain<B, F>): Chain<{ a: A; b: B }, E | F> =>
  Chain.all({ a, b })
// @ts-expect-error a promise has started already
Chain.all([id, load(1)])
// @ts-expect-error a Result is not a Chain
Chain.all({ id, n: Ok(1) })
// @ts-expect-error the chains go in an array
Chain.all(id, user)
// @ts-expect-error one Chain is not a record of them
Chain.all(id)
// @ts-expect-error the concurrency goes in the options
Chain.all([id], 4)

// race
expectTypeOf(Chain.race([id, user])).toEqualTypeOf<Chain<number | User, Errors>>()
expectTypeOf(Chain.race([id, user] as const)).toEqualTypeOf<Chain<number | User, Errors>>()
expectTypeOf(Chain.race([Chain.wrap(1), Chain.wrap("a"), Chain.fail("no")])).toEqualTypeOf<
  Chain<number | string, "no">
>()
expectTypeOf(pipe(users.map(save), Chain.race)).toEqualTypeOf<Chain<boolean, SaveError>>()
expectTypeOf(flow((all: User[]) => all.map(save), Chain.race)).toEqualTypeOf<
  (all: User[]) => Chain<boolean, SaveError>
>()
const faster = <A, B, E, F>(a: Chain<A, E>, b: Chain<B, F>): Chain<A | B, E | F> =>
  Chain.race([a, b])
// @ts-expect-error a promise has started already
Chain.race([id, load(1)])
// @ts-expect-error it takes no record
Chain.race({ id, user })

// firstOk
expectTypeOf(Chain.firstOk([id, user])).toEqualTypeOf<Chain<number | User, Errors[]>>()
expectTypeOf(Chain.firstOk([Chain.fail("no cache"), Chain.wrap(1)])).toEqualTypeOf<
  Chain<number, "no cache"[]>
>()
expectTypeOf(pipe(users.map(save), Chain.firstOk)).toEqualTypeOf<Chain<boolean, SaveError[]>>()
expectTypeOf(flow((all: User[]) => all.map(save), Chain.firstOk)).toEqualTypeOf<
  (all: User[]) => Chain<boolean, SaveError[]>
>()
const firstAny = <T, E>(chains: Iterable<Chain<T, E>>): Chain<T, E[]> => Chain.firstOk(chains)
// @ts-expect-error a promise has started already
Chain.firstOk([load(1), user])
