import { ClosedError } from "../errors/builtin.js"
import { LinkedList } from "../internal/linked-list.js"
import { Err, Ok, type Result } from "../result/result.js"
import { wait, type WaitOptions } from "./wait.js"

type Sent = Result<void, ClosedError>

/** Where a gate's items go. */
export interface Destination<T> {
  hasRoom(): boolean
  put(item: T): void
}

/** The sending half: the line of senders that wait for room. Call `admit` when there may be some. */
export class Gate<T> {
  closed = false
  private readonly senders = new LinkedList<{ item: T; settle: (outcome: Sent) => void }>()

  constructor(
    private readonly sendName: string,
    private readonly destination: Destination<T>,
  ) {}

  // `admit` leaves no room while anyone waits, so this can't jump the line.
  trySend(item: T): boolean {
    if (this.closed || !this.destination.hasRoom()) return false
    this.destination.put(item)
    return true
  }

  send(item: T, options: WaitOptions | undefined): Promise<Sent> {
    return wait<Sent>(this.sendName, options, (settle) => {
      if (this.closed) return void settle(this.refusal())
      if (this.trySend(item)) return void settle(Ok())
      const link = this.senders.push({ item, settle })
      return () => this.senders.remove(link)
    })
  }

  admit(): void {
    while (this.senders.size > 0 && this.destination.hasRoom()) {
      const { item, settle } = this.senders.shift()
      this.destination.put(item)
      settle(Ok())
    }
  }

  close(): void {
    this.closed = true
    while (this.senders.size > 0) this.senders.shift().settle(this.refusal())
  }

  private refusal(): Sent {
    return Err(new ClosedError({ message: `${this.sendName}: it is closed` }))
  }
}
