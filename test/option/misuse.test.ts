// What a JavaScript caller, or a cast, can get wrong.
import { None, Ok, Option, Some } from "railchain"
import { expect, it } from "vitest"
import { unreachable, wrong } from "../result/helpers.js"

const untyped = Option as unknown as Record<
  string,
  (...args: unknown[]) => (input: unknown) => unknown
>

it.for([
  ["map", "f"],
  ["mapNullable", "f"],
  ["flatMap", "f"],
  ["filter", "predicate"],
  ["orElse", "f"],
  ["tap", "f"],
  ["match", "onSome"],
  ["unwrapOrElse", "f"],
  ["fromPredicate", "predicate"],
  ["gen", "fn"],
])("Option.%s refuses at once a callback that is no function", ([name, argument]) => {
  expect(() => untyped[name!]!(7)).toThrow(
    new TypeError(`Option.${name}: ${argument} must be a function, got 7`),
  )
})

it.for(["map", "mapNullable", "flatMap", "filter", "orElse", "tap", "match", "unwrapOrElse"])(
  "Option.%s refuses what is no Option, and lets a throw through",
  (name) => {
    const operator = untyped[name]!(unreachable, unreachable)
    expect(() => operator(null)).toThrow(`Option.${name}: its input must be an Option, got null`)
    expect(() => [Some(1), None].map(operator)).toThrow("must not run")
  },
)

it.for(["isSome", "isNone", "flatten", "toNullable", "toUndefined"])(
  "Option.%s refuses a Result",
  (name) => {
    expect(() => untyped[name]!(Ok(1))).toThrow(`Option.${name}: its input must be an Option`)
  },
)

it.for<[string, () => unknown]>([
  ["Option.match: onNone must be a function, got 0", () => Option.match(String, wrong(0))],
  ["Option.unwrapOr: its input must be an Option, got 1", () => Option.unwrapOr(0)(wrong(1))],
  [
    "Option.flatMap: f's result must be an Option, got null",
    () => Option.flatMap(() => wrong(null))(Some(1)),
  ],
  ["Option.orElse: f's result must be an Option, got 0", () => Option.orElse(() => wrong(0))(None)],
  ["Option.flatten: the value must be an Option, got 1", () => Option.flatten(wrong(Some(1)))],
  ["Option.all: each member must be an Option, got 1", () => Option.all(wrong([1]))],
  ["Option.all: its input must be an iterable or a record, got 1", () => Option.all(wrong(1))],
  [
    "Option.firstSome: each member must be an Option, got null",
    () => Option.firstSome(wrong([null])),
  ],
  [
    "Option.firstSome: its input must be iterable, got [object Object]",
    () => Option.firstSome(wrong(None)),
  ],
  [
    "Option.gen: what fn returns or yields must be an Option, got undefined",
    () => Option.gen(wrong(function* () {})),
  ],
  [
    "Option.gen: the argument of $ must be an Option, got 1",
    () =>
      Option.gen(function* ($) {
        return yield* $(wrong(1))
      }),
  ],
])("throws a TypeError: %s", ([message, call]) => {
  expect(call).toThrow(new TypeError(message))
})
