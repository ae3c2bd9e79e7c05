// A shop whose database can lose an answer, on fake timers.
import { Chain, Errors, Ok } from "railchain"
import { delay } from "./support.js"

/** "lost" saves and gives no answer; "dropped" neither saves nor answers; "down" can't begin. */
export type Fate = "works" | "lost" | "dropped" | "down"

export class Shop {
  rows = 0
  readonly charges = new Set<string>()

  /** Each run meets the next of `fates`, and the last one lasts. It begins in 10 ms and commits in 100. */
  save(...fates: [Fate, ...Fate[]]) {
    let runs = 0
    const transaction = async (callback: (tx: object) => Promise<void>) => {
      const fate = fates[Math.min(runs++, fates.length - 1)]
      await delay(10)
      if (fate === "down") throw new Error("connection refused")
      await callback({})
      await delay(100)
      if (fate !== "dropped") this.rows++
      if (fate !== "works") throw new Error("connection lost")
    }
    return Chain.transaction({ transaction }, () => Ok("saved"))
  }

  charge(name = "charge") {
    return Chain.task(name, ({ key }) => Ok(this.charges.add(key).size), {
      undo: (_, { key }) => this.charges.delete(key),
    })
  }

  /** Charges a card, and then runs `rest`. */
  checkout<T, E>(rest: Chain<T, E>) {
    return Chain.bind(() => rest)(this.charge())
  }
}

export const showsDoubt = (error: unknown): boolean =>
  Errors.causes(error).some(
    (cause) =>
      Errors.is("TransactionError")(cause) && !(cause as { rolledBack?: boolean }).rolledBack,
  )
