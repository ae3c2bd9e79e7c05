import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, Result, Validate, type ValidationError } from "railchain"
import * as v from "valibot"
import { z } from "zod"

const { all, between, collect, each, fields, matches, maxLength, minLength } = Validate
const { oneOf, optional, required, rule, schema, schemaAsync } = Validate

type Valid<T> = Result<T, ValidationError>
declare function valueOf<R extends Result<unknown, unknown>>(result: R): Result.OkOf<R>

interface User {
  name: string
  age: number
  nick?: string
  tags: string[]
}
declare const user: User
declare const text: string
declare const maybe: string | null | undefined
declare const untrusted: unknown
declare const loaded: Result<User, "missing">
declare const toDate: (text: string) => Valid<Date>
declare const isString: (value: unknown) => value is string

// Single rules keep and narrow the type.
{
  expectTypeOf(pipe(maybe, required())).toEqualTypeOf<Valid<string>>()
  expectTypeOf(pipe(text, minLength(1))).toEqualTypeOf<Valid<string>>()
  expectTypeOf(pipe(user.tags, maxLength(1))).toEqualTypeOf<Valid<string[]>>()
  expectTypeOf(pipe(untrusted, between(0, 1))).toEqualTypeOf<Valid<number>>()
  expectTypeOf(pipe(maybe, matches(/a/))).toEqualTypeOf<Valid<string>>()
  expectTypeOf(pipe(text, oneOf(["S", "M"]))).toEqualTypeOf<Valid<"S" | "M">>()
  expectTypeOf(oneOf([1, 2] as const)(untrusted)).toEqualTypeOf<Valid<1 | 2>>()
  expectTypeOf(pipe(text as "a" | "b", minLength(1))).toEqualTypeOf<Valid<"a" | "b">>()
  expectTypeOf(between(0, 1)(JSON.parse("1"))).toEqualTypeOf<Valid<number>>()
  expectTypeOf(oneOf(["S"])("XL").ok).toEqualTypeOf<boolean>()
  expectTypeOf(required()(null).ok).toEqualTypeOf<boolean>()
  // @ts-expect-error a number has no length
  pipe(1, minLength(1))
  // @ts-expect-error a string is never between
  between(0, 1)(text)
  // @ts-expect-error no string is one of these
  pipe(text, oneOf([1, 2]))
}

// rule
{
  expectTypeOf(
    pipe(
      user,
      rule((u) => u.age > 1, "m"),
    ),
  ).toEqualTypeOf<Valid<User>>()
  expectTypeOf(
    pipe(
      user,
      (u) => u.age,
      rule((n) => n > 1, "m"),
    ),
  ).toEqualTypeOf<Valid<number>>()
  expectTypeOf(pipe(untrusted, rule(isString, "m"))).toEqualTypeOf<Valid<string>>()
  expectTypeOf(pipe(maybe, rule(isString, "m"))).toEqualTypeOf<Valid<string>>()
  const adult = rule((person: { age: number }) => person.age >= 18, "m")
  expectTypeOf(pipe(user, adult)).toEqualTypeOf<Valid<User>>()
  expectTypeOf(rule<number>((n) => n > 0, "m")(1)).toEqualTypeOf<Valid<number>>()
  const checked = pipe(loaded, Result.check(rule((u) => u.age > 1, "m")))
  expectTypeOf(checked).toEqualTypeOf<Result<User, "missing" | ValidationError>>()
  // @ts-expect-error the predicate can't be given unknown data
  adult(untrusted)
  // @ts-expect-error a promise is no verdict
  rule(async (n: number) => n > 0, "m")
}

