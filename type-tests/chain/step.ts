import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result } from "railchain"
import type { BadId, Blank, Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { crash, id, load, mixed, parse, save, untyped, user } from "./fixtures.js"

type Loaded = Chain<User, BadId | Blank | NotFound | Offline>

expectTypeOf(pipe(id, Chain.step("load", load))).toEqualTypeOf<Loaded>()
expectTypeOf(pipe(id, Chain.step("any", mixed))).toEqualTypeOf<
  Chain<number | string | User, BadId | Blank | NotFound | Offline | Full>
>()
expectTypeOf(pipe(id, Chain.step("same", Ok))).toEqualTypeOf<typeof id>()
expectTypeOf(pipe(id, Chain.step("crash", crash))).toEqualTypeOf<Chain<never, BadId | Blank>>()

// An unannotated undo gets the step's value, whether or not the step is annotated.
expectTypeOf(
  pipe(
    id,
    Chain.step("load", load, { undo: (found) => expectTypeOf(found).toEqualTypeOf<User>() }),
  ),
).toEqualTypeOf<Loaded>()
expectTypeOf(
  pipe(
    id,
    Chain.step("hold", async (n) => (n > 0 ? Ok({ held: n }) : Err("none")), {
      undo: (hold, { signal }) => {
        expectTypeOf(hold).toEqualTypeOf<{ held: number }>()
        expectTypeOf(signal).toEqualTypeOf<AbortSignal>()
      },
    }),
  ),
).toEqualTypeOf<Chain<{ held: number }, BadId | Blank | "none">>()
expectTypeOf(
  pipe(id, Chain.step("same", Ok, { undo: (n) => expectTypeOf(n).toEqualTypeOf<number>() })),
).toEqualTypeOf<typeof id>()

// A failed undo rejects the run, so its errors stay out of the type; a wider undo doesn't widen the value.
expectTypeOf(pipe(id, Chain.step("load", load, { undo: save }))).toEqualTypeOf<Loaded>()
expectTypeOf(
  pipe(
    id,
    Chain.step("load", (n) => load(n), { undo: (row: { id: number }) => row.id }),
  ),
).toEqualTypeOf<Loaded>()
expectTypeOf(pipe(id, Chain.step("load", load, { undo: untyped }))).toEqualTypeOf<Loaded>()
expectTypeOf(pipe(id, Chain.step("load", load, { undo: undefined }))).toEqualTypeOf<Loaded>()

const loading = Chain.step("load", load, {
  undo: (found) => expectTypeOf(found).toEqualTypeOf<User>(),
})
expectTypeOf(pipe(id, loading)).toEqualTypeOf<Loaded>()
expectTypeOf(
  flow(
    (text: string) => Chain.wrap(text),
    Chain.step("parse", parse),
    loading,
    Chain.step("save", (found) => save(found), {
      undo: (saved) => expectTypeOf(saved).toEqualTypeOf<boolean>(),
    }),
  ),
).toEqualTypeOf<(text: string) => Chain<boolean, Chain.ErrOf<Loaded> | Conflict | Full>>()

const stepAny = <A, B, E, F>(
  chain: Chain<A, E>,
  f: (value: A) => Promise<Result<B, F>>,
  options: Chain.StepOptions<B>,
): Chain<B, E | F> => pipe(chain, Chain.step("any", f, options))

// @ts-expect-error the undo gets the step's value, not its input
pipe(id, Chain.step("load", load, { undo: (n: number) => n }))
pipe(
  id,
  // @ts-expect-error the undo goes in the options
  Chain.step("load", load, () => {}),
)
// @ts-expect-error a misspelt option
pipe(id, Chain.step("load", load, { undoo: () => {} }))
// @ts-expect-error a step needs a name
pipe(id, Chain.step(load))
pipe(
  id,
  // @ts-expect-error a bare value is not a step
  Chain.step("double", (n) => n * 2),
)
// @ts-expect-error load takes a number
pipe(user, loading)
