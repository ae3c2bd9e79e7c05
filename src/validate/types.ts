import type { ValidationError } from "../errors/validation.js"
import type { OkOf, Result } from "../result/result.js"

// A generic function can't be applied to a type, so each of our validators also carries a `Spec`
// that says what it does, and the types below interpret it. A spec is one of:
//
//   { is: X }                 takes anything, and passes only an X
//   { takes: A, proves: X }   a user's predicate, which must be given an A
//   { takes: A, gives: B }    a user's function or a schema, which replaces the value
//   { optional: Spec }, { each: Spec }, { fields: { key: Spec } }, { all: Spec[] }, { collect: Spec[] }

/** A function that checks a value and gives it back, perhaps converted, or fails with every issue. */
export type Validator<In, Out = In> = (value: In) => Result<Out, ValidationError>

/** A validator that keeps and narrows the type it is given; `Spec` is inferred, never written. */
export type Rule<Spec> = {
  <T>(value: Accepted<T, Spec>): Result<Validated<T, Spec>, ValidationError>
  readonly "~spec"?: Spec
}

/** A `Rule` whose input type is known, from its place in a pipe or from a type argument. It is inferred, never written. */
export type RuleFor<T, Spec> = {
  (value: T): Result<Validated<Opaque<T>, Spec>, ValidationError>
  readonly "~spec"?: Spec
}

// Keeps a wanted output from being taken for the input. Unlike `NoInfer`, it leaves no trace.
export type Opaque<T> = [T][[T] extends [unknown] ? 0 : never]

// `Expected` lets generic code through, where `Fits` stays unresolved, and it makes the error message.
/** `T` if a `Rule` can be given it and it could pass, and otherwise what the rule expects. It is inferred, never written. */
export type Accepted<T, Spec> = T & (Expected<Spec> | Fitting<T, Spec>)

export type Fitting<T, Spec> = false extends Fits<T, Spec> ? never : unknown

// The bounds are what generic code can see of a result that stays unresolved.
/** What a `T` is once it has passed a `Rule`. */
export type Validated<T, Spec> = [T] extends [never]
  ? never
  : Within<
      Apply<T, Spec>,
      true extends Converts<Spec> ? unknown : T,
      Apply<unknown, Spec, readonly unknown[]>
    >

/** What a validator does, in the form that a `Rule` carries. It is inferred, never written. */
export type SpecOf<V> = "~spec" extends keyof V
  ? Exclude<V["~spec"], undefined>
  : V extends (value: infer A) => infer R
    ? { takes: A; gives: OkOf<R> }
    : never

type Within<X, Given, Proved> = [X] extends [Given]
  ? [X] extends [Proved]
    ? X
    : X & Proved
  : X & Given & Proved

type Nullish = null | undefined
type Members<T, X> = T extends X ? T : X extends T ? X : never
type Overlap<T, X> = unknown extends T ? X : Members<T, X>
type Narrow<T, X> = [Overlap<T, X>] extends [never] ? T & X : Overlap<T, X>
type Present<T> = unknown extends T ? unknown : Exclude<T, Nullish>
type Lists<T> = Overlap<T, readonly unknown[]>
type Objects<T> = Exclude<Overlap<T, object>, readonly unknown[]>
type Field<T, K> = K extends keyof T ? (string extends keyof T ? T[K] | undefined : T[K]) : unknown
type Flat<T> = { [K in keyof T]: T[K] } & {}

// `L` is the kind of array that unknown data becomes.
type Apply<T, Spec, L = unknown[]> = Spec extends { is: infer X } | { proves: infer X }
  ? Narrow<Spec extends { takes: infer A } ? Narrow<T, A> : T, X>
  : Spec extends { gives: infer B }
    ? B
    : Spec extends { optional: infer Inner }
      ? Apply<Present<T>, Inner, L> | Overlap<T, Nullish>
      : Spec extends { each: infer Inner }
        ? ApplyEach<unknown extends T ? L : Lists<T>, Inner, L>
        : Spec extends { fields: infer Shape }
          ? ApplyFields<Objects<T>, Shape, L>
          : Spec extends { all: [infer First, ...infer Rest] }
            ? Apply<Apply<T, First, L>, { all: Rest }, L>
            : Spec extends { collect: [infer First, ...infer Rest] }
              ? Apply<true extends Converts<First> ? T : Apply<T, First, L>, { collect: Rest }, L>
              : Spec extends { all: (infer Some)[] }
                ? true extends Converts<Some>
                  ? T | Apply<T, Some, L>
                  : T
                : T

