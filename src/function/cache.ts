import { type Link, LinkedList } from "../internal/linked-list.js"

// A key is a list of values, so the index is a tree with a level for each.
interface Node {
  readonly parent: Node | undefined
  readonly part: unknown
  children: Map<unknown, Node> | undefined
  entry: Entry | undefined
}

export interface Entry {
  readonly node: Node
  value: unknown
  use: Link<Entry> | undefined
  expiry: Link<{ entry: Entry; at: number }> | undefined
}

const nodeUnder = (parent?: Node, part?: unknown): Node => ({
  parent,
  part,
  children: undefined,
  entry: undefined,
})

/** The store behind `memoize`. It keeps no timer: each look-up drops whatever has expired. */
export class Cache {
  private readonly root = nodeUnder()
  private readonly byUse = new LinkedList<Entry>()
  private readonly byExpiry = new LinkedList<{ entry: Entry; at: number }>()

  constructor(
    private readonly maxSize: number,
    private readonly ttl: number,
  ) {}

  find(key: readonly unknown[]): Entry | undefined {
    if (this.byExpiry.first) this.dropExpired()
    let node: Node | undefined = this.root
    for (let i = 0; node && i < key.length; i++) node = node.children?.get(key[i])
    const entry = node?.entry
    if (entry && this.maxSize !== Infinity) this.markUsed(entry)
    return entry
  }

  add(key: readonly unknown[]): Entry {
    let node = this.root
    for (const part of key) {
      const children = (node.children ??= new Map<unknown, Node>())
      if (!children.has(part)) children.set(part, nodeUnder(node, part))
      node = children.get(part)!
    }
    // A recursive call with the same key got here first.
    if (node.entry) this.unlist(node.entry)
    const entry: Entry = { node, value: undefined, use: undefined, expiry: undefined }
    node.entry = entry
    if (this.maxSize !== Infinity) this.markUsed(entry)
    if (this.byUse.size > this.maxSize) this.remove(this.byUse.shift())
    return entry
  }

  /** Starts the entry's `ttl`, unless it is gone already. */
  age(entry: Entry): void {
    if (this.ttl === Infinity || entry.node.entry !== entry) return
    entry.expiry = this.byExpiry.push({ entry, at: performance.now() + this.ttl })
  }

  remove(entry: Entry): void {
    let { node } = entry
    if (node.entry !== entry) return
    this.unlist(entry)
    node.entry = undefined
    for (; node.parent && !node.entry && !node.children?.size; node = node.parent) {
      node.parent.children!.delete(node.part)
    }
  }

  private markUsed(entry: Entry): void {
    this.byUse.remove(entry.use)
    entry.use = this.byUse.push(entry)
  }

  private unlist(entry: Entry): void {
    this.byUse.remove(entry.use)
    this.byExpiry.remove(entry.expiry)
  }

  private dropExpired(): void {
    const now = performance.now()
    while (this.byExpiry.first && this.byExpiry.first.item.at <= now) {
      this.remove(this.byExpiry.shift().entry)
    }
  }
}
