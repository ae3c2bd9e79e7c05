// Compiled against each folder of packages, and never run.
import { expectTypeOf } from "expect-type"
import type { ClientSession, MongoClient } from "mongodb"
import type { ClientSession as MongooseSession, Connection, Model } from "mongoose"
import { Chain, Err, Ok, type Thrown, type TransactionError } from "railchain"

declare const client: MongoClient
declare const connection: Connection
declare const Seat: Model<{ row: number }>
declare const session: ClientSession

expectTypeOf(
  Chain.transaction(client, (session) => {
    expectTypeOf(session).toEqualTypeOf<ClientSession>()
    const seats = client.db().collection("seats")
    return Chain.attempt(async () => (await seats.insertOne({}, { session })).acknowledged)
  }),
).toEqualTypeOf<Chain<boolean, Thrown | TransactionError>>()

expectTypeOf(
  Chain.transaction(
    connection,
    async (session) => {
      expectTypeOf(session).toEqualTypeOf<MongooseSession>()
      const seat = await Seat.findOne({ row: 1 }).session(session)
      return seat ? Ok(seat.row) : Err("none")
    },
    { attempts: 3 },
  ),
).toEqualTypeOf<Chain<number, "none" | TransactionError>>()

// @ts-expect-error a session makes no savepoint
export const savepoint = Chain.transaction(session, () => Ok())
// @ts-expect-error a transaction belongs to the client, not to one of its databases
export const onDatabase = Chain.transaction(client.db(), () => Ok())
