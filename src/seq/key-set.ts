/** Whether a key is a whole number from 0 up to `limit`. As in a `Set`, -0 is 0. */
export const isIndexBelow = (key: unknown, limit: number): key is number =>
  typeof key === "number" && key >>> 0 === key && key < limit

/** Below this many items, making the bit table costs more than it saves. */
const WORTH_A_TABLE = 256

/**
 * A set of keys that is only added to and asked. Keys are often ids, so for a long array the small
 * integers go in a table of bits, four bytes an item, which is far faster than hashing them.
 */
export class KeySet {
  private readonly hashed = new Set<unknown>()
  private readonly bits: Int32Array | undefined
  private readonly limit: number

  constructor(items: Iterable<unknown>) {
    const words = Array.isArray(items) && items.length >= WORTH_A_TABLE ? items.length : 0
    this.bits = words > 0 ? new Int32Array(words) : undefined
    this.limit = words * 32
  }

  has(key: unknown): boolean {
    if (!isIndexBelow(key, this.limit)) return this.hashed.has(key)
    return (this.bits![key >>> 5]! & (1 << key)) !== 0
  }

  /** Adds a key, and tells whether it is new. */
  add(key: unknown): boolean {
    if (this.has(key)) return false
    if (isIndexBelow(key, this.limit)) this.bits![key >>> 5]! |= 1 << key
    else this.hashed.add(key)
    return true
  }
}
