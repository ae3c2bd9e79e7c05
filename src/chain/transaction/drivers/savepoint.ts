import type { Request } from "../database.js"
import type { Send } from "../dialects/dialect.js"
import { Fence } from "./fence.js"

let made = 0

/** Runs `work` in a savepoint of standard SQL, for a driver that has none, or none that can be trusted. */
export async function inSavepoint(
  send: Send,
  { lease, log }: Request,
  work: (fence: Fence) => Promise<void>,
  fence: Fence = new Fence(),
): Promise<void> {
  // MySQL forgets a savepoint when another takes its name.
  const name = `railchain_${++made}`
  const command = (verb: string): PromiseLike<unknown> => {
    log?.(`${verb} ${name}`)
    return send(`${verb} ${name}`)
  }
  await command("savepoint")
  try {
    await work(fence)
    await command("release savepoint")
  } catch (failure) {
    fence.closed = true
    await command("rollback to savepoint")
    // It outlives the rollback, and every later one would nest in it. But by now the connection of one
    // that was given up on may be another's.
    if (!lease.isCancelled) await command("release savepoint")
    throw failure
  }
}
