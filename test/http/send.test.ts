import { once } from "node:events"
import {
  createServer,
  get,
  type IncomingMessage,
  type RequestListener,
  type ServerResponse,
} from "node:http"
import type { AddressInfo } from "node:net"
import { gzipSync } from "node:zlib"
import express from "express"
import { Err, Http, Ok, pipe, TryAsync } from "railchain"
import { describe, expect, it, onTestFinished, vi } from "vitest"

async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1")
  onTestFinished(() => void server.close().closeAllConnections())
  await once(server, "listening")
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}

function deferred<T = void>() {
  let resolve!: (value: T) => void
  return { promise: new Promise<T>((settle) => (resolve = settle)), resolve }
}

const bytes = (text: string) => new TextEncoder().encode(text)

/** A body that the test writes by hand. */
function feed() {
  let controller!: ReadableStreamDefaultController<Uint8Array>
  const cancel = vi.fn()
  const body = new ReadableStream<Uint8Array>({
    start: (given) => void (controller = given),
    cancel,
  })
  return { body, controller, cancel }
}

/** A body of `total` chunks of 64 KiB, made as they are asked for. */
function large(total: number) {
  const source = {
    pulled: 0,
    cancel: vi.fn(),
    pull(controller: ReadableStreamDefaultController<Uint8Array>) {
      if (source.pulled === total) controller.close()
      else controller.enqueue(new Uint8Array(65_536).fill(source.pulled++))
    },
  }
  return { source, response: new Response(new ReadableStream(source)) }
}

const open = (url: string) => new Promise<IncomingMessage>((resolve) => get(url, resolve))