type ApplyEach<T, Spec, L> = { [I in keyof T]: Apply<T[I], Spec, L> }

type ApplyFields<T, Shape, L> = T extends unknown
  ? Updated<T, { [K in keyof Shape]: Apply<Field<T, K>, Shape[K], L> }>
  : never

// `T` itself when no field changed, so that its name survives.
type Updated<T, New> = false extends {
  [K in keyof New]-?: [K, Field<T, K>, New[K]] extends [keyof T, New[K], Field<T, K>] ? true : false
}[keyof New]
  ? Flat<
      { [K in keyof T as Exclude<K, keyof New>]: T[K] } & {
        -readonly [K in Exclude<keyof New, MayLack<T, New>>]: New[K]
      } & { -readonly [K in MayLack<T, New>]?: New[K] }
    >
  : T

type MayLack<T, New> = {
  [K in keyof New]-?: undefined extends New[K] ? (T extends Record<K, unknown> ? never : K) : never
}[keyof New]

/** Includes `true` if the output may be another value than the input. */
type Converts<Spec> = Spec extends { gives: unknown }
  ? true
  : Spec extends { optional: infer Inner } | { each: infer Inner } | { all: (infer Inner)[] }
    ? Converts<Inner>
    : Spec extends { fields: infer Shape }
      ? Converts<Shape[keyof Shape]>
      : false

/** Includes `false` if no `T` could pass, or if a user's function would get what it doesn't take. */
type Fits<T, Spec> = Spec extends { is: infer X }
  ? [T] extends [Nullish]
    ? true
    : Possible<Overlap<Widened<T>, X>>
  : Spec extends { takes: infer A }
    ? [T] extends [A]
      ? true
      : false
    : Spec extends { optional: infer Inner }
      ? [T] extends [Nullish]
        ? true
        : Fits<Present<T>, Inner>
      : Spec extends { each: infer Inner }
        ? Possible<Lists<T>> | FitsEach<Lists<T>, Inner>
        : Spec extends { fields: infer Shape }
          ? Possible<Objects<T>> | FitsFields<Objects<T>, Shape>
          : Spec extends { all: [infer First, ...infer Rest] }
            ? Fits<T, First> | Fits<Apply<T, First>, { all: Rest }>
            : Spec extends { all: (infer Some)[] } | { collect: (infer Some)[] }
              ? Fits<T, Some>
              : true

// So that a validator can be tried on a literal that it refuses.
type Widened<T> = T extends string ? string : T extends number ? number : T
type Possible<T> = [T] extends [never] ? false : true
type FitsEach<T, Spec> = T extends readonly (infer Item)[] ? Fits<Item, Spec> : never

// A key that a typed object lacks is a typing mistake, unless the field may be absent.
type FitsFields<T, Shape> = T extends unknown
  ? {
      [K in keyof Shape]-?: K extends keyof T
        ? Fits<Field<T, K>, Shape[K]>
        : [keyof T] extends [never]
          ? Fits<unknown, Shape[K]>
          : Shape[K] extends { optional: unknown }
            ? true
            : false
    }[keyof Shape]
  : never

type Expected<Spec> = Spec extends { is: infer A } | { takes: infer A }
  ? A
  : Spec extends { optional: infer Inner }
    ? Expected<Inner> | Nullish
    : Spec extends { each: infer Inner }
      ? readonly Expected<Inner>[]
      : Spec extends { fields: infer Shape }
        ? { [K in keyof Shape]: Expected<Shape[K]> }
        : Spec extends { all: [infer First, ...infer Rest] }
          ? Expected<First> &
              (true extends Converts<First>
                ? false extends Fits<Apply<unknown, First>, { all: Rest }>
                  ? never
                  : unknown
                : Expected<{ all: Rest }>)
          : Spec extends { collect: [infer First, ...infer Rest] }
            ? Expected<First> & Expected<{ collect: Rest }>
            : Spec extends { all: (infer Some)[] } | { collect: (infer Some)[] }
              ? [Some] extends [never]
                ? unknown
                : Expected<Some>
              : never
