// Sagas with one mistake each. With `mended`, that mistake and nothing else is put right.
import { Chain, Err, None, Ok, pipe, Some } from "railchain"
import type { ExploreOptions } from "railchain/testing"
import { balanceOf, call, persistently, type Service, type Shop } from "./shop.js"

export interface Exhibit {
  readonly saga: (shop: Shop, mended: boolean) => Chain<unknown, unknown>
  /** What must be 1 after a success, and 0 after a failure. */
  readonly books: (shop: Shop) => Record<string, number>
  readonly options?: Pick<ExploreOptions<Shop>, "late" | "durable" | "events" | "skip">
  /** The first case that shows it. */
  readonly only: string
  readonly cure: string
}

const cancellable = (name: string, service: Service) =>
  Chain.task(name, ({ key }) => persistently(() => service.make(key)), {
    cancel: (_, { key }) => persistently(() => service.void(key)),
  })

const charge = ({ gateway }: Shop) => cancellable("charge", gateway)

const save = ({ orders }: Shop) =>
  Chain.task("save", ({ key }) => call(() => orders.make(key)), {
    final: true,
    settle: (_, { key }) => call(() => orders.decide(key)),
  })

const inOrder = (...chains: Chain<unknown, unknown>[]) =>
  chains.reduce((first, next) =>
    pipe(
      first,
      Chain.bind(() => next),
    ),
  )

const chargeAndOrder = ({ gateway, orders }: Shop) => ({
  charges: balanceOf(gateway),
  orders: balanceOf(orders),
})

const chargeAndRow = ({ gateway, table }: Shop) => ({
  charges: balanceOf(gateway),
  rows: table.rows.length,
})

const insert = ({ table }: Shop, key: string) =>
  Chain.transaction(table, (tx) => call(() => tx.insert(key)))

