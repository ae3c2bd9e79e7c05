// DBOS in the process of a test, on PostgreSQL if there is one and on PGlite if not.
import { randomUUID } from "node:crypto"
import { DBOS } from "@dbos-inc/dbos-sdk"
import { Chain, Must, Ok, pipe, type Result } from "railchain"
import * as Durable from "railchain/durable"
import { afterAll, beforeAll } from "vitest"
import { configFor, createDatabase, type Database } from "./database.js"

async function servePGlite(): Promise<Database> {
  const { PGlite } = await import("@electric-sql/pglite")
  const { PGLiteSocketServer } = await import("@electric-sql/pglite-socket")
  const db = await PGlite.create()
  const server = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0, maxConnections: 10 })
  await server.start()
  return {
    url: `postgres://postgres@${server.getServerConn()}/postgres`,
    drop: () => server.stop().then(() => db.close()),
  }
}

export const onPostgres = !!process.env.TEST_DATABASE_URL

/** It is polled often, so that a test doesn't wait long for a run to be resumed. */
export const QUEUE = "quick"

/** Launches DBOS for the tests of a file, which must make its definitions as it loads. */
export function useEngine(): { url: string } {
  const engine = { url: "" }
  let database: Database
  beforeAll(async () => {
    database = await (onPostgres ? createDatabase() : servePGlite())
    engine.url = database.url
    const single = onPostgres ? {} : { systemDatabasePoolSize: 1, useListenNotify: false }
    DBOS.setConfig({ ...configFor(database.url), ...single })
    await DBOS.launch()
    await DBOS.registerQueue(QUEUE, { minPollingIntervalMs: 20 })
  })
  afterAll(async () => {
    await DBOS.shutdown()
    await database.drop()
  })
  return engine
}

type Make = () => Chain<unknown, unknown>

/** One definition that runs whatever chain a test gives it. */
export function anyChain(name: string, options: Durable.WorkflowOptions = {}) {
  const makers = new Map<string, Make>()
  const workflow = Durable.define(name, (id: string) => makers.get(id)!(), options)
  const start = async (make: Make, id: string = randomUUID()) => {
    makers.set(id, make)
    await workflow.start(id, id)
    return id
  }
  const result = async (id: string) => {
    await DBOS.getResult(id, { pollingIntervalMs: 20 }).catch(() => {})
    return workflow.result(id)
  }
  return {
    workflow,
    start,
    result,
    run(make: Make, id: string = randomUUID()) {
      makers.set(id, make)
      return workflow.run(id, id)
    },
    /** Takes the run from its execution and replays it, with other code if that is given. */
    async resume(id: string, make?: Make) {
      if (make) makers.set(id, make)
      await DBOS.resumeWorkflow(id, { queueName: QUEUE })
      return result(id)
    },
  }
}

/** A step that the first execution never gets past, as if its process had died there. */
export function crashPoint() {
  let reach!: () => void
  let release!: (result: Result<unknown, unknown>) => void
  const reached = new Promise<void>((resolve) => (reach = resolve))
  let held: Promise<Result<unknown, unknown>> | undefined = new Promise((end) => (release = end))
  const step = (): Promise<Result<unknown, unknown>> | Ok<string> => {
    const answer = held ?? Ok("passed")
    held = undefined
    reach()
    return answer
  }
  return { step, reached, release }
}

export const thrownBy = (run: Promise<unknown>): Promise<Error> =>
  run.then(
    (result) => Promise.reject(new Error("It did not throw", { cause: result })),
    (thrown: Error) => thrown,
  )

export const checkpointsOf = async (id: string): Promise<string[]> =>
  (await DBOS.listWorkflowSteps(id))!.map(({ name }) => name)

export const statusOf = async (id: string) => Must(await Durable.status(id))
export const stateOf = async (id: string) => (await statusOf(id)).state

/** Starts a run that `send` is done with before it reaches `chain`. */
export async function sentEarly(
  on: ReturnType<typeof anyChain>,
  chain: Chain<unknown, unknown>,
  send: (id: string) => Promise<unknown>,
) {
  const hold = crashPoint()
  const id = await on.start(() =>
    pipe(
      Chain.task("hold", hold.step),
      Chain.bind(() => chain),
    ),
  )
  await hold.reached
  await send(id)
  hold.release(Ok())
  return id
}
