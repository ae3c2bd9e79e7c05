// The type that each function gives when nothing is annotated.
import { expectTypeOf } from "expect-type"
import { Arr, None, Option, Order, pipe, Some } from "railchain"

expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.map((n) => `#${n}`),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.filter((n) => n !== 2),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.reject((n) => n > 1),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.filterMap((word) => (word < "q" ? Some(word.length) : None)),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe([0, null, 2, undefined], Arr.compact)).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["a b", "c"],
    Arr.flatMap((line) => line.split(" ")),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(pipe([[1, 2], [], [3]], Arr.flatten)).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.tap((n) => n.toFixed()),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.scan((total, n) => total + n, 0),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe(["a", "b"], Arr.enumerate)).toEqualTypeOf<[number, string][]>()
expectTypeOf(pipe([1, 2, 3], Arr.take(2))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 9, 3],
    Arr.takeWhile((n) => n < 5),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.takeLast(2))).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.drop(2))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 9, 3],
    Arr.dropWhile((n) => n < 5),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.dropLast(2))).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2], Arr.append(3))).toEqualTypeOf<number[]>()
expectTypeOf(pipe([2, 3], Arr.prepend(1))).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1], Arr.concat([2, 3]))).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.interleave(["a"]))).toEqualTypeOf<(number | string)[]>()
expectTypeOf(pipe(["a", "b"], Arr.intersperse("/"))).toEqualTypeOf<string[]>()
expectTypeOf(pipe([] as string[], Arr.defaultIfEmpty("guest"))).toEqualTypeOf<string[]>()
expectTypeOf(pipe([1, 2, 3], Arr.zip(["a", "b"]))).toEqualTypeOf<[number, string][]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.zipWith([10, 20], (a, b) => a * b),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2], Arr.zipLongest(["a"]))).toEqualTypeOf<
  [Option<number>, Option<string>][]
>()
expectTypeOf(pipe([1, 2], Arr.cartesian(["a", "b"]))).toEqualTypeOf<[number, string][]>()
expectTypeOf(pipe([1, 2, 3], Arr.chunk(2))).toEqualTypeOf<number[][]>()
expectTypeOf(
  pipe(
    [1, 3, 2, 5],
    Arr.chunkBy((n) => n % 2),
  ),
).toEqualTypeOf<number[][]>()
expectTypeOf(pipe([1, 2, 3, 4], Arr.windows(3))).toEqualTypeOf<number[][]>()
expectTypeOf(pipe([1, 2, 3], Arr.pairwise)).toEqualTypeOf<[number, number][]>()
expectTypeOf(pipe([2, 1, 2], Arr.uniq)).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.uniqBy((word) => word.length),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(pipe([1, 1, 2], Arr.union([2, 3]))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig"],
    Arr.unionBy(["yam", "pear"], (word) => word.length),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(pipe([1, 2, 2, 3], Arr.intersection([3, 2]))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.intersectionBy(["nut"], (word) => word.length),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(pipe([1, 1, 2, 3], Arr.difference([2]))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.differenceBy(["nut"], (word) => word.length),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(
  pipe(
    [3, 4],
    Arr.innerJoin(
      ["fig", "yam"],
      (n) => n,
      (word) => word.length,
      (n, word) => word + n,
    ),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(
  pipe(
    [3, 4],
    Arr.leftJoin(
      ["fig", "yam"],
      (n) => n,
      (word) => word.length,
      (_, word) => word,
    ),
  ),
).toEqualTypeOf<Option<string>[]>()
expectTypeOf(
  pipe(
    [3, 4],
    Arr.groupJoin(
      ["fig", "yam"],
      (n) => n,
      (word) => word.length,
      (_, all) => all.length,
    ),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe(new Set([1, 2]), Arr.toArray)).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 1], Arr.toSet)).toEqualTypeOf<Set<number>>()
expectTypeOf(
  pipe(
    [
      ["a", 1],
      ["a", 2],
    ] as const,
    Arr.toMap,
  ),
).toEqualTypeOf<Map<"a", 1 | 2>>()
expectTypeOf(
  pipe(
    [
      [1, "a"],
      [2, "b"],
    ] as const,
    Arr.unzip,
  ),
).toEqualTypeOf<[(1 | 2)[], ("a" | "b")[]]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.forEach((n) => n.toFixed()),
  ),
).toEqualTypeOf<void>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.reduce((text, n) => text + n, ""),
  ),
).toEqualTypeOf<string>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.reduce1((a, b) => a * b),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3], Arr.join(", "))).toEqualTypeOf<string>()
expectTypeOf(pipe(new Set("hello"), Arr.count)).toEqualTypeOf<number>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.countWhere((n) => n > 1),
  ),
).toEqualTypeOf<number>()
expectTypeOf(pipe([1, 2, 3], Arr.sum)).toEqualTypeOf<number>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.sumBy((word) => word.length),
  ),
).toEqualTypeOf<number>()
expectTypeOf(pipe([1, 2, 3, 4], Arr.product)).toEqualTypeOf<number>()
expectTypeOf(pipe([1, 2, 3, 4], Arr.mean)).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear"],
    Arr.meanBy((word) => word.length),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([3, NaN, 1], Arr.min)).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.minBy((word) => word.length),
  ),
).toEqualTypeOf<Option<string>>()
expectTypeOf(pipe([3, NaN, 1], Arr.max)).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.maxBy((word) => word.length),
  ),
).toEqualTypeOf<Option<string>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.every((n) => n > 0),
  ),
).toEqualTypeOf<boolean>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.some((n) => n > 2),
  ),
).toEqualTypeOf<boolean>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.none((n) => n < 0),
  ),
).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, NaN], Arr.includes(NaN))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, 2, 3], Arr.equals(new Set([1, 2, 3])))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, 2, 3], Arr.first)).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3], Arr.last)).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2], Arr.single)).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3], Arr.at(-1))).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.find((n) => n > 1),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.findLast((n) => n < 3),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.findMap((word) => (word > "g" ? Some(word.length) : None)),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.findIndex((word) => word.length > 3),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.partition((n) => n % 2 === 1),
  ),
).toEqualTypeOf<[number[], number[]]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.groupBy((word) => word.length),
  ),
).toEqualTypeOf<Map<number, string[]>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.keyBy((word) => word.length),
  ),
).toEqualTypeOf<Map<number, string>>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.countBy((word) => word.length),
  ),
).toEqualTypeOf<Map<number, number>>()
expectTypeOf(pipe([1, 2, 3], Arr.isNonEmpty)).toEqualTypeOf<boolean>()
expectTypeOf(pipe(["a", "b"] as const, Arr.head)).toEqualTypeOf<"a">()
expectTypeOf(pipe([1, 2, 3, 4], Arr.slice(1, -1))).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.tail)).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.init)).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 0, 2, 0, 0],
    Arr.dropLastWhile((n) => n < 1),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.splitAt(1))).toEqualTypeOf<[number[], number[]]>()
