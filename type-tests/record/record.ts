import { expectTypeOf } from "expect-type"
import { flow, None, type Option, pipe, Predicate, Rec, Some } from "railchain"

interface User {
  id: number
  name: string
  nick?: string
}
type Shape = { kind: "dot"; id: number } | { kind: "box"; id: number; side: number }
interface Order {
  id: number
  state: "new" | "paid"
  buyer?: { name: string; address: { city: string } | null }
  items: readonly { sku: string; tags: { label: string }[] }[]
  parent?: Order
}
declare const user: User
declare const shape: Shape
declare const order: Order
declare const stock: Record<string, number>
declare const text: string
const fixed = { a: 1, b: 2 } as const

// Entries
expectTypeOf(pipe(user, Rec.keys)).toEqualTypeOf<("id" | "name" | "nick")[]>()
expectTypeOf(Rec.keys({ 1: "a" })).toEqualTypeOf<"1"[]>()
expectTypeOf(Rec.keys(stock)).toEqualTypeOf<string[]>()
expectTypeOf(pipe(user, Rec.values)).toEqualTypeOf<(string | number)[]>()
expectTypeOf(pipe(fixed, Rec.entries)).toEqualTypeOf<(["a", 1] | ["b", 2])[]>()
expectTypeOf(pipe(stock, Rec.entries, Rec.fromEntries)).toEqualTypeOf<Record<string, number>>()
expectTypeOf(Rec.fromEntries(new Map<"a" | "b", number>())).toEqualTypeOf<{
  a?: number
  b?: number
}>()
expectTypeOf(pipe(fixed, Rec.invert)).toEqualTypeOf<{ 1: "a"; 2: "b" }>()
expectTypeOf(Rec.invert(stock)).toEqualTypeOf<Record<number, string>>()
// @ts-expect-error a Date is no key
Rec.invert({ at: new Date() })

// Keys
expectTypeOf(pipe(user, Rec.has("x"))).toEqualTypeOf<boolean>()
expectTypeOf(pipe(user, Rec.get("nick"))).toEqualTypeOf<Option<string>>()
expectTypeOf(pipe(stock, Rec.get("tea"))).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe(fixed, Rec.get(text))).toEqualTypeOf<Option<1 | 2>>()
expectTypeOf(pipe(user, Rec.prop("nick"))).toEqualTypeOf<string | undefined>()
expectTypeOf([user].map(Rec.prop("id"))).toEqualTypeOf<number[]>()
expectTypeOf(pipe(user, Rec.pick(["id", "nick"] as const))).toEqualTypeOf<{
  id: number
  nick?: string
}>()
expectTypeOf(pipe(user, Rec.omit(["name"]))).toEqualTypeOf<{ id: number; nick?: string }>()
expectTypeOf(pipe(shape, Rec.omit(["id"]))).toEqualTypeOf<
  { kind: "dot" } | { kind: "box"; side: number }
>()
expectTypeOf(pipe(shape, Rec.omit(["side"])).kind).toEqualTypeOf<"dot" | "box">()
const [nickOf, onlyId, withoutId] = [Rec.prop("nick"), Rec.pick(["id"]), Rec.omit(["id"])]
expectTypeOf(nickOf(user)).toEqualTypeOf<string | undefined>()
expectTypeOf(pipe(user, onlyId)).toEqualTypeOf<{ id: number }>()
expectTypeOf(flow((u: User) => u, withoutId, Rec.prop("name"))(user)).toEqualTypeOf<string>()
const picking = <T extends object, K extends keyof T>(item: T, keys: K[]): Pick<T, K> =>
  pipe(item, Rec.pick(keys))
const omitting = <T extends { id: number }>(item: T): Omit<T, "id"> => withoutId(item)
const idOf = <T extends { id: number }>(item: T): number => pipe(item, Rec.prop("id"))
// @ts-expect-error no such key
pipe({ id: 1 }, Rec.omit(["nope"]))
// @ts-expect-error no such key
pipe(user, Rec.pick(["id", "nope"]))
// @ts-expect-error no such key
pipe(user, Rec.prop("nope"))
// @ts-expect-error no such key
onlyId({ name: "Ada" })

// Transforms
expectTypeOf(
  pipe(
    stock,
    Rec.filter((n, key) => n > key.length),
  ),
).toEqualTypeOf<Record<string, number>>()
expectTypeOf(
  pipe(
    user,
    Rec.filter((_, key) => key !== "id"),
  ),
).toEqualTypeOf<Partial<User>>()
expectTypeOf(
  pipe({} as Record<string, number | null>, Rec.filter(Predicate.isDefined)),
).toEqualTypeOf<Record<string, number>>()
expectTypeOf(
  pipe(
    fixed,
    Rec.filterMap((n) => (n > 1 ? Some(String(n)) : None)),
  ),
).toEqualTypeOf<{ a?: string; b?: string }>()
expectTypeOf(
  pipe(
    user,
    Rec.mapValues((value, key) => key + value),
  ),
).toEqualTypeOf<{ id: string; name: string; nick?: string }>()
expectTypeOf(
  pipe(
    stock,
    Rec.mapKeys((_, key) => key.trim()),
  ),
).toEqualTypeOf<Record<string, number>>()
expectTypeOf(
  pipe(
    stock,
    Rec.mapEntries((n, key) => [n, key]),
  ),
).toEqualTypeOf<Record<number, string>>()
expectTypeOf(
  pipe(
    fixed,
    Rec.findKey((n) => n > 1),
  ),
).toEqualTypeOf<Option<"a" | "b">>()
const show = Rec.mapValues((n: number) => n.toFixed())
expectTypeOf(show(fixed)).toEqualTypeOf<{ a: string; b: string }>()
const positive = Rec.filter((n: number) => n > 0)
expectTypeOf(pipe(stock, positive, show)).toEqualTypeOf<Record<string, string>>()
const wrapping = <V>(record: Record<string, V>): Record<string, V[]> =>
  pipe(
    record,
    Rec.mapValues((value) => [value]),
  )
