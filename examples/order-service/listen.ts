import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { setImmediate } from "node:timers/promises"
import { getRequestListener } from "@hono/node-server"

export type Handler = (request: Request) => Response | Promise<Response>

/** Serves on loopback. Port 0 picks a free one. */
export async function listen(handle: Handler, port = 0) {
  const running = new Set<Promise<unknown>>()
  const listener = getRequestListener(handle)
  const server = createServer((incoming, outgoing) => {
    const handled = listener(incoming, outgoing).finally(() => running.delete(handled))
    running.add(handled)
  })
  await once(server.listen(port, "127.0.0.1"), "listening")
  const bound = server.address() as AddressInfo

  return {
    url: `http://${bound.address}:${bound.port}`,

    /** Waits for handlers, not connections: an order whose client has gone may still be undoing. */
    close: async () => {
      const closed = once(server.close(), "close")
      while (running.size > 0) await Promise.allSettled(running)
      // The last responses are flushed on the next turn.
      await setImmediate()
      server.closeAllConnections()
      await closed
    },
  }
}
