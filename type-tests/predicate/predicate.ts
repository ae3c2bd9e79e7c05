import { expectTypeOf } from "expect-type"
import { flow, Ok, Option, pipe, Predicate, Result, Some } from "railchain"

const { and, instanceOf, isDefined, isEmpty, isNullish, nand, nor, not, or, xnor, xor } = Predicate
declare const isString: (value: unknown) => value is string
declare const isNumber: (value: unknown) => value is number
declare const hasId: (value: unknown) => value is { id: number }
declare const hasName: (value: unknown) => value is { name: string }
declare const isEven: (n: number) => boolean
declare const mixed: (string | number | Date | null)[]
declare const maybe: (number | undefined)[]
declare const numbers: number[]
declare const untrusted: unknown[]

expectTypeOf(maybe.filter(isDefined)).toEqualTypeOf<number[]>()
expectTypeOf(maybe.filter(isNullish)).toEqualTypeOf<undefined[]>()
expectTypeOf(mixed.filter(instanceOf(Date))).toEqualTypeOf<Date[]>()
expectTypeOf(untrusted.filter(instanceOf(Date))).toEqualTypeOf<Date[]>()
expectTypeOf(mixed.filter(not(isEmpty))).toEqualTypeOf<typeof mixed>()

expectTypeOf(maybe.filter(and(isDefined, (n) => n > 1))).toEqualTypeOf<number[]>()
expectTypeOf(maybe.filter(and(isDefined, isEven))).toEqualTypeOf<number[]>()
expectTypeOf(mixed.filter(and(isString, (s) => s.length > 1))).toEqualTypeOf<string[]>()
expectTypeOf(mixed.filter(and(isDefined, isString, (s) => s.length > 1))).toEqualTypeOf<string[]>()
expectTypeOf(mixed.filter(and(not(isEmpty), isString))).toEqualTypeOf<string[]>()
expectTypeOf(mixed.filter(and(instanceOf(Date), (d) => d.getTime() > 1))).toEqualTypeOf<Date[]>()
const named = untrusted.filter(and(hasId, hasName))[0]!
expectTypeOf([named.id, named.name] as const).toEqualTypeOf<readonly [number, string]>()
expectTypeOf(mixed.filter(or(isString, isNumber))).toEqualTypeOf<(string | number)[]>()
expectTypeOf(mixed.filter(or(isNullish, instanceOf(Date)))).toEqualTypeOf<(Date | null)[]>()
expectTypeOf(mixed.filter(or(isNumber, isString, instanceOf(Date)))).toEqualTypeOf<
  (string | number | Date)[]
>()
expectTypeOf(mixed.filter(or(isString, (value) => value === 1 || !value))).toEqualTypeOf<
  typeof mixed
>()

for (const combine of [nand, nor, xor, xnor]) {
  expectTypeOf(numbers.filter(combine(isEven, (n) => n > 1))).toEqualTypeOf<number[]>()
}
expectTypeOf(
  numbers.filter(
    and(
      (n) => n > 1,
      (n) => n < 5,
      isEven,
    ),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(numbers.filter(not((n, index) => n > index))).toEqualTypeOf<number[]>()
expectTypeOf(
  numbers.filter(
    or(
      (n, index) => n > index,
      (n) => n > 1,
    ),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe(Some(maybe[0]), Option.filter(and(isDefined, (n) => n > 1)))).toEqualTypeOf<
  Option<number>
>()
expectTypeOf(
  pipe(
    Ok(mixed[0]),
    Result.ensure(or(isString, isNumber), () => "no"),
  ),
).toEqualTypeOf<Result<string | number, "no">>()

const scalar = or(isString, isNumber)
expectTypeOf(mixed.filter(scalar)).toEqualTypeOf<(string | number)[]>()
const odd = and(isNumber, not(isEven))
expectTypeOf(mixed.filter(odd)).toEqualTypeOf<number[]>()
expectTypeOf(flow((s: string) => s.length, not(isEven))).toEqualTypeOf<(s: string) => boolean>()
const generic = <T>(items: (T | null)[], test: (item: T) => boolean): T[] =>
  items.filter(and(isDefined, test))

// @ts-expect-error the test takes only numbers
mixed.filter(not(isEven))
// @ts-expect-error a promise is no verdict
and(isEven, async (n: number) => n > 1)
// @ts-expect-error not a class
instanceOf(isEven)
