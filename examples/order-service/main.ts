import { createApp } from "./app.js"
import { createGateway, flaky } from "./gateway.js"
import { listen } from "./listen.js"
import { createPayments } from "./payments.js"
import { createStore, openDatabase } from "./store.js"

const db = await openDatabase([
  { sku: "tea", priceCents: 450, stock: 1000 },
  { sku: "mug", priceCents: 1200, stock: 50 },
  { sku: "kettle", priceCents: 3900, stock: 2 },
])
const gateway = await listen(flaky(createGateway().handle))

const app = createApp(
  { store: createStore(db), payments: createPayments(gateway.url, 500) },
  {
    step: (id, { name, outcome, ms }) =>
      console.log(`${id} ${name}: ${outcome} (${ms.toFixed(0)} ms)`),
    error: (id, error) => console.error(id, error),
  },
)
const service = await listen(app.fetch, Number(process.env.PORT || 3000)).catch((error: Error) => {
  console.error(`Could not listen: ${error.message}. Set PORT to a free port.`)
  process.exit(1)
})

const stopped = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve))
console.log(`Orders:  ${service.url}/orders`)
console.log(`Ledger:  ${gateway.url}/ledger`)
await stopped

// In this order, as the orders under way need the gateway and the database to finish or undo.
await service.close()
await gateway.close()
await db.close()
