// Each transform and fold, with its arguments and a slow, plain model of it.
import { None, Some } from "railchain"
import { optionAt, same } from "./support.js"

type Items = unknown[]
export type Model = [args: unknown[] | undefined, expected: (xs: Items) => unknown]

const test = (x: unknown, i: number) => typeof x === "number" || i % 3 === 2
const show = (x: unknown, i: number) => `${x}@${i}`
const kind = (x: unknown) => (x ? typeof x : x)
const twice = (x: unknown, i: number) => (i % 2 ? [] : [x, x])
const pair = (a: unknown, b: unknown) => [a, b]
const fold = (state: unknown, x: unknown, i: number) => `${state},${show(x, i)}`
const maybe = (x: unknown, i: number) => (test(x, i) ? Some(x) : None)
const size = (x: unknown, i: number) => String(x).length + (i % 2)
const id = (x: unknown) => x
const add = (a: number, b: number) => a + b

const matching = (xs: Items, x: unknown, key = id) => xs.filter((y) => same(key(x), key(y)))
const distinct = (xs: Items, key = id) =>
  xs.filter((x, i) => matching(xs.slice(0, i), x, key).length === 0)
const among = (xs: Items, ys: Items, key = id) => xs.filter((x) => matching(ys, x, key).length > 0)
const outside = (xs: Items, ys: Items, key = id) =>
  xs.filter((x) => matching(ys, x, key).length === 0)
const prefix = (xs: Items) => [...xs.map(test), false].indexOf(false)
const windows = (xs: Items, n: number) =>
  xs.map((_, i) => xs.slice(i, i + n)).filter((w) => w.length === n)
const longest = (xs: Items, ys: Items) => [...(xs.length > ys.length ? xs : ys).keys()]
const byKind = (xs: Items, f: (group: Items) => unknown) =>
  new Map(xs.map((x) => [kind(x), f(matching(xs, x, kind))]))
const best = (xs: Items, pick: (...sizes: number[]) => number) =>
  optionAt(xs, xs.map(size).indexOf(pick(...xs.map(size))))

function runs(xs: Items): Items[] {
  const starts = [...xs.keys()].filter((i) => i === 0 || !same(kind(xs[i]), kind(xs[i - 1])))
  return starts.map((start, i) => xs.slice(start, starts[i + 1]))
}

export function transforms(other: readonly unknown[], n: number): Record<string, Model> {
  const ys = [...other]
  const join = [other, kind, kind, pair]
  const matches = (x: unknown) => matching(ys, x, kind)
  return {
    map: [[show], (xs) => xs.map(show)],
    filter: [[test], (xs) => xs.filter(test)],
    reject: [[test], (xs) => xs.filter((x, i) => !test(x, i))],
    filterMap: [[maybe], (xs) => xs.filter(test)],
    compact: [undefined, (xs) => xs.filter((x) => x != null)],
    flatMap: [[twice], (xs) => xs.flatMap(twice)],
    tap: [[show], (xs) => xs],
    scan: [[fold, ""], (xs) => xs.map((_, i) => xs.slice(0, i + 1).reduce(fold, ""))],
    enumerate: [undefined, (xs) => [...xs.entries()]],
    take: [[n], (xs) => xs.slice(0, n)],
    takeWhile: [[test], (xs) => xs.slice(0, prefix(xs))],
    takeLast: [[n], (xs) => xs.filter((_, i) => i >= xs.length - n)],
    drop: [[n], (xs) => xs.slice(n)],
    dropWhile: [[test], (xs) => xs.slice(prefix(xs))],
    dropLast: [[n], (xs) => xs.filter((_, i) => i < xs.length - n)],
    append: [[n], (xs) => [...xs, n]],
    prepend: [[n], (xs) => [n, ...xs]],
    concat: [[other], (xs) => [...xs, ...ys]],
    interleave: [
      [other],
      (xs) => longest(xs, ys).flatMap((i) => [...xs.slice(i, i + 1), ...ys.slice(i, i + 1)]),
    ],
    intersperse: [[n], (xs) => xs.flatMap((x) => [n, x]).slice(1)],
    defaultIfEmpty: [[n], (xs) => (xs.length > 0 ? xs : [n])],
    chunk: [[n + 1], (xs) => xs.flatMap((_, i) => (i % (n + 1) ? [] : [xs.slice(i, i + n + 1)]))],
    chunkBy: [[kind], runs],
    windows: [[n + 1], (xs) => windows(xs, n + 1)],
    pairwise: [undefined, (xs) => windows(xs, 2)],
    zip: [[other], (xs) => xs.slice(0, ys.length).map((x, i) => [x, ys[i]])],
    zipWith: [[other, fold], (xs) => xs.slice(0, ys.length).map((x, i) => fold(x, ys[i], i))],
    zipLongest: [[other], (xs) => longest(xs, ys).map((i) => [optionAt(xs, i), optionAt(ys, i)])],
    cartesian: [[other], (xs) => xs.flatMap((x) => ys.map((y) => [x, y]))],
    uniq: [undefined, (xs) => distinct(xs)],
    uniqBy: [[kind], (xs) => distinct(xs, kind)],
    union: [[other], (xs) => distinct([...xs, ...ys])],
    unionBy: [[other, kind], (xs) => distinct([...xs, ...ys], kind)],
    intersection: [[other], (xs) => distinct(among(xs, ys))],
    intersectionBy: [[other, kind], (xs) => distinct(among(xs, ys, kind), kind)],
    difference: [[other], (xs) => outside(xs, ys)],
    differenceBy: [[other, kind], (xs) => outside(xs, ys, kind)],
    innerJoin: [join, (xs) => xs.flatMap((x) => matches(x).map((y) => [x, y]))],
    leftJoin: [
      join,
      (xs) =>
        xs.flatMap((x) => (matches(x).length ? matches(x).map(Some) : [None]).map((y) => [x, y])),
    ],
    groupJoin: [join, (xs) => xs.map((x) => [x, matches(x)])],
  }
}

