import { AbortError } from "../errors/builtin.js"
import { onAbort } from "../internal/abort.js"
import { refuse } from "../internal/check.js"
import { checkOptions } from "../internal/settings.js"
import { noop } from "../internal/thenable.js"

export interface WaitOptions {
  readonly signal?: AbortSignal | undefined
}

/** Takes a waiter out of its line. */
export type Withdraw = () => void

/**
 * Waits for `join` to call `settle`. `join` gives a way to withdraw, unless it settled at once.
 * An abort withdraws before it rejects, so a wait either takes effect or rejects, never both.
 */
export function wait<T>(
  fn: string,
  options: WaitOptions = {},
  join: (settle: (outcome: T) => void) => Withdraw | undefined,
): Promise<T> {
  checkOptions(fn, options)
  const { signal } = options
  if (signal === undefined) return new Promise(join)
  if (typeof signal?.addEventListener !== "function") refuse(fn, "signal", "an AbortSignal", signal)

  return new Promise((resolve, reject) => {
    const abort = (): void =>
      reject(new AbortError({ message: `${fn} was aborted`, cause: signal.reason as unknown }))
    if (signal.aborted) return abort()
    let stopListening = noop
    const withdraw = join((outcome) => {
      stopListening()
      resolve(outcome)
    })
    if (!withdraw) return
    stopListening = onAbort(signal, () => {
      withdraw()
      abort()
    })
  })
}
