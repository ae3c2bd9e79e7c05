import type { NoPromise } from "../internal/guards.js"
import { isThenable } from "../internal/thenable.js"
import { isResult } from "../result/result.js"

// The wrappers default `Args` to `never[]`, so that in an inline `(id: string, full = false) => ...`
// `full` takes the type of its initial value, and not `unknown`.

/** Any function, as the implementations see it. */
export type Callable = (this: unknown, ...args: unknown[]) => unknown

/** Intersect with a function's type to infer `Found` if it returns a thenable. It refuses nothing. */
export type FindThen<Found> = NoPromise<Found, unknown>

/**
 * Intersect with a function's type where the wrapper can't be generic. A type parameter of the function
 * then becomes its constraint, and is not inferred from the default of `Args` as `never`.
 */
export type Whole = { readonly length: number }

/** The type of what `start` gives. `Found` is `never` for a bare type parameter, which then stays. */
export type Started<Out, Found> = [Found] extends [never]
  ? Out
  : 0 extends 1 & Out
    ? Out
    : Out extends PromiseLike<unknown>
      ? Promise<Awaited<Out>>
      : Out

/** Makes a promise of a thenable, so that a lazy one runs once, whether it has no takers or many. */
export const start = (out: unknown): unknown => (isThenable(out) ? Promise.resolve(out) : out)

export const isFailure = (out: unknown): boolean => isResult(out) && !out.ok

/**
 * Like `start`, and tells `report` whether the call succeeded before any caller can see that it
 * didn't. A rejection is passed on, so one that no caller handles is still reported.
 */
export function watch(out: unknown, report: (succeeded: boolean) => void): unknown {
  const onValue = (value: unknown): unknown => {
    report(!isFailure(value))
    return value
  }
  if (!isThenable(out)) return onValue(out)
  return Promise.resolve(out).then(onValue, (error: unknown) => {
    report(false)
    throw error
  })
}
