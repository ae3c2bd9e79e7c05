// A promise is truthy, so an async test that nothing waits for would let everything pass.
import { Arr, Errors, Fn, Option, Predicate, Query, Rec, Seq, Some } from "railchain"
import { expect, it } from "vitest"

const asyncTest = (async () => false) as never
const promising = (() => Promise.resolve(false)) as never

const IN_BOTH = [
  "filter",
  "reject",
  "takeWhile",
  "dropWhile",
  "partition",
  "find",
  "findLast",
  "findIndex",
  "every",
  "some",
  "none",
  "countWhere",
] as const

it.for<[string, (test: never) => unknown]>([
  ...IN_BOTH.map((name): [string, (test: never) => unknown] => [`Arr.${name}`, Arr[name]]),
  ...IN_BOTH.map((name): [string, (test: never) => unknown] => [`Seq.${name}`, Seq[name]]),
  ["Arr.findLastIndex", Arr.findLastIndex],
  ["Arr.uniqWith", Arr.uniqWith],
  ["a Query's filter", (test) => Query.from([1]).filter(test)],
  ["Rec.filter", Rec.filter],
  ["Rec.findKey", Rec.findKey],
  ["Errors.find", Errors.find],
  ["Predicate.not", Predicate.not],
  ["Predicate.and", (test) => Predicate.and(() => true, test)],
  ["Predicate.xor", (test) => Predicate.xor(test)],
])("%s refuses an async function before any data comes", ([, make]) => {
  expect(() => make(asyncTest)).toThrow(/must be synchronous, got \[object AsyncFunction]$/)
})

it.for<[string, (test: never) => unknown]>([
  ["Option.filter", (test) => Option.filter(test)(Some(1))],
  ["Option.fromPredicate", (test) => Option.fromPredicate<number>(test)(1)],
  ["Fn.when", (test) => Fn.when<number, string>(test, String)(1)],
  ["Fn.unless", (test) => Fn.unless<number, string>(test, String)(1)],
  ["Fn.ifElse", (test) => Fn.ifElse<number, string, string>(test, String, String)(1)],
  ["Fn.cond", (test) => Fn.cond([[test, String]], (n: number) => n)(1)],
  ["Predicate.not", (test) => Predicate.not(test)(1)],
])("%s refuses a promise from any function", ([name, use]) => {
  const refusal = new RegExp(`^${name}: .* must be a boolean, got \\[object Promise]$`)
  expect(() => use(promising)).toThrow(refusal)
  expect(() => use(asyncTest)).toThrow(TypeError)
})
