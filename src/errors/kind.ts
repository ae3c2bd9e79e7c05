import type { WhenFound } from "../internal/guards.js"
import { kindTest } from "../internal/kind.js"

/** The kinds in a union of errors. */
export type KindOf<E> = E extends { readonly kind: infer Kind extends string } ? Kind : never

/** The members of a union of errors that have the given kind. */
export type OfKind<E, Kind> = E extends { readonly kind: infer Own }
  ? [Own] extends [Kind]
    ? E
    : Kind extends Own
      ? E & { readonly kind: Kind }
      : never
  : never

/**
 * The check that a reusable `catchKind` makes of its input: the errors `E` include `Kind`, in a form
 * that the handler takes.
 */
export type CatchCheck<E, Kind, Handled, Found, Probe> = WhenFound<
  Found,
  Probe,
  [OfKind<E, Kind>] extends [never]
    ? "catchKind: no error here has this kind"
    : [OfKind<E, Kind>] extends [Handled]
      ? unknown
      : "catchKind: the handler doesn't take this error"
>

/** The errors that `catchKind` leaves. */
export type Uncaught<E, Kind> = Without<E, Kind>

// One kind is caught at run time, so a `Kind` that could be any of several rules none out.
type Without<E, Kind> = Kind extends unknown
  ? Exclude<E, { readonly kind: string extends Kind ? never : Kind }>
  : never

/** `CatchCheck` for an array, in which every kind must be among the errors. */
export type CatchEachCheck<E, Kind, Handled, Found, Probe> = WhenFound<
  Found,
  Probe,
  [Absent<E, Kind>] extends [never]
    ? [OfKind<E, Kind>] extends [Handled]
      ? unknown
      : "catchKind: the handler doesn't take this error"
    : `catchKind: no error here has the kind ${Absent<E, Kind> & string}`
>

type Absent<E, Kind> = Kind extends unknown
  ? [OfKind<E, Kind>] extends [never]
    ? Kind
    : never
  : never

/** The errors that `catchKind` leaves when it is given an array. */
export type UncaughtByAny<E, Kinds> = WithoutEach<E, Kinds>

type WithoutEach<E, Kinds> = Kinds extends unknown ? Others<E, Listed<Kinds>> : never

// The kinds that are sure to be in the array. A `Kind[]` may be empty, and so has none.
type Listed<Kinds> = Kinds extends readonly [infer First, ...infer Rest]
  ? OneLiteral<First> | Listed<Rest>
  : never

type OneLiteral<Kind, Whole = Kind> = Kind extends string
  ? [Whole] extends [Kind]
    ? object extends Record<Kind, unknown>
      ? never
      : Kind
    : never
  : never

/** The errors that have none of these kinds. One that has several keeps those that are left. */
export type NotOfKind<E, Kind> = Others<E, Kind>

type Others<E, Kind> = E extends { readonly kind: infer Own }
  ? [Own] extends [Kind]
    ? never
    : [Extract<Own, Kind>] extends [never]
      ? E
      : E & { readonly kind: Exclude<Own, Kind> }
  : E

type Narrowed<E, Kind> = [OfKind<E, Kind>] extends [never]
  ? E & { readonly kind: Kind }
  : OfKind<E, Kind>

/**
 * Makes a type guard for errors of one kind, or of any in an array.
 *
 * It reads only `kind`, so it works on an error that came back from JSON.
 *
 * ```ts
 * Errors.is("NotFound")({ kind: "NotFound", id: "7" }) // => true
 * Errors.is(["Busy", "TimeoutError"])({ kind: "NotFound" }) // => false
 * ```
 */
export function is<Kind extends string>(
  kind: Kind | readonly Kind[],
): <E>(error: E) => error is Extract<Narrowed<E, Kind>, E>
export function is(kind: string | readonly string[]): (error: unknown) => boolean {
  return kindTest("Errors.is", kind)
}
