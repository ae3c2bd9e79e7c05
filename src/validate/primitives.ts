import { leaf } from "./rules.js"
import type { Rule } from "./types.js"

/**
 * Makes a validator for a string.
 *
 * The empty string passes; add `required` or `minLength` with `all`.
 *
 * ```ts
 * Validate.all(Validate.string(), Validate.maxLength(3))("tea") // => Ok("tea")
 * ```
 */
export function string(message?: string): Rule<{ is: string }>
export function string(message?: string): unknown {
  return leaf("Validate.string", message, (value) =>
    typeof value === "string" ? undefined : "must be a string",
  )
}

/**
 * Makes a validator for a finite number.
 *
 * `NaN`, the infinities and numeric strings are issues.
 *
 * ```ts
 * Validate.number()(JSON.parse("1e999")).ok // => false
 * ```
 */
export function number(message?: string): Rule<{ is: number }>
export function number(message?: string): unknown {
  return leaf("Validate.number", message, (value) =>
    Number.isFinite(value) ? undefined : "must be a number",
  )
}

/**
 * Makes a validator for a safe integer.
 *
 * One of 2^53 or more is an issue, as parsing it may already have changed it.
 *
 * ```ts
 * Validate.integer()(1.5).ok // => false
 * ```
 */
export function integer(message?: string): Rule<{ is: number }>
export function integer(message?: string): unknown {
  return leaf("Validate.integer", message, (value) =>
    Number.isSafeInteger(value) ? undefined : "must be an integer",
  )
}

/**
 * Makes a validator for `true` or `false`.
 *
 * Nothing is converted, so `"true"` and `1` are issues.
 *
 * ```ts
 * Validate.boolean()(false) // => Ok(false)
 * ```
 */
export function boolean(message?: string): Rule<{ is: boolean }>
export function boolean(message?: string): unknown {
  return leaf("Validate.boolean", message, (value) =>
    typeof value === "boolean" ? undefined : "must be true or false",
  )
}
