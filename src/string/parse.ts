import { ParseError } from "../errors/builtin.js"
import { describe } from "../internal/describe.js"
import { Err, Ok, type Result } from "../result/result.js"
import { checked } from "./graphemes.js"

const INTEGER = /^[+-]?\d+$/
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

const failure = (text: string, fault: string): Err<ParseError> =>
  Err(new ParseError({ message: `${describe(text)} ${fault}` }))

/**
 * Reads a whole string as a safe integer: an optional sign, then decimal digits.
 *
 * Spaces, `"1.0"`, `"1e3"` and the empty string all fail.
 *
 * ```ts
 * Str.toInt("-42") // => Ok(-42)
 * Str.toInt("42px").ok // => false
 * ```
 */
export function toInt(text: string): Result<number, ParseError> {
  if (!INTEGER.test(checked("Str.toInt", text))) return failure(text, "is not an integer")
  // Adding zero turns -0 into 0.
  const value = Number(text) + 0
  return Number.isSafeInteger(value) ? Ok(value) : failure(text, "is outside the safe integers")
}

/**
 * Reads a whole string as a finite decimal number, with an optional exponent.
 *
 * Spaces, `"0x10"`, `"Infinity"` and the empty string all fail.
 *
 * ```ts
 * Str.toNumber("1.5e3") // => Ok(1500)
 * ```
 */
export function toNumber(text: string): Result<number, ParseError> {
  if (!DECIMAL.test(checked("Str.toNumber", text))) return failure(text, "is not a number")
  const value = Number(text)
  return Number.isFinite(value) ? Ok(value) : failure(text, "is too large for a number")
}
