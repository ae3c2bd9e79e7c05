// What Mongoose does in its own `transaction`, and must go on doing.
import { type Connection, type Mongoose, Schema } from "mongoose"
import { Chain, Err, Ok } from "railchain"
import { expect, it, type TestContext } from "vitest"
import { failedTo, kindOf } from "../support/harness.js"
import { useShops } from "./support/shop.js"

const open = useShops("a Mongoose connection")

// Mongoose 6 marks a new document as saved after a rollback, and can't find a session by itself.
const isOldest = process.env.PACKAGES === "oldest"

async function openWithModel(test: TestContext) {
  const shop = await open(test)
  const connection = (shop.db as Connection).useDb(shop.seats.dbName)
  const schema = new Schema({ _id: Number, sold: Number }, { autoCreate: false, autoIndex: false })
  return { ...shop, connection, Seat: connection.model("Seat", schema, shop.seats.collectionName) }
}

it("marks a document's changes as unsaved again after a rollback", async (test) => {
  const { connection, Seat, judged } = await openWithModel(test)
  const seat = (await Seat.create({ _id: 1, sold: 0 })).set("sold", 1)
  const chain = Chain.transaction(connection, (session) =>
    seat.save({ session }).then(() => Err("no")),
  )
  expect(await Chain.run(chain)).toEqual(Err("no"))
  expect((await judged.findOne())!.sold).toBe(0)
  await seat.save()
  expect((await judged.findOne())!.sold).toBe(1)
})

it("saves a document's changes on the attempt after a conflict at the commit", async (test) => {
  const { connection, Seat, judged, fail } = await openWithModel(test)
  const seat = (await Seat.create({ _id: 1, sold: 0 })).set("sold", 1)
  await fail("commitTransaction", 1, { errorCode: 112 })
  const chain = Chain.transaction(connection, (session) =>
    Chain.attempt(() => seat.save({ session })),
  )
  expect([kindOf(await Chain.run(chain)), (await judged.findOne())!.sold]).toEqual(["Ok", 1])
  expect(seat.isModified()).toBe(false)
})

it.skipIf(isOldest)("inserts a new document on the attempt after a conflict", async (test) => {
  const { connection, Seat, saved, fail } = await openWithModel(test)
  const seat = new Seat({ _id: 1 })
  await fail("commitTransaction", 1, { errorCode: 112 })
  const chain = Chain.transaction(connection, (session) =>
    Chain.attempt(() => seat.save({ session })),
  )
  expect([kindOf(await Chain.run(chain)), await saved()]).toEqual(["Ok", [1]])
})

it.skipIf(isOldest)(
  "hands the session to models under transactionAsyncLocalStorage",
  async (test) => {
    const { connection, Seat, saved } = await openWithModel(test)
    const mongoose = (connection as unknown as { base: Mongoose }).base
    mongoose.set("transactionAsyncLocalStorage", true)
    const create = (_id: number, end: Chain.Step) =>
      Chain.run(Chain.transaction(connection, () => Seat.create({ _id }).then(() => end as never)))
    expect(await Promise.all([create(1, Ok()), create(2, Err("no"))])).toEqual([Ok(), Err("no")])
    expect(await saved()).toEqual([1])
  },
)

it("fails to begin on a connection that was never opened", async (test) => {
  const { base } = (await open(test)).db as unknown as { base: Mongoose }
  base.set("bufferCommands", false)
  const chain = Chain.transaction(base.createConnection(), () => Ok())
  expect(await Chain.run(chain)).toMatchObject(failedTo("begin", true))
})
