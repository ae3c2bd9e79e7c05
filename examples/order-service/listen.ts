import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { setImmediate } from "node:timers/promises"
import { getRequestListener } from "@hono/node-server"

export type Handler = (request: Request) => Response | Promise<Response>

const GRACE_MS = 5000

/** Serves on loopback. Port 0 picks a free one. */
export async function listen(handle: Handler, port = 0) {
  const running = new Set<Promise<unknown>>()
  const listener = getRequestListener(handle)
  const server = createServer((incoming, outgoing) => {
    // A client that kept its connection could keep a closing server busy.
    if (!server.listening) outgoing.setHeader("connection", "close")
    const handled = listener(incoming, outgoing).finally(() => running.delete(handled))
    running.add(handled)
  })
  await once(server.listen(port, "127.0.0.1"), "listening")
  const bound = server.address() as AddressInfo

  return {
    url: `http://${bound.address}:${bound.port}`,

    /**
     * Takes no new connection, and gives the requests under way five seconds to finish. Then it drops their
     * connections, which aborts them. It waits for handlers, not connections, as an order may still be undoing.
     */
    close: async () => {
      const closed = once(server.close(), "close")
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS)
      while (running.size > 0) await Promise.allSettled(running)
      clearTimeout(deadline)
      // The last responses are flushed on the next turn.
      await setImmediate()
      server.closeAllConnections()
      await closed
    },
  }
}