export const gallery: Record<string, Exhibit> = {
  "an undo where a cancel was needed": {
    saga: (shop, mended) =>
      inOrder(
        Chain.task(
          "charge",
          ({ key }) => call(() => shop.gateway.make(key)),
          mended
            ? { cancel: (_, { key }) => shop.gateway.remove(key) }
            : { undo: (id) => shop.gateway.remove(id) },
        ),
        save(shop),
      ),
    books: chargeAndOrder,
    only: "charge#call1 lost",
    cure: '"charge" has an `undo`, but its answer can be lost: use `cancel`',
  },

  "a retry that sends no key": {
    saga: ({ gateway }, mended) =>
      Chain.task(
        "charge",
        (step) => persistently(() => gateway.make(mended ? step.key : undefined)),
        {
          cancel: () => gateway.standing.clear(),
        },
      ),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    only: "charge#call1 lost",
    cure: "took effect twice. Send the step's `key`",
  },

  "a key that each attempt makes anew": {
    saga: ({ gateway }, mended) =>
      Chain.task(
        "charge",
        ({ key }) => persistently(() => gateway.make(mended ? key : key + crypto.randomUUID())),
        { cancel: () => gateway.standing.clear() },
      ),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    only: "charge#call1 lost",
    cure: "every attempt sends the same `key`",
  },

  "a retry around a step, whose key it changes": {
    saga({ gateway }, mended) {
      const retried = Chain.retry({ attempts: 3 })
      const step = Chain.task("charge", ({ key }) =>
        mended ? retried(call(() => gateway.make(key))) : call(() => gateway.make(key)),
      )
      return mended ? step : retried(step)
    },
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    options: { skip: ({ kind, lasting }) => lasting || kind === "abort" },
    only: "charge#call1 lost",
    cure: "Put the retry inside the step",
  },

  "an undo that isn't safe to repeat": {
    saga: (shop, mended) =>
      inOrder(
        Chain.task("charge", async () => Ok(await shop.gateway.make()), {
          undo: (id) =>
            persistently(() => (mended ? shop.gateway.remove(id) : shop.gateway.payBack(id))),
        }),
        save(shop),
      ),
    books: chargeAndOrder,
    only: "charge#step1 abort, undo:charge#call1 lost",
    cure: "must be safe to repeat",
  },

  "a swallowed refund": {
    saga(shop, mended) {
      const refund = (key: string) => call(() => shop.gateway.remove(key))
      const ignored = Chain.orElse(() => Ok())
      return inOrder(
        Chain.task("charge", ({ key }) => call(() => shop.gateway.make(key)), {
          cancel: (_, { key }) => (mended ? refund(key) : ignored(refund(key))),
        }),
        save(shop),
      )
    },
    books: chargeAndOrder,
    only: "charge#call1 lost, undo:charge#call1 unmade",
    cure: 'The cancel of "charge" reported success, though its call failed',
  },

  "a cancel that assumes its step happened": {
    saga: ({ gateway }, mended) =>
      Chain.task("charge", ({ key }) => call(() => gateway.make(key)), {
        cancel: (_, { key }) => (mended ? gateway.remove(key) : gateway.payBack(key)),
      }),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    only: "charge#call1 unmade",
    cure: "A cancel must do nothing then",
  },

  "a cancel that doesn't bar a late request": {
    saga: ({ gateway }, mended) =>
      Chain.task("charge", ({ key }) => call(() => gateway.make(key)), {
        cancel: (_, { key }) => call(() => (mended ? gateway.void(key) : gateway.remove(key))),
      }),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    options: { late: true },
    only: "charge#call1 late",
    cure: "It must bar a late request",
  },

  "no final": {
    saga: (shop, mended) =>
      inOrder(
        charge(shop),
        Chain.task("save", async () => Ok(await shop.orders.make()), { final: mended }),
      ),
    books: chargeAndOrder,
    only: "save#step1 abort",
    cure: "`final: true`",
  },

  "no settle": {
    saga: (shop, mended) =>
      inOrder(
        charge(shop),
        mended
          ? save(shop)
          : Chain.task("save", ({ key }) => call(() => shop.orders.make(key)), { final: true }),
      ),
    books: chargeAndOrder,
    only: "save#call1 lost",
    cure: "give it a `settle`",
  },

  "a settle that only looks": {
    saga: (shop, mended) =>
      inOrder(
        charge(shop),
        Chain.task("save", ({ key }) => call(() => shop.orders.make(key)), {
          final: true,
          settle: (_, { key }) =>
            call(() => (mended ? shop.orders.decide(key) : shop.orders.find(key))),
        }),
      ),
    books: chargeAndOrder,
    options: { late: true },
    only: "save#call1 late",
    cure: 'The settle of "save" ran before the request arrived',
  },

  "a settle that looks under the wrong key": {
    saga: (shop, mended) =>
      inOrder(
        charge(shop),
        Chain.task("save", ({ key }) => persistently(() => shop.orders.make(key)), {
          final: true,
          settle: (_, { key }) => call(() => shop.orders.decide(mended ? key : "order")),
        }),
      ),
    books: chargeAndOrder,
    only: "save#call1 lost lasting",
    cure: 'The settle of "save" gave None, though the step had taken effect',
  },

  "a settle that takes its own failure for a yes": {
    saga(shop, mended) {
      const hope = Chain.orElse(() => Ok(Some("hoped")))
      const decide = (key: string) => call(() => shop.orders.decide(key))
      return inOrder(
        charge(shop),
        Chain.task("save", ({ key }) => call(() => shop.orders.make(key)), {
          final: true,
          settle: (_, { key }) => (mended ? decide(key) : hope(decide(key))),
        }),
      )
    },
    books: chargeAndOrder,
    only: "save#call1 unmade, settle:save#call1 unmade",
    cure: 'The settle of "save" gave an answer, though its call failed',
  },

  "a step that can fail after final": {
    saga(shop, mended) {
      const email = Chain.task("email", () => call(() => shop.mail.push("thanks")))
      return inOrder(
        charge(shop),
        save(shop),
        mended
          ? pipe(
              email,
              Chain.orElse(() => Ok()),
            )
          : email,
      )
    },
    books: chargeAndOrder,
    // An abort ends any run between two steps.
    options: { skip: ({ kind }) => kind === "abort" },
    only: "email#call1 unmade",
    cure: 'The run failed after "save", which is `final`',
  },

  "a commit with no undo": {
    saga: (shop, mended) =>
      inOrder(
        Chain.task(
          "book",
          ({ key }) => insert(shop, key),
          mended ? { cancel: (_, { key }) => shop.table.remove(key) } : {},
        ),
        charge(shop),
      ),
    books: chargeAndRow,
    only: "book#commit1 doubt-saved",
    cure: "nothing takes it back. Give it a `cancel`",
  },

  "a commit that a later step's failure leaves standing": {
    saga: (shop, mended) =>
      pipe(
        [Chain.task("book", ({ key }) => insert(shop, key), { final: mended }), charge(shop)],
        (steps) => inOrder(...(mended ? steps.reverse() : steps)),
      ),
    books: chargeAndRow,
    options: { skip: ({ kind }) => kind === "doubt-saved" },
    only: "charge#call1 abort",
    cure: '"book" committed, and a commit stays when the run fails later',
  },

  "a retry of a commit in doubt that inserts again": {
    saga: (shop, mended) =>
      Chain.task(
        "book",
        ({ key }) =>
          pipe(
            Chain.transaction(shop.table, (tx) =>
              mended && shop.table.rows.includes(key) ? Ok(key) : call(() => tx.insert(key)),
            ),
            Chain.retry({ attempts: 3, when: () => true }),
          ),
        { final: true },
      ),
    books: ({ table }) => ({ rows: table.rows.length }),
    only: "book#commit1 doubt-saved",
    cure: "took effect twice",
  },

  "a charge inside a transaction, which no rollback takes back": {
    saga: (shop, mended) =>
      mended
        ? inOrder(
            charge(shop),
            Chain.task("book", ({ key }) => insert(shop, key), { final: true }),
          )
        : Chain.task(
            "book",
            ({ key }) =>
              Chain.transaction(shop.table, (tx) =>
                inOrder(
                  call(() => shop.gateway.make(key)),
                  call(() => tx.insert(key)),
                ),
              ),
            { final: true },
          ),
    books: chargeAndRow,
    only: "book#call1 lost",
    cure: "A rollback takes back only statements",
  },

  "a call outside any step": {
    saga: (shop, mended) =>
      inOrder(mended ? charge(shop) : call(() => shop.gateway.make()), save(shop)),
    books: chargeAndOrder,
    only: "#call1 lost",
    cure: "outside any named step",
  },

  "a swallowed charge": {
    saga: (shop, mended) =>
      inOrder(
        Chain.task(
          "charge",
          ({ key }) =>
            pipe(
              call(() => shop.gateway.make(key)),
              Chain.orElse((error) => (mended ? Err(error) : Ok())),
            ),
          { cancel: (_, { key }) => shop.gateway.remove(key) },
        ),
        save(shop),
      ),
    books: chargeAndOrder,
    only: "charge#call1 unmade",
    cure: 'Step "charge" reported success, though its call failed',
  },

  "a fallback that leaves the first try standing": {
    saga: ({ gateway }, mended) =>
      Chain.firstOk(
        ["visa", "paypal"].map((name) =>
          Chain.task(name, ({ key }) => call(() => gateway.make(key)), {
            [mended ? "cancel" : "undo"]: (_: unknown, { key }: Chain.StepContext) =>
              gateway.remove(key),
          }),
        ),
      ),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    only: "visa#call1 lost",
    cure: '"visa" has an `undo`',
  },

  "a final step beside a branch that can fail": {
    saga: (shop, mended) =>
      mended ? inOrder(charge(shop), save(shop)) : Chain.all([charge(shop), save(shop)]),
    books: chargeAndOrder,
    only: "charge#call1 abort",
    cure: 'An abort stops a run even after "save", which is `final`',
  },

  "a lock that a failure never frees": {
    saga({ stock, ...shop }, mended) {
      const lock = async () => Ok(await stock.make("lock"))
      const unlock = () => stock.remove("lock")
      const work = save({ stock, ...shop })
      return mended
        ? Chain.using(lock, () => work, unlock)
        : pipe(
            Chain.task("lock", lock),
            Chain.bind(() => work),
            Chain.tap(unlock),
          )
    },
    books: ({ stock, orders }) => ({ "orders and locks": balanceOf(orders) + balanceOf(stock) }),
    only: "lock#step1 abort",
    cure: "nothing takes it back",
  },

  "a durable step that isn't safe to repeat": {
    saga: ({ gateway }, mended) =>
      Chain.task("charge", async ({ key }) => Ok(await gateway.make(mended ? key : undefined)), {
        cancel: () => gateway.standing.clear(),
      }),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    options: { durable: true },
    only: "#checkpoint1 crash-before",
    cure: 'After a crash, step "charge" runs again',
  },

  "an undo for a durable step that fails when it runs again": {
    saga: ({ gateway }, mended) =>
      Chain.task("charge", async ({ key }) => Ok(await gateway.make(key)), {
        [mended ? "cancel" : "undo"]: (_: unknown, { key }: Chain.StepContext) =>
          gateway.remove(key),
      }),
    books: ({ gateway }) => ({ charges: balanceOf(gateway) }),
    options: { durable: true },
    only: "#checkpoint1 crash-before, charge#step2 throw",
    cure: "took effect before the crash, and failed when it ran again",
  },

  "the clock between durable steps": {
    saga: (shop, mended) =>
      pipe(
        mended ? Chain.task("today", () => Ok(new Date())) : Chain.wrap(new Date()),
        Chain.map((date) => ({ day: date.toDateString() })),
        Chain.step("note", () => Ok()),
        Chain.bind(() => inOrder(charge(shop), save(shop))),
      ),
    books: chargeAndOrder,
    options: { durable: true },
    only: "#checkpoint1 crash-before",
    cure: "The code between a durable run's steps runs again on each replay",
  },

  "a random choice between durable steps": {
    saga: (shop, mended) =>
      Chain.gen(function* ($) {
        const draw = mended ? yield* $(Chain.task("draw", () => Ok(0.5))) : Math.random()
        if (draw < 0.05) yield* $(Chain.task("audit", () => Ok()))
        return inOrder(charge(shop), save(shop))
      }),
    books: chargeAndOrder,
    options: { durable: true },
    only: "#checkpoint1 crash-before",
    cure: "The code between a durable run's steps runs again on each replay",
  },

  "an effect between durable steps": {
    saga(shop, mended) {
      const thank = () => {
        if (!mended || shop.mail.length === 0) shop.mail.push("thanks")
        return Ok(None)
      }
      const thanks = mended ? Chain.task("thank", thank) : Chain.lift(thank)
      return inOrder(
        thanks,
        Chain.task("done", () => Ok()),
      )
    },
    books: ({ mail }) => ({ emails: mail.length }),
    options: { durable: true, skip: ({ kind }) => kind === "throw" },
    only: "#checkpoint1 crash-before",
    cure: "so it must have no effect",
  },
}