export function folds(other: readonly unknown[], n: number): Record<string, Model> {
  const ys = [...other]
  const total = (xs: Items) => xs.map(size).reduce(add, 0)
  return {
    toArray: [undefined, (xs) => xs],
    toSet: [undefined, (xs) => new Set(xs)],
    reduce: [[fold, ""], (xs) => xs.reduce(fold, "")],
    reduce1: [[fold], (xs) => (xs.length ? Some(xs.reduce(fold)) : None)],
    count: [undefined, (xs) => xs.length],
    countWhere: [[test], (xs) => xs.filter(test).length],
    sumBy: [[size], total],
    meanBy: [[size], (xs) => (xs.length ? Some(total(xs) / xs.length) : None)],
    minBy: [[size], (xs) => best(xs, Math.min)],
    maxBy: [[size], (xs) => best(xs, Math.max)],
    join: [["-"], (xs) => xs.join("-")],
    every: [[test], (xs) => xs.every(test)],
    some: [[test], (xs) => xs.some(test)],
    none: [[test], (xs) => !xs.some(test)],
    includes: [[ys[0]], (xs) => xs.includes(ys[0])],
    equals: [[other], (xs) => xs.length === ys.length && xs.every((x, i) => same(x, ys[i]))],
    partition: [[test], (xs) => [xs.filter(test), xs.filter((x, i) => !test(x, i))]],
    groupBy: [[kind], (xs) => byKind(xs, id)],
    keyBy: [[kind], (xs) => byKind(xs, (group) => group.at(-1))],
    countBy: [[kind], (xs) => byKind(xs, (group) => group.length)],
    first: [undefined, (xs) => optionAt(xs, 0)],
    last: [undefined, (xs) => optionAt(xs, xs.length - 1)],
    single: [undefined, (xs) => (xs.length === 1 ? Some(xs[0]) : None)],
    at: [[n - 3], (xs) => optionAt(xs, n < 3 ? xs.length + n - 3 : n - 3)],
    find: [[test], (xs) => optionAt(xs, xs.findIndex(test))],
    findLast: [[test], (xs) => optionAt(xs, xs.findLastIndex(test))],
    findMap: [[maybe], (xs) => optionAt(xs, xs.findIndex(test))],
    findIndex: [[test], (xs) => optionAt([...xs.keys()], xs.findIndex(test))],
  }
}
