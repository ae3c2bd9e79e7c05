import { expectTypeOf } from "expect-type"
import { Chain, flow, Ok, pipe, type TimeoutError } from "railchain"
import type { Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { load, save, user } from "./fixtures.js"

type Limited = Chain<User, NotFound | Offline | TimeoutError>

expectTypeOf(pipe(user, Chain.timeout(100))).toEqualTypeOf<Limited>()
expectTypeOf(
  pipe(
    user,
    Chain.timeout(100),
    Chain.catchKind("TimeoutError", ({ ms }) => Ok(ms)),
  ),
).toEqualTypeOf<Chain<User | number, NotFound | Offline>>()

const withinASecond = Chain.timeout(1000)
expectTypeOf(pipe(user, withinASecond, withinASecond)).toEqualTypeOf<Limited>()
expectTypeOf(flow(save, Chain.timeout(100))).toEqualTypeOf<
  (user: User) => Chain<boolean, Conflict | Full | TimeoutError>
>()
const resilient = flow(Chain.timeout(100), Chain.retry({ attempts: 2 }))
expectTypeOf(pipe(user, resilient)).toEqualTypeOf<Limited>()
const limit = <T, E>(chain: Chain<T, E>): Chain<T, E | TimeoutError> => pipe(chain, withinASecond)

// @ts-expect-error the declared type leaves out TimeoutError
const forgetful = <T, E>(chain: Chain<T, E>): Chain<T, E> => pipe(chain, withinASecond)
// @ts-expect-error a promise can't be aborted
pipe(load(1), withinASecond)
// @ts-expect-error it takes milliseconds
Chain.timeout("1s")
