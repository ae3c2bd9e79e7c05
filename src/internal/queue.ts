/** A first-in, first-out queue with amortised constant-time operations, which `Array#shift` lacks. */
export class Queue<T> {
  private items: (T | undefined)[] = []
  private head = 0

  get size(): number {
    return this.items.length - this.head
  }

  push(item: T): void {
    this.items.push(item)
  }

  /** Puts an item back at the front. */
  unshift(item: T): void {
    if (this.head > 0) this.items[--this.head] = item
    else this.items.unshift(item)
  }

  /** The oldest item. Check `size` first. */
  peek(): T {
    return this.items[this.head] as T
  }

  /** Removes the oldest item. Check `size` first. */
  shift(): T {
    const item = this.peek()
    this.items[this.head++] = undefined
    if (this.head >= 1024 && this.head >= this.size) {
      this.items = this.items.slice(this.head)
      this.head = 0
    }
    return item
  }

  clear(): void {
    this.items = []
    this.head = 0
  }
}
