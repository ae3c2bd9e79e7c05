import { expectTypeOf } from "expect-type"
import { Chain, Ok, type Option, type TimeoutError } from "railchain"
import * as Durable from "railchain/durable"

interface Payment {
  cents: number
}

const paid = Durable.event<Payment>("paid")
expectTypeOf(paid).toEqualTypeOf<Durable.Event<Payment>>()
expectTypeOf(paid.wait()).toEqualTypeOf<Chain<Payment, never>>()
expectTypeOf(paid.wait(60_000)).toEqualTypeOf<Chain<Payment, TimeoutError>>()
declare const patience: number | undefined
expectTypeOf(paid.wait(patience)).toEqualTypeOf<Chain<Payment, TimeoutError>>()

expectTypeOf(paid.send("1", { cents: 1 }, { key: "hook-1" })).toEqualTypeOf<Promise<void>>()
// @ts-expect-error The value is checked.
void paid.send("1", { cents: "1" })
// @ts-expect-error It has a value.
void paid.send("1")
// @ts-expect-error A wider event could be sent anything.
export const anything: Durable.Event<unknown> = paid

const approved = Durable.event("approved")
void approved.send("1")

const orders = Durable.define("orders@1", () =>
  Chain.gen(function* ($) {
    yield* $(approved.wait())
    const payment = yield* $(paid.wait(60_000))
    return Ok(payment.cents)
  }),
)
expectTypeOf(orders).toEqualTypeOf<Durable.Workflow<void, number, TimeoutError>>()

expectTypeOf(Durable.status("1")).toEqualTypeOf<Promise<Option<Durable.Status>>>()
expectTypeOf<Durable.Status["state"]>().toEqualTypeOf<
  "queued" | "running" | "ok" | "err" | "stopped"
>()
expectTypeOf<keyof Durable.Status["steps"][number]>().toEqualTypeOf<"name" | "phase" | "outcome">()
expectTypeOf(Durable.resume("1")).toEqualTypeOf<Promise<void>>()
