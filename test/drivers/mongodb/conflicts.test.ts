import type { ClientSession } from "mongodb"
import { Chain, Err, Ok, pipe } from "railchain"
import { describe, expect, it } from "vitest"
import { failedTo, inOrder, kindOf, type Work } from "../support/harness.js"
import { type Shop, SUBJECTS, useShops } from "./support/shop.js"

const WRITE_CONFLICT = 112

/** Sells a seat that another client changes under it, in each of its first `conflicts` runs. */
async function contested({ seats, judged, transact }: Shop, conflicts: number) {
  await judged.insertOne({ _id: 1, sold: 0 })
  let runs = 0
  const sell = (session: ClientSession) =>
    Chain.attempt(async () => {
      await seats.findOne({ _id: 1 }, { session })
      if (++runs <= conflicts) await judged.updateOne({ _id: 1 }, { $inc: { sold: 10 } })
      await seats.updateOne({ _id: 1 }, { $inc: { sold: 1 } }, { session })
    })
  return async (options?: Chain.TransactionOptions, adapt = (step: Work): Work => step) => {
    const result = await Chain.run(transact((tx) => adapt(sell(tx)), options))
    return { result, runs, sold: (await judged.findOne())!.sold }
  }
}

describe.for(SUBJECTS)("%s", (subject) => {
  const open = useShops(subject)
  const retriesByItself = subject === "a Mongoose connection"

  it("tries again after a write conflict, within its attempts", async (test) => {
    const sell = await contested(await open(test), 2)
    expect(await sell({ attempts: 3 })).toEqual({ result: Ok(), runs: 3, sold: 21 })
  })

  it.for([1, 2])("gives the conflict when its %i attempts run out", async (attempts, test) => {
    const sell = await contested(await open(test), 2)
    expect(await sell({ attempts })).toMatchObject({
      result: Err({ code: WRITE_CONFLICT }),
      runs: attempts,
      sold: 10 * attempts,
    })
  })

  it(`with no attempts given, ${retriesByItself ? "tries on" : "runs once"}`, async (test) => {
    const sell = await contested(await open(test), 4)
    expect(await sell()).toMatchObject(
      retriesByItself
        ? { result: Ok(), runs: 5, sold: 41 }
        : { result: Err({ code: WRITE_CONFLICT }), runs: 1, sold: 10 },
    )
  })

  it("knows a conflict as the cause of the step's error, and not once it is dropped", async (test) => {
    const wrapped = await contested(await open(test), 1)
    const dropped = await contested(await open(test), 1)
    const wrap = Chain.mapErr((cause) => new Error("not sold", { cause }))
    expect(await wrapped({ attempts: 2 }, wrap)).toMatchObject({ result: Ok(), runs: 2 })
    expect(await dropped({ attempts: 2 }, Chain.mapErr(String))).toMatchObject({ runs: 1 })
  })

  it("never repeats a step that committed another transaction", async (test) => {
    const shop = await open(test)
    const sell = await contested(shop, 1)
    const audit = shop.transact((tx) => shop.insert(tx, 2))
    const { result, runs } = await sell(retriesByItself ? {} : { attempts: 3 }, (step) =>
      inOrder(audit, step),
    )
    expect([result.ok, runs, await shop.saved()]).toEqual([false, 1, [1, 2]])
  })

  it("tries again after a conflict at the commit", async (test) => {
    const { transact, insert, saved, fail } = await open(test)
    await fail("commitTransaction", 2, { errorCode: WRITE_CONFLICT })
    const result = await Chain.run(transact((tx) => insert(tx, 1), { attempts: 3 }))
    expect([kindOf(result), await saved()]).toEqual(["Ok", [1]])
  })

  it("knows that a refused commit saved nothing, so that retry repeats it", async (test) => {
    const { transact, insert, saved, fail } = await open(test)
    await fail("commitTransaction", 1, { errorCode: WRITE_CONFLICT })
    const errors: unknown[] = []
    const result = await pipe(
      transact((tx) => insert(tx, 1), { attempts: 1 }),
      Chain.tapErr((error) => errors.push(Err(error))),
      Chain.retry({ attempts: 2 }),
      Chain.run,
    )
    expect(errors).toMatchObject([failedTo("commit", true)])
    expect([kindOf(result), await saved()]).toEqual(["Ok", [1]])
  })

  it("stops trying at a timeout", async (test) => {
    const { transact, insert, saved, fail } = await open(test)
    await fail("insert", 1e6, { errorCode: WRITE_CONFLICT })
    const chain = transact((tx) => insert(tx, 1), retriesByItself ? {} : { attempts: Infinity })
    const result = await pipe(chain, Chain.timeout(100), Chain.run)
    expect([kindOf(result), await saved()]).toEqual(["TimeoutError", []])
  })

  it("makes 30 concurrent transfers, whose balances add up", async (test) => {
    const { seats, judged, transact } = await open(test, { maxPoolSize: 5 })
    await judged.insertMany(Array.from({ length: 20 }, (_, _id) => ({ _id, sold: 100 })))
    const expected = Array<number>(20).fill(100)
    const transfer = (from: number, to: number) =>
      transact(
        async (session) => {
          for (const [_id, change] of [
            [from, -from],
            [to, from],
          ] as const) {
            const { sold } = (await seats.findOne({ _id }, { session }))!
            await seats.updateOne({ _id }, { $set: { sold: sold! + change } }, { session })
          }
          return Ok()
        },
        { attempts: 200 },
      )
    const runs = Array.from({ length: 30 }, (_, index) => {
      const [from, to] = [index % 20, (index * 7 + 3) % 20]
      expected[from]! -= from
      expected[to]! += from
      return Chain.run(transfer(from, to))
    })
    expect(new Set((await Promise.all(runs)).map(kindOf))).toEqual(new Set(["Ok"]))
    expect((await judged.find().sort("_id").toArray()).map(({ sold }) => sold)).toEqual(expected)
  })
})
