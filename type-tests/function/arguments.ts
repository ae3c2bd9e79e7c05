import { expectTypeOf } from "expect-type"
import { flow, Fn, pipe } from "railchain"

declare const format: (id: number, name: string, admin: boolean) => string
declare const method: (this: { n: number }, a: number, b: string) => boolean
declare const optional: (a: number, b?: string) => boolean

// curry
expectTypeOf(Fn.curry(format)(1)).toEqualTypeOf<(arg: string) => (arg: boolean) => string>()
expectTypeOf(pipe(true, Fn.curry(format)(1)("a"))).toEqualTypeOf<string>()
expectTypeOf(pipe(format, Fn.curry)(1)("a")(true)).toEqualTypeOf<string>()
expectTypeOf(Fn.curry(Fn.memoize(format), 3)(1)("a")(true)).toEqualTypeOf<string>()
expectTypeOf(Fn.curry(method)).thisParameter.toEqualTypeOf<{ n: number }>()
export const curried = <A, B, C>(f: (a: A, b: B) => C): ((a: A) => (b: B) => C) => Fn.curry(f)
// @ts-expect-error one argument a call
Fn.curry(format)(1, "a")
// @ts-expect-error wrong argument
Fn.curry(format)(1)(2)
// @ts-expect-error wrong arity
Fn.curry(format, 2)
// @ts-expect-error an optional parameter
Fn.curry(optional)
// @ts-expect-error a rest parameter
Fn.curry(Math.max)

// partial
const named = Fn.partial(format, 1, "a")
expectTypeOf(named).parameters.toEqualTypeOf<[admin: boolean]>()
expectTypeOf(flow(named, (s) => s.length)(true)).toEqualTypeOf<number>()
expectTypeOf(Fn.partial(optional, 1)).parameters.toEqualTypeOf<[b?: string]>()
expectTypeOf(Fn.partial(Math.max, 0)(1, 2)).toEqualTypeOf<number>()
expectTypeOf(Fn.partial((side: "l" | "r", n: number) => side + n, "l")(1)).toEqualTypeOf<string>()
expectTypeOf(Fn.partial(method, 1)).thisParameter.toEqualTypeOf<{ n: number }>()
export const fixed = <A, B, C>(f: (a: A, b: B) => C, a: A): ((b: B) => C) => Fn.partial(f, a)
// @ts-expect-error wrong argument
Fn.partial(format, "1")

// flip
expectTypeOf(Fn.flip(format)).parameters.toEqualTypeOf<[string, number, boolean]>()
expectTypeOf(pipe(format, Fn.flip)).parameters.toEqualTypeOf<[string, number, boolean]>()
expectTypeOf(Fn.flip(method)).thisParameter.toEqualTypeOf<{ n: number }>()
expectTypeOf(Fn.flip(<A, B>(a: A, b: B): [A, B] => [a, b])("b", 1)).toEqualTypeOf<
  [number, string]
>()
// @ts-expect-error the old order
Fn.flip(format)(1, "a", true)

// spread
declare const pair: [number, string]
expectTypeOf(pipe([1, "a", true] as const, Fn.spread(format))).toEqualTypeOf<string>()
expectTypeOf(
  pipe(
    pair,
    Fn.spread((n, s) => s.repeat(n)),
  ),
).toEqualTypeOf<string>()
expectTypeOf([pair].map(Fn.spread(optional))).toEqualTypeOf<boolean[]>()
expectTypeOf(Fn.spread(method)).thisParameter.toEqualTypeOf<{ n: number }>()
// @ts-expect-error too short
Fn.spread(format)([1, "a"])
