import { refuse } from "../../internal/check.js"
import type { Clock } from "../../internal/timer.js"
import type { Chain, ErrOf, OkOf } from "../chain.js"
import type { Fiber, Routine } from "../runtime/fiber.js"
import { checkChain, type Passage, routine } from "../runtime/node.js"

/** A limiter or a breaker. It adds `Refusal` to the errors of a chain, whose own must fit `Judged`. */
export interface Gate<out Refusal = never, in Judged = unknown> {
  /** Carries the types. It is not for reading. */
  readonly "~gate": (error: Judged) => Refusal
}

/** The member that makes an object a gate, of whatever types its maker declares. `remake` makes another like it. */
export const passing = (
  pass: (fiber: Fiber, chain: unknown) => Routine,
  remake: (clock: Clock) => Gate<unknown, never>,
): Gate["~gate"] => Object.assign(pass, { copy: (clock: Clock) => remake(clock)["~gate"] }) as never

/**
 * Runs a chain through a limiter or a breaker.
 *
 * A gate holds state, so make it once and share it. Put it before `retry`, so that each attempt passes it.
 *
 * ```ts
 * const api = Chain.limiter({ concurrency: 2 })
 * const call = (id: number) => pipe(Chain.attempt(async () => id * 2), Chain.through(api))
 * await Chain.run(Chain.all([1, 2, 3].map(call))) // => Ok([2, 4, 6])
 * ```
 */
export function through<Refusal, Judged>(
  gate: Gate<Refusal, Judged>,
): <C extends Chain<unknown, Judged>>(chain: C) => Chain<OkOf<C>, ErrOf<C> | Refusal> {
  const name = "Chain.through"
  const pass = gate?.["~gate"] as unknown as Passage
  if (typeof pass !== "function") refuse(name, "gate", "a limiter or a breaker", gate)
  return (input) => {
    const chain = checkChain(name, input)
    return routine(name, (fiber) => pass(fiber, chain), { type: "gate", gate: pass, chain })
  }
}
