import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result } from "railchain"
import type { BadId, Blank, Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { crash, id, load, mixed, parse, save } from "./fixtures.js"

type LoadError = NotFound | Offline
declare const ids: Chain<readonly number[], Blank>

// traverse
expectTypeOf(pipe([1, 2], Chain.traverse(load))).toEqualTypeOf<Chain<User[], LoadError>>()
expectTypeOf(pipe(new Set([1]), Chain.traverse(mixed, { concurrency: 4 }))).toEqualTypeOf<
  Chain<(number | string | User)[], Blank | LoadError | Full>
>()
expectTypeOf(
  pipe(
    new Map([["a", 1]]),
    Chain.traverse(async ([key, n], { signal }, index) =>
      signal.aborted ? Err("late") : Ok({ key, n, index }),
    ),
  ),
).toEqualTypeOf<Chain<{ key: string; n: number; index: number }[], "late">>()
expectTypeOf(
  pipe(
    [1, 2] as const,
    Chain.traverse((n) => Ok(n)),
  ),
).toEqualTypeOf<Chain<(1 | 2)[], never>>()
expectTypeOf(pipe([1], Chain.traverse(crash))).toEqualTypeOf<Chain<never[], never>>()

// As a step
expectTypeOf(
  pipe(ids, Chain.bind(Chain.traverse(load)), Chain.bind(Chain.traverse(save))),
).toEqualTypeOf<Chain<boolean[], Blank | LoadError | Conflict | Full>>()
expectTypeOf(
  pipe(ids, Chain.bind(Chain.traverse((n) => load(n + 1), { concurrency: 4 }))),
).toEqualTypeOf<Chain<User[], Blank | LoadError>>()
expectTypeOf(pipe(ids, Chain.check(Chain.traverse((n) => load(n))))).toEqualTypeOf<
  Chain<readonly number[], Blank | LoadError>
>()
expectTypeOf(
  pipe(
    ids,
    Chain.step(
      "load",
      Chain.traverse((n) => load(n)),
      { undo: Chain.traverse((found) => save(found)) },
    ),
  ),
).toEqualTypeOf<Chain<User[], Blank | LoadError>>()
expectTypeOf(pipe([["1"]], Chain.traverse(Chain.traverse((text) => parse(text))))).toEqualTypeOf<
  Chain<number[][], BadId | Blank>
>()

const loadAll = Chain.traverse(load, { concurrency: 4 })
expectTypeOf(loadAll([1])).toEqualTypeOf<Chain<User[], LoadError>>()
expectTypeOf(pipe(ids, Chain.bind(loadAll))).toEqualTypeOf<Chain<User[], Blank | LoadError>>()
expectTypeOf(
  flow(
    (line: string) => line.split(","),
    Chain.traverse((text) => parse(text)),
    Chain.bind(loadAll),
  ),
).toEqualTypeOf<(line: string) => Chain<User[], BadId | Blank | LoadError>>()
const traverseAny = <A, B, E>(
  items: A[],
  f: (item: A) => Promise<Result<B, E>>,
  options: Chain.ConcurrencyOptions,
): Chain<B[], E> => pipe(items, Chain.traverse(f, options))
const bindEach = <A, B, E, F>(
  chain: Chain<A[], E>,
  f: (item: A) => Chain<B, F>,
): Chain<B[], E | F> => pipe(chain, Chain.bind(Chain.traverse(f)))

// @ts-expect-error load takes a number
pipe(["1"], loadAll)
// @ts-expect-error a Chain of items needs bind
pipe(ids, Chain.traverse(load))
// @ts-expect-error a number is not iterable
pipe(id, Chain.bind(Chain.traverse(load)))
pipe(
  [1],
  // @ts-expect-error a bare value is not a step
  Chain.traverse(async (n) => n),
)
pipe(
  [1],
  // @ts-expect-error the index comes third
  Chain.traverse((n, index: number) => Ok(n + index)),
)
// @ts-expect-error the concurrency goes in the options
Chain.traverse(load, 4)

// partition
type Loaded = [values: User[], errors: LoadError[]]
expectTypeOf(pipe([1, 2], Chain.partition(load))).toEqualTypeOf<Chain<Loaded, never>>()
expectTypeOf(
  pipe(ids, Chain.bind(Chain.partition((n) => load(n), { concurrency: 4 }))),
).toEqualTypeOf<Chain<Loaded, Blank>>()
const loadEach = Chain.partition(load)
expectTypeOf(pipe(new Set([1]), loadEach)).toEqualTypeOf<Chain<Loaded, never>>()
expectTypeOf(
  flow(
    (line: string) => line.split(","),
    Chain.partition((text) => parse(text)),
    Chain.map(([, errors]) => errors),
  ),
).toEqualTypeOf<(line: string) => Chain<(BadId | Blank)[], never>>()
const partitionAny = <A, B, E>(
  items: A[],
  f: (item: A) => Chain.Step<B, E>,
): Chain<[B[], E[]], never> => pipe(items, Chain.partition(f))
// @ts-expect-error load takes a number
pipe(["1"], loadEach)
pipe(
  [1],
  // @ts-expect-error a boolean is not a step
  Chain.partition((n) => n > 0),
)
