import { expectTypeOf } from "expect-type"
import { Err, flow, Ok, pipe, Result, Some } from "railchain"
import { find, type FindFailure, parse, type ParseFailure, type User } from "./fixtures.js"

type Failure = ParseFailure | FindFailure
const parsed = parse("7")
const found = find(7)
const parseEach = (texts: string[]) => texts.map(parse)
interface Form {
  id: typeof parsed
  user: typeof found
}
declare const form: Form

// all
{
  expectTypeOf(Result.all([parsed, found])).toEqualTypeOf<Result<[number, User], Failure>>()
  expectTypeOf(Result.all([parsed, found] as const)).toEqualTypeOf<
    Result<[number, User], Failure>
  >()
  expectTypeOf(Result.all({ id: parsed, user: found })).toEqualTypeOf<
    Result<{ id: number; user: User }, Failure>
  >()
  expectTypeOf(pipe(form, Result.all)).toEqualTypeOf<Result<{ id: number; user: User }, Failure>>()
  expectTypeOf(Result.all(new Set([parsed]))).toEqualTypeOf<Result<number[], ParseFailure>>()
  expectTypeOf(Result.all([parsed] as readonly (typeof parsed)[])).toEqualTypeOf<
    Result<number[], ParseFailure>
  >()
  expectTypeOf(Result.all({} as Record<string, typeof parsed>)).toEqualTypeOf<
    Result<{ [key: string]: number }, ParseFailure>
  >()
  expectTypeOf(Result.all([found, ...parseEach([])])).toEqualTypeOf<
    Result<[User, ...number[]], Failure>
  >()
  expectTypeOf(Result.all([])).toEqualTypeOf<Result<[], never>>()
  const nothing = Ok()
  expectTypeOf(Result.all([nothing, Ok(1)])).toEqualTypeOf<Result<[void, number], never>>()
  expectTypeOf(flow(parseEach, Result.all)([])).toEqualTypeOf<Result<number[], ParseFailure>>()
  expectTypeOf(pipe([parsed, found], Result.all)).toEqualTypeOf<
    Result<(number | User)[], Failure>
  >()
  const list = <T, E>(rs: Result<T, E>[]): Result<T[], E> => Result.all(rs)
  const iterable = <T, E>(rs: Iterable<Result<T, E>>): Result<T[], E> => pipe(rs, Result.all)
  const pair = <A, B, E>(a: Result<A, E>, b: Result<B, E>): Result<[A, B], E> => Result.all([a, b])
  const record = <A, B, E>(a: Result<A, E>, b: Result<B, E>): Result<{ a: A; b: B }, E> =>
    Result.all({ a, b })

  const step = <const N>(n: N) => (Math.random() ? Ok(n) : Err(n))
  // prettier-ignore
  const twelve = Result.all([step(1), step(2), step(3), step(4), step(5), step(6), step(7), step(8), step(9), step(10), step(11), step(12)])
  type Twelve = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
  expectTypeOf(twelve).toEqualTypeOf<Result<Twelve, Twelve[number]>>()

  // @ts-expect-error a member is a bare value
  Result.all([parsed, 1])
  // @ts-expect-error a member is a bare value
  Result.all({ id: parsed, age: 1 })
  // @ts-expect-error a member is a promise
  Result.all([Promise.resolve(parsed)])
  // @ts-expect-error the list is a promise
  Result.all(Promise.resolve([parsed]))
  // @ts-expect-error one Result is not a record of them
  Result.all(parsed)
}

// collect
{
  expectTypeOf(Result.collect([parsed, found])).toEqualTypeOf<Result<[number, User], Failure[]>>()
  expectTypeOf(pipe(form, Result.collect)).toEqualTypeOf<
    Result<{ id: number; user: User }, { id?: ParseFailure; user?: FindFailure }>
  >()
  expectTypeOf(flow(parseEach, Result.collect)([])).toEqualTypeOf<
    Result<number[], ParseFailure[]>
  >()
  const generic = <T, E>(rs: readonly Result<T, E>[]): Result<T[], E[]> => Result.collect(rs)

  // @ts-expect-error a member is an Option
  Result.collect([Some(1)])
}

// partition
{
  const [values, errors] = Result.partition([parsed, found])
  expectTypeOf(values).toEqualTypeOf<(number | User)[]>()
  expectTypeOf(errors).toEqualTypeOf<Failure[]>()
  expectTypeOf(flow(parseEach, Result.partition)([])[1]).toEqualTypeOf<ParseFailure[]>()
  const generic = <T, E>(rs: Result<T, E>[]): [T[], E[]] => pipe(rs, Result.partition)

  // @ts-expect-error a record is not iterable
  Result.partition(form)
}

// traverse
{
  const piped = pipe(
    ["1"] as const,
    Result.traverse((text, index) => parse(text.repeat(index))),
  )
  expectTypeOf(piped).toEqualTypeOf<Result<number[], ParseFailure>>()
  const kept = Result.traverse(find)
  expectTypeOf(kept(new Set([1]))).toEqualTypeOf<Result<User[], FindFailure>>()
  const flowed = flow(
    (text: string) => text.split(","),
    Result.traverse((text) => parse(text)),
    Result.flatMap(Result.traverse((id) => find(id))),
  )
  expectTypeOf(flowed("")).toEqualTypeOf<Result<User[], Failure>>()
  const generic = <A, B, E>(items: A[], f: (item: A) => Result<B, E>): Result<B[], E> =>
    pipe(items, Result.traverse(f))

  // @ts-expect-error the step takes a number
  pipe(["1"], kept)
  pipe(
    [1],
    // @ts-expect-error the step returns a promise
    Result.traverse(async (id) => find(id)),
  )
}

// firstOk
{
  expectTypeOf(Result.firstOk([parsed, found])).toEqualTypeOf<Result<number | User, Failure[]>>()
  expectTypeOf(flow(parseEach, Result.firstOk)([])).toEqualTypeOf<Result<number, ParseFailure[]>>()
  const generic = <T, E>(rs: Result<T, E>[]): Result<T, E[]> => pipe(rs, Result.firstOk)

  // @ts-expect-error a member is a function
  Result.firstOk([() => parsed])
}
