import { checkFunction, checkPredicate } from "../../internal/check.js"
import { checkIterable } from "../../internal/many.js"
import { checked, type Option } from "../../option/option.js"
import { stage, type Stage } from "../engine.js"
import { type Callback, itself, negate } from "../shared.js"

export function map<A, B>(fn: string, f: Callback<A, B>): Stage<A, B> {
  checkFunction(fn, "f", f)
  return stage(fn, { filters: false, f })
}

export function filter<A>(fn: string, predicate: Callback<A, boolean>): Stage<A, A> {
  checkPredicate(fn, "predicate", predicate)
  return stage(fn, { filters: true, f: predicate })
}

export const reject = <A>(fn: string, predicate: Callback<A, boolean>): Stage<A, A> =>
  filter(fn, negate(fn, predicate))

export const compact = <A>(fn: string): Stage<A, NonNullable<A>> =>
  filter<A>(fn, (item) => item !== null && item !== undefined) as Stage<A, NonNullable<A>>

export function filterMap<A, B>(fn: string, f: Callback<A, Option<B>>): Stage<A, B> {
  checkFunction(fn, "f", f)
  return stage(fn, (source, out) => {
    let index = 0
    out.read(source, (item) => {
      const option = checked(fn, f(item, index++), "f's result")
      if (option.some) out.emit(option.value)
    })
  })
}

export function flatMap<A, B>(
  fn: string,
  f: Callback<A, Iterable<B>>,
  argument = "f's result",
): Stage<A, B> {
  checkFunction(fn, "f", f)
  return stage(fn, (source, out) => {
    let index = 0
    out.read(source, (item) => {
      const inner = f(item, index++)
      checkIterable(fn, argument, inner)
      out.emitAll(inner)
    })
  })
}

export const flatten = <A>(fn: string): Stage<Iterable<A>, A> =>
  flatMap<Iterable<A>, A>(fn, itself, "each item")

export function tap<A>(fn: string, f: Callback<A, unknown>): Stage<A, A> {
  checkFunction(fn, "f", f)
  return map(fn, (item, index) => {
    f(item, index)
    return item
  })
}

export function scan<A, S>(
  fn: string,
  f: (state: S, item: A, index: number) => S,
  seed: S,
): Stage<A, S> {
  checkFunction(fn, "f", f)
  return stage(fn, (source, out) => {
    let state = seed
    let index = 0
    out.read(source, (item) => out.emit((state = f(state, item, index++))))
  })
}

export const enumerate = <A>(fn: string): Stage<A, [number, A]> =>
  map(fn, (item, index) => [index, item])
