import { expectTypeOf } from "expect-type"
import {
  Err,
  flow,
  None,
  Ok,
  type Option,
  type ParseError,
  pipe,
  Result,
  Some,
  Stream,
  Validate,
} from "railchain"
import { map } from "railchain/stream"
import type { Observable, Subject } from "rxjs"

type Of<T> = AsyncIterable<T>
interface User {
  id: number
  name: string
}
declare const numbers: AsyncGenerator<number, void>
declare const users: Of<User>
declare const mixed: Of<string | number>
declare const bytes: ReadableStream<Uint8Array>
declare const chain: { "~chain": object }
declare const signal: AbortSignal
const isString = (value: unknown): value is string => typeof value === "string"
const hasId = (item: { id: number }) => item.id > 0
const parse = (n: number) => (n > 1 ? Ok(n) : n > 0 ? Err("small") : Err({ kind: "Zero" }))
type Failure = "small" | { readonly kind: "Zero" }

// Making
expectTypeOf(Stream.from([1, 2] as const)).toEqualTypeOf<Of<1 | 2>>()
expectTypeOf(Stream.from([Promise.resolve(1), 2])).toEqualTypeOf<Of<number>>()
expectTypeOf(pipe(bytes, Stream.from)).toEqualTypeOf<Of<Uint8Array>>()
expectTypeOf(Stream.interval(1)).toEqualTypeOf<Of<number>>()
expectTypeOf(Stream.merge(numbers, ["a"], users)).toEqualTypeOf<Of<number | string | User>>()
expectTypeOf(Stream.merge(...[users, users])).toEqualTypeOf<Of<User>>()
expectTypeOf(Stream.fromEvent(document, "click")).toEqualTypeOf<Of<Event>>()
expectTypeOf(Stream.fromEvent<MouseEvent>(document, "click")).toEqualTypeOf<Of<MouseEvent>>()
declare const emitter: Record<"on" | "off", (name: string, listener: () => void) => void>
expectTypeOf(Stream.fromEvent(emitter, "data")).toEqualTypeOf<Of<unknown>>()
expectTypeOf(Stream.fromEvent<User>(emitter, "data", { end: "close" })).toEqualTypeOf<Of<User>>()
declare const observable: Observable<User>
declare const subject: Subject<number>
expectTypeOf(Stream.fromObservable(observable)).toEqualTypeOf<Of<User>>()
expectTypeOf(Stream.fromObservable(subject, { overflow: "dropOldest" })).toEqualTypeOf<Of<number>>()
const paged = Stream.paginate(0, async (page) => ({
  items: [`${page}`],
  next: page < 3 ? Some(page + 1) : None,
}))
expectTypeOf(paged).toEqualTypeOf<Of<string>>()

// Unannotated callbacks in a pipe
const passed = pipe(
  users,
  Stream.filter(async (user, i) => user.id > i),
  Stream.tap((user) => user.name),
  Stream.uniqBy((user) => user.id),
  Stream.takeWhile((user) => user.id < 9),
  Stream.dropWhile((user) => user.id < 2),
  Stream.take(5),
  Stream.drop(1),
  Stream.debounce(1),
  Stream.throttle(1),
  Stream.until(signal),
)
expectTypeOf(passed).toEqualTypeOf<Of<User>>()
expectTypeOf(
  pipe(
    users,
    map(async (user) => user.name),
  ),
).toEqualTypeOf<Of<string>>()
expectTypeOf(
  pipe(
    [1],
    Stream.map((n) => (n ? Promise.resolve(n) : 0)),
  ),
).toEqualTypeOf<Of<number>>()
expectTypeOf(
  pipe(
    users,
    Stream.mapConcurrent(async (user) => user.id, { concurrency: 2 }),
  ),
).toEqualTypeOf<Of<number>>()
expectTypeOf(
  pipe(
    users,
    Stream.filterMap(async (user) => (user.id ? Some(user.name) : None)),
  ),
).toEqualTypeOf<Of<string>>()
expectTypeOf(
  pipe(
    users,
    Stream.flatMap((user) => (user.id ? numbers : [user.name])),
  ),
).toEqualTypeOf<Of<number | string>>()
expectTypeOf(
  pipe(
    users,
    Stream.switchMap(async (user) => [user]),
  ),
).toEqualTypeOf<Of<User>>()
expectTypeOf(pipe(users, Stream.chunk(2), Stream.flatten)).toEqualTypeOf<Of<User>>()
expectTypeOf(pipe(users, Stream.batch({ size: 2, maxWait: 1 }))).toEqualTypeOf<Of<User[]>>()
expectTypeOf(
  pipe(
    users,
    Stream.chunkBy((user) => user.id),
  ),
).toEqualTypeOf<Of<User[]>>()
expectTypeOf(
  pipe(
    users,
    Stream.scan((sum, user) => sum + user.id, 0),
  ),
).toEqualTypeOf<Of<number>>()
expectTypeOf(pipe(users, Stream.concat(numbers))).toEqualTypeOf<Of<User | number>>()
expectTypeOf(pipe(users, Stream.zip(numbers))).toEqualTypeOf<Of<[User, number]>>()
const copies = pipe(users, Stream.broadcast(2))
expectTypeOf(copies[1]).toEqualTypeOf<Of<User>>()
expectTypeOf(copies.length).toEqualTypeOf<2>()
expectTypeOf(pipe(users, Stream.broadcast(100))).toEqualTypeOf<Of<User>[]>()
expectTypeOf(pipe(users, Stream.distribute(Math.PI))).toEqualTypeOf<Of<User>[]>()
expectTypeOf(pipe(users, Stream.distribute(2, { key: (user) => user.id }))[1]).toEqualTypeOf<
  Of<User>
