// Compile-time checks and hints for public signatures.
//
// A user's declaration file can't import a helper type, but it does spell out an alias that its own
// file doesn't export. So a helper that can reach an inferred type is a pair, as `WhenFound` and
// `IfFound` are. A function with no type parameters has its return type copied as written, so it
// returns a member of `Keeps` where it needs a helper.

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

/**
 * Joined to `Iterable<T>`, makes an array literal infer as a tuple. As an array it would lose each
 * member that is a subtype of another, so that `Error` would absorb its subclasses.
 */
export type Tuple = []

// Hints. Joined to a constraint, as in `S extends Step | ReturnOk`, a sentence shows in the message
// for whatever breaks it. The compiler shortens a long message by leaving out type arguments and
// members, but it keeps a string.

/** For a step that returns a bare value. */
export type ReturnOk = "return Ok(value) or Err(error)"
/** The same, where the step must be synchronous too. */
export type ReturnOkNow = "return Ok(value) or Err(error); for a promise, use Chain"
/** The same, for an Option. */
export type ReturnSome = "return Some(value) or None"
/** For what a generator yields, which is wrong if it is async or leaves out a star or a `$`. */
export type YieldStar = "write function*, not async, and yield* $(step)"
