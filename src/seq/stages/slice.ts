import { checkCount, checkPredicate } from "../../internal/check.js"
import { Queue } from "../../internal/queue.js"
import { stage, type Stage } from "../engine.js"
import type { Callback } from "../shared.js"
import { filter } from "./transform.js"

export function take<A>(fn: string, count: number): Stage<A, A> {
  checkCount(fn, "count", count, 0)
  return stage(fn, (source, out) => {
    if (count === 0) return
    let taken = 0
    out.read(source, (item) => {
      if (++taken === count) out.stop()
      out.emit(item)
    })
  })
}

export function takeWhile<A>(fn: string, predicate: Callback<A, boolean>): Stage<A, A> {
  checkPredicate(fn, "predicate", predicate)
  return stage(fn, (source, out) => {
    let index = 0
    out.read(source, (item) => (predicate(item, index++) ? out.emit(item) : out.stop()))
  })
}

export function takeLast<A>(fn: string, count: number): Stage<A, A> {
  checkCount(fn, "count", count, 0)
  return stage(fn, (source, out) => {
    if (count === 0) return
    const held = new Queue<A>()
    out.loop(() => (held.size > 0 ? out.emit(held.shift()) : out.stop()))
    out.read(source, (item) => {
      held.push(item)
      if (held.size > count) held.shift()
    })
  })
}

export function drop<A>(fn: string, count: number): Stage<A, A> {
  checkCount(fn, "count", count, 0)
  return filter(fn, (_, index) => index >= count)
}

export function dropWhile<A>(fn: string, predicate: Callback<A, boolean>): Stage<A, A> {
  checkPredicate(fn, "predicate", predicate)
  return stage(fn, (source, out) => {
    let dropping = true
    let index = 0
    out.read(source, (item) => {
      dropping &&= predicate(item, index++)
      if (!dropping) out.emit(item)
    })
  })
}

export function dropLast<A>(fn: string, count: number): Stage<A, A> {
  checkCount(fn, "count", count, 0)
  return stage(fn, (source, out) => {
    const held = new Queue<A>()
    out.read(source, (item) => {
      held.push(item)
      if (held.size > count) out.emit(held.shift())
    })
  })
}
