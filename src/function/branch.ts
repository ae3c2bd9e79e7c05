import { checkFunction, refuse } from "../internal/check.js"
import type { Inferred, NothingDropped } from "../internal/guards.js"
import { verdictOf } from "../internal/thenable.js"

// Signatures with `In` take the value's type from the pipe they are in; the others serve a `const`.
// `In` is a parameter list, not the value's type, so that `Inferred` resolves in generic code too.
type Input = [value: unknown, ...rest: unknown[]]

// `A` is the guard's own parameter type, which may be wider than the value's, as may `Guarded`.
type Guard<Value, A, Guarded extends A> = ((value: A) => value is Guarded) &
  ((value: Value) => boolean)

// A callback keeps the parameter type from the first signature tried, even if the test is no guard.
type Passed<Value, Guarded> = [Guarded] extends [never] ? Value : NoInfer<Value & Guarded>
type Failed<Value, Guarded> = [Guarded] extends [never] ? Value : NoInfer<Exclude<Value, Guarded>>

type Unary = (value: unknown) => unknown
type Narrowed = (value: never) => unknown

/**
 * Makes a function that always gives the same value.
 *
 * ```ts
 * ["a", "b"].map(Fn.constant(0)) // => [0, 0]
 * ```
 */
export function constant<T>(value: T): () => T {
  return () => value
}

/**
 * Calls a function with the value in a pipe, and passes the value on.
 *
 * A callback that returns a promise, a Result or a Chain doesn't compile, as that would be dropped.
 *
 * ```ts
 * const seen: number[] = []
 * pipe(2, Fn.tap((n) => seen.push(n)), (n) => n * 10) // => 20
 * seen // => [2]
 * ```
 */
export function tap<In extends Input = never, Out = unknown, P = never, C = never, K = never>(
  this: Inferred<In>,
  f: ((value: In[0]) => Out) & NothingDropped<Out, P, C, K>,
): (...input: In) => In[0]
export function tap<A, Out, P = never, C = never, K = never>(
  f: ((value: A) => Out) & NothingDropped<Out, P, C, K>,
): <T extends A>(value: T) => T
export function tap(f: Unary): Unary {
  checkFunction("Fn.tap", "f", f)
  return (value) => {
    f(value)
    return value
  }
}

/**
 * Transforms a value that passes a test, and passes any other on as it is; a type guard narrows it.
 *
 * ```ts
 * pipe(120, Fn.when((total) => total >= 100, (total) => total - 10)) // => 110
 * ```
 */
export function when<In extends Input = never, A = In[0], G extends A = never, B = unknown>(
  this: Inferred<In>,
  predicate: Guard<In[0], A, G>,
  f: (value: Passed<In[0], G>) => B,
): (...input: In) => Exclude<In[0], G> | B
export function when<In extends Input = never, B = unknown>(
  this: Inferred<In>,
  predicate: (value: In[0]) => boolean,
  f: (value: In[0]) => B,
): (...input: In) => In[0] | B
export function when<A, G extends A, B>(
  predicate: (value: A) => value is G,
  f: (value: G) => B,
): <T extends A>(value: T) => Exclude<T, G> | B
export function when<A, B>(
  predicate: (value: A) => boolean,
  f: (value: A) => B,
): <T extends A>(value: T) => T | B
export function when(predicate: Unary, f: Unary): Unary {
  checkFunction("Fn.when", "predicate", predicate)
  checkFunction("Fn.when", "f", f)
  return (value) => (verdictOf("Fn.when", "predicate", predicate(value)) ? f(value) : value)
}

/**
 * Transforms a value that fails a test, and passes any other on as it is; a type guard narrows it.
 *
 * ```ts
 * pipe("docs", Fn.unless((path) => path.endsWith("/"), (path) => `${path}/`)) // => "docs/"
 * ```
 */
