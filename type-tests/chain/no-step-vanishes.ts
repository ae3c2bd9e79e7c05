// A callback whose return value is ignored or only awaited must not return work that would be dropped.
import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result } from "railchain"
import { crash, flag, id, lazy, load, parse, save, untyped, user } from "./fixtures.js"

// tap
// @ts-expect-error a Chain
pipe(user, Chain.tap(save))
pipe(
  user,
  // @ts-expect-error a Chain, from an unannotated callback
  Chain.tap((found) => save(found)),
)
pipe(
  user,
  // @ts-expect-error a promise of a Chain
  Chain.tap(async (found) => save(found)),
)
pipe(
  id,
  // @ts-expect-error a Chain on one path
  Chain.tap((n) => (n > 0 ? Chain.sleep(n) : undefined)),
)
pipe(
  id,
  // @ts-expect-error a Chain behind `&&`
  Chain.tap((n) => n > 0 && Chain.sleep(n)),
)
pipe(
  id,
  // @ts-expect-error a Result
  Chain.tap((n) => parse(String(n))),
)
// @ts-expect-error a promise of a Result
pipe(id, Chain.tap(load))
pipe(
  id,
  // @ts-expect-error a thenable of a Result
  Chain.tap((n) => lazy(Ok(n))),
)
pipe(
  id,
  // @ts-expect-error an Err on one path
  Chain.tap(async (n) => (n > 0 ? undefined : Err("zero"))),
)
// @ts-expect-error in a const
const tapSave = Chain.tap(save)
// @ts-expect-error in a const
const tapLoad = Chain.tap(load)
flow(
  save,
  // @ts-expect-error in a flow
  Chain.tap(() => user),
)
const tapChain = <T, E>(chain: Chain<T, E>) =>
  pipe(
    chain,
    // @ts-expect-error in a generic function
    Chain.tap(() => chain),
  )
const tapResult = <T, E>(result: Result<T, E>) =>
  pipe(
    id,
    // @ts-expect-error in a generic function
    Chain.tap(() => result),
  )

// tapErr
pipe(
  id,
  // @ts-expect-error a Chain
  Chain.tapErr(() => user),
)
pipe(
  id,
  // @ts-expect-error a promise of a Chain
  Chain.tapErr(async (error) => Chain.fail(error)),
)
pipe(
  id,
  // @ts-expect-error a Result
  Chain.tapErr((error) => Err(error)),
)
// @ts-expect-error a promise of a Result, in a const
const tapErrLoad = Chain.tapErr(() => load(1))

// attempt
// @ts-expect-error a Chain
Chain.attempt(() => user)
// @ts-expect-error a promise of a Chain
Chain.attempt(async () => user)
Chain.attempt(
  // @ts-expect-error a Chain on one path, with onThrow
  ({ signal }) => (signal.aborted ? 1 : user),
  () => "failed",
)
// @ts-expect-error in a generic function
const attemptChain = <T, E>(chain: Chain<T, E>) => Chain.attempt(() => chain)

// Nothing else is refused: not `any`, `never`, a type parameter, or a Response with its `ok`.
expectTypeOf(pipe(id, Chain.tap(untyped), Chain.tapErr(untyped))).toEqualTypeOf<typeof id>()
expectTypeOf(
  pipe(
    id,
    Chain.tap(async () => untyped()),
  ),
).toEqualTypeOf<typeof id>()
expectTypeOf(pipe(id, Chain.tap(crash), Chain.tapErr(crash))).toEqualTypeOf<typeof id>()
expectTypeOf(
  pipe(
    id,
    Chain.tap((): unknown => flag),
  ),
).toEqualTypeOf<typeof id>()
expectTypeOf(
  pipe(
    id,
    Chain.tap((n) => fetch(`/seen/${n}`)),
  ),
).toEqualTypeOf<typeof id>()
expectTypeOf(
  pipe(
    id,
    Chain.tap(() => void Chain.run(user)),
  ),
).toEqualTypeOf<typeof id>()
const tapOut = <T, E, Out>(chain: Chain<T, E>, f: (value: T) => Out): Chain<T, E> =>
  pipe(chain, Chain.tap(f))
const tapErrOut = <T, E, Out>(chain: Chain<T, E>, f: (error: E) => Promise<Out>): Chain<T, E> =>
  pipe(chain, Chain.tapErr(f))
