import { checkFunction } from "../internal/check.js"
import { methodsOf } from "../internal/generator.js"
import type { ReturnOk, YieldStar } from "../internal/guards.js"
import { isResult } from "../result/result.js"
import type { Chain, Context, ErrOf, OkOf, Step } from "./chain.js"
import { moreSevere } from "./runtime/cleanup.js"
import { type Exit, halt, isErr, isOk, isThrown } from "./runtime/exit.js"
import { type Fiber, inside, type Routine } from "./runtime/fiber.js"
import { survivesAbort } from "./runtime/irreversible.js"
import { CONTROL, routine } from "./runtime/node.js"
import { shielded } from "./runtime/shield.js"
import { markOf, unwind } from "./runtime/undo.js"

// A `Chain<never, E>`. Of two yields, the compiler drops one that is a subtype of the other, so that
// `Error` would absorb its subclasses. `in out` makes neither a subtype.
type Stop<in out E> = { readonly "~chain": { readonly value: never; readonly error: E } }
type Unwrap = <S extends Step>(step: S) => Generator<Stop<ErrOf<S>>, OkOf<S>, unknown>
type UserGenerator = Generator<unknown, unknown, unknown>

function* unwrap(step: unknown): UserGenerator {
  return yield step
}

function* interpret(fiber: Fiber, make: ($: Unwrap, context: Context) => UserGenerator): Routine {
  const body = make(unwrap as Unwrap, fiber.scope)
  const methods = methodsOf("Chain.gen", make, body)
  // Once these are set the body is closing, and only its `finally` blocks run.
  let failure: Exit | undefined
  let cleanup: number | undefined
  try {
    let next = methods.next.call(body)
    while (!next.done) {
      const mark = markOf(fiber)
      let exit: Exit = failure
        ? yield* inside(fiber, { cleanup }, shielded(fiber, next.value))
        : yield next.value
      // A `catch` may recover from a throw, so that unwinds first.
      if (isThrown(exit)) exit = yield* unwind(fiber, mark, exit)
      const aborted = failure ? undefined : fiber.scope.aborted
      // Like a `map`, the code up to the next `yield` never costs a commit.
      if (isOk(exit) && (!aborted || survivesAbort(fiber))) {
        next = methods.next.call(body, exit.value)
      } else if (isThrown(exit) && !aborted) {
        next = methods.throw.call(body, exit.error)
      } else {
        if (isOk(exit)) exit = aborted!
        // The failure that closed the body stands against a later `Err`, even if it is an abort.
        if (!failure) failure = exit
        else if (!isErr(exit)) failure = moreSevere(failure, exit)
        cleanup ??= markOf(fiber)
        next = methods.return.call(body, undefined)
      }
    }
    return failure ?? (survivesAbort(fiber) && isResult(next.value) ? next.value : yield next.value)
  } catch (thrown) {
    return failure ? moreSevere(failure, halt("threw", thrown)) : halt("threw", thrown)
  }
}

/**
 * Makes a Chain of straight-line code, in which `yield* $(step)` gives the value or stops with the error.
 *
 * The generator is a plain one, not `async`, and returns a Result. When it stops early, `finally` blocks
 * run with any steps they yield; `catch` sees a throw, but never an `Err` or an abort.
 *
 * ```ts
 * const price = async (sku: string) => (sku === "tea" ? Ok(3) : Err("unknown sku"))
 * const total = Chain.gen(function* ($) {
 *   const each = yield* $(price("tea"))
 *   const count = yield* $(Chain.wrap(2))
 *   return Ok(each * count)
 * })
 * await Chain.run(total) // => Ok(6)
 * ```
 */
export function gen<Yielded extends Chain<never, unknown> | YieldStar, Out extends Step | ReturnOk>(
  fn: ($: Unwrap, context: Context) => Generator<Yielded, Out, unknown>,
): Chain<OkOf<Out>, ErrOf<Yielded> | ErrOf<Out>> {
  checkFunction("Chain.gen", "fn", fn)
  return routine("Chain.gen", (fiber) => interpret(fiber, fn), CONTROL)
}
