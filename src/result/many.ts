import { checkFunction } from "../internal/check.js"
import type { ReturnOkNow, Tuple } from "../internal/guards.js"
import { checkIterable, membersOf, reshape } from "../internal/many.js"
import { checked, Err, type ErrOf, Ok, type OkOf, type Result } from "./result.js"

type AnyResult = Result<unknown, unknown>

// `[]` makes an array literal infer as a tuple.
type Many<Rs> = Iterable<AnyResult> | [] | (object & Record<keyof Rs, AnyResult>)
type Member<Rs> = Rs extends Iterable<infer R> ? R : Rs[keyof Rs]
type Values<Rs> = Rs extends readonly unknown[]
  ? { -readonly [K in keyof Rs]: OkOf<Rs[K]> }
  : Rs extends Iterable<infer R>
    ? OkOf<R>[]
    : { -readonly [K in keyof Rs]: OkOf<Rs[K]> }
type Failures<Rs> =
  Rs extends Iterable<infer R> ? ErrOf<R>[] : { -readonly [K in keyof Rs]?: ErrOf<Rs[K]> }

function untilFailure<A>(
  items: Iterable<A>,
  step: (item: A, index: number) => AnyResult,
): Result<unknown[], unknown> {
  const values: unknown[] = []
  for (const item of items) {
    const result = step(item, values.length)
    if (!result.ok) return result
    values.push(result.value)
  }
  return Ok(values)
}

function split(fn: string, results: Iterable<unknown>): [values: unknown[], errors: unknown[]] {
  const values = []
  const errors = []
  for (const result of results as Iterable<AnyResult>) {
    void checked(fn, "each member", result)
    if (result.ok) values.push(result.value)
    else errors.push(result.error)
  }
  return [values, errors]
}

/**
 * Gives all the values of a tuple, iterable or record of Results, or the first error.
 *
 * It reads nothing past the first error; `collect` gives them all.
 *
 * ```ts
 * Result.all({ id: Ok(7), name: Ok("Ada") }) // => Ok({ id: 7, name: "Ada" })
 * ```
 */
export function all<Rs extends Many<Rs>>(results: Rs): Result<Values<Rs>, ErrOf<Member<Rs>>>
export function all(results: unknown): AnyResult {
  const [members, keys] = membersOf("Result.all", results)
  const outcome = untilFailure(members, (result) =>
    checked("Result.all", "each member", result as AnyResult),
  )
  return outcome.ok ? Ok(reshape(outcome.value, keys)) : outcome
}

/**
 * Gives all the values of a tuple, iterable or record of Results, or every error.
 *
 * The errors are an array, or for a record a record of the keys that failed.
 *
 * ```ts
 * Result.collect({ id: Ok(7), name: Err("empty") }) // => Err({ name: "empty" })
 * ```
 */
export function collect<Rs extends Many<Rs>>(results: Rs): Result<Values<Rs>, Failures<Rs>>
export function collect(results: unknown): AnyResult {
  const [members, keys] = membersOf("Result.collect", results)
  const [values, errors] = split("Result.collect", members)
  if (errors.length === 0) return Ok(reshape(values, keys))
  const failedKeys = keys?.filter((_, i) => !(members as AnyResult[])[i]!.ok)
  return Err(reshape(errors, failedKeys))
}

/**
 * Splits Results into their values and their errors, each in order.
 *
 * ```ts
 * Result.partition([Ok(1), Err("empty"), Ok(2)]) // => [[1, 2], ["empty"]]
 * ```
 */
export function partition<R extends Result<unknown, unknown>>(
  results: Iterable<R> | Tuple,
): [values: OkOf<R>[], errors: ErrOf<R>[]]
export function partition(results: Iterable<AnyResult>): [unknown[], unknown[]] {
  checkIterable("Result.partition", "its input", results)
  return split("Result.partition", results)
}

/**
 * Runs a step that can fail on each item, and gives all the values or the first error.
 *
 * ```ts
 * pipe([4, 9], Result.traverse((n) => (n < 0 ? Err("negative") : Ok(Math.sqrt(n))))) // => Ok([2, 3])
 * ```
 */
export function traverse<A, S extends Result<unknown, unknown> | ReturnOkNow>(
  f: (item: A, index: number) => S,
): (items: Iterable<A>) => Result<OkOf<S>[], ErrOf<S>>
export function traverse(
  f: (item: unknown, index: number) => AnyResult,
): (items: Iterable<unknown>) => AnyResult {
  checkFunction("Result.traverse", "f", f)
  return (items) => {
    checkIterable("Result.traverse", "its input", items)
    return untilFailure(items, (item, index) =>
      checked("Result.traverse", "f's result", f(item, index)),
    )
  }
}

/**
 * Gives the first success, and reads no further.
 *
 * When none succeeds, the error is the array of all their errors.
 *
 * ```ts
 * Result.firstOk([Err("no flag"), Err("no file")]) // => Err(["no flag", "no file"])
 * ```
 */
export function firstOk<R extends Result<unknown, unknown>>(
  results: Iterable<R> | Tuple,
): Result<OkOf<R>, ErrOf<R>[]>
export function firstOk(results: Iterable<AnyResult>): AnyResult {
  checkIterable("Result.firstOk", "its input", results)
  const errors = []
  for (const result of results) {
    void checked("Result.firstOk", "each member", result)
    if (result.ok) return result
    errors.push(result.error)
  }
  return Err(errors)
}
