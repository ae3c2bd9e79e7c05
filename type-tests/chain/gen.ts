import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result } from "railchain"
import type { BadId, Blank, Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { crash, flag, id, load, mixed, parse, save, untyped, user } from "./fixtures.js"

/* eslint-disable require-yield */

// Every yielded error is in the type, from a Result, a promise or a Chain.
expectTypeOf(
  Chain.gen(function* ($) {
    const n = yield* $(parse("7"))
    const found = yield* $(load(n))
    const saved = yield* $(save(found))
    return Ok({ n, found, saved })
  }),
).toEqualTypeOf<
  Chain<
    { n: number; found: User; saved: boolean },
    BadId | Blank | NotFound | Offline | Conflict | Full
  >
>()
expectTypeOf(
  Chain.gen(function* ($) {
    return Ok(yield* $(mixed(1)))
  }),
).toEqualTypeOf<Chain<number | string | User, Blank | NotFound | Offline | Full>>()

// Two kinds with the same fields, and errors that are not objects, stay apart.
declare const conflict: Result<1, Conflict>
declare const full: Result<2, Full>
expectTypeOf(
  Chain.gen(function* ($) {
    yield* $(conflict)
    yield* $(full)
    if (flag) yield* $(Err("closed"))
    yield* $(Chain.sleep(1))
    return Ok()
  }),
).toEqualTypeOf<Chain<void, Conflict | Full | "closed">>()

// What it returns counts too, and may be any step.
expectTypeOf(
  Chain.gen(function* ($, { signal }) {
    const n = yield* $(id)
    if (signal.aborted) return Err("late")
    return n > 0 ? load(n) : Chain.wrap(null)
  }),
).toEqualTypeOf<Chain<User | null, BadId | Blank | "late" | NotFound | Offline>>()

// With no yield
expectTypeOf(
  Chain.gen(function* () {
    return Ok(1)
  }),
).toEqualTypeOf<Chain<number, never>>()
expectTypeOf(
  Chain.gen(function* (_) {
    return parse("7")
  }),
).toEqualTypeOf<typeof id>()
expectTypeOf(
  Chain.gen(function* () {
    return crash()
  }),
).toEqualTypeOf<Chain<never, never>>()

// An untyped step
expectTypeOf(
  Chain.gen(function* ($) {
    return Ok(yield* $(untyped()))
  }),
).toEqualTypeOf<Chain<unknown, unknown>>()

// In a loop and a finally block
expectTypeOf(
  Chain.gen(function* ($) {
    let total = 0
    try {
      for (const text of ["1", "2"]) total += yield* $(parse(text))
      return Ok(total)
    } finally {
      yield* $(full)
    }
  }),
).toEqualTypeOf<Chain<number, BadId | Blank | Full>>()

// As a step, and in a flow
const nameOf = (n: number) =>
  Chain.gen(function* ($) {
    return Ok((yield* $(load(n))).name)
  })
expectTypeOf(
  pipe(
    id,
    Chain.bind((n) =>
      Chain.gen(function* ($) {
        return Ok([yield* $(load(n))])
      }),
    ),
  ),
).toEqualTypeOf<Chain<User[], BadId | Blank | NotFound | Offline>>()
expectTypeOf(flow(nameOf, Chain.bind(parse))).toEqualTypeOf<
  (n: number) => Chain<number, BadId | Blank | NotFound | Offline>
>()

const both = <A, B, E, F>(first: Chain<A, E>, second: Result<B, F>): Chain<{ a: A; b: B }, E | F> =>
  Chain.gen(function* ($) {
    return Ok({ a: yield* $(first), b: yield* $(second) })
  })

// @ts-expect-error it returns a Result
Chain.gen(function* ($) {
  return yield* $(user)
})
// @ts-expect-error even when it has nothing to say
Chain.gen(function* ($) {
  yield* $(user)
})
// @ts-expect-error the generator is a plain one
Chain.gen(async function* () {
  return Ok(1)
})
// @ts-expect-error `yield` needs its star
Chain.gen(function* ($) {
  return Ok(yield $(user))
})
Chain.gen(function* ($) {
  // @ts-expect-error a bare promise is not a step
  yield* $(Promise.resolve(1))
  // @ts-expect-error a step goes through `$`
  yield* user
  return Ok()
})
