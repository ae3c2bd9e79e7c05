import { checkFunction } from "../internal/check.js"
import type { Inferred, NothingDropped, ReturnSome } from "../internal/guards.js"
import type { Guarded } from "../internal/narrowing.js"
import { verdictOf } from "../internal/thenable.js"
import { fromNullable } from "./make.js"
import { checked, None, type Option, Some, type SomeOf } from "./option.js"

type Operator = (option: Option<unknown>) => Option<unknown>

function onSome(
  name: string,
  f: unknown,
  next: (option: Some<unknown>) => Option<unknown>,
): Operator {
  checkFunction(name, "f", f)
  return (option) => (checked(name, option).some ? next(option as Some<unknown>) : option)
}

/**
 * Transforms the value, if there is one.
 *
 * A `null` from `f` stays, as `Some(null)`; `mapNullable` makes it `None`.
 *
 * ```ts
 * pipe(Some(2), Option.map((n) => n * 10)) // => Some(20)
 * ```
 */
export function map<O extends Option<unknown> = never, B = unknown>(
  this: Inferred<O>,
  f: (value: SomeOf<O>) => B,
): (option: O) => Option<B>
export function map<A, B>(f: (value: A) => B): (option: Option<A>) => Option<B>
export function map(f: (value: unknown) => unknown): Operator {
  return onSome("Option.map", f, ({ value }) => Some(f(value)))
}

/**
 * Transforms the value, and gives `None` when the outcome is `null` or `undefined`.
 *
 * ```ts
 * pipe(Some("abc"), Option.mapNullable((text) => text.match(/\d/))) // => None
 * ```
 */
export function mapNullable<O extends Option<unknown> = never, B = unknown>(
  this: Inferred<O>,
  f: (value: SomeOf<O>) => B,
): (option: O) => Option<NonNullable<B>>
export function mapNullable<A, B>(f: (value: A) => B): (option: Option<A>) => Option<NonNullable<B>>
export function mapNullable(f: (value: unknown) => unknown): Operator {
  return onSome("Option.mapNullable", f, ({ value }) => fromNullable(f(value)))
}

/**
 * Continues with a step that itself gives an Option.
 *
 * ```ts
 * pipe(Some(4), Option.flatMap((n) => (n > 0 ? Some(Math.sqrt(n)) : None))) // => Some(2)
 * ```
 */
export function flatMap<
  O extends Option<unknown> = never,
  S extends Option<unknown> | ReturnSome = never,
>(this: Inferred<O>, f: (value: SomeOf<O>) => S): (option: O) => Option<SomeOf<S>>
export function flatMap<A, S extends Option<unknown> | ReturnSome>(
  f: (value: A) => S,
): (option: Option<A>) => Option<SomeOf<S>>
export function flatMap(f: (value: unknown) => Option<unknown>): Operator {
  return onSome("Option.flatMap", f, ({ value }) =>
    checked("Option.flatMap", f(value), "f's result"),
  )
}

/**
 * Removes one level of nesting.
 *
 * ```ts
 * Option.flatten(Some(Some(1))) // => Some(1)
 * ```
 */
export function flatten<O extends Option<Option<unknown>>>(option: O): Option<SomeOf<SomeOf<O>>>
export function flatten(option: Option<Option<unknown>>): Option<unknown> {
  checked("Option.flatten", option)
  return option.some ? checked("Option.flatten", option.value, "the value") : option
}

/**
 * Keeps the value only if it passes a test; a type guard narrows it.
 *
 * ```ts
 * pipe(Some(""), Option.filter((text) => text !== "")) // => None
 * ```
 */
export function filter<O extends Option<unknown> = never, B extends SomeOf<O> = never>(
  this: Inferred<O>,
  predicate: (value: SomeOf<O>) => value is B,
): (option: O) => Option<B>
export function filter<A, B extends A>(
  predicate: (value: A) => value is B,
): <O extends Option<A>>(option: O) => Option<Guarded<SomeOf<O>, B>>
export function filter<O extends Option<unknown> = never>(
  this: Inferred<O>,
  predicate: (value: SomeOf<O>) => boolean,
): (option: O) => Option<SomeOf<O>>
export function filter<A>(
  predicate: (value: A) => boolean,
): <O extends Option<A>>(option: O) => Option<SomeOf<O>>
export function filter(predicate: (value: unknown) => boolean): Operator {
  checkFunction("Option.filter", "predicate", predicate)
  return onSome("Option.filter", predicate, (option) =>
    verdictOf("Option.filter", "predicate", predicate(option.value)) ? option : None,
  )
}

/**
 * Falls back to another Option, computed only when there is no value.
 *
 * ```ts
 * pipe(None, Option.orElse(() => Some("default"))) // => Some("default")
 * ```
 */
export function orElse<S extends Option<unknown> | ReturnSome>(
  f: () => S,
): <O extends Option<unknown>>(option: O) => Option<SomeOf<O> | SomeOf<S>>
export function orElse(f: () => Option<unknown>): Operator {
  checkFunction("Option.orElse", "f", f)
  return (option) =>
    checked("Option.orElse", option).some ? option : checked("Option.orElse", f(), "f's result")
}

/**
 * Calls a function with the value, if there is one, and keeps the Option as it is.
 *
 * A callback that returns a promise, a Result or a Chain doesn't compile, as that would be dropped.
 *
 * ```ts
 * const seen: number[] = []
 * pipe(Some(1), Option.tap((n) => seen.push(n))) // => Some(1)
 * seen // => [1]
 * ```
 */
export function tap<
  O extends Option<unknown> = never,
  Out = unknown,
  P = never,
  C = never,
  K = never,
>(
  this: Inferred<O>,
  f: ((value: SomeOf<O>) => Out) & NothingDropped<Out, P, C, K>,
): (option: O) => Option<SomeOf<O>>
export function tap<A, Out, P = never, C = never, K = never>(
  f: ((value: A) => Out) & NothingDropped<Out, P, C, K>,
): <O extends Option<A>>(option: O) => Option<SomeOf<O>>
export function tap(f: (value: unknown) => unknown): Operator {
  return onSome("Option.tap", f, (option) => {
    f(option.value)
    return option
  })
}
