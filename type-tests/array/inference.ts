import { expectTypeOf } from "expect-type"
import { Arr, flow, type Option, Order, pipe } from "railchain"

interface User {
  id: number
  name: string
}
type Nested = number | Nested[]
declare const users: readonly User[]
declare const some: Arr.NonEmpty<User>
declare const mixed: (string | number)[]
declare const nested: Nested[]
declare function isString(value: unknown): value is string
const idOf = (item: { id: number }) => item.id

// NonEmpty is kept, and never claimed.
expectTypeOf(
  pipe(
    some,
    Arr.map((user) => user.id),
  ),
).toEqualTypeOf<Arr.NonEmpty<number>>()
expectTypeOf(pipe(some, Arr.sort(Order.by(idOf)), Arr.sortBy(idOf), Arr.reverse)).toEqualTypeOf<
  Arr.NonEmpty<User>
>()
expectTypeOf(pipe(some, Arr.reverse, Arr.head)).toEqualTypeOf<User>()
expectTypeOf(pipe([2, 1] as const, Arr.sort(Order.natural))).toEqualTypeOf<Arr.NonEmpty<1 | 2>>()
expectTypeOf(
  pipe(
    some,
    Arr.filter((user) => user.id > 0),
  ),
).toEqualTypeOf<User[]>()
if (Arr.isNonEmpty(users))
  expectTypeOf(pipe(users, Arr.map(idOf), Arr.head)).toEqualTypeOf<number>()
if (!Arr.isNonEmpty(mixed)) expectTypeOf(mixed).toEqualTypeOf<(string | number)[]>()
expectTypeOf(pipe([users], Arr.filter(Arr.isNonEmpty), Arr.map(Arr.head))).toEqualTypeOf<User[]>()

// Guards narrow, and items keep their type.
expectTypeOf(pipe(mixed, Arr.filter(isString))).toEqualTypeOf<string[]>()
expectTypeOf(pipe(mixed, Arr.reject(isString))).toEqualTypeOf<number[]>()
expectTypeOf(pipe(mixed, Arr.find(isString))).toEqualTypeOf<Option<string>>()
expectTypeOf(
  pipe(
    users,
    Arr.sortBy([idOf, "desc"], (user) => user.name),
  ),
).toEqualTypeOf<User[]>()
expectTypeOf(pipe(users, Arr.sort(Order.by((user) => user.name)))).toEqualTypeOf<User[]>()
expectTypeOf(pipe([1], Arr.insertAt(0, "a", true))).toEqualTypeOf<
  Option<(string | number | boolean)[]>
>()
expectTypeOf(Arr.flattenDeep(nested)).toEqualTypeOf<number[]>()

// Kept in a const.
const ids = Arr.map(idOf)
expectTypeOf(ids(some)).toEqualTypeOf<Arr.NonEmpty<number>>()
expectTypeOf(pipe(users, ids)).toEqualTypeOf<number[]>()
const newestFirst = Arr.sortBy([idOf, "desc"])
expectTypeOf(newestFirst(users)).toEqualTypeOf<User[]>()

// In flow.
const names = flow(
  Arr.sortBy((user: User) => user.id),
  Arr.map((user) => user.name),
  Arr.take(2),
)
expectTypeOf(names(users)).toEqualTypeOf<string[]>()
const lengths = flow(
  Arr.map((user: User) => user.name),
  Arr.map((name) => name.length),
)
expectTypeOf(lengths(users)).toEqualTypeOf<number[]>()

// In generic code.
export function top<T>(items: readonly T[], score: (item: T) => number): T[] {
  return pipe(
    items,
    Arr.sortBy([score, "desc"]),
    Arr.map((item) => item),
    Arr.reverse,
    Arr.take(3),
  )
}
export function least<T>(items: Arr.NonEmpty<T>, order: Order.Order<T>): T {
  return pipe(items, Arr.sort(order), Arr.head)
}

// Misuse.
// @ts-expect-error it may be empty
Arr.head(users)
// @ts-expect-error not an array
pipe(new Set([1]), Arr.take(1))
// prettier-ignore
// @ts-expect-error objects have no natural order
pipe(users, Arr.sortBy((user) => user))
// @ts-expect-error objects have no natural order
pipe(users, Arr.sort(Order.natural))
// @ts-expect-error no such direction
pipe(users, Arr.sortBy([idOf, "down"]))
// @ts-expect-error it would never end
Arr.cycle
