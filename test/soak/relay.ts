// A relay on loopback that breaks connections at random, and has outages. It knows no protocol.
import { once } from "node:events"
import { type AddressInfo, connect, createServer, type Socket } from "node:net"

/** What becomes of one request, and of its connection from then on. */
export const FAULTS = [
  "cut before the request",
  "cut after the request",
  "silent before the request",
  "silent after the request",
  "half-closed to the client",
  "half-closed to the server",
  "request 8 s late",
] as const

export type Fault = (typeof FAULTS)[number]

/** Later than the service gives up on a request, and sooner than PostgreSQL gives up on its transaction. */
export const LATE_MS = 8000

export interface Outage {
  /** Whether connections are reset, or hear nothing. */
  readonly kind: "refusing" | "silent"
  readonly ms: number
}

export interface RelayOptions {
  readonly url: string
  readonly random: () => number
  /** The requests that change something. They get most of the faults. */
  readonly decisive: RegExp
  readonly count: (fault: string) => void
}

const ODDS = { decisive: 0.05, other: 0.002 }

/** One connection through the relay. */
class Link {
  private toServer = true
  private toClient = true
  /** Whether one side hears that the other has closed. */
  private passesClose = true

  constructor(
    readonly client: Socket,
    readonly server: Socket,
    onRequest: (request: Buffer) => void,
  ) {
    client.on("data", (request: Buffer) => this.toServer && onRequest(request))
    server.on("data", (answer) => this.toClient && client.write(answer))
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from.on("error", () => {})
      from.on("close", () => this.passesClose && to.end())
    }
    server.on("end", () => server.end())
    client.on("end", () => client.end())
  }

  cut(): void {
    this.toServer = this.toClient = false
    // Node fails to reset a socket that is being ended, and then never closes it.
    if (this.client.writableEnded) this.client.destroy()
    else this.client.resetAndDestroy()
    this.server.end()
  }

  silence(): void {
    this.toServer = this.toClient = this.passesClose = false
  }

  suffer(fault: Fault, request: Buffer): void {
    const { client, server } = this
    switch (fault) {
      case "cut before the request":
        return this.cut()
      case "cut after the request":
        server.write(request)
        return this.cut()
      case "silent before the request":
        return this.silence()
      case "silent after the request":
        server.write(request)
        return this.silence()
      case "half-closed to the client":
        server.write(request)
        this.toClient = false
        return void client.end()
      case "half-closed to the server":
        this.toServer = false
        return void server.end(request)
      case "request 8 s late":
        this.silence()
        return void setTimeout(() => server.end(request), LATE_MS)
    }
  }
}

export async function openRelay({ url, random, decisive, count }: RelayOptions) {
  const { hostname, port } = new URL(url)
  const links = new Set<Link>()
  const servers = new Set<Socket>()
  const planned: Outage[] = []
  let outage: Outage | undefined
  let faults = 0

  const strike = (link: Link) => (outage?.kind === "silent" ? link.silence() : link.cut())

  function beginOutage(next: Outage): void {
    outage = next
    count(`outage, ${next.kind}`)
    links.forEach(strike)
    setTimeout(() => (outage = undefined), next.ms).unref()
  }

  function pass(link: Link, request: Buffer): void {
    const isDecisive = decisive.test(request.toString("latin1"))
    if (random() < (isDecisive ? ODDS.decisive : ODDS.other)) {
      // In turn, so that a short soak meets every kind.
      const fault = FAULTS[faults++ % FAULTS.length]
      count(fault)
      return link.suffer(fault, request)
    }
    link.server.write(request)
    if (isDecisive && planned.length > 0) beginOutage(planned.shift()!)
  }

  const socketOptions = { noDelay: true, allowHalfOpen: true }
  const relay = createServer(socketOptions, (client) => {
    const server = connect({ host: hostname, port: Number(port), ...socketOptions })
    const link: Link = new Link(client, server, (request) => pass(link, request))
    links.add(link)
    servers.add(server)
    client.on("close", () => links.delete(link))
    server.on("close", () => servers.delete(server))
    if (outage) strike(link)
  })
  await once(relay.listen(0, "127.0.0.1"), "listening")
  const own = { hostname: "127.0.0.1", port: (relay.address() as AddressInfo).port }

  return {
    url: Object.assign(new URL(url), own).href.replace(/\/$/, ""),
    /** It begins at the worst moment: just as the next decisive request has been passed on. */
    planOutage: (next: Outage) => void planned.push(next),
    /** How many connections the service has open. */
    connections: () => links.size,
    close() {
      relay.close()
      for (const { client } of links) client.destroy()
      for (const server of servers) server.destroy()
    },
  }
}