describe.for<[string, (route: RequestListener) => RequestListener]>([
  ["node:http", (route) => route],
  ["Express", (route) => express().all("/", route)],
])("on %s", ([, mount]) => {
  /** Serves one request. `sent` is how `send` ended, and a rejection is answered with a bare 500. */
  async function serve(make: (res: ServerResponse) => Response | Promise<Response>) {
    const sent = deferred<unknown>()
    const arrived = deferred<ServerResponse>()
    const url = await listen(
      mount(async (_req, res) => {
        arrived.resolve(res)
        const response = await make(res)
        const result = await TryAsync(() => Http.send(res)(response))
        if (!result.ok && !res.headersSent) res.writeHead(500).end()
        sent.resolve(result)
      }),
    )
    return { url, sent: sent.promise, arrived: arrived.promise }
  }

  it("sends a problem with its status and headers, and leaves no listener", async () => {
    const Busy = () => ({ status: 503, detail: "später", headers: { "retry-after": "3" } })
    let before = 0
    const listeners = (res: ServerResponse) =>
      res.listenerCount("close") + res.listenerCount("drain")
    const { url, sent, arrived } = await serve((res) => {
      before = listeners(res)
      return pipe(Err({ kind: "Busy" }), Http.respond({ Busy }))
    })
    const response = await fetch(url)
    expect([response.status, response.statusText]).toEqual([503, "Service Unavailable"])
    expect(response.headers.get("content-type")).toBe("application/problem+json")
    expect(response.headers.get("retry-after")).toBe("3")
    expect(await response.json()).toEqual({ status: 503, detail: "später" })
    expect(await sent).toEqual(Ok())
    expect(listeners(await arrived)).toBe(before)
  })

  it("sends each cookie by itself, and adds to middleware's cookies and vary", async () => {
    const cookies = ["a=1; Expires=Wed, 06 Nov 2030 08:49:37 GMT", "b=2"]
    const { url } = await serve((res) => {
      res.setHeader("set-cookie", "session=0").setHeader("vary", "origin")
      res.setHeader("cache-control", "public").setHeader("x-request-id", "7")
      const headers = new Headers({ vary: "accept", "cache-control": "private" })
      for (const cookie of cookies) headers.append("set-cookie", cookie)
      return new Response("hi", { headers, statusText: "Fine" })
    })
    const { headers, statusText } = await fetch(url)
    expect(headers.getSetCookie()).toEqual(["session=0", ...cookies])
    expect(["vary", "cache-control", "x-request-id"].map((name) => headers.get(name))).toEqual([
      "origin, accept",
      "private",
      "7",
    ])
    expect(statusText).toBe("Fine")
  })

  it.for<[number, string | null]>([
    [204, null],
    [304, null],
    [201, null],
    [200, ""],
  ])("sends a %d whose body is %j", async ([status, body]) => {
    const { url, sent } = await serve(() => new Response(body, { status }))
    const response = await fetch(url)
    expect([response.status, await response.text(), await sent]).toEqual([status, "", Ok()])
  })

  it("sends a chunk before the next is made", async () => {
    const { body, controller } = feed()
    controller.enqueue(bytes("one"))
    const { url, sent } = await serve(() => new Response(body))
    const reader = (await fetch(url)).body!.pipeThrough(new TextDecoderStream()).getReader()
    expect((await reader.read()).value).toBe("one")
    controller.enqueue(bytes("two"))
    controller.close()
    expect((await reader.read()).value).toBe("two")
    expect([(await reader.read()).done, await sent]).toEqual([true, Ok()])
  })

  it("sends the head of an event stream before its first event", async () => {
    const { body, controller } = feed()
    const headers = { "content-type": "text/event-stream" }
    const response = await fetch((await serve(() => new Response(body, { headers }))).url)
    controller.enqueue(bytes("data: 1\n\n"))
    controller.close()
    expect(await response.text()).toBe("data: 1\n\n")
  })

  it("reads no faster than the client does", async () => {
    const { source, response } = large(500)
    const { url, sent, arrived } = await serve(() => response)
    const incoming = await open(url)
    const res = await arrived
    let [received, mostBuffered] = [0, res.writableLength]
    expect(source.pulled).toBeLessThan(500)
    for await (const chunk of incoming as AsyncIterable<Buffer>) {
      expect(chunk[0]).toBe(Math.floor(received / 65_536) % 256)
      received += chunk.length
      mostBuffered = Math.max(mostBuffered, res.writableLength)
    }
    expect([received, await sent]).toEqual([500 * 65_536, Ok()])
    expect(mostBuffered).toBeLessThan(3 * 65_536)
  })

  it("cuts the connection and rejects when the body fails midway", async () => {
    const { body, controller } = feed()
    controller.enqueue(bytes("half"))
    const { url, sent } = await serve(() => new Response(body))
    const response = await fetch(url)
    controller.error(new Error("disk"))
    await expect(response.text()).rejects.toThrow("terminated")
    expect(await sent).toEqual(Err(new Error("disk")))
  })

  it("leaves the answer to the caller when the body fails at once", async () => {
    const { body, controller } = feed()
    controller.error(new Error("disk"))
    const { url, sent } = await serve(() => new Response(body, { headers: { etag: '"1"' } }))
    const response = await fetch(url)
    expect([response.status, response.headers.get("etag")]).toEqual([500, null])
    expect(await sent).toEqual(Err(new Error("disk")))
  })

  it("cancels a body that gives something other than bytes", async () => {
    const { body, controller, cancel } = feed()
    controller.enqueue({ id: 1 } as never)
    const { url, sent } = await serve(() => new Response(body))
    expect((await fetch(url)).status).toBe(500)
    expect(await sent).toMatchObject({ error: { code: "ERR_INVALID_ARG_TYPE" } })
    expect(cancel).toHaveBeenCalledOnce()
  })

  describe("cancels the body, and resolves, for a client that leaves", () => {
    it("while the body is quiet", async () => {
      const { body, controller, cancel } = feed()
      cancel.mockRejectedValue(new Error("nobody to tell"))
      controller.enqueue(bytes("one"))
      const { url, sent } = await serve(() => new Response(body))
      ;(await open(url)).destroy()
      expect(await sent).toEqual(Ok())
      expect(cancel).toHaveBeenCalledOnce()
    })

    it("while the socket is full", async () => {
      const { source, response } = large(Infinity)
      const { url, sent } = await serve(() => response)
      ;(await open(url)).destroy()
      expect(await sent).toEqual(Ok())
      expect(source.cancel).toHaveBeenCalledOnce()
    })

    it.for(["the first chunk", "the Response"])("before %s is ready", async (moment) => {
      const { body, cancel } = feed()
      const { url, sent, arrived } = await serve(async (res) => {
        if (moment === "the Response") await once(res, "close")
        return new Response(body)
      })
      const request = get(url).on("error", () => {})
      await arrived
      request.destroy()
      expect(await sent).toEqual(Ok())
      expect(cancel).toHaveBeenCalledOnce()
    })
  })

  it("doesn't read the body for a HEAD request", async () => {
    const { source, response } = large(Infinity)
    const { url, sent } = await serve(() => response)
    expect([(await fetch(url, { method: "HEAD" })).status, await sent]).toEqual([200, Ok()])
    expect(source.cancel).toHaveBeenCalledOnce()
  })

  it("passes on a compressed response that fetch has decoded", async () => {
    const text = "again ".repeat(100)
    const upstream = await listen((_req, res) => {
      res.setHeader("content-encoding", "gzip").setHeader("connection", "close").end(gzipSync(text))
    })
    const response = await fetch((await serve(() => fetch(upstream))).url)
    expect([await response.text(), response.headers.get("connection")]).toEqual([
      text,
      "keep-alive",
    ])
  })

  /** What a client that decodes nothing gets, when a response is fetched and passed on. */
  async function relayed(headers: Record<string, string>, body: Uint8Array) {
    const upstream = await listen((_req, res) => {
      res.writeHead(200, { ...headers, "content-length": body.length }).end(body)
    })
    const response = await open((await serve(() => fetch(upstream))).url)
    return { headers: response.headers, body: Buffer.concat(await response.toArray()) }
  }

  it.for(["compress", "gzip, aes128gcm"])(
    "keeps the encoding %s, which fetch leaves",
    async (coding) => {
      const headers = {
        "content-encoding": coding,
        etag: '"v1"',
        "content-digest": "sha-256=:AA==:",
      }
      expect(await relayed(headers, bytes("opaque"))).toMatchObject({
        headers: { ...headers, "content-length": "6" },
        body: Buffer.from("opaque"),
      })
    },
  )

  it("says zstd only if the body still is, which depends on the version of fetch", async () => {
    const hi = Buffer.from("28b52ffd20021100006869", "hex")
    const { headers, body } = await relayed({ "content-encoding": "zstd" }, hi)
    expect(body).toEqual(headers["content-encoding"] === "zstd" ? hi : Buffer.from("hi"))
  })

  it.for([
    ['"v1"', 'W/"v1"'],
    ['W/"v1"', 'W/"v1"'],
  ])("after decoding, drops each digest and sends the ETag %s as %s", async ([etag, sent]) => {
    const ofBytes = {
      "content-encoding": "GZip",
      digest: "x",
      "repr-digest": "x",
      "accept-ranges": "bytes",
    }
    const { headers, body } = await relayed({ ...ofBytes, etag: etag! }, gzipSync("hi"))
    expect([String(body), headers.etag]).toEqual(["hi", sent])
    expect(Object.keys(ofBytes).filter((name) => name in headers)).toEqual([])
  })

  it("drops the headers that Connection names, and those of any connection", async () => {
    const hop = { "x-hop": "1", upgrade: "h2c", "proxy-connection": "close" }
    const { headers } = await relayed(
      { ...hop, connection: "close, X-Hop", "x-end": "1" },
      bytes("hi"),
    )
    expect(Object.keys(hop).filter((name) => name in headers)).toEqual([])
    expect(headers["x-end"]).toBe("1")
  })

  it("sends the whole of a body that is longer than a copied content-length", async () => {
    const { url } = await serve(
      () => new Response("a long reply", { headers: { "content-length": "4" } }),
    )
    expect(await (await fetch(url)).text()).toBe("a long reply")
  })

  it.for([3, 9])("cuts a stream of 4 bytes whose content-length is %i", async (length) => {
    const { body, controller } = feed()
    controller.enqueue(bytes("ab"))
    controller.enqueue(bytes("cd"))
    controller.close()
    const { url, sent } = await serve(
      () => new Response(body, { headers: { "content-length": `${length}` } }),
    )
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow()
    expect(await sent).toMatchObject({
      error: { message: expect.stringContaining(`the ${length} bytes`) },
    })
  })

  it("keeps the encoding of a body that was compressed here", async () => {
    const headers = { "content-encoding": "gzip" }
    const { url } = await serve(() => new Response(gzipSync("hi"), { headers }))
    expect(await (await fetch(url)).text()).toBe("hi")
  })

  it.for<[string, (res: ServerResponse) => unknown]>([
    ["its input must be a Response, got [object Object]", () => Ok(1)],
    ["the status must be at least 200, got 0", () => Response.error()],
    [
      "the Response's body has been read",
      async () => {
        const response = new Response("once")
        await response.text()
        return response
      },
    ],
    ["this request has been answered already", (res) => (res.end(), new Response("twice"))],
  ])("rejects: %s", async ([message, make]) => {
    const { url, sent } = await serve(make as never)
    await fetch(url)
    expect(await sent).toMatchObject({
      error: { message: expect.stringContaining(`Http.send: ${message}`) },
    })
  })
})

it("refuses the Response in place of res", () => {
  expect(() => Http.send(new Response() as never)).toThrow(
    "Http.send: res must be a Node ServerResponse, got [object Response]",
  )
})
