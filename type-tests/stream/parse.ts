import { expectTypeOf } from "expect-type"
import { Ok, type ParseError, pipe, type Result, Stream } from "railchain"

expectTypeOf(pipe(["1"], Stream.jsonLines({ parse: BigInt }))).toEqualTypeOf<
  AsyncIterable<Result<unknown, ParseError>>
>()
expectTypeOf(
  pipe(["1"], Stream.jsonLines({ parse: JSON.parse, validate: (value) => Ok(String(value)) })),
).toEqualTypeOf<AsyncIterable<Result<string, ParseError>>>()

// @ts-expect-error parse takes text
Stream.jsonLines({ parse: (bytes: Uint8Array) => bytes.length })
