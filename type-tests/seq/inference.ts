import { expectTypeOf } from "expect-type"
import { flow, identity, None, Ok, Option, pipe, Result, Seq, Some } from "railchain"

interface User {
  id: number
  name: string
  team: "red" | "blue"
}
declare const users: readonly User[]
declare const mixed: Set<string | number>
declare const results: Result<number, "bad">[]
declare const chain: { "~chain": object }
declare function isString(value: unknown): value is string
declare function isDefined<T>(value: T): value is NonNullable<T>
const hasId = (item: { id: number }) => item.id > 0
const idOf = (item: { id: number }) => item.id

// Guards narrow.
expectTypeOf(pipe(mixed, Seq.filter(isString))).toEqualTypeOf<Iterable<string>>()
expectTypeOf(
  pipe(
    mixed,
    Seq.filter((x): x is number => x !== ""),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe(["a", 1] as const, Seq.filter(isString))).toEqualTypeOf<Iterable<"a">>()
expectTypeOf(pipe([1, null], Seq.filter(isDefined))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe(results, Seq.filter(Result.isOk))).toEqualTypeOf<Iterable<Ok<number>>>()
expectTypeOf(pipe(mixed, Seq.reject(isString))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe(mixed, Seq.takeWhile(isString))).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe(mixed, Seq.find(isString))).toEqualTypeOf<Option<string>>()
expectTypeOf(pipe(mixed, Seq.findLast(isString))).toEqualTypeOf<Option<string>>()
expectTypeOf(pipe(mixed, Seq.partition(isString))).toEqualTypeOf<[string[], number[]]>()

// A callback that asks for less than the item has doesn't cost the item its type.
expectTypeOf(pipe(users, Seq.filter(hasId), Seq.uniqBy(idOf))).toEqualTypeOf<Iterable<User>>()
expectTypeOf(pipe(users, Seq.groupBy(idOf))).toEqualTypeOf<Map<number, User[]>>()
expectTypeOf(pipe(users, Seq.maxBy(idOf))).toEqualTypeOf<Option<User>>()
expectTypeOf(pipe(users, Seq.differenceBy([{ id: 1 }], idOf))).toEqualTypeOf<Iterable<User>>()
expectTypeOf(
  pipe(
    users,
    Seq.differenceBy([{ id: 1 }], (x) => x.id),
  ),
).toEqualTypeOf<Iterable<User>>()
expectTypeOf(
  pipe(
    users,
    Seq.innerJoin(users, idOf, idOf, (a, b) => a.name + b.name),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(
  pipe(
    users,
    Seq.groupBy((user) => user.team),
  ),
).toEqualTypeOf<Map<"red" | "blue", User[]>>()
expectTypeOf(pipe([1], Seq.groupBy(identity))).toEqualTypeOf<Map<number, number[]>>()
expectTypeOf(
  pipe(
    users,
    Seq.keyBy(idOf, (kept) => kept),
  ),
).toEqualTypeOf<Map<number, User>>()
expectTypeOf(pipe(mixed, Seq.difference([1]))).toEqualTypeOf<Iterable<string | number>>()
expectTypeOf(pipe([1], Seq.difference(mixed))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe(mixed, Seq.includes(1))).toEqualTypeOf<boolean>()

// Unions from callbacks, and tuples.
expectTypeOf(
  pipe(
    users,
    Seq.flatMap((u) => (u.id ? [u.id] : [u.name])),
  ),
).toEqualTypeOf<Iterable<string | number>>()
expectTypeOf(
  pipe(
    users,
    Seq.filterMap((u) => (u.id ? Some(u.id) : u.name ? Some(u.name) : None)),
  ),
).toEqualTypeOf<Iterable<string | number>>()
expectTypeOf(
  pipe(
    users,
    Seq.map((u) => [u.id, u] as const),
    Seq.toMap,
  ),
).toEqualTypeOf<Map<number, User>>()
expectTypeOf(pipe(users, Seq.zip([1]), Seq.unzip)).toEqualTypeOf<[User[], number[]]>()

// Kept in a const.
const withId = Seq.filter(hasId)
expectTypeOf(withId(users)).toEqualTypeOf<Iterable<User>>()
const strings = Seq.filter(isString)
expectTypeOf(pipe(mixed, strings)).toEqualTypeOf<Iterable<string>>()
const byId = Seq.groupBy(idOf)
expectTypeOf(pipe(users, byId)).toEqualTypeOf<Map<number, User[]>>()
const firstTwo = Seq.take(2)
expectTypeOf(pipe(users, firstTwo)).toEqualTypeOf<Iterable<User>>()
const ids = Seq.map(idOf)
expectTypeOf(pipe(users, ids)).toEqualTypeOf<Iterable<number>>()
const unknownUsers = Seq.differenceBy(users, (user) => user.name)
expectTypeOf(unknownUsers(users)).toEqualTypeOf<Iterable<User>>()

// In flow.
const names = flow(
  Seq.filter((user: User) => user.id > 0),
  Seq.map((user) => user.name),
  Seq.uniq,
  Seq.toArray,
)
expectTypeOf(names(users)).toEqualTypeOf<string[]>()
const teams = flow(
  (all: User[]) => all,
  Seq.take(2),
  Seq.groupBy((user) => user.team),
)
expectTypeOf(teams).returns.toEqualTypeOf<Map<"red" | "blue", User[]>>()

// In generic code.
export function pages<T extends { id: number }>(items: Iterable<T>): T[][] {
  return pipe(
    items,
    Seq.filter((item) => item.id > 0),
    Seq.tap((item) => item.id),
    Seq.uniqBy(idOf),
    Seq.chunk(2),
    Seq.toArray,
  )
}
export function index<T, K>(items: readonly T[], key: (item: T) => K): Map<K, T[]> {
  return pipe(
    items,
    Seq.flatMap((item) => [item]),
    Seq.filterMap((item) => Some(item)),
    Seq.groupBy(key),
  )
}

// Misuse.
// @ts-expect-error not iterable
pipe(1, Seq.toArray)
// prettier-ignore
// @ts-expect-error no such field
pipe(users, Seq.filter((user) => user.age > 1))
// @ts-expect-error the callback wants other items
pipe(["a"], Seq.filter(hasId))
// prettier-ignore
// @ts-expect-error an async test would always pass
pipe(users, Seq.filter(async () => false))
// prettier-ignore
// @ts-expect-error not an Option
pipe(users, Seq.filterMap((user) => user.id))
// @ts-expect-error not numbers
pipe(["1"], Seq.sum)
// @ts-expect-error objects have no natural order
pipe(users, Seq.max)
// @ts-expect-error these can never be equal
pipe([1], Seq.difference(["1"]))
// @ts-expect-error these can never be equal
pipe([1], Seq.includes("1"))
// prettier-ignore
// @ts-expect-error the keys can never be equal
pipe(users, Seq.innerJoin(users, (a) => a.id, (b) => b.name, (a) => a))
// prettier-ignore
// @ts-expect-error the Result would be dropped
pipe(users, Seq.tap(() => Ok(1)))
// prettier-ignore
// @ts-expect-error the Chain would never run
pipe(users, Seq.tap(() => chain))
// prettier-ignore
// @ts-expect-error the Chain would never run
pipe(users, Seq.forEach(() => chain))
// prettier-ignore
// @ts-expect-error the promise would not be waited for
pipe(users, Seq.forEach(async () => {}))
