// The same programs, built with the library.
import { AbortError, Chain, Must, Ok, pipe, RollbackError, TransactionError } from "railchain"
import type { Outcome } from "./model.js"
import type { Program } from "./program.js"
import type { World } from "./world.js"

/** A timeout's `ms` is its index here, which tells the fake `setTimeout` whose timer it is. */
export type Timeouts = (Program & { op: "timeout" })[]

export function build(program: Program, world: World, timeouts: Timeouts): Chain<unknown, unknown> {
  const chain = (p: Program): Chain<unknown, unknown> => {
    switch (p.op) {
      case "leaf":
        return Chain.lift(({ signal }) => world.perform(p.action, signal))
      case "bind":
        return pipe(
          chain(p.first),
          Chain.bind(() => chain(p.second)),
        )
      case "orElse":
        return pipe(
          chain(p.body),
          Chain.orElse(() => chain(p.handler)),
        )
      case "gen":
        return Chain.gen(function* ($) {
          try {
            for (const step of p.steps) yield* $(chain(step))
          } finally {
            if (p.last) yield* $(chain(p.last))
          }
          return Ok(p.id)
        })
      case "step":
        return pipe(
          Chain.wrap(null),
          Chain.step(p.id, () => chain(p.body), { undo: () => world.perform(p.undo) }),
        )
      case "using":
        return Chain.using(
          ({ signal }) => world.perform(p.acquire, signal),
          () => chain(p.body),
          () => world.perform(p.release),
        )
      case "transaction": {
        const transaction = async (callback: (tx: object) => Promise<void>) => {
          Must(await world.perform(p.begin))
          await callback({}).catch((error: unknown) => {
            world.log(`rollback ${p.id}`)
            throw error
          })
          Must(await world.perform(p.commit))
        }
        return Chain.transaction({ transaction }, () => chain(p.body))
      }
      case "retry":
        return pipe(
          chain(p.body),
          Chain.retry({ attempts: p.attempts, when: p.vetted ? () => true : undefined }),
        )
      case "timeout":
        return pipe(chain(p.body), Chain.timeout(timeouts.push(p) - 1))
      case "all":
        return Chain.all(p.branches.map(chain), { concurrency: p.concurrency })
      case "race":
        return Chain.race(p.branches.map(chain))
    }
  }
  return chain(program)
}

function label(error: unknown): unknown {
  if (error instanceof TransactionError) return `TransactionError ${error.phase}`
  return error instanceof Error ? error.name : error
}

export async function runSubject(
  chain: Chain<unknown, unknown>,
  world: World,
  registered: string[],
): Promise<Outcome> {
  try {
    const result = await pipe(
      chain,
      Chain.runWith({
        signal: world.controller.signal,
        onStep: ({ name, outcome }) => outcome === "ok" && registered.push(name),
      }),
    )
    if (result.ok) return { type: "ok", value: result.value }
    return result.error instanceof AbortError
      ? { type: "aborted" }
      : { type: "err", value: label(result.error) }
  } catch (thrown) {
    if (!(thrown instanceof RollbackError)) return { type: "threw", value: label(thrown) }
    return { type: "broken", failed: thrown.failures.map(({ error }) => error as string) }
  }
}
