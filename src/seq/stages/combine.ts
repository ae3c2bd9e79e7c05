import { checkFunction } from "../../internal/check.js"
import { readOnce } from "../../internal/one-shot.js"
import { None, type Option, Some } from "../../option/option.js"
import { type Outlet, stage, type Stage } from "../engine.js"

export function concat<A, B>(fn: string, other: Iterable<B>): Stage<A, A | B> {
  other = readOnce(fn, "other", other)
  return stage(fn, (source, out) => {
    out.emitAll(other)
    out.emitAll(source)
  })
}

export const append = <A, B>(fn: string, value: B): Stage<A, A | B> => concat(fn, [value])

export const prepend = <A, B>(fn: string, value: B): Stage<A, A | B> =>
  stage(fn, (source, out) => {
    out.emitAll(source)
    out.emitAll([value])
  })

export const intersperse = <A, B>(fn: string, separator: B): Stage<A, A | B> =>
  stage(fn, (source, out) => {
    let index = 0
    out.read(source, (item) => (index++ === 0 ? out.emit(item) : out.emitAll([separator, item])))
  })

export const defaultIfEmpty = <A, B>(fn: string, value: B): Stage<A, A | B> =>
  stage(fn, (source, out) => {
    let empty = true
    out.later(() => {
      if (empty) out.emit(value)
    })
    out.read(source, (item) => {
      empty = false
      out.emit(item)
    })
  })

/**
 * Gives a function that schedules one pass over `source`. Only the first pass reads it, as it may
 * be one-shot; if it proves empty, the stage stops.
 */
function passes<A, B>(source: Iterable<A>, out: Outlet<B>): (sink: (item: A) => void) => void {
  const seen: A[] = []
  return (sink) => {
    if (seen.length > 0) return out.read(seen, sink)
    out.later(() => {
      if (seen.length === 0) out.stop()
    })
    out.read(source, (item) => {
      seen.push(item)
      sink(item)
    })
  }
}

export const cycle = <A>(fn: string): Stage<A, A> =>
  stage(fn, (source, out) => {
    const pass = passes(source, out)
    out.loop(() => pass(out.emit))
  })

export function cartesian<A, B>(fn: string, other: Iterable<B>): Stage<A, [A, B]> {
  other = readOnce(fn, "other", other)
  return stage(fn, (source, out) => {
    const pass = passes(other, out)
    out.read(source, (a) => pass((b) => out.emit([a, b])))
  })
}

export function interleave<A, B>(fn: string, other: Iterable<B>): Stage<A, A | B> {
  other = readOnce(fn, "other", other)
  return stage(fn, (source, out) => {
    const cursor = out.cursor(other)
    const takeTurn = (): void => {
      if (cursor.next()) out.emit(cursor.item)
    }
    out.loop(() => (cursor.next() ? out.emit(cursor.item) : out.stop()))
    out.read(source, (item) => {
      out.later(takeTurn)
      out.emit(item)
    })
  })
}

export function zipWith<A, B, C>(
  fn: string,
  other: Iterable<B>,
  f: (item: A, otherItem: B, index: number) => C,
): Stage<A, C> {
  other = readOnce(fn, "other", other)
  checkFunction(fn, "f", f)
  return stage(fn, (source, out) => {
    const cursor = out.cursor(other)
    let index = 0
    out.read(source, (item) =>
      cursor.next() ? out.emit(f(item, cursor.item, index++)) : out.stop(),
    )
  })
}

export const zip = <A, B>(fn: string, other: Iterable<B>): Stage<A, [A, B]> =>
  zipWith(fn, other, (a, b) => [a, b])

export function zipLongest<A, B>(fn: string, other: Iterable<B>): Stage<A, [Option<A>, Option<B>]> {
  other = readOnce(fn, "other", other)
  return stage(fn, (source, out) => {
    const cursor = out.cursor(other)
    out.loop(() => (cursor.next() ? out.emit([None, Some(cursor.item)]) : out.stop()))
    out.read(source, (item) => out.emit([Some(item), cursor.next() ? Some(cursor.item) : None]))
  })
}
