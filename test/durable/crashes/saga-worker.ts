// Runs the saga durably. At each moment of each checkpoint it waits for its parent, which can thus stop it anywhere.
import { DBOS } from "@dbos-inc/dbos-sdk"
import { Chain, Err, Must, None, Ok, pipe, type Result, Some } from "railchain"
import * as Durable from "railchain/durable"
import { configFor } from "../database.js"
import { connect } from "./child.js"
import type { Outside, Settings } from "./outside.js"
import { type Act, outcomeOf, Refused, saga } from "./saga.js"

const { url, executor, charge } = JSON.parse(process.argv[2]!) as Settings

const performIn =
  (id: string) =>
  async (action: string, key: string): Promise<Act> => {
    await parent("reach", id, action, "begun")
    const act = await parent("perform", id, action, key)
    await parent("reach", id, action, "done")
    return act
  }

const run = (id: string) => saga(performIn(id), charge)

const paid = Durable.event<string>("paid")

/** Waits `ms` for one event and ships it. It then gives all the events that it gets, up to "end". */
const waiting = ({ id, ms }: { id: string; ms: number }) =>
  Chain.gen(function* ($) {
    const act = (action: string, key: string) => Chain.attempt(() => performIn(id)(action, key))
    yield* $(
      Chain.task("reserve", ({ key }) => act("reserve", key), {
        undo: (_, { key }) => act("undo reserve", key),
      }),
    )
    const events = [
      yield* $(
        pipe(
          paid.wait(ms),
          Chain.orElse(() => Ok("late")),
        ),
      ),
    ]
    yield* $(Chain.task("ship", ({ key }) => act(`ship ${events[0]}`, key)))
    for (let next; (next = yield* $(paid.wait())) !== "end";) events.push(next)
    return Ok(events)
  })

const sleepy = ({ id, ms }: { id: string; ms: number }) =>
  pipe(
    Chain.sleep(ms),
    Chain.bind(() => run(id)),
  )

/** Its save always fails. The act of "settle" says that it was saved ("ok"), that it wasn't ("err"), or nothing. */
function settling(id: string) {
  const perform = performIn(id)
  return pipe(
    Chain.task("charge", async ({ key }) => Ok(await perform("charge", key)), {
      undo: (_, { key }) => perform("undo charge", key),
    }),
    Chain.step(
      "save",
      async (_, { key }): Promise<Result<string, Error>> =>
        Err(new RangeError(await perform("save", key))),
      {
        final: true,
        async settle(_, { key }) {
          const act = await perform("settle", key)
          return act === "throw" ? Err("down") : Ok(act === "ok" ? Some("saved") : None)
        },
      },
    ),
  )
}

const plain = Durable.define("plain@1", run, { errors: [Refused] })
const abortable = Durable.define("abortable@1", run, { errors: [Refused], abortable: true })
const sleeper = Durable.define("sleeper@1", sleepy)
const waiter = Durable.define("waiter@1", waiting, { abortable: true })
const settler = Durable.define("settler@1", settling)
const workflows = { plain, abortable, sleeper, waiter, settler }

// No code of a user's runs just before DBOS reads or writes, or just after.
async function watched<T>(id: string, action: string, call: () => Promise<T>): Promise<T> {
  await parent("reach", id, action, "before")
  const saved = await call()
  await parent("reach", id, action, "saved")
  return saved
}
const runStep = DBOS.runStep.bind(DBOS)
DBOS.runStep = (work, config) =>
  watched(DBOS.workflowID!, config!.name!, () => runStep(work, config))
const recv = DBOS.recv.bind(DBOS)
DBOS.recv = (topic, options) =>
  watched(DBOS.workflowID!, `recv ${topic}`, () => recv(topic, options))
const send = DBOS.send.bind(DBOS)
DBOS.send = (id, message, topic, key) =>
  watched(id, `send ${topic}`, () => send(id, message, topic, key))
const resumeWorkflow = DBOS.resumeWorkflow.bind(DBOS)
DBOS.resumeWorkflow = (id, options) => watched(id, "requeue", () => resumeWorkflow(id, options))

const commands = {
  start: (name: "plain" | "abortable" | "settler", id: string) => workflows[name].start(id, id),
  run: (id: string) => outcomeOf(plain.run(id, id)),
  sleep: (id: string, ms: number) => sleeper.start(id, { id, ms }),
  result: (name: keyof typeof workflows, id: string) => outcomeOf(workflows[name].result(id)),
  abort: (id: string) => abortable.abort(id),
  wait: (id: string, ms = Infinity) => waiter.start(id, { id, ms }),
  runWaiter: (id: string) => outcomeOf(waiter.run(id, { id, ms: Infinity })),
  abortWaiter: (id: string) => waiter.abort(id),
  send: (id: string, value: string) => paid.send(id, value, { key: value }),
  status: async (id: string) => Must(await Durable.status(id)),
  resume: (id: string) => Durable.resume(id),
  /** A queue of its own, so that no other worker takes the run. */
  takeOver: async (id: string) => void (await DBOS.resumeWorkflow(id, { queueName: executor })),
  async rewind(id: string) {
    const startStep = (await DBOS.listWorkflowSteps(id))!.at(-1)!.functionID + 1
    await DBOS.rewindWorkflow(id, { startStep })
  },
  shutdown: () => DBOS.shutdown(),
}
export type Commands = typeof commands

const parent = connect<Outside["calls"] & { ready(): void }>(process, commands)
process.on("disconnect", () => process.exit())

DBOS.setConfig({ ...configFor(url, executor), listenQueues: [executor] })
await DBOS.launch()
await DBOS.registerQueue(executor, { minPollingIntervalMs: 50 })
await parent("ready")
