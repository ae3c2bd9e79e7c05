// One process of the shop, which does one job and ends.
import { setTimeout } from "node:timers/promises"
import { DBOS } from "@dbos-inc/dbos-sdk"
import { type Chain, Errors, Must } from "railchain"
import * as Durable from "railchain/durable"
import type { Order } from "../order-service/order.js"
import { createPayments } from "../order-service/payments.js"
import { createStore } from "../order-service/store.js"
import { defineOrders, defineTransfers, paid } from "./orders.js"
import { connect, SCHEMA } from "./pool.js"

export interface Job {
  databaseUrl: string
  gatewayUrl: string
  id: string
  payBy: "card" | "transfer"
  /** The order to place. Without one, the worker only waits for the run with this id. */
  order?: Order
  /** Makes it the web server, which passes on the bank's webhook. */
  webhook?: { id: string; cents: number }
}

const { databaseUrl, gatewayUrl, id, payBy, order, webhook } = JSON.parse(process.env.JOB!) as Job
const say = (text: string) => console.log(`  ${webhook ? "web" : "worker"} ${process.pid}: ${text}`)

const pool = connect(databaseUrl)
const services = { store: createStore(pool), payments: createPayments(gatewayUrl, 10_000) }
const report: Chain.RunOptions["around"] = async ({ name, phase }, next) => {
  const result = await next()
  say(`${phase === "undo" ? "undo " : ""}${name} ${result.ok ? "ok" : "failed"}`)
}
const definitions = {
  card: defineOrders(services, report),
  transfer: defineTransfers(services, report),
}

DBOS.setConfig({
  name: "durable-example",
  applicationVersion: "1", // a worker resumes only the runs of its own version
  executorID: webhook ? "web-1" : "worker-1", // and of its own id, so that must survive a restart
  systemDatabaseUrl: databaseUrl,
  systemDatabaseSchemaName: `${SCHEMA}_dbos`,
  logLevel: "error",
  // For PGlite. On PostgreSQL, leave these out.
  systemDatabasePool: pool,
  useListenNotify: false,
})
await DBOS.launch() // resumes the unfinished runs

if (webhook) {
  await paid.send(id, { cents: webhook.cents }, { key: webhook.id })
  const { state, steps } = Must(await Durable.status(id))
  say(
    `sent "paid" to a run that is ${state}, and has done ${steps.map((step) => step.name).join(", ")}`,
  )
} else if (order && payBy === "transfer") {
  await definitions.transfer.start(id, order)
  while (Must(await Durable.status(id)).steps.length === 0) await setTimeout(100)
  // The stock is reserved. Ask to be killed, and wait for it.
  process.send!("waiting")
  void (await definitions.transfer.result(id))
} else {
  const orders = definitions[payBy]
  const result = await (order ? orders.run(id, order) : orders.result(id))
  say(
    result.ok
      ? `Ok: saved, for ${result.value.totalCents} cents`
      : `Err: ${result.error.kind} in ${Errors.trace(result.error).join(" > ")}`,
  )
}

await DBOS.shutdown()
await pool.end()
