// An item that fits a union of literals doesn't widen it.
import { expectTypeOf } from "expect-type"
import { Arr, type Option, pipe, Query, Rec, Seq } from "railchain"

type Role = "admin" | "user"
declare const roles: readonly Role[]
declare const user: { id: number; role: Role }

expectTypeOf(pipe(roles, Arr.append("user"))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.prepend("user"))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.intersperse("user"))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.defaultIfEmpty("user"))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.concat(["user"]))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.interleave(["user"]))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.union(["user"]))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Seq.append("user"))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Seq.prepend("user"))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Seq.intersperse("user"))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Seq.defaultIfEmpty("user"))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Seq.concat(["user"]))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Seq.interleave(["user"]))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Seq.union(["user"]))).toEqualTypeOf<Iterable<Role>>()
expectTypeOf(pipe(roles, Arr.replace("admin", "user"))).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(roles, Arr.insertAt(0, "user"))).toEqualTypeOf<Option<Role[]>>()
expectTypeOf(Query.from(roles).concat(["user"]).union(["admin"]).toArray()).toEqualTypeOf<Role[]>()
expectTypeOf(pipe(user, Rec.merge({ role: "admin" }))).toExtend<typeof user>()

// Any other is still added.
expectTypeOf(pipe(roles, Arr.append(1))).toEqualTypeOf<(Role | number)[]>()
expectTypeOf(pipe(roles, Seq.concat([1]))).toEqualTypeOf<Iterable<Role | number>>()
expectTypeOf(Query.from(roles).concat([1]).toArray()).toEqualTypeOf<(Role | number)[]>()
expectTypeOf(pipe(user, Rec.merge({ role: 1, on: true }))).toEqualTypeOf<{
  id: number
  role: number
  on: boolean
}>()
