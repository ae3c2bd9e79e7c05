// A client and a collection of its own for each test, which is judged through another client.
import { randomUUID } from "node:crypto"
import { type ClientSession, type Collection, MongoClient, type MongoClientOptions } from "mongodb"
import { type Connection, Mongoose } from "mongoose"
import { Chain } from "railchain"
import { afterAll, expect, type TestContext, vi } from "vitest"
import { PATIENTLY } from "../../support/harness.js"
import { openWire } from "../../support/wire.js"

export const SERVER = process.env.TEST_MONGODB_URL!
if (!SERVER) throw new Error("Set TEST_MONGODB_URL, as `source .ci/mongodb.sh` does")

export const SUBJECTS = ["a MongoClient", "a Mongoose connection"] as const
export type Subject = (typeof SUBJECTS)[number]

export interface Seat {
  _id: number
  sold?: number
}

export type Step = (session: ClientSession) => Chain.Step
export type Shop = Awaited<ReturnType<ReturnType<typeof useShops>>>

interface Settings extends MongoClientOptions {
  readonly url?: string
}

async function connect(subject: Subject, url: string, options: MongoClientOptions) {
  if (subject === "a MongoClient") {
    const client = await new MongoClient(url, options).connect()
    return { db: client, client }
  }
  const db: Connection = await new Mongoose().createConnection(url, options as object).asPromise()
  return { db, client: db.getClient() as unknown as MongoClient }
}

/** Gives a function that opens a shop for one test. Its client reaches the server through a relay. */
export function useShops(subject: Subject) {
  const judge = new MongoClient(SERVER)
  const name = `test_${randomUUID().slice(0, 8)}`
  const admin = judge.db("admin")
  afterAll(async () => {
    await judge.db(name).dropDatabase()
    await judge.close()
  })

  return async (test: TestContext, { url = SERVER, ...options }: Settings = {}) => {
    const appName = randomUUID()
    const judged = await judge.db(name).createCollection<Seat>(appName)
    const wire = await openWire(url)
    const { db, client } = await connect(subject, wire.url, { appName, ...options })
    const seats: Collection<Seat> = client.db(name).collection(appName)
    const write = (session: ClientSession, _id: number) => seats.insertOne({ _id }, { session })

    const openTransactions = () =>
      admin
        .aggregate([
          { $currentOp: { allUsers: true, idleSessions: true } },
          { $match: { appName, transaction: { $exists: true } } },
        ])
        .toArray()

    const started = vi.spyOn(client, "startSession")
    const openSessions = () =>
      started.mock.results.filter(({ value }) => value.explicit && !value.hasEnded).length

    let isCutOff = false
    test.onTestFinished(async () => {
      wire.resume()
      try {
        await expect.poll(openSessions, PATIENTLY).toBe(0)
        if (!isCutOff) await expect.poll(openTransactions, PATIENTLY).toEqual([])
      } finally {
        // They would keep the database from being dropped for a minute.
        const left = (await openTransactions()).map(({ lsid }) => ({ id: lsid.id, uid: lsid.uid }))
        if (left.length > 0)
          await admin.command({ killAllSessionsByPattern: left.map((lsid) => ({ lsid })) })
        await db.close()
        wire.close()
      }
    })

    return {
      db,
      client,
      wire,
      admin,
      seats,
      judged,
      write,
      transact: (step: Step, options?: Chain.TransactionOptions) =>
        Chain.transaction(db as MongoClient, step, options),
      insert: (session: ClientSession, id: number) => Chain.attempt(() => write(session, id)),
      saved: async () => (await judged.find().sort("_id").toArray()).map(({ _id }) => _id),
      /** Says that the client can't reach the server to end its transaction. */
      cutsOff: () => void (isCutOff = true),
      /** Makes the server fail this client's next commands of that name. */
      async fail(command: string, times: number, how: object) {
        const failCommand = (mode: unknown, data?: object) =>
          admin.command({ configureFailPoint: "failCommand", mode, data })
        await failCommand({ times }, { failCommands: [command], appName, ...how })
        test.onTestFinished(async () => void (await failCommand("off", {})))
      },
    }
  }
}
