import type { Issue } from "../errors/validation.js"
import { refuse } from "../internal/check.js"
import { readField } from "../internal/field.js"
import type { Inferred } from "../internal/guards.js"
import { setOwn } from "../internal/own.js"
import { type Check, report, toCheck, toValidator } from "./check.js"
import type { Fitting, Opaque, Rule, RuleFor, SpecOf, Validator } from "./types.js"

// The first signature of each takes its input type from the pipe it is in, and hands it down to
// the unannotated rules inside. The last serves a `const`.

type Any = Validator<never, unknown>
type Taking<T> = Validator<NoInfer<T>, unknown>
type Specs<Vs> = { -readonly [K in keyof Vs]-?: SpecOf<NonNullable<Vs[K]>> }
type Shape<T> = { readonly [K in keyof T]?: Taking<T[K]> }
type Keeping<T> = { readonly [K in keyof T]?: Validator<T[K]> }
type Item<T> = T extends readonly (infer Item)[] ? Item : unknown

// Data with no known keys takes its type from the rules, by the last signature.
type Known<T> = Inferred<T> & NoInfer<Inferred<keyof T>>

// No argument has these types. A bare type parameter gives a nested call nothing to infer from.
type Context<T> = [T] extends [never] ? never : Taking<T> & { "~context": never }
type Contexts<T> = { readonly [K in keyof T]: Context<T[K]> }

const isRecord = (value: unknown): value is Record<PropertyKey, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value)

function checkAt(
  key: PropertyKey,
  check: Check,
  value: unknown,
  path: PropertyKey[],
  issues: Issue[],
): unknown {
  path.push(key)
  const output = check(value, path, issues)
  path.pop()
  return output
}

/**
 * Lets `null` and `undefined` pass, and gives any other value to the validator.
 *
 * The empty string is a value, and is validated.
 *
 * ```ts
 * Validate.optional(Validate.minLength(2))(undefined) // => Ok(undefined)
 * ```
 */
export function optional<V extends Taking<NonNullable<T>>, T = never>(
  this: Inferred<T>,
  validator: V | Context<NonNullable<T>>,
): RuleFor<T, { optional: SpecOf<V> }>
export function optional<V extends Any>(validator: V): Rule<{ optional: SpecOf<V> }>
export function optional(validator: Any): unknown {
  const check = toCheck("Validate.optional", "validator", validator)
  return toValidator((value, path, issues) =>
    value === undefined || value === null ? value : check(value, path, issues),
  )
}

/**
 * Runs validators in turn, each on the output of the one before, and stops at the first that fails.
 *
 * ```ts
 * const result = Validate.all(Validate.required(), Validate.minLength(2))("")
 * !result.ok && result.error.message // => "is required"
 * ```
 */
export function all<Vs extends Taking<T>[], T = never>(
  this: Inferred<T> & NoInfer<Fitting<T, { all: Specs<Vs> }>>,
  ...validators: Vs | Context<T>[]
): RuleFor<T, { all: Specs<Vs> }>
export function all<Vs extends Any[]>(...validators: Vs): Rule<{ all: Specs<Vs> }>
export function all(...validators: Any[]): unknown {
  const checks = validators.map((v) => toCheck("Validate.all", "each validator", v))
  return toValidator((value, path, issues) => {
    const before = issues.length
    for (const check of checks) {
      value = check(value, path, issues)
      if (issues.length > before) break
    }
    return value
  })
}

/**
 * Runs every validator on the same value, and reports the issues of them all.
 *
 * The value comes back as it went in; use `all` to keep what a schema converts.
 *
 * ```ts
 * const result = Validate.collect(Validate.minLength(8), Validate.matches(/\d/, "needs a digit"))("abc")
 * !result.ok && result.error.message // => "must have at least 8 characters; needs a digit"
 * ```
 */
export function collect<Vs extends Taking<T>[], T = never>(
  this: Inferred<T>,
  ...validators: Vs | Context<T>[]
): RuleFor<T, { collect: Specs<Vs> }>
export function collect<Vs extends Any[]>(...validators: Vs): Rule<{ collect: Specs<Vs> }>
export function collect(...validators: Any[]): unknown {
  const checks = validators.map((v) => toCheck("Validate.collect", "each validator", v))
  return toValidator((value, path, issues) => {
    for (const check of checks) check(value, path, issues)
    return value
  })
}

/**
 * Validates the named fields of an object, and reports every issue under its key.
 *
 * Fields that are not named are kept, unchecked. The object is copied only if a field is converted.
 *
 * On typed input, a rule that a field could never pass doesn't compile, nor does a misspelt field,
 * unless it is `optional`.
 *
 * ```ts
 * const result = pipe({ name: "", age: 36 }, Validate.fields({ name: Validate.required() }))
 * !result.ok && result.error.issues // => [{ path: ["name"], message: "is required" }]
 * ```
 */
export function fields<S extends Shape<NoInfer<T>>, T = never>(
  this: Inferred<T> & NoInfer<keyof S extends keyof T ? unknown : never>,
  shape: S | Contexts<NoInfer<T>>,
): RuleFor<T, { fields: Specs<S> }>
export function fields<T = never>(
  this: Known<T>,
  shape: Keeping<NoInfer<T>>,
): Validator<T, Opaque<T>>
export function fields<S extends Record<keyof S, Any>>(shape: S): Rule<{ fields: Specs<S> }>
export function fields(shape: unknown): unknown {
  if (!isRecord(shape)) {
    refuse("Validate.fields", "shape", "a record of validators", shape)
  }
  const checks = Reflect.ownKeys({ ...shape }).map((key) => ({
    key,
    check: toCheck("Validate.fields", `the validator of ${String(key)}`, shape[key]),
  }))
  return toValidator((value, path, issues) => {
    if (!isRecord(value)) return report(issues, path, "must be an object")
    let copy: object | undefined
    for (const { key, check } of checks) {
      const field = readField(value, key)
      const output = checkAt(key, check, field, path, issues)
      if (!Object.is(output, field)) setOwn((copy ??= { ...value }), key, output)
    }
    if (copy) Object.setPrototypeOf(copy, Reflect.getPrototypeOf(value))
    return copy ?? value
  })
}

/**
 * Validates every item of an array, and reports every issue under its index.
 *
 * An empty array passes. The array is copied only if an item is converted.
 *
 * ```ts
 * const result = pipe([3, 9], Validate.each(Validate.between(1, 5)))
 * !result.ok && result.error.message // => "[1]: must be between 1 and 5"
 * ```
 */
export function each<V extends Taking<Item<T>>, T = never>(
  this: Inferred<T> & NoInfer<[T] extends [readonly unknown[]] ? unknown : never>,
  validator: V | Context<Item<T>>,
): RuleFor<T, { each: SpecOf<V> }>
export function each<V extends Any>(validator: V): Rule<{ each: SpecOf<V> }>
export function each(validator: Any): unknown {
  const check = toCheck("Validate.each", "validator", validator)
  return toValidator((value, path, issues) => {
    if (!Array.isArray(value)) return report(issues, path, "must be an array")
    const items: unknown[] = value
    let copy: unknown[] | undefined
    for (let i = 0; i < items.length; i++) {
      const output = checkAt(i, check, items[i], path, issues)
      if (!Object.is(output, items[i])) (copy ??= Array.from(items))[i] = output
    }
    return copy ?? items
  })
}
