import { refuse } from "./check.js"

/** Refuses what an `async function*` or a plain function returns. */
export function checkGenerator(fn: string, generator: unknown): void {
  const candidate = generator as Partial<Generator> | null | undefined
  if (candidate?.return && candidate[Symbol.iterator]) return
  refuse(fn, "fn's result", "a generator (function*, not async)", generator)
}

/** Runs a generator whose `$` yields only failures, and gives the first, or else what it returns. */
export function firstFailureOrReturn(fn: string, generator: Generator<unknown, unknown>): unknown {
  checkGenerator(fn, generator)
  const first = generator.next()
  // A failure in one `finally` block ends that block only; the ones around it still run.
  for (let step = first; !step.done;) step = generator.return(undefined)
  return first.value
}
