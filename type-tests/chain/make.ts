import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result, type Thrown } from "railchain"
import type { BadId, Blank, Conflict, Full, NotFound, Untyped, User } from "./fixtures.js"
import { crash, flag, id, lazy, load, mixed, Offline, parse, save, untyped } from "./fixtures.js"

// wrap
expectTypeOf(Chain.wrap(1)).toEqualTypeOf<Chain<number, never>>()
expectTypeOf(Chain.wrap(Ok(1))).toEqualTypeOf<Chain<Ok<number>, never>>()
expectTypeOf(pipe("7", Chain.wrap, Chain.bind(parse))).toEqualTypeOf<Chain<number, BadId | Blank>>()
expectTypeOf(flow((text: string) => text.length, Chain.wrap)).toEqualTypeOf<
  (text: string) => Chain<number, never>
>()
expectTypeOf([1, 2].map(Chain.wrap)).toEqualTypeOf<Chain<number, never>[]>()
const wrapAny = <T>(value: T): Chain<T, never> => Chain.wrap(value)
// @ts-expect-error it needs a value
Chain.wrap()

// fail
expectTypeOf(Chain.fail("closed")).toEqualTypeOf<Chain<never, "closed">>()
expectTypeOf(Chain.fail({ kind: "Busy" })).toEqualTypeOf<Chain<never, { readonly kind: "Busy" }>>()
expectTypeOf(pipe(id, Chain.orElse(Chain.fail))).toEqualTypeOf<Chain<number, BadId | Blank>>()
expectTypeOf(flow((retryAfter: number) => new Offline({ retryAfter }), Chain.fail)).toEqualTypeOf<
  (retryAfter: number) => Chain<never, Offline>
>()
const failAny = <T, E>(error: E): Chain<T, E> => Chain.fail(error)
// @ts-expect-error it needs an error
Chain.fail()

// lift
expectTypeOf(Chain.lift(() => parse("7"))).toEqualTypeOf<Chain<number, BadId | Blank>>()
expectTypeOf(Chain.lift(() => load(7))).toEqualTypeOf<Chain<User, NotFound | Offline>>()
expectTypeOf(Chain.lift(() => save({ id: 7, name: "" }))).toEqualTypeOf<
  Chain<boolean, Conflict | Full>
>()
expectTypeOf(Chain.lift(() => mixed(7))).toEqualTypeOf<
  Chain<number | string | User, Blank | NotFound | Offline | Full>
>()
expectTypeOf(Chain.lift(({ signal }) => Ok(signal))).toEqualTypeOf<Chain<AbortSignal, never>>()
expectTypeOf(Chain.lift(() => Ok())).toEqualTypeOf<Chain<void, never>>()
expectTypeOf(Chain.lift(() => lazy(parse("7")))).toEqualTypeOf<Chain<number, BadId | Blank>>()
expectTypeOf(Chain.lift(async () => (flag ? Ok(1) : Err("no")))).toEqualTypeOf<
  Chain<number, "no">
>()
expectTypeOf(Chain.lift(crash)).toEqualTypeOf<Chain<never, never>>()
expectTypeOf(Chain.lift(async () => crash())).toEqualTypeOf<Chain<never, never>>()
expectTypeOf(Chain.lift(untyped)).toEqualTypeOf<Chain<unknown, unknown>>()
expectTypeOf(Chain.lift(async () => untyped())).toEqualTypeOf<Chain<unknown, unknown>>()
expectTypeOf(flow((n: number) => () => load(n), Chain.lift)).toEqualTypeOf<
  (n: number) => Chain<User, NotFound | Offline>
>()
const liftResult = <T, E>(result: Result<T, E>): Chain<T, E> => Chain.lift(() => result)
const liftPromise = <T, E>(f: () => Promise<Result<T, E>>): Chain<T, E> => Chain.lift(f)
const liftStep = <T, E>(f: () => Chain.Step<T, E>): Chain<T, E> => Chain.lift(f)
// @ts-expect-error a bare value is not a step
Chain.lift(() => 1)
// @ts-expect-error nor is a promise of one
Chain.lift(async () => 1)
// @ts-expect-error a promise has started already
Chain.lift(load(7))

// attempt
expectTypeOf(Chain.attempt(() => 1)).toEqualTypeOf<Chain<number, Thrown>>()
expectTypeOf(Chain.attempt(({ signal }) => fetch("/", { signal }))).toEqualTypeOf<
  Chain<Response, Thrown>
>()
expectTypeOf(Chain.attempt(() => lazy([1]))).toEqualTypeOf<Chain<number[], Thrown>>()
expectTypeOf(
  Chain.attempt(
    () => (flag ? 1 : Promise.resolve("a")),
    () => "offline",
  ),
).toEqualTypeOf<Chain<1 | string, "offline">>()
expectTypeOf(
  Chain.attempt(
    async () => 1,
    (thrown) => {
      expectTypeOf(thrown).toBeUnknown()
      return flag ? new Offline({ retryAfter: 1 }) : { kind: "Other" }
    },
  ),
).toEqualTypeOf<Chain<number, Offline | { readonly kind: "Other" }>>()
expectTypeOf(Chain.attempt(() => JSON.parse("1"))).toEqualTypeOf<Chain<Untyped, Thrown>>()
expectTypeOf(Chain.attempt(async () => untyped())).toEqualTypeOf<Chain<Untyped, Thrown>>()
expectTypeOf(Chain.attempt(crash)).toEqualTypeOf<Chain<never, Thrown>>()
expectTypeOf(Chain.attempt(() => 1, crash)).toEqualTypeOf<Chain<number, never>>()
// Thrown doesn't absorb the tagged errors beside it.
expectTypeOf(
  pipe(
    id,
    Chain.bind((n) => (flag ? Chain.attempt(() => n) : load(n))),
  ),
).toEqualTypeOf<Chain<number | User, BadId | Blank | Thrown | NotFound | Offline>>()
const attemptAny = <T>(f: () => Promise<T>): Chain<T, Thrown> => Chain.attempt(f)
const attemptMapped = <T, E>(f: () => Promise<T>, onThrow: () => E): Chain<T, E> =>
  Chain.attempt(f, onThrow)
const attemptSync = <T>(f: () => T): Chain<Awaited<T>, Thrown> => Chain.attempt(f)
// @ts-expect-error a promise has started already
Chain.attempt(fetch("/"))
Chain.attempt(
  () => 1,
  // @ts-expect-error anything can be thrown
  (thrown: Error) => thrown.message,
)

// sleep
expectTypeOf(Chain.sleep(1)).toEqualTypeOf<Chain<void, never>>()
expectTypeOf(pipe(id, Chain.check(Chain.sleep))).toEqualTypeOf<Chain<number, BadId | Blank>>()
expectTypeOf(flow((seconds: number) => seconds * 1000, Chain.sleep)).toEqualTypeOf<
  (seconds: number) => Chain<void, never>
>()
const delayed = <T>(value: T): Chain<T, never> =>
  pipe(
    Chain.sleep(1),
    Chain.bind(() => Ok(value)),
  )
// @ts-expect-error it takes milliseconds
Chain.sleep("1s")
