import { expectTypeOf } from "expect-type"
import { Arr, flow, Order, pipe, Query } from "railchain"

interface User {
  id: number
  name: string
}
declare const users: User[]

const byId = Order.by((item: { id: number }) => item.id)
const byName = Order.by((user: User) => user.name, Order.locale("sv"))
expectTypeOf(Order.natural).toEqualTypeOf<Order.Order<Order.Comparable>>()
expectTypeOf(Order.locale()).toEqualTypeOf<Order.Order<string>>()
expectTypeOf(byName).toEqualTypeOf<Order.Order<User>>()
expectTypeOf(Order.reverse(byName)).toEqualTypeOf<Order.Order<User>>()
expectTypeOf(Order.combine(byId, byName)).toEqualTypeOf<Order.Order<User>>()
expectTypeOf(
  pipe(
    users,
    Arr.sort(
      Order.combine(
        Order.by((u) => u.name),
        Order.reverse(Order.by((u) => u.id)),
      ),
    ),
  ),
).toEqualTypeOf<User[]>()
expectTypeOf(users.sort(Order.by((user) => user.name, Order.locale()))).toEqualTypeOf<User[]>()

expectTypeOf(Order.clamp(0, 9)).toEqualTypeOf<(value: number) => number>()
expectTypeOf(pipe(1n, Order.clamp(0n, 9n))).toEqualTypeOf<bigint>()
expectTypeOf(pipe(new Date(), Order.clamp(new Date(0), new Date(9)))).toEqualTypeOf<Date>()
expectTypeOf(flow((text: string) => text.length, Order.clamp(0, 9))).returns.toEqualTypeOf<number>()

export const descending = <T>(key: (item: T) => number): Order.Order<T> =>
  Order.reverse(Order.by(key))

// @ts-expect-error objects have no natural order
Order.by((user: User) => user)
// prettier-ignore
// @ts-expect-error locale compares strings
Order.by((user: User) => user.id, Order.locale())
// @ts-expect-error the bounds differ in type
Order.clamp(0, "9")

// Directions, comparators and keys that may be missing
{
  const seen = (user: User): Date | null => (user.id ? new Date() : null)
  const french = Order.locale("fr")
  expectTypeOf(Order.by(seen, "desc")).toEqualTypeOf<Order<User>>()
  expectTypeOf(pipe(users, Arr.sortBy(seen, [(user) => user.name, french]))).toEqualTypeOf<User[]>()
  const sorted: Query<User> = Query.from(users)
    .orderBy((user) => user.name, french)
    .thenBy(seen)
  pipe(users, Arr.maxBy(seen))
  // @ts-expect-error a locale orders strings
  Query.from(users).orderBy((user) => user.id, french)
  // @ts-expect-error a locale orders strings
  pipe(users, Arr.sortBy([(user: User) => user.id, french]))
}
