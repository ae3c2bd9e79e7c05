import { expectTypeOf } from "expect-type"
import { compose, flow, identity, pipe } from "railchain"

// Each step has its own type, so a slip in any position of the longest signature shows.
declare const step: <From extends number, To extends number>(from: From, to: To) => (n: From) => To
// prettier-ignore
const steps = [
  step(0, 1), step(1, 2), step(2, 3), step(3, 4), step(4, 5), step(5, 6), step(6, 7), step(7, 8),
  step(8, 9), step(9, 10), step(10, 11), step(11, 12), step(12, 13), step(13, 14), step(14, 15),
  step(15, 16), step(16, 17), step(17, 18), step(18, 19), step(19, 20),
] as const
type Reversed<T> = T extends readonly [infer Head, ...infer Tail] ? [...Reversed<Tail>, Head] : []
declare const reversed: Reversed<typeof steps>

// pipe
{
  expectTypeOf(pipe([1])).toEqualTypeOf<number[]>()
  expectTypeOf(
    pipe(
      " 1 ",
      (text) => text.trim(),
      Number,
      (n) => [n],
    ),
  ).toEqualTypeOf<number[]>()
  expectTypeOf(pipe(0, ...steps)).toEqualTypeOf<20>()
  const generic = <T>(value: T): T[] => pipe(value, identity, (same) => [same])

  // @ts-expect-error the second step takes a number
  pipe(1, String, Math.abs)
  // @ts-expect-error a step gets one argument
  pipe(1, Math.pow)
  // @ts-expect-error a step is a function
  pipe(1, undefined)
  // @ts-expect-error twenty is the most
  pipe(0, ...steps, identity)
}

// flow
{
  const repeat = flow(
    (text: string, times?: number) => text.repeat(times ?? 2),
    (text) => text.length,
  )
  expectTypeOf(repeat).toEqualTypeOf<(text: string, times?: number) => number>()
  expectTypeOf(flow(() => 1, String)).toEqualTypeOf<() => string>()
  expectTypeOf(flow(...steps)).toEqualTypeOf<(n: 0) => 20>()
  const boxed = flow(
    <T>(value: T) => [value],
    <T>(list: T) => ({ list }),
  )
  expectTypeOf(boxed(new Date())).toEqualTypeOf<{ list: Date[] }>()
  expectTypeOf([1].map(flow((n) => n.toFixed(), Number))).toEqualTypeOf<number[]>()

  // @ts-expect-error the second step takes a number
  flow(String, Math.abs)
  // @ts-expect-error it needs a function
  flow()
}

// compose
{
  expectTypeOf(compose(String, Math.pow)).toEqualTypeOf<(x: number, y: number) => string>()
  expectTypeOf(compose(...reversed)).toEqualTypeOf<(n: 0) => 20>()

  // @ts-expect-error the steps are in the order of flow
  compose(Math.abs, String)
}

expectTypeOf(pipe(new Date(), identity)).toEqualTypeOf<Date>()