export function unless<In extends Input = never, A = In[0], G extends A = never, B = unknown>(
  this: Inferred<In>,
  predicate: Guard<In[0], A, G>,
  f: (value: Failed<In[0], G>) => B,
): (...input: In) => (In[0] & G) | B
export function unless<In extends Input = never, B = unknown>(
  this: Inferred<In>,
  predicate: (value: In[0]) => boolean,
  f: (value: In[0]) => B,
): (...input: In) => In[0] | B
export function unless<A, G extends A, B, Other = Exclude<A, G>>(
  predicate: (value: A) => value is G,
  f: (value: Other) => B,
): <T extends A & (G | Other)>(value: T) => (T & G) | B
export function unless<A, B>(
  predicate: (value: A) => boolean,
  f: (value: A) => B,
): <T extends A>(value: T) => T | B
export function unless(predicate: Unary, f: Narrowed): Unary {
  checkFunction("Fn.unless", "predicate", predicate)
  checkFunction("Fn.unless", "f", f)
  return (value) =>
    verdictOf("Fn.unless", "predicate", predicate(value)) ? value : f(value as never)
}

/**
 * Transforms a value with one function or another, by a test; a type guard narrows it for both.
 *
 * ```ts
 * pipe(3, Fn.ifElse((n) => n % 2 === 0, (n) => n / 2, (n) => 3 * n + 1)) // => 10
 * ```
 */
export function ifElse<
  In extends Input = never,
  A = In[0],
  G extends A = never,
  B = unknown,
  C = unknown,
>(
  this: Inferred<In>,
  predicate: Guard<In[0], A, G>,
  onTrue: (value: Passed<In[0], G>) => B,
  onFalse: (value: Failed<In[0], G>) => C,
): (...input: In) => B | C
export function ifElse<In extends Input = never, B = unknown, C = unknown>(
  this: Inferred<In>,
  predicate: (value: In[0]) => boolean,
  onTrue: (value: In[0]) => B,
  onFalse: (value: In[0]) => C,
): (...input: In) => B | C
export function ifElse<A, G extends A, B, C, Other = Exclude<A, G>>(
  predicate: (value: A) => value is G,
  onTrue: (value: G) => B,
  onFalse: (value: Other) => C,
): (value: G | (A & Other)) => B | C
export function ifElse<A, B, C>(
  predicate: (value: A) => boolean,
  onTrue: (value: A) => B,
  onFalse: (value: A) => C,
): (value: A) => B | C
export function ifElse(predicate: Unary, onTrue: Unary, onFalse: Narrowed): Unary {
  checkFunction("Fn.ifElse", "predicate", predicate)
  checkFunction("Fn.ifElse", "onTrue", onTrue)
  checkFunction("Fn.ifElse", "onFalse", onFalse)
  return (value) =>
    verdictOf("Fn.ifElse", "predicate", predicate(value)) ? onTrue(value) : onFalse(value as never)
}

type Case<A> = readonly [predicate: (value: A) => boolean, f: (value: A) => unknown]
type CaseResult<Cases extends readonly Case<never>[]> = ReturnType<Cases[number][1]>

/**
 * Transforms a value with the first `[predicate, f]` pair whose test it passes, or else `otherwise`.
 *
 * A type guard doesn't narrow the value here; `ifElse` does that.
 *
 * ```ts
 * pipe(
 *   404,
 *   Fn.cond(
 *     [
 *       [(status) => status >= 500, () => "server"],
 *       [(status) => status >= 400, () => "client"],
 *     ],
 *     () => "fine",
 *   ),
 * ) // => "client"
 * ```
 */
export function cond<
  In extends Input = never,
  Cases extends readonly Case<In[0]>[] = Case<In[0]>[],
  B = unknown,
>(
  this: Inferred<In>,
  cases: readonly [...Cases],
  otherwise: (value: In[0]) => B,
): (...input: In) => CaseResult<Cases> | B
export function cond<A, Cases extends readonly Case<never>[], B>(
  cases: Cases & readonly Case<A>[],
  otherwise: (value: A) => B,
): (value: A) => CaseResult<Cases> | B
export function cond(cases: readonly Case<unknown>[], otherwise: Unary): Unary {
  if (!Array.isArray(cases)) refuse("Fn.cond", "cases", "an array", cases)
  const pairs = [...(cases as Case<unknown>[])]
  for (let i = 0; i < pairs.length; i++) {
    for (let side = 0; side < 2; side++) {
      const f = pairs[i]?.[side]
      if (typeof f !== "function") refuse("Fn.cond", `cases[${i}][${side}]`, "a function", f)
    }
  }
  checkFunction("Fn.cond", "otherwise", otherwise)
  return (value) => {
    for (const [predicate, f] of pairs) {
      if (verdictOf("Fn.cond", "a predicate", predicate(value))) return f(value)
    }
    return otherwise(value)
  }
}
