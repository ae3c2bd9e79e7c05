import { expectTypeOf } from "expect-type"
import { Chain, flow, Ok, pipe } from "railchain"

// As Node declares it.
declare class AsyncLocalStorage<T> {
  getStore(): T | undefined
  run<R>(store: T, callback: () => R): R
  run<R, Args extends unknown[]>(store: T, callback: (...args: Args) => R, ...args: Args): R
}

declare const user: AsyncLocalStorage<{ id: number; role: "admin" | "guest" }>
declare const count: Chain<number, "offline">
const ada = { id: 1, role: "admin" } as const

expectTypeOf(pipe(count, Chain.within(user, ada))).toEqualTypeOf<Chain<number, "offline">>()
expectTypeOf(pipe(count, Chain.within(user, { id: 2, role: "guest" }))).toEqualTypeOf<
  Chain<number, "offline">
>()

const asAda = Chain.within(user, ada)
expectTypeOf(asAda(Chain.wrap("text"))).toEqualTypeOf<Chain<string, never>>()
expectTypeOf(flow((_: string) => count, asAda)).toEqualTypeOf<
  (text: string) => Chain<number, "offline">
>()

const inStore = <Store, T, E>(
  storage: AsyncLocalStorage<Store>,
  store: Store,
  chain: Chain<T, E>,
): Chain<T, E> => pipe(chain, Chain.within(storage, store))

declare const homeMade: { run(tenant: string, work: () => Promise<unknown>): Promise<void> }
Chain.within(homeMade, "acme")

// @ts-expect-error the value is of the storage's type
Chain.within(user, { id: 1, role: "owner" })
// @ts-expect-error and doesn't widen it
Chain.within(user, undefined)
// @ts-expect-error the storage comes first
Chain.within(ada, user)
// @ts-expect-error it takes a Chain
asAda(Ok(1))