// @ts-expect-error some values are strings
show(user)
pipe(
  stock,
  // @ts-expect-error not an Option
  Rec.filterMap((n) => n),
)

// Merging
expectTypeOf(pipe(order, Rec.set("state", "paid"))).toEqualTypeOf<Order>()
expectTypeOf(pipe(user, Rec.set("id", "7"))).toEqualTypeOf<{
  id: string
  name: string
  nick?: string
}>()
expectTypeOf(pipe({ a: 1 }, Rec.set("b", true))).toEqualTypeOf<{ a: number; b: boolean }>()
expectTypeOf(Rec.set(text, "x")(stock)).toEqualTypeOf<Record<string, string | number>>()
expectTypeOf(pipe(fixed, Rec.merge({ b: "x", c: true }))).toEqualTypeOf<{
  a: 1
  b: string
  c: boolean
}>()
expectTypeOf(pipe(user, Rec.merge({} as Partial<User>))).toEqualTypeOf<User>()
expectTypeOf(
  pipe(
    stock,
    Rec.mergeWith(stock, (a, b) => a + b),
  ),
).toEqualTypeOf<Record<string, number>>()
expectTypeOf(
  pipe(
    { a: 1, b: "x" },
    Rec.mergeWith({ a: 2, c: true }, (x, y) => [x + y]),
  ),
).toEqualTypeOf<{ a: number[]; b: string; c: boolean }>()
const adding = Rec.mergeWith(stock, (a: number, b) => a + b)
expectTypeOf(adding(stock)).toEqualTypeOf<Record<string, number>>()
expectTypeOf(pipe(user, Rec.equals(user))).toEqualTypeOf<boolean>()

// Paths
expectTypeOf(pipe(order, Rec.getPath("buyer.address.city"))).toEqualTypeOf<Option<string>>()
expectTypeOf(pipe(order, Rec.getPath("parent.parent.items.tags.label"))).toEqualTypeOf<
  Option<string[][]>
>()
expectTypeOf(pipe(order, Rec.getPath(text))).toEqualTypeOf<Option<unknown>>()
expectTypeOf(pipe({ stock }, Rec.getPath("stock.tea"))).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe({ a: { 1: true } }, Rec.getPath("a.1"))).toEqualTypeOf<Option<boolean>>()
expectTypeOf(
  pipe(order, Rec.setPath("parent.state", "paid"), Rec.setPath("items.sku", "x")),
).toEqualTypeOf<Order>()
const pay = Rec.setPath("state", "paid")
expectTypeOf(pay(order)).toEqualTypeOf<Order>()
expectTypeOf(pipe(order, Rec.pickPaths(["id", "buyer.name", "items.sku"]))).toEqualTypeOf<{
  id: number
  buyer?: { name: string }
  items: { sku: string }[]
}>()
const cityOf = <T extends { home: { city: string } }>(item: T) =>
  pipe(item, Rec.getPath("home.city"))
expectTypeOf(cityOf({ home: { city: text } })).toEqualTypeOf<Option<string>>()
// @ts-expect-error no such path
pipe(order, Rec.getPath("buyer.nope"))
// @ts-expect-error a path goes through an array, not to its members
pipe(order, Rec.getPath("items.length"))
// @ts-expect-error there are no indexes
pipe(order, Rec.getPath("items.0.sku"))
// @ts-expect-error no such path
pipe(order, Rec.setPath("items.nope", 1))
// @ts-expect-error no such state
pipe(order, Rec.setPath("state", "lost"))
// @ts-expect-error no such path
pipe(order, Rec.pickPaths(["id", "items.nope"]))
// @ts-expect-error no such path
pay(user)

// A Map, such as `groupBy` gives, is not a record.
{
  const groups = new Map<string, number[]>()
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.keys)
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.values)
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.entries)
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.get("a"))
  pipe(
    // @ts-expect-error convert it with fromEntries
    groups,
    Rec.mapValues((group) => group),
  )
  pipe(
    // @ts-expect-error convert it with fromEntries
    groups,
    Rec.filter(() => true),
  )
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.merge({}))
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.set("a", 1))
  // @ts-expect-error convert it with fromEntries
  pipe(groups, Rec.pick(["size"]))
  expectTypeOf(pipe(groups, Rec.fromEntries, Rec.values)).toEqualTypeOf<number[][]>()
  expectTypeOf(Rec.keys({} as Record<PropertyKey, unknown>)).toExtend<string[]>()
  const anyKeys = <T extends object>(record: T) => Rec.keys(record)
  const anyMerged = <T extends object, U extends object>(a: T, b: U) => pipe(a, Rec.merge(b))
}
