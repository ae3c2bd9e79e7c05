import { expectTypeOf } from "expect-type"
import { type AbortError, Chain, type Result } from "railchain"
import { explore, type ExploreReport, type Fault, type InjectedFault } from "railchain/testing"

interface Shop {
  readonly charges: Set<string>
}
declare const newShop: () => Shop
declare const checkout: (shop: Shop) => Chain<number, { kind: "Declined" }>
declare const check: () => void

// The world comes from `setUp`, and the Result from the Chain, with what the faults add.
const report = explore({
  setUp: async () => newShop(),
  run: (shop) => checkout(shop),
  check(shop, result) {
    expectTypeOf(shop).toEqualTypeOf<Shop>()
    expectTypeOf(result).toEqualTypeOf<
      Result<number, { kind: "Declined" } | AbortError | InjectedFault>
    >()
    if (!result.ok) {
      expectTypeOf(result.error.kind).toEqualTypeOf<"Declined" | "AbortError" | "InjectedFault">()
    }
  },
  tearDown: (shop) => expectTypeOf(shop).toEqualTypeOf<Shop>(),
  skip(fault) {
    expectTypeOf(fault).toEqualTypeOf<Fault>()
    return fault.kind === "abort" && fault.step === "email"
  },
  durable: { abortable: true, errors: [RangeError] },
  events: {
    approved: { by: "Ada" },
    closed: undefined,
    paid: (shop) => expectTypeOf(shop).toEqualTypeOf<Shop>(),
  },
})
expectTypeOf(report).toEqualTypeOf<Promise<ExploreReport>>()

// A function that gives one of two Chains.
declare const either: (shop: Shop) => Chain<number, "a"> | Chain<never, "b">
void explore({
  setUp: newShop,
  run: either,
  check(_, result) {
    expectTypeOf(result).toEqualTypeOf<Result<number, "a" | "b" | AbortError | InjectedFault>>()
  },
})

// @ts-expect-error `run` gives the Chain, and doesn't run it
void explore({ setUp: newShop, run: (shop) => Chain.run(checkout(shop)), check })
// @ts-expect-error without a check it would prove nothing
void explore({ setUp: newShop, run: checkout })
// @ts-expect-error the Chain needs another world
void explore({ setUp: () => ({}), run: checkout, check })
// @ts-expect-error there is no such fault
void explore({ setUp: newShop, run: checkout, check, skip: ({ kind }) => kind === "aborted" })
