import { checkFunction, refuse } from "../internal/check.js"
import { describe } from "../internal/describe.js"
import type { Inferred, Literal } from "../internal/guards.js"
import { kindOf } from "../internal/kind.js"
import type { KindOf, NotOfKind, OfKind } from "./kind.js"
import type { Given, Lacking, Unhandled } from "./unhandled.js"

// The second member takes any handler; the first only keeps a returned literal, such as a status.
type Handler<E> = ((error: E) => "" | 0 | boolean) | ((error: E) => void)
type Handlers<E> = { readonly [Kind in KindOf<E>]: Handler<OfKind<E, Kind>> }
type Countable<E> =
  string extends KindOf<E> ? "Errors.match: every error must have a literal kind" : unknown
// The first member types an unannotated handler; the second lets an annotated one ask for more.
type AnyHandlers<H> = {
  [Kind in keyof H]: Handler<{ readonly kind: Kind }> | CallableFunction
}
// Keeps the second signature out of a pipe, where it would hide which kind is missing. That
// signature has no type defaults, as one would leave unannotated handlers without a type.
type OutsidePipe<E> = unknown extends E ? unknown : never
type Returned<H> = H extends (error: never) => infer Out ? Out : never
type Handled<H> = {
  [Kind in keyof H]: (H[Kind] extends (error: infer E) => unknown ? E : never) & {
    readonly kind: NoInfer<Kind>
  }
}[keyof H]
// With `otherwise`, a misspelt kind would go to it in silence.
type SomeHandlers<E, Kinds extends string> = {
  readonly [Kind in Kinds]: [OfKind<E, Kind>] extends [never]
    ? "Errors.match: no error here has this kind"
    : Handler<OfKind<E, Kind>>
}
type LooseHandlers<Kinds extends string> = {
  readonly [Kind in Kinds]: Handler<{ readonly kind: Kind }> | CallableFunction
}
// As `NoInfer`, but it leaves no wrapper on a type that `otherwise` passes on.
type Fixed<T> = [T][T extends unknown ? 0 : never]

/**
 * Handles an error by its kind, with a function for every kind, or for some and `otherwise` for the rest.
 *
 * Without `otherwise`, leaving a kind out doesn't compile, and an unknown kind at run time throws a
 * `TypeError`. Outside a pipe there is no error to infer from, so annotate a handler that reads more than `kind`.
 *
 * ```ts
 * const error = { kind: "NotFound", id: "7" } as { kind: "NotFound"; id: string } | { kind: "Busy" }
 * pipe(error, Errors.match({ NotFound: ({ id }) => `no user ${id}`, Busy: () => "try later" }))
 * // => "no user 7"
 * pipe(error, Errors.match({ Busy: () => "try later" }, (other) => other.kind)) // => "NotFound"
 * ```
 */
export function match<E extends { readonly kind: string } = never, H = unknown>(
  this: Inferred<E>,
  handlers: H & Handlers<E> & Countable<E>,
): (error: E) => Returned<H[keyof H]>
export function match<E, Kinds extends string>(
  this: Lacking<E, Kinds>,
  handlers: Given<E, Kinds>,
): (error: Unhandled<E, Kinds>) => never
export function match<H, Kind extends string, E, Rest, Out extends Literal | void>(
  this: OutsidePipe<NoInfer<E>>,
  handlers: H & LooseHandlers<Kind>,
  otherwise: (error: Rest) => Out,
): (
  error: Handled<H> | Fixed<Rest> | (unknown extends E ? never : E),
) => Returned<H[keyof H]> | Fixed<Out>
export function match<H, Kind extends string, Out extends Literal | void, E = never>(
  this: Inferred<E>,
  handlers: H & SomeHandlers<Fixed<E>, Kind>,
  otherwise: (error: NotOfKind<Fixed<E>, string extends Kind ? never : Fixed<Kind>>) => Out,
): (error: E) => Returned<H[keyof H]> | Fixed<Out>
export function match<H extends AnyHandlers<H>, E>(
  this: OutsidePipe<NoInfer<E>>,
  handlers: H,
): (error: Handled<H> | (unknown extends E ? never : E)) => Returned<H[keyof H]>
// For an error whose type is a type parameter, with annotated handlers.
export function match<H extends Record<keyof H, (error: never) => unknown> = never>(
  this: Inferred<H>,
  handlers: H,
): (error: Handled<H>) => Returned<H[keyof H]>
export function match(
  handlers: object,
  otherwise?: (error: never) => unknown,
): (error: never) => unknown {
  if (otherwise !== undefined) checkFunction("Errors.match", "otherwise", otherwise)
  return byKind("Errors.match", handlers, otherwise as (error: unknown) => unknown)
}

export function byKind<Out>(
  fn: string,
  handlers: object,
  otherwise?: (error: unknown) => Out,
): (error: unknown) => Out {
  if (typeof handlers !== "object" || !handlers) {
    refuse(fn, "handlers", "an object", handlers)
  }
  // A Map, so that a kind such as "toString" finds nothing inherited.
  const table = new Map<unknown, (error: unknown) => Out>()
  for (const kind of Object.keys(handlers)) {
    const handler = (handlers as Record<string, (error: unknown) => Out>)[kind]
    if (typeof handler !== "function") refuse(fn, `the handler of ${kind}`, "a function", handler)
    table.set(kind, handler)
  }
  return (error) => {
    const handler = table.get(kindOf(error)) ?? otherwise
    if (handler) return handler(error)
    const expected = `one of ${[...table.keys()].join(", ")}`
    const message = `${fn}: the error's kind must be ${expected}, got ${describe(kindOf(error))}`
    throw new TypeError(message, { cause: error })
  }
}
