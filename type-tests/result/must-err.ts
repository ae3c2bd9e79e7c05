import { expectTypeOf } from "expect-type"
import { Err, MustErr, Ok, pipe, Result, Some } from "railchain"

declare const result: Result<number, { kind: "Gone" }>

expectTypeOf(MustErr(result)).toEqualTypeOf<{ kind: "Gone" }>()
expectTypeOf(pipe(result, Result.MustErr)).toEqualTypeOf<{ kind: "Gone" }>()
expectTypeOf(MustErr(result.ok ? Err(1) : Err("a"), "why")).toEqualTypeOf<1 | "a">()
expectTypeOf(() => MustErr(Ok(1))).returns.toBeNever()

// @ts-expect-error a promise must be awaited first
MustErr(Promise.resolve(result))
// @ts-expect-error an Option has no error
MustErr(Some(1))
