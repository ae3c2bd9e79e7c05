import { createApp } from "./app.js"
import { openDatabase, openPool, setUp } from "./database.js"
import { createGateway, flaky } from "./gateway.js"
import { listen } from "./listen.js"
import { consoleLog as log } from "./log.js"
import { createPayments } from "./payments.js"
import { createStore } from "./store.js"

const { DATABASE_URL, GATEWAY_URL, PORT } = process.env
const TIMEOUT_MS = 2000

const db = DATABASE_URL
  ? openPool(DATABASE_URL, (error) => log.error("pool", error))
  : await openDatabase([])
await setUp(db, [
  { sku: "tea", priceCents: 450, stock: 1000 },
  { sku: "mug", priceCents: 1200, stock: 50 },
  { sku: "kettle", priceCents: 3900, stock: 2 },
])

const gateway = GATEWAY_URL
  ? { url: GATEWAY_URL, close: async () => {} }
  : await listen(flaky(createGateway().handle))

const app = createApp(
  { store: createStore(db, TIMEOUT_MS), payments: createPayments(gateway.url, TIMEOUT_MS) },
  log,
)
const service = await listen(app.fetch, Number(PORT || 3000)).catch((error: Error) => {
  console.error(`Could not listen: ${error.message}. Set PORT to a free port.`)
  process.exit(1)
})

const stopped = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve))
console.log(`Orders:  ${service.url}/orders`)
console.log(`Ledger:  ${gateway.url}/ledger`)
await stopped

// In this order, as the orders under way need the gateway and the database to finish or undo.
console.log("Stopping")
await service.close()
await gateway.close()
await ("end" in db ? db.end() : db.close())