>()

// Guards narrow, and a callback for a wider type doesn't widen
expectTypeOf(pipe(mixed, Stream.filter(isString))).toEqualTypeOf<Of<string>>()
expectTypeOf(pipe(mixed, Stream.takeWhile(isString))).toEqualTypeOf<Of<string>>()
expectTypeOf(pipe(mixed, Stream.find(isString))).toEqualTypeOf<Promise<Option<string>>>()
expectTypeOf(pipe(users, Stream.filter(hasId), Stream.tap(console.log))).toEqualTypeOf<Of<User>>()
declare const outcomes: Of<Result<number, string>>
expectTypeOf(pipe(outcomes, Stream.filter(Result.isErr))).toEqualTypeOf<Of<Err<string>>>()
expectTypeOf(pipe(outcomes, Stream.map(Result.map((n) => [n])))).toEqualTypeOf<
  Of<Result<number[], string>>
>()

// Folds
expectTypeOf(pipe(users, Stream.toArray)).toEqualTypeOf<Promise<User[]>>()
expectTypeOf(pipe(users, Stream.count)).toEqualTypeOf<Promise<number>>()
expectTypeOf(pipe(users, Stream.first)).toEqualTypeOf<Promise<Option<User>>>()
expectTypeOf(
  pipe(
    users,
    Stream.find((user) => user.id > 1),
  ),
).toEqualTypeOf<Promise<Option<User>>>()
expectTypeOf(
  pipe(
    users,
    Stream.every((user) => user.id > 1),
  ),
).toEqualTypeOf<Promise<boolean>>()
expectTypeOf(pipe(users, Stream.some(hasId))).toEqualTypeOf<Promise<boolean>>()
expectTypeOf(
  pipe(
    users,
    Stream.forEach((user) => user.id),
  ),
).toEqualTypeOf<Promise<void>>()
expectTypeOf(
  pipe(
    users,
    Stream.reduce(async (sum, user) => sum + user.id, 0),
  ),
).toEqualTypeOf<Promise<number>>()
expectTypeOf(
  pipe(
    users,
    Stream.groupBy((user) => user.name),
  ),
).toEqualTypeOf<Promise<Map<string, User[]>>>()

// Results and text
const parsed = pipe(
  numbers,
  Stream.map(async (n) => parse(n)),
)
expectTypeOf(pipe(parsed, Stream.all)).toEqualTypeOf<Promise<Result<number[], Failure>>>()
expectTypeOf(pipe(parsed, Stream.partition)).toEqualTypeOf<Promise<[number[], Failure[]]>>()
expectTypeOf(pipe(numbers, Stream.map(parse), Stream.oks)).toEqualTypeOf<Of<number>>()
expectTypeOf(pipe(bytes, Stream.lines())).toEqualTypeOf<Of<string>>()
expectTypeOf(pipe(["1"], Stream.jsonLines())).toEqualTypeOf<Of<Result<unknown, ParseError>>>()
expectTypeOf(pipe(users, Stream.toJsonLines)).toEqualTypeOf<Of<string>>()
expectTypeOf(pipe(users, Stream.toJsonArray)).toEqualTypeOf<Of<string>>()

// Kept in a const, and in flow
const known = Stream.filter(hasId)
const strings = Stream.filter(isString)
const firstTwo = Stream.take(2)
const byId = Stream.groupBy((item: { id: number }) => item.id)
const halves = Stream.distribute(2)
expectTypeOf(pipe(users, known, firstTwo, byId)).toEqualTypeOf<Promise<Map<number, User[]>>>()
expectTypeOf(strings(mixed)).toEqualTypeOf<Of<string>>()
expectTypeOf(halves(users)[1]).toEqualTypeOf<Of<User>>()
const lengths = flow(
  Stream.lines(),
  Stream.filter((line) => line !== ""),
  Stream.map((line) => line.length),
  Stream.toArray,
)
expectTypeOf(lengths(bytes)).toEqualTypeOf<Promise<number[]>>()

