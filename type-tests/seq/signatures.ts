// The type that each function gives when nothing is annotated.
import { expectTypeOf } from "expect-type"
import { None, Option, pipe, Seq, Some } from "railchain"

expectTypeOf(Seq.range(0, 10, 4)).toEqualTypeOf<Iterable<number>>()
expectTypeOf(Seq.repeat("-", 3)).toEqualTypeOf<Iterable<string>>()
expectTypeOf(Seq.times(3, (index) => `row ${index}`)).toEqualTypeOf<Iterable<string>>()
expectTypeOf(Seq.iterate(100, (ms) => ms * 2)).toEqualTypeOf<Iterable<number>>()
expectTypeOf(Seq.unfold(6, (n) => (n > 0 ? Some([`${n % 2}`, n >> 1]) : None))).toEqualTypeOf<
  Iterable<string>
>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.map((n) => `#${n}`),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.filter((n) => n !== 2),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.reject((n) => n > 1),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.filterMap((word) => (word < "q" ? Some(word.length) : None)),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([0, null, 2, undefined], Seq.compact)).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    ["a b", "c"],
    Seq.flatMap((line) => line.split(" ")),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe([[1, 2], [], [3]], Seq.flatten)).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.tap((n) => n.toFixed()),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.scan((total, n) => total + n, 0),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe(["a", "b"], Seq.enumerate)).toEqualTypeOf<Iterable<[number, string]>>()
expectTypeOf(pipe([1, 2, 3], Seq.take(2))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    [1, 2, 9, 3],
    Seq.takeWhile((n) => n < 5),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.takeLast(2))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.drop(2))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    [1, 2, 9, 3],
    Seq.dropWhile((n) => n < 5),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.dropLast(2))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2], Seq.append(3))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([2, 3], Seq.prepend(1))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1], Seq.concat([2, 3]))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.interleave(["a"]))).toEqualTypeOf<Iterable<number | string>>()
expectTypeOf(pipe(["a", "b"], Seq.intersperse("/"))).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe([] as string[], Seq.defaultIfEmpty("guest"))).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe([1, 2], Seq.cycle)).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.zip(["a", "b"]))).toEqualTypeOf<Iterable<[number, string]>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.zipWith([10, 20], (a, b) => a * b),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe([1, 2], Seq.zipLongest(["a"]))).toEqualTypeOf<
  Iterable<[Option<number>, Option<string>]>
>()
expectTypeOf(pipe([1, 2], Seq.cartesian(["a", "b"]))).toEqualTypeOf<Iterable<[number, string]>>()
expectTypeOf(pipe([1, 2, 3], Seq.chunk(2))).toEqualTypeOf<Iterable<number[]>>()
expectTypeOf(
  pipe(
    [1, 3, 2, 5],
    Seq.chunkBy((n) => n % 2),
  ),
).toEqualTypeOf<Iterable<number[]>>()
expectTypeOf(pipe([1, 2, 3, 4], Seq.windows(3))).toEqualTypeOf<Iterable<number[]>>()
expectTypeOf(pipe([1, 2, 3], Seq.pairwise)).toEqualTypeOf<Iterable<[number, number]>>()
expectTypeOf(pipe([2, 1, 2], Seq.uniq)).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.uniqBy((word) => word.length),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe([1, 1, 2], Seq.union([2, 3]))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    ["fig"],
    Seq.unionBy(["yam", "pear"], (word) => word.length),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe([1, 2, 2, 3], Seq.intersection([3, 2]))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.intersectionBy(["nut"], (word) => word.length),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(pipe([1, 1, 2, 3], Seq.difference([2]))).toEqualTypeOf<Iterable<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.differenceBy(["nut"], (word) => word.length),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(
  pipe(
    [3, 4],
    Seq.innerJoin(
      ["fig", "yam"],
      (n) => n,
      (word) => word.length,
      (n, word) => word + n,
    ),
  ),
).toEqualTypeOf<Iterable<string>>()
expectTypeOf(
  pipe(
    [3, 4],
    Seq.leftJoin(
      ["fig", "yam"],
      (n) => n,
      (word) => word.length,
      (_, word) => word,
    ),
  ),
).toEqualTypeOf<Iterable<Option<string>>>()
expectTypeOf(
  pipe(
    [3, 4],
    Seq.groupJoin(
      ["fig", "yam"],
      (n) => n,
      (word) => word.length,
      (_, all) => all.length,
    ),
  ),
).toEqualTypeOf<Iterable<number>>()
expectTypeOf(pipe(new Set([1, 2]), Seq.toArray)).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 1], Seq.toSet)).toEqualTypeOf<Set<number>>()
expectTypeOf(
  pipe(
    [
      ["a", 1],
      ["a", 2],
    ] as const,
    Seq.toMap,
  ),
).toEqualTypeOf<Map<"a", 1 | 2>>()
expectTypeOf(
  pipe(
    [
      [1, "a"],
      [2, "b"],
    ] as const,
    Seq.unzip,
  ),
).toEqualTypeOf<[(1 | 2)[], ("a" | "b")[]]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.forEach((n) => n.toFixed()),
  ),
).toEqualTypeOf<void>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.reduce((text, n) => text + n, ""),
  ),
).toEqualTypeOf<string>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.reduce1((a, b) => a * b),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.join(", "))).toEqualTypeOf<string>()
expectTypeOf(pipe(new Set("hello"), Seq.count)).toEqualTypeOf<number>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.countWhere((n) => n > 1),
  ),
).toEqualTypeOf<number>()
expectTypeOf(pipe([1, 2, 3], Seq.sum)).toEqualTypeOf<number>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.sumBy((word) => word.length),
  ),
).toEqualTypeOf<number>()
expectTypeOf(pipe([1, 2, 3, 4], Seq.product)).toEqualTypeOf<number>()
expectTypeOf(pipe([1, 2, 3, 4], Seq.mean)).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear"],
    Seq.meanBy((word) => word.length),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([3, NaN, 1], Seq.min)).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.minBy((word) => word.length),
  ),
).toEqualTypeOf<Option<string>>()
expectTypeOf(pipe([3, NaN, 1], Seq.max)).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.maxBy((word) => word.length),
  ),
).toEqualTypeOf<Option<string>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.every((n) => n > 0),
  ),
).toEqualTypeOf<boolean>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.some((n) => n > 2),
  ),
).toEqualTypeOf<boolean>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.none((n) => n < 0),
  ),
).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, NaN], Seq.includes(NaN))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, 2, 3], Seq.equals(new Set([1, 2, 3])))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, 2, 3], Seq.first)).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.last)).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2], Seq.single)).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3], Seq.at(-1))).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.find((n) => n > 1),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.findLast((n) => n < 3),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.findMap((word) => (word > "g" ? Some(word.length) : None)),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.findIndex((word) => word.length > 3),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Seq.partition((n) => n % 2 === 1),
  ),
).toEqualTypeOf<[number[], number[]]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.groupBy((word) => word.length),
  ),
).toEqualTypeOf<Map<number, string[]>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.keyBy((word) => word.length),
  ),
).toEqualTypeOf<Map<number, string>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Seq.countBy((word) => word.length),
  ),
).toEqualTypeOf<Map<number, number>>()
