import { expectTypeOf } from "expect-type"
import { Chain, Ok, type Result } from "railchain"
import * as Subpath from "railchain/chain"
import type { Blank, Full, load, mixed, NotFound, Offline, User } from "./fixtures.js"
import { id, user } from "./fixtures.js"

// The root and the subpath have the same type and the same functions.
expectTypeOf<Subpath.Chain<number, "a">>().toEqualTypeOf<Chain<number, "a">>()
expectTypeOf<keyof typeof Subpath>().toEqualTypeOf<keyof typeof Chain>()

// A Chain widens in its value and its error, and never narrows.
user satisfies Chain<{ id: number }, Error>
// @ts-expect-error Offline is left out
user satisfies Chain<User, NotFound>
// @ts-expect-error the value is a number
id satisfies Chain<string, unknown>

// It is neither a promise nor a Result.
// @ts-expect-error it has no `then`
id satisfies PromiseLike<unknown>
// @ts-expect-error awaiting it doesn't run it
;(await id).ok
// @ts-expect-error it must be run first
id satisfies Result<number, unknown>
// @ts-expect-error a Result must be lifted first
Ok(1) satisfies Chain<number, never>

// Step, OkOf and ErrOf
type Mixed = ReturnType<typeof mixed>
expectTypeOf<Chain.OkOf<typeof user>>().toEqualTypeOf<User>()
expectTypeOf<Chain.ErrOf<ReturnType<typeof load>>>().toEqualTypeOf<NotFound | Offline>()
expectTypeOf<Chain.OkOf<Mixed>>().toEqualTypeOf<number | string | User>()
expectTypeOf<Chain.ErrOf<Mixed>>().toEqualTypeOf<Blank | NotFound | Offline | Full>()
expectTypeOf<Mixed>().toExtend<Chain.Step>()
expectTypeOf<Promise<number>>().not.toExtend<Chain.Step>()
expectTypeOf<Chain.Context["signal"]>().toEqualTypeOf<AbortSignal>()
