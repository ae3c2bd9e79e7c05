const waiting = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>()

function notify(this: AbortSignal): void {
  for (const listener of waiting.get(this) ?? []) listener()
  waiting.delete(this)
}

/**
 * Calls `listener` when `signal`, which is not yet aborted, aborts. Returns the function that stops
 * listening. All callers share one real listener, so a thousand of them raise no leak warning.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = waiting.get(signal) ?? new Set()
  if (listeners.size === 0) {
    waiting.set(signal, listeners)
    signal.addEventListener("abort", notify, { once: true })
  }
  // A wrapper, so that one function can be registered twice.
  const entry = (): void => listener()
  listeners.add(entry)
  return () => {
    if (listeners.delete(entry) && listeners.size === 0) signal.removeEventListener("abort", notify)
  }
}

/** The message of the `AbortError` that stops the losers of a race, by which a tracer knows them. */
export const RACE_LOST = "Another chain won the race"
