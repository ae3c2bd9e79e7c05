import { expectTypeOf } from "expect-type"
import { flow, Ok, type ParseError, pipe, Result, Str } from "railchain"

for (const convert of [
  Str.camelCase,
  Str.pascalCase,
  Str.snakeCase,
  Str.kebabCase,
  Str.capitalize,
  Str.reverse,
  Str.dedent,
]) {
  expectTypeOf(convert).toEqualTypeOf<(text: string) => string>()
}
expectTypeOf(pipe("a", Str.truncate(1), Str.words)).toEqualTypeOf<string[]>()
expectTypeOf(flow(Str.random, Str.chunk(2))(8)).toEqualTypeOf<string[]>()
expectTypeOf(Str.shard(2, 2)).toEqualTypeOf<(text: string) => string[]>()
expectTypeOf(pipe(Ok("1"), Result.flatMap(Str.toInt))).toEqualTypeOf<Result<number, ParseError>>()
expectTypeOf(["1"].map(Str.toNumber)).toEqualTypeOf<Result<number, ParseError>[]>()
const generic = <T extends string>(text: T): string => pipe(text, Str.snakeCase)
// @ts-expect-error not a string
pipe(1, Str.toInt)
// @ts-expect-error the size comes first, and the text in a second call
Str.chunk("abc", 2)
