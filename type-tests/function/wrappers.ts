import { expectTypeOf } from "expect-type"
import { type Chain, flow, Fn, pipe, type Result } from "railchain"

interface Query extends PromiseLike<number[]> {
  where(text: string): Query
}
declare const size: (text: string, unit?: "bytes") => number
declare const load: (id: number) => Promise<string>
declare const save: (id: number) => Promise<Result<number, "full">>
declare const query: (id: number) => Query
declare const either: () => string | Query
declare const method: (this: { n: number }, by: number) => number
declare const chain: Chain<number, "failed">
type SizeArgs = [text: string, unit?: "bytes"]

// once, before, after
expectTypeOf(Fn.once(size)).parameters.toEqualTypeOf<SizeArgs>()
expectTypeOf(Fn.once(size)("a")).toEqualTypeOf<number>()
expectTypeOf(Fn.once(load)(1)).toEqualTypeOf<Promise<string>>()
expectTypeOf(Fn.once(query)(1)).toEqualTypeOf<Promise<number[]>>()
expectTypeOf(Fn.once(either)()).toEqualTypeOf<string | Promise<number[]>>()
expectTypeOf(pipe(query, Fn.once)(1)).toEqualTypeOf<Promise<number[]>>()
expectTypeOf(Fn.once(() => JSON.parse("1"))()).toBeAny()
expectTypeOf(Fn.before(size, 2)("a")).toEqualTypeOf<number | undefined>()
expectTypeOf(Fn.before(query, 2)(1)).toEqualTypeOf<Promise<number[]> | undefined>()
expectTypeOf(Fn.after(size, 2)("a")).toEqualTypeOf<number | undefined>()
export const lazy = <T>(f: () => T): (() => T) => Fn.once(f)
export const lazyAsync = <T>(f: () => Promise<T>): (() => Promise<T>) => Fn.once(f)
// @ts-expect-error wrong argument
Fn.once(size)(1)

// memoize
const cached = Fn.memoize(size, { key: (text) => text.trim(), maxSize: 1, ttl: 1 })
expectTypeOf(cached).toEqualTypeOf<Fn.Memoized<SizeArgs, number>>()
expectTypeOf(Fn.memoize(size, { key: (text: string) => text })).toEqualTypeOf(cached)
expectTypeOf(Fn.memoize(query)(1)).toEqualTypeOf<Promise<number[]>>()
expectTypeOf(flow(cached, (n) => n > 0)("a")).toEqualTypeOf<boolean>()
expectTypeOf(pipe("a", cached)).toEqualTypeOf<number>()
export const remember = <K, V>(f: (key: K) => V): ((key: K) => V) => Fn.memoize(f)
export const share = <K, V>(f: (key: K) => Promise<V>): ((key: K) => Promise<V>) => Fn.memoize(f)
Fn.memoize(method, {
  key(by) {
    return this.n + by
  },
})
// @ts-expect-error the key takes the function's arguments
Fn.memoize(size, { key: (id: number) => id })

// debounce, throttle, debounceBy
expectTypeOf(Fn.debounce(size, 1)).toEqualTypeOf<Fn.Paced<SizeArgs, number | undefined>>()
expectTypeOf(Fn.debounce(size, 1, { leading: true, maxWait: 2 })("a")).toBeVoid()
expectTypeOf(Fn.debounce(query, 1).flush()).toEqualTypeOf<Promise<number[]> | undefined>()
expectTypeOf(Fn.throttle(size, 1)).toEqualTypeOf<Fn.Paced<SizeArgs, number | undefined>>()
expectTypeOf(Fn.debounceBy(size, (text) => text.length, 1)).toEqualTypeOf<
  Fn.Paced<SizeArgs, number[]>
>()
expectTypeOf(Fn.debounceBy(load, String, 1).flush()).toEqualTypeOf<Promise<string>[]>()
export const listener: (event: { x: number }) => void = Fn.debounce((event) => event.x, 1)
export const calm = <A extends unknown[], R>(f: (...args: A) => R): ((...args: A) => void) =>
  Fn.throttle(Fn.debounce(f, 1), 1)
// @ts-expect-error wrong argument
Fn.debounce(size, 1)(1)
// @ts-expect-error not an option of throttle
Fn.throttle(size, 1, { leading: false })

