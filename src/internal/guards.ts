// Compile-time checks for the parameters of public signatures. Keep them out of return types:
// a user's declaration file could not name them.

/**
 * As `this: Inferred<R>`, with `R = never` as the default, skips an overload that has no pipe to
 * infer `R` from. An operator kept in a `const` then gets its generic overload.
 */
export type Inferred<R> = [R] extends [never] ? never : unknown

/**
 * Any value at all. As a constraint or a return type, it keeps the literal that a callback returns,
 * as in `() => "empty"`, which a `const` type parameter alone doesn't do on TypeScript 5.4.
 */
export type Literal = "" | 0 | boolean | NonNullable<unknown> | null | undefined

/**
 * `Verdict` when inference found something at `Found` in `Probe`, and otherwise no constraint.
 * A plain conditional on a callback's return type would refuse all generic code, as it stays
 * unresolved there; inference finds nothing in a bare type parameter, so that passes, as does `any`.
 * The last branch is never taken: it is only there to be inferred to.
 */
export type WhenFound<Found, Probe, Verdict> = IfFound<Found, Probe, Verdict>

// A user's declaration file names the alias that holds the conditional, unless it is not exported.
type IfFound<Found, Probe, Verdict> = [Found] extends [never]
  ? unknown
  : 0 extends 1 & Found
    ? unknown
    : [Found] extends [unknown]
      ? Verdict
      : Probe

type Returning<T> = (...args: never) => T | PromiseLike<T>

/** Intersect with a callback's type to refuse one that returns a promise. */
export type NoPromise<Found, Message> = WhenFound<
  Found,
  (...args: never) => { then: Found },
  Message
>

/** Intersect with a callback's type to refuse one that returns a Chain, or a promise of one. */
export type NoChain<Found, Message> = WhenFound<Found, Returning<{ "~chain": Found }>, Message>

/** Intersect with a callback that returns `Out` to refuse a Result, or a promise of one. */
export type NoResult<Found, Out, Message> = WhenFound<
  Found,
  Returning<{ ok: Found }>,
  [Extract<Awaited<Out>, { ok: true; value: unknown } | { ok: false; error: unknown }>] extends [
    never,
  ]
    ? unknown
    : Message
>

/** Intersect with a synchronous `tap` callback to refuse a return value that must not be dropped. */
export type NothingDropped<Out, FoundThen, FoundChain, FoundOk> = NoPromise<
  FoundThen,
  "this tap is synchronous and would not wait for the promise: use Chain.tap"
> &
  NoChain<FoundChain, "tap would never run this Chain: use Chain.check"> &
  NoResult<FoundOk, Out, "tap would drop this Result: use check">

/** Nothing has this type. Joined to a constraint, it puts its advice in the compiler's message. */
export interface Hint<Advice> {
  readonly "~hint": Exclude<Advice, unknown>
}
