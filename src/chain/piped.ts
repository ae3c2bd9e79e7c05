// For the signature of an operator that infers from its pipe.
import type { Chain } from "./chain.js"

/** `Inferred` for a Chain. It also skips `any`, which the two types below would pass on unchecked. */
export type Piped<C> = symbol extends keyof C ? never : unknown

/** `OkOf` at a quarter of the cost, for a `C` that passed `Piped`. */
export type ValueIn<C extends Chain<unknown, unknown>> = C["~chain"]["value"]

/** `ErrOf`, in the same way. */
export type ErrorIn<C extends Chain<unknown, unknown>> = C["~chain"]["error"]