// optional, all and collect
{
  expectTypeOf(pipe(maybe, optional(oneOf(["a"])))).toEqualTypeOf<Valid<"a" | null | undefined>>()
  expectTypeOf(pipe(text, optional(minLength(1)))).toEqualTypeOf<Valid<string>>()
  expectTypeOf(pipe(maybe, optional(rule((s) => s.length > 1, "m")))).toEqualTypeOf<
    Valid<typeof maybe>
  >()
  expectTypeOf(pipe(maybe, all(required(), minLength(1)))).toEqualTypeOf<Valid<string>>()
  expectTypeOf(pipe(maybe, all(required(), toDate))).toEqualTypeOf<Valid<Date>>()
  expectTypeOf(
    pipe(
      text,
      all(
        required(),
        rule((s) => s.length > 1, "m"),
      ),
    ),
  ).toEqualTypeOf<Valid<string>>()
  const future = all(
    matches(/\d/),
    toDate,
    rule((date: Date) => date.getTime() > 0, "m"),
  )
  expectTypeOf(future(untrusted)).toEqualTypeOf<Valid<Date>>()
  expectTypeOf(pipe(maybe, collect(required(), oneOf(["a"])))).toEqualTypeOf<Valid<"a">>()
  expectTypeOf(
    pipe(
      text,
      collect(
        toDate,
        rule((s) => s.length > 1, "m"),
      ),
    ),
  ).toEqualTypeOf<Valid<string>>()
  const list = [minLength(1), maxLength(2)]
  expectTypeOf(all(...list)(text)).toEqualTypeOf<Valid<string>>()
  expectTypeOf(collect(...list)(text)).toEqualTypeOf<Valid<string>>()
  // @ts-expect-error collect goes on after a failure, so toDate could get undefined
  pipe(maybe, collect(required(), toDate))
  // @ts-expect-error the second validator gets a Date
  pipe(text, all(toDate, minLength(1)))
}

// fields and each
{
  const validUser = fields({
    name: all(required(), minLength(2)),
    age: between(0, 150),
    nick: optional(maxLength(9)),
    tags: each(matches(/a/)),
  })
  expectTypeOf(validUser(user)).toEqualTypeOf<Valid<User>>()
  expectTypeOf(pipe(user, validUser)).toEqualTypeOf<Valid<User>>()
  expectTypeOf(pipe([user], each(validUser))).toEqualTypeOf<Valid<User[]>>()
  expectTypeOf(validUser(user as User | null)).toEqualTypeOf<Valid<User>>()
  type Loaded = Result<User, "missing" | ValidationError>
  expectTypeOf(pipe(loaded, Result.flatMap(validUser))).toEqualTypeOf<Loaded>()
  expectTypeOf(pipe(loaded, Result.check(validUser))).toEqualTypeOf<Loaded>()
  expectTypeOf(
    pipe(loaded, Result.flatMap(fields({ age: rule((n) => n > 1, "m") }))),
  ).toEqualTypeOf<Loaded>()
  const kept = Result.check(validUser)
  expectTypeOf(kept(loaded)).toEqualTypeOf<Loaded>()

  const nested = pipe(
    { users: [user] },
    fields({ users: each(fields({ nick: optional(rule((s) => s.length > 1, "m")) })) }),
  )
  expectTypeOf(nested).toEqualTypeOf<Valid<{ users: User[] }>>()

  const mixed = pipe(user, fields({ name: toDate, age: rule((n) => n > 1, "m") }))
  expectTypeOf(valueOf(mixed).name).toEqualTypeOf<Date>()
  expectTypeOf(
    pipe(
      user.tags,
      each((tag) => Ok(tag.length)),
    ),
  ).toEqualTypeOf<Valid<number[]>>()
  expectTypeOf(
    pipe(
      text,
      all(required(), (s) => Ok(s.length)),
    ),
  ).toEqualTypeOf<Valid<number>>()
  const inline = pipe(user, fields({ name: (name) => Ok(name.length) }))
  expectTypeOf(valueOf(inline).name).toEqualTypeOf<number>()
  // @ts-expect-error with a type argument, fields keep their types
  fields<User>({ name: toDate })
  // @ts-expect-error no such field
  fields<User>({ nmae: required() })

  const explicit = fields<User>({
    name: rule((s) => s.length > 1, "m"),
    nick: optional(minLength(1)),
  })
  expectTypeOf(explicit(user)).toEqualTypeOf<Valid<User>>()
  const annotated: Validate.Validator<User> = fields({ age: rule((n) => n > 1, "m") })
  const assigned: Validate.Validator<User> = validUser

  expectTypeOf(valueOf(pipe(user, fields({ nick: required(), name: toDate })))).toEqualTypeOf<{
    name: Date
    age: number
    nick: string
    tags: string[]
  }>()
  const order = fields({
    size: oneOf(["S", "M"]),
    note: optional(matches(/a/)),
    ids: each(between(1, 9)),
  })
  type Order = { size: "S" | "M"; note?: string | null | undefined; ids: number[] }
  expectTypeOf(valueOf(order(untrusted))).toEqualTypeOf<Order>()
  expectTypeOf(valueOf(pipe(untrusted, order))).toEqualTypeOf<Order>()
  expectTypeOf(valueOf(order(JSON.parse("1")))).toEqualTypeOf<Order>()
  const row = valueOf(
    pipe({} as Record<string, string>, fields({ code: required(), size: oneOf(["S"]) })),
  )
  expectTypeOf(row.code).toEqualTypeOf<string>()
  expectTypeOf(row.size).toEqualTypeOf<"S">()
  expectTypeOf(valueOf(each(required())([maybe] as readonly (typeof maybe)[]))).toEqualTypeOf<
    readonly string[]
  >()

  const sizeOf = flow(
    order,
    Result.map((valid) => valid.size),
  )
  expectTypeOf(valueOf(sizeOf(untrusted))).toEqualTypeOf<"S" | "M">()
  const fromUser = flow((u: User) => u, validUser)
  expectTypeOf(fromUser(user)).toEqualTypeOf<Valid<User>>()

  const named = <T extends { name: string }>(item: T): Valid<T> =>
    pipe(item, fields({ name: minLength(1) }))
  const every = <T>(items: T[], validator: Validate.Validator<T>): Valid<unknown> =>
    pipe(items, each(validator))
  const present = <T extends string>(item: T): Valid<T> => required()(item)

  // @ts-expect-error no such field
  pipe(user, fields({ name: required(), nmae: required() }))
  // @ts-expect-error the field is a number
  pipe(user, fields({ age: minLength(1) }))
  // @ts-expect-error the field may be absent
  pipe(user, fields({ nick: toDate }))
  // @ts-expect-error not an array
  pipe(user, each(required()))
  // @ts-expect-error not a validator
  fields({ name: (name: string) => name.length > 0 })
  // @ts-expect-error not a ValidationError
  fields({ name: (name: string) => (name ? Ok(name) : Err("empty")) })
}

