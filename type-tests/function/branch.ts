import { expectTypeOf } from "expect-type"
import { type Chain, flow, Fn, Ok, pipe } from "railchain"

declare const n: number
declare const id: string | number
declare const name: string | undefined
declare const user: { id: number; name: string }
declare const chain: Chain<number, "failed">
declare const log: (value: unknown) => void
declare const isString: (value: unknown) => value is string
declare const isNullish: (value: unknown) => value is null | undefined
declare const isDefined: <T>(value: T) => value is NonNullable<T>
declare const isEven: (value: number) => boolean

// constant
expectTypeOf(Fn.constant(n)).toEqualTypeOf<() => number>()
expectTypeOf(pipe(user, Fn.constant(n))).toEqualTypeOf<number>()

// tap
expectTypeOf(
  pipe(
    user,
    Fn.tap((u) => log(u.name)),
  ),
).toEqualTypeOf(user)
expectTypeOf(pipe(user, Fn.tap(log))).toEqualTypeOf(user)
expectTypeOf(pipe(user, Fn.tap(console.log))).toEqualTypeOf(user)
expectTypeOf([n].map(Fn.tap((x) => x.toFixed()))).toEqualTypeOf<number[]>()
expectTypeOf(Promise.resolve(n).then(Fn.tap((x) => x.toFixed()))).toEqualTypeOf<Promise<number>>()
const logId = Fn.tap((value: { id: number }) => log(value.id))
expectTypeOf(pipe(user, logId)).toEqualTypeOf(user)
expectTypeOf(
  flow(
    (s: string) => s.length,
    Fn.tap((x) => x.toFixed()),
  ),
).toEqualTypeOf<(s: string) => number>()
expectTypeOf(
  flow(
    Fn.tap((s: string) => log(s)),
    (s) => s.length,
  )("a"),
).toEqualTypeOf<number>()
export const traced = <T extends { id: number }>(value: T): T =>
  pipe(
    value,
    Fn.tap((v) => log(v.id)),
  )
export const observed = <T, R>(value: T, f: (value: T) => R): T => pipe(value, Fn.tap(f))
// @ts-expect-error wrong input
pipe(n, logId)
// prettier-ignore
// @ts-expect-error not awaited
pipe(n, Fn.tap(async () => {}))
// prettier-ignore
// @ts-expect-error dropped
pipe(n, Fn.tap((x) => Ok(x)))
// @ts-expect-error never run
Fn.tap(() => chain)

// when
expectTypeOf(
  pipe(
    n,
    Fn.when(
      (x) => x > 0,
      (x) => x.toFixed(),
    ),
  ),
).toEqualTypeOf<number | string>()
expectTypeOf(
  pipe(
    id,
    Fn.when(isString, (s) => s.length),
  ),
).toEqualTypeOf<number>()
expectTypeOf(
  pipe(
    id,
    Fn.when(
      (x): x is string => x === "",
      (s) => s.length,
    ),
  ),
).toEqualTypeOf<number>()
expectTypeOf(
  pipe(
    name,
    Fn.when(isNullish, () => n),
  ),
).toEqualTypeOf<string | number>()
expectTypeOf(
  pipe(
    name,
    Fn.when(isDefined, (s) => s.length),
  ),
).toEqualTypeOf<number | undefined>()
const halve = Fn.when(isEven, (x) => x / 2)
expectTypeOf(pipe(n, halve)).toEqualTypeOf<number>()
const measure = Fn.when(isString, (s) => s.length)
expectTypeOf(pipe(id, measure)).toEqualTypeOf<number>()
expectTypeOf(
  flow(
    (s: string) => s.length,
    Fn.when(
      (x) => x > 9,
      () => 9,
    ),
  )("a"),
).toEqualTypeOf<number>()
export const fix = <T>(value: T, p: (v: T) => boolean, f: (v: T) => T): T =>
  pipe(
    value,
    Fn.when((v) => p(v), f),
  )
// prettier-ignore
// @ts-expect-error wrong input
pipe("a", Fn.when(isEven, (x) => x))
// prettier-ignore
// @ts-expect-error wrong input for the guard
pipe(user, Fn.when((x: string | number): x is string => x === "", (x) => x))
// prettier-ignore
// @ts-expect-error a promise is not an answer
pipe(n, Fn.when(async () => true, (x) => x))

