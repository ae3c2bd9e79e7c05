// For a signature that applies only to a pipe that lacks a handler. It types the handlers that are
// there, and gives an operator that takes nothing but advice, so that the compiler's one message names
// the missing kind. Without it, the call would fall to the signatures meant for use outside a pipe.
import type { Inferred } from "../internal/guards.js"
import type { KindOf, OfKind } from "./kind.js"

/** The handlers that were given. */
export type Given<E, Kinds extends string> = {
  readonly [Kind in Kinds]: (error: OfKind<E, Kind>) => unknown
}

/** Advice for each kind in `E` that is not among `Kinds`. The last branch only lets a pipe infer `Input`. */
export type Unhandled<E, Kinds, Input = E> = [Input] extends [unknown]
  ? AddHandler<Exclude<KindOf<E>, Kinds>>
  : Input

type AddHandler<Kind extends string> = string extends Kind ? never : `add a handler for ${Kind}`

/** As `this`, skips the signature unless a kind is known to be missing, which it isn't in generic code. */
export type Lacking<E, Kinds> = Inferred<Unhandled<E, Kinds>>
