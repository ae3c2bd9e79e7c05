import { expectTypeOf } from "expect-type"
import { flow, type Option, pipe, Query, Seq } from "railchain"

interface User {
  id: number
  name: string
}
declare const users: Query.Query<User>
declare const mixed: Query.Query<string | number>
declare const chain: { "~chain": object }
declare function isString(value: unknown): value is string

expectTypeOf(Query.from([1, 2] as const)).toEqualTypeOf<Query.Query<1 | 2>>()
expectTypeOf(users).toExtend<Query.Query<{ id: number }>>()
expectTypeOf([...users]).toEqualTypeOf<User[]>()
expectTypeOf(
  pipe(
    users,
    Seq.filter((user) => user.id > 0),
  ),
).toEqualTypeOf<Iterable<User>>()
expectTypeOf(users.orderBy((u) => u.name).thenBy((u) => u.id, "desc")).toEqualTypeOf<
  Query.OrderedQuery<User>
>()
expectTypeOf(users.zip([1]).toMap()).toEqualTypeOf<Map<User, number>>()

// Guards narrow.
expectTypeOf(mixed.filter(isString).toArray()).toEqualTypeOf<string[]>()
expectTypeOf(mixed.find(isString)).toEqualTypeOf<Option<string>>()
expectTypeOf(mixed.partition(isString)).toEqualTypeOf<[string[], number[]]>()

// pipe reaches transforms and folds, inline or kept in a const.
const pairs = Seq.windows(2)
expectTypeOf(users.pipe(pairs).toArray()).toEqualTypeOf<User[][]>()
expectTypeOf(users.pipe(Seq.pairwise).toArray()).toEqualTypeOf<[User, User][]>()
expectTypeOf(users.pipe(Seq.chunkBy((user) => user.name)).toArray()).toEqualTypeOf<User[][]>()
expectTypeOf(users.pipe(Seq.at(1))).toEqualTypeOf<Option<User>>()
expectTypeOf(users.pipe(Seq.join(""))).toEqualTypeOf<string>()
expectTypeOf(
  users.pipe(
    flow(
      Seq.map((user) => user.id),
      Seq.sum,
    ),
  ),
).toEqualTypeOf<number>()

export function top<T>(items: Iterable<T>, score: (item: T) => number): T[] {
  return Query.from(items).orderBy(score, "desc").pipe(Seq.dropLast(1)).take(3).toArray()
}

// @ts-expect-error there are no ties to break yet
users.thenBy((user) => user.id)
// @ts-expect-error objects have no natural order
users.orderBy((user) => user)
// @ts-expect-error not entries
users.toMap()
// @ts-expect-error not numbers
users.pipe(Seq.sum)
// @ts-expect-error the Chain would never run
users.forEach(() => chain)
// @ts-expect-error the promise would not be waited for
users.tap(async () => {})