// unless
expectTypeOf(
  pipe(
    n,
    Fn.unless(
      (x) => x > 0,
      (x) => x.toFixed(),
    ),
  ),
).toEqualTypeOf<number | string>()
expectTypeOf(
  pipe(
    id,
    Fn.unless(isString, (x) => x.toFixed()),
  ),
).toEqualTypeOf<string>()
expectTypeOf(
  pipe(
    name,
    Fn.unless(isNullish, (s) => s.length),
  ),
).toEqualTypeOf<number | undefined>()
const toText = Fn.unless(isString, (x: number) => x.toFixed())
expectTypeOf(pipe(id, toText)).toEqualTypeOf<string>()
expectTypeOf(Fn.unless(isEven, (x) => x + 1)(n)).toEqualTypeOf<number>()
export const mend = <T>(value: T, p: (v: T) => boolean, f: (v: T) => T): T =>
  pipe(
    value,
    Fn.unless(p, (v) => f(v)),
  )
// @ts-expect-error neither a string nor a number
toText(user)

// ifElse
expectTypeOf(
  pipe(
    n,
    Fn.ifElse(
      (x) => x > 0,
      (x) => x.toFixed(),
      (x) => [x],
    ),
  ),
).toEqualTypeOf<string | number[]>()
expectTypeOf(
  pipe(
    id,
    Fn.ifElse(
      isString,
      (s) => s.length,
      (x) => x.toFixed(),
    ),
  ),
).toEqualTypeOf<number | string>()
const parity = Fn.ifElse(
  isEven,
  (x) => x.toFixed(),
  (x) => x,
)
expectTypeOf(parity).toEqualTypeOf<(value: number) => string | number>()
expectTypeOf(flow(parity, (x) => [x])(1)).toEqualTypeOf<(string | number)[]>()
const swap = Fn.ifElse(
  isString,
  (s) => s.length,
  (x: number) => x.toFixed(),
)
expectTypeOf(swap).toEqualTypeOf<(value: string | number) => string | number>()
export const listed = <T>(value: T, p: (v: T) => boolean): T[] =>
  pipe(
    value,
    Fn.ifElse(
      p,
      (v) => [v],
      (v) => [v, v],
    ),
  )
// prettier-ignore
// @ts-expect-error the second branch gets a number
pipe(id, Fn.ifElse(isString, (s) => s, (x) => x.length))

// cond
expectTypeOf(
  pipe(
    n,
    Fn.cond(
      [
        [(x) => x > 0, (x) => x.toFixed()],
        [isEven, (x) => [x]],
      ],
      (x) => x > 1,
    ),
  ),
).toEqualTypeOf<string | number[] | boolean>()
const grade = Fn.cond(
  [
    [(x: number) => x > 0, (x: number) => x.toFixed()],
    [isEven, () => null],
  ],
  (x) => [x],
)
expectTypeOf(grade).toEqualTypeOf<(value: number) => string | null | number[]>()
const sign = Fn.cond([[(x) => x > 0, (x) => x.toFixed()]], (x: number) => x)
expectTypeOf(flow(sign, (x) => [x])(1)).toEqualTypeOf<(string | number)[]>()
const table = [[isEven, (x: number) => x.toFixed()]] as const
expectTypeOf(
  pipe(
    n,
    Fn.cond(table, (x) => x),
  ),
).toEqualTypeOf<string | number>()
export const pick = <T>(value: T, p: (v: T) => boolean): T[] =>
  pipe(
    value,
    Fn.cond([[p, (v) => [v]]], (v) => [v, v]),
  )
// prettier-ignore
// @ts-expect-error wrong input
pipe("a", Fn.cond([[isEven, () => 1]], () => 0))
// @ts-expect-error `otherwise` is required
Fn.cond(table)

// A guard narrows in generic code and in a tagged union too.
type Shape = { kind: "dot" } | { kind: "line"; length: number }
declare const shape: Shape
declare const isDot: (shape: Shape) => shape is { kind: "dot" }
expectTypeOf(
  pipe(
    shape,
    Fn.ifElse(
      isDot,
      (dot) => dot.kind,
      (line) => line.length,
    ),
  ),
).toEqualTypeOf<"dot" | number>()
export const orElse = <T>(value: T | undefined, other: T): T =>
  pipe(
    value,
    Fn.when(isNullish, () => other),
  )
