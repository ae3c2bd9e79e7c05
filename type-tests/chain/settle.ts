import { expectTypeOf } from "expect-type"
import { Chain, Err, None, Ok, type Option, pipe, type Result, Some } from "railchain"

declare const save: (cart: { sku: string }) => Promise<Result<number, "down">>
declare const find: (key: string) => Chain<Option<number>, "unreachable">
const cart = Chain.wrap({ sku: "tea" })

// Its error stays out of the Chain's.
expectTypeOf(
  pipe(
    cart,
    Chain.step("save", save, {
      final: true,
      settle: (input, { key }, error) => {
        expectTypeOf(input).toEqualTypeOf<{ sku: string }>()
        expectTypeOf(error).toEqualTypeOf<unknown>()
        return find(key)
      },
    }),
  ),
).toEqualTypeOf<Chain<number, "down">>()

expectTypeOf(
  pipe(
    cart,
    Chain.assign("id", save, { final: true, settle: async ({ sku }) => Ok(sku ? Some(1) : None) }),
    Chain.map(({ id }) => id),
  ),
).toEqualTypeOf<Chain<number, "down">>()

const settle: Chain.Settle<number> = (_, { key }) => (key ? find(key) : Err("no key"))
expectTypeOf(Chain.task("save", () => save({ sku: "tea" }), { final: true, settle })).toEqualTypeOf<
  Chain<number, "down">
>()

// @ts-expect-error It gives the step's own type of value.
Chain.task("save", () => save({ sku: "tea" }), { final: true, settle: () => Ok(Some("7")) })
// @ts-expect-error It gives an Option.
Chain.task("save", () => save({ sku: "tea" }), { final: true, settle: () => Ok(7) })

// Options for any value still fit every step.
declare const shared: Chain.StepOptions<unknown>
Chain.task("save", () => save({ sku: "tea" }), shared)
