// Headers that were true of one message, and may not be true of the one that passes it on.

/** These belong to one connection, as do any that `connection` names (RFC 9110, section 7.6.1). */
const OF_CONNECTION = [
  "connection",
  "keep-alive",
  "proxy-connection",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
]

/** These describe the exact bytes of a body. */
const OF_BYTES = [
  "content-digest",
  "content-encoding",
  "content-length",
  "content-md5",
  "digest",
  "repr-digest",
]

const listed = (headers: Headers, name: string): string[] =>
  (headers.get(name) ?? "").split(",").map((item) => item.trim().toLowerCase())

/** Fits headers that may come from another response to a body of our own. */
export function dropBodyHeaders(headers: Headers, status: number): void {
  for (const name of [...OF_BYTES, "trailer", "transfer-encoding"]) headers.delete(name)
  // In a 416 it gives the length of the resource, and not of this body.
  if (status !== 416) headers.delete("content-range")
}

const ALWAYS_DECODED = /^(gzip|x-gzip|deflate|br)$/
const SIGNATURES = new Map([
  ["zstd", [0x28, 0xb5, 0x2f, 0xfd]],
  ["gzip", [0x1f, 0x8b]],
])

/** Whether it takes the first bytes to tell if the body was decoded, as only a newer `fetch` knows zstd. */
export const needsFirstChunk = ({ url, headers }: Response): boolean =>
  url !== "" && listed(headers, "content-encoding").includes("zstd")

/** `fetch` undoes all of the encodings or, if there is one that it doesn't know, none. */
function wasDecoded(headers: Headers, firstChunk: Uint8Array | undefined): boolean {
  const codings = listed(headers, "content-encoding")
  const others = codings.filter((coding) => !ALWAYS_DECODED.test(coding))
  if (others.length === 0) return true
  if (others.some((coding) => coding !== "zstd")) return false
  const signature = SIGNATURES.get(codings.at(-1)!)
  if (!signature || !firstChunk?.length) return true
  return signature.some((byte, i) => i < firstChunk.length && firstChunk[i] !== byte)
}

/** The headers to send with a Response's body. Those from `fetch` still describe what it received. */
export function headersToSend(
  { url, headers }: Response,
  firstChunk: Uint8Array | undefined,
): [name: string, value: string][] {
  const dropped = url ? [...OF_CONNECTION, ...listed(headers, "connection")] : []
  const decoded = url && wasDecoded(headers, firstChunk)
  if (decoded) dropped.push(...OF_BYTES, "accept-ranges")
  // It was copied from another response, and would cut this body short.
  if (firstChunk && firstChunk.length > Number(headers.get("content-length"))) {
    dropped.push("content-length")
  }
  const kept: [string, string][] = []
  headers.forEach((value, name) => {
    if (dropped.includes(name)) return
    // A strong tag promises the same bytes, and a weak one only the same meaning (section 8.8.3.3).
    const weaken = decoded && name === "etag" && !value.startsWith("W/")
    kept.push([name, weaken ? `W/${value}` : value])
  })
  return kept
}
