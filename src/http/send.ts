import { checkNumber, refuse } from "../internal/check.js"
import { isResponse } from "./body.js"
import { headersToSend, needsFirstChunk } from "./headers.js"

/** The part of Node's `ServerResponse` that `send` uses. */
type ServerResponse = {
  statusCode: number
  statusMessage: string
  readonly destroyed: boolean
  readonly headersSent: boolean
  readonly req?: { readonly method?: string | undefined }
  getHeader(name: string): number | string | string[] | undefined
  setHeader(name: string, value: string | string[]): unknown
  flushHeaders(): void
  write(chunk: Uint8Array): boolean
  end(): unknown
  destroy(): unknown
  on(event: "close" | "drain", listener: () => void): unknown
  off(event: "close" | "drain", listener: () => void): unknown
}

const FN = "Http.send"

/** Gives the `content-length` that it set, if any. */
function setHead(
  res: ServerResponse,
  response: Response,
  firstChunk?: Uint8Array,
): number | undefined {
  res.statusCode = response.status
  if (response.statusText) res.statusMessage = response.statusText
  let length: number | undefined
  for (const [name, value] of headersToSend(response, firstChunk)) {
    // Each cookie comes by itself, and middleware may have set a cookie or a `vary` of its own.
    const earlier = name === "set-cookie" || name === "vary" ? res.getHeader(name) : undefined
    res.setHeader(name, earlier === undefined ? value : [earlier, value].flat().map(String))
    if (name === "content-length") length = Number(value)
  }
  return length
}

const wrongLength = (length: number): TypeError =>
  new TypeError(`${FN}: the body does not have the ${length} bytes that its content-length gives`)

const ignore = (): void => {}

async function stream(
  res: ServerResponse,
  response: Response,
  reader: ReadableStreamDefaultReader<Uint8Array>,
): Promise<void> {
  let left = false
  let resume = ignore
  const onDrain = (): void => resume()
  const onClose = (): void => {
    left = true
    // This also ends a read that is waiting.
    reader.cancel().catch(ignore)
    resume()
  }
  res.on("drain", onDrain)
  res.on("close", onClose)
  try {
    // The head waits for the first chunk, so that a body which fails at once can still be answered
    // with a 500. The first event of a feed may be far off, and its client waits for the head.
    const isFeed = response.headers.get("content-type")?.startsWith("text/event-stream")
    let next = isFeed && !needsFirstChunk(response) ? undefined : await reader.read()
    if (left) return
    const length = setHead(res, response, next?.value)
    if (isFeed) res.flushHeaders()
    let sent = 0
    for (next ??= await reader.read(); !next.done && !left; next = await reader.read()) {
      sent += next.value.byteLength
      if (length !== undefined && sent > length) throw wrongLength(length)
      if (!res.write(next.value) && !left) await new Promise<void>((resolve) => (resume = resolve))
    }
    if (left) return
    if (length !== undefined && sent < length) throw wrongLength(length)
    res.end()
  } catch (error) {
    reader.cancel(error).catch(ignore)
    // Ending it would pass off half a body as the whole.
    if (res.headersSent) res.destroy()
    throw error
  } finally {
    res.off("drain", onDrain)
    res.off("close", onClose)
  }
}

/**
 * Writes a Fetch `Response` to a Node `ServerResponse`, such as Express's `res`.
 *
 * Await it: a body that fails, or doesn't fit its `content-length`, rejects, and cuts the connection if part
 * was sent. A client that leaves only cancels the body. A stream is read no faster than the client reads, and
 * not at all for `HEAD`. The head waits for the first chunk, except in `text/event-stream`.
 *
 * It adds to the `set-cookie` and `vary` that middleware set, and replaces other headers. Of a Response from
 * `fetch`, it drops the headers of that connection; if `fetch` decoded the body, it also drops the encoding,
 * length and digests, and makes the `etag` weak. Pass that Response itself, as a copy can't be recognised.
 *
 * ```ts
 * import { createServer } from "node:http"
 *
 * createServer((_req, res) => {
 *   pipe(Ok({ id: 7 }), Http.respond({}), Http.send(res)).catch(console.error)
 * })
 * ```
 */
export function send(res: ServerResponse): (response: Response) => Promise<void> {
  if (typeof res?.setHeader !== "function") refuse(FN, "res", "a Node ServerResponse", res)
  return async (response) => {
    if (!isResponse(response)) refuse(FN, "its input", "a Response", response)
    const { body, status } = response
    checkNumber(FN, "the status", status, "at least 200", (n) => n >= 200)
    if (response.bodyUsed || body?.locked) {
      throw new TypeError(`${FN}: the Response's body has been read; make one for each request`)
    }
    const wanted = !res.destroyed && !res.headersSent && res.req?.method !== "HEAD"
    if (body && wanted) return stream(res, response, body.getReader())
    body?.cancel().catch(ignore)
    if (res.headersSent) throw new TypeError(`${FN}: this request has been answered already`)
    if (res.destroyed) return
    setHead(res, response)
    res.end()
  }
}