// limit
expectTypeOf(Fn.limit(size, 1)("a")).toEqualTypeOf<Promise<number>>()
expectTypeOf(Fn.limit(query, 1)(1)).toEqualTypeOf<Promise<number[]>>()
expectTypeOf(Fn.limit(save, 1)(1)).toEqualTypeOf<Promise<Result<number, "full">>>()
expectTypeOf([1].map(Fn.limit(async (n) => n.toFixed(), 2))).toEqualTypeOf<Promise<string>[]>()
export const locked = <A, B>(f: (a: A) => Promise<B>): ((a: A) => Promise<B>) => Fn.limit(f, 1)

// timed, stopwatch, schedule
expectTypeOf(Fn.timed(size)("a")).toEqualTypeOf<Fn.Timed<number>>()
expectTypeOf(Fn.timed(() => Math.random() > 0.5)()).toEqualTypeOf<Fn.Timed<boolean>>()
expectTypeOf(Fn.timed(() => {})()).toEqualTypeOf<Fn.Timed<void>>()
expectTypeOf(pipe(load, Fn.timed)(1)).toEqualTypeOf<Promise<Fn.Timed<string>>>()
expectTypeOf(Fn.timed(either)()).toEqualTypeOf<Fn.Timed<string> | Promise<Fn.Timed<number[]>>>()
export const measure = <T>(f: () => Promise<T>): Promise<Fn.Timed<T>> => Fn.timed(f)()
export const measureList = <T>(f: () => T[]): Fn.Timed<T[]> => Fn.timed(f)()
expectTypeOf(Fn.stopwatch()).toEqualTypeOf<() => number>()
expectTypeOf(Fn.schedule(() => load(1), 1)).toEqualTypeOf<() => void>()
export const every = <T>(f: () => T): (() => void) => Fn.schedule(f, 1)
// @ts-expect-error nothing would give it an argument
Fn.schedule(load, 1)

// Each wrapper keeps `this`.
expectTypeOf(Fn.once(method)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.before(method, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.after(method, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.memoize(method)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.debounce(method, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.throttle(method, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.debounceBy(method, String, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.limit(method, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.timed(method)).thisParameter.toEqualTypeOf<{ n: number }>()
// @ts-expect-error it needs its `this`
Fn.limit(method, 1)(1)

// A generic function stays generic.
declare const first: <T>(items: T[]) => Promise<T>
expectTypeOf(Fn.limit(first, 1)([1])).toEqualTypeOf<Promise<number>>()
expectTypeOf(Fn.limit(<T>(task: () => Promise<T>) => task(), 1)(() => load(1))).toEqualTypeOf<
  Promise<string>
>()

// Where the wrapper has methods it can't, and a type parameter becomes its constraint.
declare const touch: <T extends { id: number }>(item: T) => T
expectTypeOf(Fn.memoize(touch)({ id: 1 })).toEqualTypeOf<{ id: number }>()
expectTypeOf(Fn.debounce(touch, 1)).parameters.toEqualTypeOf<[item: { id: number }]>()
expectTypeOf(Fn.throttle(touch, 1)).parameters.toEqualTypeOf<[item: { id: number }]>()
expectTypeOf(Fn.debounceBy(touch, ({ id }) => id, 1)).parameters.toEqualTypeOf<
  [item: { id: number }]
>()

// No step vanishes.
// @ts-expect-error never run
Fn.limit(() => chain, 1)
// @ts-expect-error never run, behind a promise
Fn.limit(async () => chain, 1)
// @ts-expect-error never run, on one branch
Fn.limit((skip: boolean) => (skip ? undefined : chain), 1)
// @ts-expect-error never run
Fn.debounce(() => chain, 1)
// @ts-expect-error never run, behind a promise
Fn.throttle(async () => chain, 1)
// @ts-expect-error never run
Fn.debounceBy(() => chain, Math.random, 1)
// @ts-expect-error never run
Fn.schedule(() => chain, 1)
// @ts-expect-error never run
Fn.timed(() => chain)

// A parameter with an initial value keeps its type.
type Paging = [id: string, page?: number]
expectTypeOf(
  Fn.memoize((id: string, page = 1) => id.repeat(page)),
).parameters.toEqualTypeOf<Paging>()
expectTypeOf(
  Fn.debounce((id: string, page = 1) => id.repeat(page), 1),
).parameters.toEqualTypeOf<Paging>()
expectTypeOf(
  Fn.limit((id: string, page = 1) => id.repeat(page), 1),
).parameters.toEqualTypeOf<Paging>()
expectTypeOf(Fn.once((id: string, page = 1) => id.repeat(page))).parameters.toEqualTypeOf<Paging>()
