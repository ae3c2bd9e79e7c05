// The type that each function gives when nothing is annotated.
import { expectTypeOf } from "expect-type"
import { None, Option, Query, Some } from "railchain"

expectTypeOf(Query.from([1, 2, 3]).map((n) => `#${n}`)).toEqualTypeOf<Query.Query<string>>()
expectTypeOf(Query.from([1, 2, 3]).filter((n) => n !== 2)).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 3]).reject((n) => n > 1)).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(
  Query.from(["fig", "pear", "yam"]).filterMap((word) => (word < "q" ? Some(word.length) : None)),
).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([0, null, 2, undefined]).compact()).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from(["a b", "c"]).flatMap((line) => line.split(" "))).toEqualTypeOf<
  Query.Query<string>
>()
expectTypeOf(Query.from([1, 2, 3]).tap((n) => n.toFixed())).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 3]).scan((total, n) => total + n, 0)).toEqualTypeOf<
  Query.Query<number>
>()
expectTypeOf(Query.from([1, 2, 3]).take(2)).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 9, 3]).takeWhile((n) => n < 5)).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 3]).drop(2)).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 9, 3]).dropWhile((n) => n < 5)).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1]).concat([2, 3])).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 3]).zip(["a", "b"])).toEqualTypeOf<Query.Query<[number, string]>>()
expectTypeOf(Query.from([1, 2, 3]).chunk(2)).toEqualTypeOf<Query.Query<number[]>>()
expectTypeOf(Query.from([2, 1, 2]).uniq()).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from(["fig", "pear", "yam"]).uniqBy((word) => word.length)).toEqualTypeOf<
  Query.Query<string>
>()
expectTypeOf(Query.from([1, 1, 2]).union([2, 3])).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 2, 2, 3]).intersection([3, 2])).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from([1, 1, 2, 3]).difference([2])).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(
  Query.from([3, 4]).innerJoin(
    ["fig", "yam"],
    (n) => n,
    (word) => word.length,
    (n, word) => word + n,
  ),
).toEqualTypeOf<Query.Query<string>>()
expectTypeOf(
  Query.from([3, 4]).leftJoin(
    ["fig", "yam"],
    (n) => n,
    (word) => word.length,
    (_, word) => word,
  ),
).toEqualTypeOf<Query.Query<Option<string>>>()
expectTypeOf(
  Query.from([3, 4]).groupJoin(
    ["fig", "yam"],
    (n) => n,
    (word) => word.length,
    (_, all) => all.length,
  ),
).toEqualTypeOf<Query.Query<number>>()
expectTypeOf(Query.from(new Set([1, 2])).toArray()).toEqualTypeOf<number[]>()
expectTypeOf(Query.from([1, 2, 1]).toSet()).toEqualTypeOf<Set<number>>()
expectTypeOf(Query.from([1, 2, 3]).forEach((n) => n.toFixed())).toEqualTypeOf<void>()
expectTypeOf(Query.from([1, 2, 3]).reduce((text, n) => text + n, "")).toEqualTypeOf<string>()
expectTypeOf(Query.from([1, 2, 3]).join(", ")).toEqualTypeOf<string>()
expectTypeOf(Query.from(new Set("hello")).count()).toEqualTypeOf<number>()
expectTypeOf(Query.from([1, 2, 3]).countWhere((n) => n > 1)).toEqualTypeOf<number>()
expectTypeOf(
  Query.from(["fig", "pear", "yam"]).sumBy((word) => word.length),
).toEqualTypeOf<number>()
expectTypeOf(Query.from(["fig", "pear"]).meanBy((word) => word.length)).toEqualTypeOf<
  Option<number>
>()
expectTypeOf(Query.from(["fig", "pear", "yam"]).minBy((word) => word.length)).toEqualTypeOf<
  Option<string>
>()
expectTypeOf(Query.from(["fig", "pear", "yam"]).maxBy((word) => word.length)).toEqualTypeOf<
  Option<string>
>()
expectTypeOf(Query.from([1, 2, 3]).every((n) => n > 0)).toEqualTypeOf<boolean>()
expectTypeOf(Query.from([1, 2, 3]).some((n) => n > 2)).toEqualTypeOf<boolean>()
expectTypeOf(Query.from([1, 2, 3]).first()).toEqualTypeOf<Option<number>>()
expectTypeOf(Query.from([1, 2, 3]).last()).toEqualTypeOf<Option<number>>()
expectTypeOf(Query.from([1, 2]).single()).toEqualTypeOf<Option<number>>()
expectTypeOf(Query.from([1, 2, 3]).find((n) => n > 1)).toEqualTypeOf<Option<number>>()
expectTypeOf(Query.from([1, 2, 3]).partition((n) => n % 2 === 1)).toEqualTypeOf<
  [number[], number[]]
>()
expectTypeOf(Query.from(["fig", "pear", "yam"]).groupBy((word) => word.length)).toEqualTypeOf<
  Map<number, string[]>
>()
expectTypeOf(Query.from(["fig", "pear", "yam"]).keyBy((word) => word.length)).toEqualTypeOf<
  Map<number, string>
>()
expectTypeOf(Query.from(["fig", "pear", "yam"]).countBy((word) => word.length)).toEqualTypeOf<
  Map<number, number>
>()
