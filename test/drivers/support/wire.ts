// A relay on loopback between a driver and the server, which fails at a chosen statement.
import { once } from "node:events"
import { type AddressInfo, connect, createServer, type Socket } from "node:net"

export const BEGIN = /begin|start transaction/i
export const COMMIT = /(?<!auto)commit\b/i

type When = "before" | "after"

export interface Wire {
  readonly url: string
  /** Drops the connection that next sends `statement`, before the server gets it or in place of the answer. */
  cut(statement: RegExp, when: When): void
  /** The same, but the connection stays open, and what is sent on it is held up. */
  silence(statement: RegExp, when: When): void
  /** Delivers what was held up, as a link that was only slow would. */
  resume(): void
  /** All that the driver has sent so far. */
  readonly sent: string
  /** How many connections have been cut or silenced. */
  readonly cuts: number
  /** How many silenced connections their driver has not closed. */
  readonly silent: number
  /** How many connections have ended, for whatever reason. */
  readonly ended: number
  close(): void
}

export async function openWire(url: string): Promise<Wire> {
  const { hostname, port } = new URL(url)
  const sockets = new Set<Socket>()
  /** For each silent connection, the writes that wait. */
  const held = new Map<Socket, (() => void)[]>()
  let plan: { statement: RegExp; when: When; fault: "cut" | "silence" } | undefined
  let sent = ""
  let cuts = 0
  let ended = 0

  const relay = createServer({ noDelay: true }, (driver) => {
    const server = connect({ host: hostname, port: Number(port), noDelay: true })
    function drop() {
      held.delete(driver)
      driver.destroy()
      server.destroy()
    }
    function pass(to: Socket, data: Buffer) {
      if (held.has(driver)) held.get(driver)!.push(() => to.write(data))
      else to.write(data)
    }
    let isAnswerCut = false
    driver.once("close", () => ended++)
    for (const socket of [driver, server]) sockets.add(socket.on("error", drop).on("close", drop))
    server.on("data", (answer: Buffer) => (isAnswerCut ? drop() : pass(driver, answer)))
    driver.on("data", (request: Buffer) => {
      const text = request.toString("latin1")
      sent += text
      if (!plan?.statement.test(text)) return pass(server, request)
      const { when, fault } = plan
      plan = undefined
      cuts++
      if (when === "after") server.write(request)
      if (fault === "silence") held.set(driver, [])
      else isAnswerCut = true
      if (when === "before") return fault === "cut" ? drop() : pass(server, request)
    })
  }).listen(0, "127.0.0.1")
  await once(relay, "listening")

  const own = { hostname: "127.0.0.1", port: (relay.address() as AddressInfo).port }
  return {
    url: Object.assign(new URL(url), own).href,
    cut: (statement, when) => void (plan = { statement, when, fault: "cut" }),
    silence: (statement, when) => void (plan = { statement, when, fault: "silence" }),
    resume() {
      for (const write of [...held.values()].flat()) write()
      held.clear()
    },
    get sent() {
      return sent
    },
    get cuts() {
      return cuts
    },
    get ended() {
      return ended
    },
    get silent() {
      return held.size
    },
    close() {
      relay.close()
      for (const socket of sockets) socket.destroy()
    },
  }
}
