import { createHash } from "node:crypto"

/**
 * A UUID of version 8, from the SHA-256 of its parts.
 *
 * Other systems hold these keys while a run is under way, so the recipe is stored data too.
 */
export function keyFrom(parts: readonly (string | number)[]): string {
  const bytes = createHash("sha256").update(JSON.stringify(parts)).digest()
  bytes[6] = 0x80 | (bytes[6]! & 0x0f)
  bytes[8] = 0x80 | (bytes[8]! & 0x3f)
  return bytes.toString("hex", 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")
}