// schema and schemaAsync
{
  const page = z.object({ page: z.coerce.number() })
  expectTypeOf(pipe(untrusted, schema(page))).toEqualTypeOf<Valid<{ page: number }>>()
  expectTypeOf(schema(v.pipe(v.string(), v.transform(Number)))(text)).toEqualTypeOf<Valid<number>>()
  expectTypeOf(schemaAsync(page)(text)).toEqualTypeOf<Promise<Valid<{ page: number }>>>()
  expectTypeOf(valueOf(fields({ n: schema(z.number()) })(untrusted))).toEqualTypeOf<{ n: number }>()
  // @ts-expect-error combinators are synchronous
  fields({ page: schemaAsync(page) })
  // @ts-expect-error not a schema
  schema({})
}

// Plain types, and nested rules written inline over unknown data.
{
  const { boolean, integer, number, string } = Validate
  const plain = fields({ s: all(string(), minLength(1)), n: number(), i: integer(), b: boolean() })
  expectTypeOf(valueOf(plain(untrusted))).toEqualTypeOf<{
    s: string
    n: number
    i: number
    b: boolean
  }>()
  const even = all(
    integer(),
    rule((n: number) => n % 2 === 0, "must be even"),
  )
  expectTypeOf(even(untrusted)).toEqualTypeOf<Valid<number>>()
  // @ts-expect-error a string is never an integer
  integer()(text)

  const body = pipe(
    Chain.wrap(untrusted),
    Chain.bind(
      fields({
        name: all(required(), string()),
        age: optional(integer()),
        tags: each(string()),
        address: fields({ city: string() }),
        count: schema(z.number()),
      }),
    ),
  )
  expectTypeOf<Chain.OkOf<typeof body>>().toEqualTypeOf<{
    name: string
    age?: number | null | undefined
    tags: string[]
    address: { city: string }
    count: number
  }>()
  expectTypeOf(pipe(untrusted, each(matches(/a/)))).toEqualTypeOf<Valid<string[]>>()
  expectTypeOf(pipe(untrusted, each(fields({ id: integer() })))).toEqualTypeOf<
    Valid<{ id: number }[]>
  >()
  expectTypeOf(pipe(untrusted, all(required(), each(all(string(), minLength(1)))))).toEqualTypeOf<
    Valid<readonly string[]>
  >()
  expectTypeOf(pipe(untrusted, optional(fields({ id: optional(string()) })))).toEqualTypeOf<
    Valid<{ id?: string | null | undefined } | null | undefined>
  >()
}

// An annotation checks the output for untrusted data.
{
  const { integer, string } = Validate
  type Named = Validate.Validator<unknown, { name: string; age: number }>
  const named: Named = fields({ name: all(string(), minLength(1)), age: integer() })
  // @ts-expect-error nothing checks the age
  const partial: Named = fields({ name: string() })
  // @ts-expect-error the name could be an array
  const loose: Named = fields({ name: minLength(1), age: integer() })
}
