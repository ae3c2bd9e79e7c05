// What holds for every function in the module.
import { Fn } from "railchain"
import { expect, it, vi } from "vitest"
import { useFakeTime } from "./support.js"

useFakeTime()

type Method = (this: object, a: number, b: number) => void
const wrappers: Record<string, (fn: Method) => Method> = {
  once: (fn) => Fn.once(fn),
  before: (fn) => Fn.before(fn, 1),
  after: (fn) => Fn.after(fn, 1),
  memoize: (fn) => Fn.memoize(fn),
  debounce: (fn) => Fn.debounce(fn, 1),
  throttle: (fn) => Fn.throttle(fn, 1),
  debounceBy: (fn) => Fn.debounceBy(fn, String, 1),
  limit: (fn) => Fn.limit(fn, 1),
  timed: (fn) => Fn.timed(fn),
  partial: (fn) => Fn.partial(fn),
  flip: (fn) => Fn.flip(Fn.flip(fn)),
  curry: (fn) => {
    const curried = Fn.curry(fn)
    return function (a, b) {
      curried.call(this, a)(b)
    }
  },
  spread: (fn) => {
    const spread = Fn.spread(fn)
    return function (a, b) {
      spread.call(this, [a, b])
    }
  },
}

it.for(Object.entries(wrappers))("%s passes on `this` and the arguments", async ([, wrap]) => {
  const calls: unknown[] = []
  const owner = {
    method: wrap(function (a, b) {
      calls.push([this === owner, a, b])
    }),
  }
  owner.method(1, 2)
  await vi.runAllTimersAsync()
  expect(calls).toEqual([[true, 1, 2]])
})

it.for(Object.entries(wrappers))("%s refuses what is not a function", ([name, wrap]) => {
  expect(() => wrap(null as never)).toThrow(
    new TypeError(`Fn.${name}: fn must be a function, got null`),
  )
})

const f = () => true
const bad = "1" as never

it.for<[string, typeof Error, () => unknown]>([
  ["curry: arity", RangeError, () => Fn.curry(isNaN, 1.5 as never)],
  ["before: n", RangeError, () => Fn.before(f, -1)],
  ["after: n", RangeError, () => Fn.after(f, 0.5)],
  ["memoize: options", TypeError, () => Fn.memoize(f, f as never)],
  ["memoize: key", TypeError, () => Fn.memoize(f, { key: bad })],
  ["memoize: maxSize", RangeError, () => Fn.memoize(f, { maxSize: 0 })],
  ["memoize: ttl", RangeError, () => Fn.memoize(f, { ttl: NaN })],
  ["debounce: ms", RangeError, () => Fn.debounce(f, -1)],
  ["debounce: options", TypeError, () => Fn.debounce(f, 1, null as never)],
  ["debounce: maxWait", RangeError, () => Fn.debounce(f, 1, { maxWait: NaN })],
  ["debounce: leading", TypeError, () => Fn.debounce(f, 1, { leading: bad })],
  ["throttle: ms", TypeError, () => Fn.throttle(f, bad)],
  ["throttle: options", TypeError, () => Fn.throttle(f, 1, false as never)],
  ["throttle: trailing", TypeError, () => Fn.throttle(f, 1, { trailing: bad })],
  ["debounceBy: key", TypeError, () => Fn.debounceBy(f, bad, 1)],
  ["debounceBy: ms", RangeError, () => Fn.debounceBy(f, f, NaN)],
  ["limit: concurrency", RangeError, () => Fn.limit(f, 0)],
  ["limit: concurrency", RangeError, () => Fn.limit(f, NaN)],
  ["schedule: fn", TypeError, () => Fn.schedule(bad, 1)],
  ["schedule: ms", RangeError, () => Fn.schedule(f, -1)],
  ["tap: f", TypeError, () => Fn.tap(bad)],
  ["when: predicate", TypeError, () => Fn.when(bad, f)],
  ["when: f", TypeError, () => Fn.when(f, bad)],
  ["unless: predicate", TypeError, () => Fn.unless(bad, f)],
  ["unless: f", TypeError, () => Fn.unless(f, bad)],
  ["ifElse: predicate", TypeError, () => Fn.ifElse(bad, f, f)],
  ["ifElse: onTrue", TypeError, () => Fn.ifElse(f, bad, f)],
  ["ifElse: onFalse", TypeError, () => Fn.ifElse(f, f, bad)],
  ["cond: cases", TypeError, () => Fn.cond(bad, f)],
  ["cond: cases[0][0]", TypeError, () => Fn.cond(new Array(1), f)],
  ["cond: cases[0][1]", TypeError, () => Fn.cond([[f, bad]], f)],
  ["cond: otherwise", TypeError, () => Fn.cond([], bad)],
])("checks %s at once", ([name, kind, call]) => {
  expect(call).toThrow(kind)
  expect(call).toThrow(`Fn.${name} must be`)
  expect(vi.getTimerCount()).toBe(0)
})