// Generic code
function pages<T>(source: Of<T>, keep: (item: T) => boolean): Promise<T[][]> {
  return pipe(
    Stream.merge(source, source),
    Stream.map((item) => item),
    Stream.filter((item) => keep(item)),
    Stream.tap((item) => item),
    Stream.flatMap((item) => [item]),
    Stream.mapConcurrent(async (item) => item, { concurrency: 2 }),
    Stream.chunk(2),
    Stream.toArray,
  )
}
function values<T, E>(results: Result<T, E>[]): Promise<Result<T[], E>> {
  return pipe(results, Stream.take(1), Stream.all)
}
function each<T, U>(source: Stream.Source<T>, f: (item: T) => U): Promise<void> {
  return pipe(source, Stream.from, Stream.forEach(f))
}

// Misuse
// @ts-expect-error a promise is not a source
Stream.from(Promise.resolve([1]))
// prettier-ignore
// @ts-expect-error the items are not strings
pipe(numbers, Stream.map((text: string) => text))
// @ts-expect-error the items have no id
pipe(numbers, known)
// prettier-ignore
// @ts-expect-error the Chain would never run
pipe(numbers, Stream.forEach(() => chain))
// prettier-ignore
// @ts-expect-error the Chain would never run
pipe(numbers, Stream.tap(async () => chain))
// @ts-expect-error the Result would be dropped
pipe(numbers, Stream.tap(parse))
// @ts-expect-error not Results
pipe(numbers, Stream.all)
// prettier-ignore
// @ts-expect-error not an Option
pipe(numbers, Stream.filterMap((n) => n))
// prettier-ignore
// @ts-expect-error not a source
pipe(numbers, Stream.flatMap((n) => n))
// @ts-expect-error not text
pipe(numbers, Stream.lines())
// @ts-expect-error lines has options, so it is always called
pipe(bytes, Stream.lines, Stream.toArray)
// @ts-expect-error no such strategy
Stream.distribute(2, "fastest")
// prettier-ignore
// @ts-expect-error next is an Option
Stream.paginate(0, (page) => ({ items: [page], next: page + 1 }))

// A callback may give a promise on one branch, and another type on the other.
{
  const rows = null as unknown as Of<Result<string, "unreadable">>
  const save = async (name: string) => (name ? Ok(1) : Err("full"))
  type Saved = Promise<Result<number[], "unreadable" | "full">>
  const saved = pipe(
    rows,
    Stream.map((row) => (row.ok ? save(row.value) : row)),
    Stream.all,
  )
  expectTypeOf(saved).toEqualTypeOf<Saved>()
  const atOnce = pipe(
    rows,
    Stream.mapConcurrent((row) => (row.ok ? save(row.value) : row), { concurrency: 2 }),
    Stream.all,
  )
  expectTypeOf(atOnce).toEqualTypeOf<Saved>()
  const ids = async (name: string) => [name.length]
  expectTypeOf(
    pipe(
      rows,
      Stream.flatMap((row) => (row.ok ? ids(row.value) : [false])),
    ),
  ).toEqualTypeOf<Of<number | boolean>>()
  expectTypeOf(
    pipe(
      rows,
      Stream.switchMap((row) => (row.ok ? ids(row.value) : [false])),
    ),
  ).toEqualTypeOf<Of<number | boolean>>()
}

// jsonLines with validate
{
  const located = Stream.jsonLines({
    validate: (value, line) => (typeof value === "string" ? Ok({ value, line }) : Err("no")),
  })
  expectTypeOf(located(["1"])).toEqualTypeOf<
    Of<Result<{ value: string; line: number }, ParseError>>
  >()
  const validate = Validate.fields({ id: Validate.integer() })
  expectTypeOf(pipe(["1"], Stream.jsonLines({ validate, maxLength: 9 }))).toEqualTypeOf<
    Of<Result<{ id: number }, ParseError>>
  >()
  const inline = pipe(
    ["1"],
    Stream.jsonLines({ validate: Validate.fields({ id: Validate.optional(Validate.integer()) }) }),
  )
  expectTypeOf(inline).toEqualTypeOf<Of<Result<{ id?: number | null | undefined }, ParseError>>>()
  // @ts-expect-error it gives a Result
  Stream.jsonLines({ validate: () => true })
}
