/** An item's place in a `LinkedList`. */
export interface Link<T> {
  readonly item: T
  previous: Link<T> | undefined
  next: Link<T> | undefined
}

/**
 * A first-in, first-out list from which any item can leave in constant time. A `Set` only seems to
 * be one: finding its first item walks over the holes that earlier deletions left.
 */
export class LinkedList<T> {
  first: Link<T> | undefined = undefined
  private last: Link<T> | undefined = undefined
  size = 0

  push(item: T): Link<T> {
    const link = { item, previous: this.last, next: undefined }
    if (this.last) this.last.next = link
    else this.first = link
    this.size++
    return (this.last = link)
  }

  /** Does nothing for a link that has already left. */
  remove(link: Link<T> | undefined): void {
    if (!link || (!link.previous && link !== this.first)) return
    const { previous, next } = link
    if (previous) previous.next = next
    else this.first = next
    if (next) next.previous = previous
    else this.last = previous
    link.previous = link.next = undefined
    this.size--
  }

  /** Removes the oldest item. Check `size` first. */
  shift(): T {
    const link = this.first!
    this.remove(link)
    return link.item
  }
}
