import { checkIterable, membersOf, reshape } from "../internal/many.js"
import { checked, None, type Option, Some, type SomeOf } from "./option.js"

type Values<Os> = Os extends readonly unknown[]
  ? { -readonly [K in keyof Os]: SomeOf<Os[K]> }
  : Os extends Iterable<infer O>
    ? SomeOf<O>[]
    : { -readonly [K in keyof Os]: SomeOf<Os[K]> }

/**
 * Gives all the values of a tuple, iterable or record of Options, or `None` if any is missing.
 *
 * ```ts
 * Option.all({ host: Some("db"), port: Some(5432) }) // => Some({ host: "db", port: 5432 })
 * ```
 */
export function all<
  Os extends Iterable<Option<unknown>> | [] | (object & Record<keyof Os, Option<unknown>>),
>(options: Os): Option<Values<Os>>
export function all(options: unknown): Option<unknown> {
  const [members, keys] = membersOf("Option.all", options)
  const values = []
  for (const option of members as Iterable<Option<unknown>>) {
    checked("Option.all", option, "each member")
    if (!option.some) return None
    values.push(option.value)
  }
  return Some(reshape(values, keys))
}

/**
 * Gives the first Option that holds a value, and reads no further.
 *
 * ```ts
 * Option.firstSome([None, Some("env"), Some("file")]) // => Some("env")
 * ```
 */
export function firstSome<O extends Option<unknown>>(options: Iterable<O>): Option<SomeOf<O>>
export function firstSome(options: Iterable<Option<unknown>>): Option<unknown> {
  checkIterable("Option.firstSome", "its input", options)
  for (const option of options) {
    if (checked("Option.firstSome", option, "each member").some) return option
  }
  return None
}
