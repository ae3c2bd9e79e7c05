import { checkFunction, checkNumber, refuse } from "../internal/check.js"
import type { Callable } from "./outcome.js"

type Curried<Args, Out> = Args extends [infer First, ...infer Rest]
  ? (arg: First) => Curried<Rest, Out>
  : Out

// `length` counts `(a, b?)` and `(a, b = 1)` differently, and their types are the same.
type FixedArity<Rest extends unknown[]> = Rest extends [unknown, ...infer More]
  ? FixedArity<More>
  : Rest extends []
    ? unknown
    : "curry needs a function with no optional or rest parameter"

/**
 * Makes a function take its arguments one call at a time.
 *
 * It counts them by `fn.length`, so optional and rest parameters don't compile. Give `arity` for a
 * wrapper, such as a memoized function, whose `length` is 0.
 *
 * ```ts
 * const scale = Fn.curry((factor: number, n: number) => factor * n)
 * pipe(21, scale(2)) // => 42
 * ```
 */
export function curry<This, First, Rest extends unknown[], Out>(
  fn: ((this: This, first: First, ...rest: Rest) => Out) & FixedArity<Rest>,
  arity?: [First, ...Rest]["length"],
): (this: This, arg: First) => Curried<Rest, Out>
export function curry(fn: Callable, arity?: number): Callable {
  checkFunction("Fn.curry", "fn", fn)
  const count = arity ?? fn.length
  const name = arity === undefined ? "fn.length (or pass arity)" : "arity"
  checkNumber("Fn.curry", name, count, "an integer >= 1", (n) => Number.isInteger(n) && n >= 1)
  const collect = (self: unknown, args: unknown[]): unknown =>
    args.length === count ? fn.apply(self, args) : (arg: unknown) => collect(self, [...args, arg])
  return function (arg) {
    return collect(this, [arg])
  }
}

/**
 * Fixes the first arguments of a function.
 *
 * ```ts
 * const greet = (greeting: string, name: string) => `${greeting}, ${name}`
 * Fn.partial(greet, "Hello")("Ada") // => "Hello, Ada"
 * ```
 */
export function partial<This, Fixed extends unknown[], Rest extends unknown[], Out>(
  fn: (this: This, ...args: [...Fixed, ...Rest]) => Out,
  ...fixed: Fixed
): (this: This, ...rest: Rest) => Out {
  checkFunction("Fn.partial", "fn", fn)
  return function (...rest) {
    return fn.call(this, ...fixed, ...rest)
  }
}

/**
 * Swaps the first two parameters of a function.
 *
 * ```ts
 * Fn.flip((a: number, b: number) => a - b)(1, 10) // => 9
 * ```
 */
export function flip<This, A, B, Rest extends unknown[], Out>(
  fn: (this: This, first: A, second: B, ...rest: Rest) => Out,
): (this: This, second: B, first: A, ...rest: Rest) => Out {
  checkFunction("Fn.flip", "fn", fn)
  return function (second, first, ...rest) {
    return fn.call(this, first, second, ...rest)
  }
}

/**
 * Makes a function take its arguments as one array.
 *
 * The engine limits how many arguments a call can have, so this is for tuples, not long lists.
 *
 * ```ts
 * const area = (width: number, height: number) => width * height
 * pipe([3, 4] as const, Fn.spread(area)) // => 12
 * ```
 */
export function spread<This, Args extends unknown[], Out>(
  fn: (this: This, ...args: Args) => Out,
): (this: This, args: Readonly<Args>) => Out {
  checkFunction("Fn.spread", "fn", fn)
  return function (args) {
    if (!Array.isArray(args)) refuse("Fn.spread", "its input", "an array", args)
    return fn.apply(this, args as Args)
  }
}
