import type { Err, Ok, Result } from "../result/result.js"

/** A description of work that gives a `T` or fails with an `E`. Nothing happens until it is run. */
export interface Chain<out T, out E> {
  /** Carries the types. It is not for reading. */
  readonly "~chain": { readonly value: T; readonly error: E }
}

/** What a step returns: a Result, a Chain, or a promise of either. */
export type Step<T = unknown, E = unknown> =
  | Result<T, E>
  | Chain<T, E>
  // `PromiseLike` covers this member, which only keeps the compiler's message for a wrong one short.
  | Promise<Result<T, E> | Chain<T, E>>
  | PromiseLike<Result<T, E> | Chain<T, E>>

/** What a callback may return when nothing would run it: anything but a Chain. */
export type Ignored = AnythingButAChain

// Not exported, so that a user's declaration file spells it out.
type AnythingButAChain =
  | void
  | null
  | string
  | number
  | bigint
  | boolean
  | symbol
  | (object & { readonly "~chain"?: never })

/** The second argument of a step. Destructure it: `signal` is made on demand, so a spread misses it. */
export interface Context {
  /** Aborts on a timeout, on the run's own signal, or when a sibling fails. */
  readonly signal: AbortSignal
}

/** The second argument of a named step, and of its `undo` or `cancel`. Destructure it too. */
export interface StepContext extends Context {
  /** An idempotency key, which this run of the step shares with its `undo` or `cancel`. */
  readonly key: string
}

// An `infer` costs the compiler five times what a plain test does, and far more when it compares a
// Promise with a PromiseLike. So these two test first, and then read by index where they can.

// An `any` gives `unknown`, where an index would pass it on unchecked. An `unknown` is no step.
type Untyped<S> = 0 extends 1 & S ? unknown : never

/** The type of the value that a Chain, or any other step, gives. */
export type OkOf<S> =
  S extends Err<unknown>
    ? never
    : S extends Promise<unknown>
      ? S extends Promise<infer R>
        ? OkOf<R>
        : never
      : unknown extends S
        ? Untyped<S>
        : S extends Chain<unknown, unknown>
          ? S["~chain"]["value"]
          : S extends Ok<unknown>
            ? S["value"]
            : S extends PromiseLike<infer R>
              ? OkOf<R>
              : never

/** The type of the error that a Chain, or any other step, fails with. */
export type ErrOf<S> =
  S extends Ok<unknown>
    ? never
    : S extends Promise<unknown>
      ? S extends Promise<infer R>
        ? ErrOf<R>
        : never
      : unknown extends S
        ? Untyped<S>
        : S extends Chain<unknown, unknown>
          ? S["~chain"]["error"]
          : S extends Err<unknown>
            ? S["error"]
            : S extends PromiseLike<infer R>
              ? ErrOf<R>
              : never
