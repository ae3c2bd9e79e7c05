import { Hono } from "hono"
import { bodyLimit } from "hono/body-limit"
import { AbortError, Chain, Err, Http, pipe } from "railchain"
import { BodyTooLarge } from "./errors.js"
import type { Log } from "./log.js"
import { readOrder } from "./order.js"
import { placeOrder, type Services } from "./place-order.js"
import { problemOfRejection, problems, type ServiceError } from "./problems.js"

export const MAX_BODY_BYTES = 16 * 1024

const refuse = (error: ServiceError) => pipe(Err(error), Http.respond(problems))

export function createApp(services: Services, log: Log) {
  const app = new Hono<{ Variables: { id: string } }>()

  const report = (id: string) => (error: ServiceError) => {
    if (Http.problem(problems)(error).status >= 500) log.error(id, error)
  }

  app.use((c, next) => {
    c.set("id", crypto.randomUUID())
    return next()
  })

  app.post(
    "/orders",
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: () => refuse(new BodyTooLarge({ limit: MAX_BODY_BYTES })),
    }),
    async (c) => {
      const { id } = c.var
      const result = await pipe(
        readOrder(id, c.req.raw),
        Chain.bind((order) => placeOrder(services, order)),
        Chain.tapErr(report(id)),
        Chain.runWith({ signal: c.req.raw.signal, onStep: (event) => log.step(id, event) }),
      )
      return pipe(
        result,
        Http.respond(problems, (order) => c.json(order, 201)),
      )
    },
  )

  app.get("/products", async (c) => {
    const result = await pipe(
      services.store.products,
      Chain.tapErr(report(c.var.id)),
      Chain.runWith({ signal: c.req.raw.signal }),
    )
    return pipe(result, Http.respond(problems))
  })

  // A bug, or an order that needs a person: an InDoubtError or a RollbackError.
  app.onError((error, c) => {
    // `bodyLimit` throws when the client leaves in the middle of a chunked body.
    if ("code" in error && error.code === "ECONNRESET") return refuse(new AbortError())
    log.error(c.var.id, error)
    return c.json(problemOfRejection(error, c.var.id), 500, {
      "content-type": "application/problem+json",
    })
  })

  return app
}
