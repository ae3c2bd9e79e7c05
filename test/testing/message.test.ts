import { Chain, Err, Ok, pipe, Some } from "railchain"
import type { ExploreOptions } from "railchain/testing"
import { expect, it } from "vitest"
import { waitForEvent } from "../../src/durable/wait.js"
import { tidy } from "../../src/testing/fault.js"
import { call, cureIn, failureOf, persistently, Table } from "./shop.js"

/** The error for one case, whose check always fails. */
const failing = (
  run: () => Chain<unknown, unknown>,
  only: string,
  options: Partial<ExploreOptions<void>> = {},
) => failureOf({ setUp() {}, run, check: () => Err("wrong"), only, ...options })

const gateway = { charge: async () => {}, refund: async () => {} }

it("tells the faults, what each step then did, what the check found, and how to repeat it", async () => {
  const ignored = Chain.orElse(() => Ok())
  const run = () =>
    Chain.using(
      () => Ok(),
      () =>
        pipe(
          Chain.task("price", () => call(() => 450)),
          Chain.step("checkout", () =>
            Chain.task("pay", () => persistently(() => gateway.charge()), {
              cancel: () => ignored(call(() => gateway.refund())),
            }),
          ),
        ),
      () => call(() => {}),
    )
  const { message } = await failing(
    run,
    "checkout>pay#call1 lost lasting, undo:checkout>pay#call1 unmade",
  )
  expect(message).toBe(`explore: the check failed in case 1, with 2 faults.

What explore made go wrong:
  1. In step "pay", a call took effect, but its answer was lost. Every later call there failed.
       () => gateway.charge()
  2. In the cancel of "pay", a call failed before it reached the other side.
       () => gateway.refund()

What the run did:
  step "price" succeeded
  step "checkout" failed with Down
    step "pay" failed with Down
      a call took effect, but its answer was lost  <- fault 1
      a call failed before it reached the other side (2 times)
  the cancel of "pay" succeeded
    a call failed before it reached the other side  <- fault 2
  a release or finally ran
  the run gave Err(Down)

What the check found:
  "wrong"

Likely cure:
  The cancel of "pay" reported success, though its call failed. Let that failure out, so that the
  run rejects with a RollbackError and a person hears of it.

To repeat just this case, add the option  only: "checkout>pay#call1 lost lasting, undo:checkout>pay#call1 unmade"`)
})

it.for([
  ["#call1 timeout", "A call took effect, but answered only after its timeout of 2000 ms."],
  ["#begin1 no-begin", "A transaction could not begin."],
  [
    "#commit1 commit-refused lasting",
    "The database refused a commit. Every later commit there was refused.",
  ],
  ["#commit1 doubt-unsaved", "A commit was lost on its way, and nothing was saved."],
  ["a#step1 throw", 'In step "a", the step threw before it had done anything.'],
])("puts %s in plain words", async ([only, sentence]) => {
  const run = () =>
    Chain.all([
      persistently(() => 1),
      Chain.transaction(new Table(), () => Ok()),
      Chain.task("a", () => Ok()),
    ])
  expect((await failing(run, only!)).message).toContain(`1. ${sentence}`)
})

it.for([
  ["#checkpoint1 crash-after", 'The process died just after a wait for "paid" was recorded.'],
  ["#event1 abort", 'The run was aborted while it waited for the event "paid".'],
])("puts a durable run's %s in plain words", async ([only, sentence]) => {
  const options = { durable: { abortable: true }, events: { paid: 1 } }
  expect((await failing(() => waitForEvent("paid", 5), only!, options)).message).toContain(sentence)
})

it("keeps the ends of a long story, and what is near each fault", async () => {
  const items = Array.from({ length: 200 }, (_, index) => `item ${index}`)
  const run = () => Chain.partition((name: string) => Chain.task(name, () => call(() => 1)))(items)
  const lines = (await failing(run, "item 100#call1 lost")).message.split("\n")
  expect(lines.length).toBeLessThan(45)
  for (const line of [
    'step "item 0" succeeded',
    "…",
    'step "item 100" failed with Down',
    'step "item 199" succeeded',
  ]) {
    expect(lines).toContain(`  ${line}`)
  }
})

it("cuts a long message of the check short, as its cause has all of it", async () => {
  const check = () => Promise.reject(new Error("line\n".repeat(500)))
  const { message } = await failing(() => call(() => 1), "no fault", { check })
  expect(message.split("\n").length).toBeLessThan(35)
})

it("names a call's own failure, and an error that has no kind", async () => {
  const run = () =>
    Chain.attempt(
      () => Promise.reject(new RangeError("sold out")),
      () => ({ code: 409 }),
    )
  expect((await failing(run, "no fault")).message).toContain(
    'a call threw RangeError: sold out\n  the run gave Err({"code":409})',
  )
})

it("names the steps that nothing takes back", async () => {
  const run = () =>
    pipe(
      Chain.task("hold", () => Ok()),
      Chain.step("pay", () => call(() => 1)),
    )
  expect(cureIn(await failing(run, "pay#call1 unmade"))).toContain('Nothing takes back "hold".')
})

it("suspects a settle that finds what never happened", async () => {
  const run = () =>
    Chain.task("save", () => call(() => 1), { final: true, settle: () => Ok(Some(1)) })
  expect(cureIn(await failing(run, "save#call1 unmade"))).toContain(
    "gave Some, though the step never took effect",
  )
})

it("doesn't take a statement that a later transaction made for a swallowed one", async () => {
  const saving = () =>
    pipe(
      Chain.transaction(new Table(), (tx) => call(() => tx.insert("row"))),
      Chain.retry({ attempts: 2 }),
    )
  expect(
    cureIn(await failing(() => Chain.task("save", saving), "save#call1 unmade")),
  ).toBeUndefined()
})

it("offers no cure where it knows none", async () => {
  const run = () => Chain.task("pay", () => call(() => 1), { cancel() {} })
  expect(cureIn(await failing(run, "pay#call1 lost"))).toBeUndefined()
})

it.for([
  "() =>\n  (0,__vite_ssr_import_0__.charge)(__vite_ssr_import_1__.card)",
  "() => (0, import_gateway.charge)(import_cards.card)",
  "() => (0, gateway_1.charge)(card)",
])("shows a call as it was written, and not as a test runner compiled it: %j", (code) => {
  expect(tidy(code)).toBe("() => charge(card)")
})
