import { Chain, Ok } from "railchain"

export type AnyChain = Chain<unknown, unknown>

export const inTurn = (...chains: AnyChain[]) => Chain.all(chains, { concurrency: 1 })

/** Makes steps that write what they do in `log`. */
export function logbook() {
  const log: string[] = []
  const note = (event: string) => () => (log.push(event), Ok(event))
  return {
    log,
    note,
    step: (name: string) => Chain.task(name, note(name)),
    undoable: (name: string) => Chain.task(name, note(name), { undo: note(`undo ${name}`) }),
  }
}

/** A database whose commits go as they are told: true is saved, and false is in doubt. */
export const committing = (log: string[], ...fates: boolean[]) => ({
  async transaction(callback: (tx: object) => Promise<void>) {
    await callback({})
    log.push("commit")
    if (fates.shift() === false) throw new Error("connection lost")
  },
})