expectTypeOf(pipe([1, 2, 3, 4, 5], Arr.splitInto(3))).toEqualTypeOf<number[][]>()
expectTypeOf(
  pipe(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    Arr.transpose,
  ),
).toEqualTypeOf<number[][]>()
expectTypeOf(pipe([1, [2, [[3]]]], Arr.flattenDeep)).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.reduceRight((text, n) => text + n, ""),
  ),
).toEqualTypeOf<string>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.scanRight((total, n) => total + n, 0),
  ),
).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.mapAccum((offset, word) => [offset + word.length, `${word}@${offset}`], 0),
  ),
).toEqualTypeOf<[number, string[]]>()
expectTypeOf(pipe([1, 4], Arr.insertAt(1, 2, 3))).toEqualTypeOf<Option<number[]>>()
expectTypeOf(
  pipe(
    [1, 2, 3],
    Arr.updateAt(1, (n) => n * 10),
  ),
).toEqualTypeOf<Option<number[]>>()
expectTypeOf(pipe([1, 2, 3], Arr.removeAt(1))).toEqualTypeOf<Option<number[]>>()
expectTypeOf(pipe([0, 1, 0, 0], Arr.replace(0, 9, 2))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.findLastIndex((word) => word.length === 3),
  ),
).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 1, 2, 3], Arr.indexOfSlice([2, 3]))).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe([1, 2, 3, 2, 1, 1], Arr.duplicates)).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3, 2], Arr.singles)).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 1], Arr.isUniq)).toEqualTypeOf<boolean>()
expectTypeOf(pipe([2, 2, 1], Arr.isSubsetOf([1, 2, 3]))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, 2, 2], Arr.sameItems([2, 1, 2]))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([10, 9, 2], Arr.sort(Order.natural))).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    ["fig", "pear", "yam"],
    Arr.sortBy([(word) => word.length, "desc"], (word) => word),
  ),
).toEqualTypeOf<string[]>()
expectTypeOf(pipe([1, 1, 2], Arr.isSorted(Order.natural))).toEqualTypeOf<boolean>()
expectTypeOf(pipe([1, 2, 3], Arr.reverse)).toEqualTypeOf<number[]>()
expectTypeOf(pipe([1, 2, 3], Arr.shuffle())).toEqualTypeOf<number[]>()
expectTypeOf(
  pipe(
    [1, 2, 3, 4],
    Arr.sample(2, () => 0.5),
  ),
).toEqualTypeOf<number[]>()
