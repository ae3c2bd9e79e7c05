import { AsyncLocalStorage } from "node:async_hooks"
import fc from "fast-check"
import { Fn } from "railchain"
import { expect, it } from "vitest"
import { lazy, turn } from "./support.js"

it("fills its slots and no more, in order, and gives each call its own outcome", async () => {
  const endings = fc.array(fc.constantFrom("resolve", "reject", "throw"), { size: "medium" })
  await fc.assert(
    fc.asyncProperty(
      fc.scheduler(),
      fc.integer({ min: 1, max: 4 }),
      endings,
      async (s, n, plan) => {
        const started: number[] = []
        let running = 0
        let peak = 0
        const task = Fn.limit((i: number) => {
          started.push(i)
          if (plan[i] === "throw") throw i
          peak = Math.max(peak, ++running)
          return s.schedule(Promise.resolve()).then(() => {
            running--
            return plan[i] === "resolve" ? i : Promise.reject(i)
          })
        }, n)
        const outcomes = await s.waitFor(Promise.allSettled(plan.map((_, i) => task(i))))
        expect(started).toEqual([...plan.keys()])
        expect(peak).toBe(Math.min(n, plan.filter((ending) => ending !== "throw").length))
        expect(outcomes).toEqual(
          plan.map((ending, i) =>
            ending === "resolve"
              ? { status: "fulfilled", value: i }
              : { status: "rejected", reason: i },
          ),
        )
      },
    ),
  )
})

it("doesn't let a new call pass those that wait", async () => {
  const order: string[] = []
  const task = Fn.limit((name: string) => (order.push(name), turn()), 1)
  await Promise.all([task("a").then(() => task("d")), task("b"), task("c")])
  await task("e")
  expect(order).toEqual(["a", "b", "c", "d", "e"])
})

it("holds the slot while a lazy thenable runs, and starts it once", async () => {
  const log: string[] = []
  const work = (name: string) => (log.push(`+${name}`), turn().then(() => log.push(`-${name}`)))
  const query = Fn.limit((name: string) => lazy(() => work(name)), 1)
  await Promise.all([query("a"), query("b")])
  expect(log).toEqual(["+a", "-a", "+b", "-b"])
})

it("runs a call that waited in its caller's async context", async () => {
  const request = new AsyncLocalStorage<number>()
  const read = Fn.limit(() => request.getStore(), 1)
  expect(await Promise.all([1, 2, 3].map((id) => request.run(id, read)))).toEqual([1, 2, 3])
  request.disable()
})

it("works through 100,000 waiting calls without growing the stack", async () => {
  const task = Fn.limit((n: number) => n, 1)
  const results = await Promise.all(Array.from({ length: 100_000 }, (_, i) => task(i)))
  expect(results.at(-1)).toBe(99_999)
})
