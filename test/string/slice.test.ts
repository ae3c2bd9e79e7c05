import fc from "fast-check"
import { Str } from "railchain"
import { describe, expect, it } from "vitest"

const FAMILY = "👨‍👩‍👧"
const graphemesOf = (text: string) =>
  Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment)

// Long enough to cross the windows in which the text is segmented.
const pieces = ["a", "\r", "\n", "\u0301", "\u200d", "🇫", "🇷", "👨", FAMILY, "한", "\ud83d", "क्"]
const awkward = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 300, size: "max" })

it("agrees with Intl.Segmenter on where a character ends", () => {
  fc.assert(
    fc.property(awkward, fc.integer({ min: 1, max: 9 }), (text, n) => {
      const all = graphemesOf(text)
      expect(Str.chunk(1)(text)).toEqual(all)
      expect(Str.reverse(text)).toBe(all.toReversed().join(""))
      expect(Str.truncate(n)(text)).toBe(all.slice(0, n).join(""))
      expect(Str.chunk(n)(text)).toHaveLength(Math.ceil(all.length / n))
      expect(Str.shard(n, 2)(text).join("")).toBe(text)
    }),
  )
})

it("keeps one very long grapheme whole", () => {
  const long = `e${"\u0301".repeat(5000)}`
  expect(Str.chunk(1)(`${long}é${long}`)).toEqual([long, "é", long])
})

it("truncate counts the ending, and adds it only to text that was cut", () => {
  expect(Str.truncate(4, "…")(`ab${FAMILY}de`)).toBe(`ab${FAMILY}…`)
  expect(Str.truncate(4, "…")("abcd")).toBe("abcd")
  expect(Str.truncate(2, "...")("abcd")).toBe("..")
  expect(Str.truncate(0, "…")("abcd")).toBe("")
  expect(Str.truncate(Infinity)("abcd")).toBe("abcd")
})

it("shard gives the rest as a last piece, and no empty one", () => {
  expect(Str.shard(2, 2)("abcdefg")).toEqual(["ab", "cd", "efg"])
  expect(Str.shard(2, 2)("abc")).toEqual(["ab", "c"])
  expect(Str.shard(2, 0)("abc")).toEqual(["abc"])
  expect(Str.shard(2, 2)("")).toEqual([])
})

describe("dedent", () => {
  it.for([
    ["\n    a\n      b\n  ", "a\n  b"],
    ["  a\n \n  b", "a\n\nb"],
    ["\r\n  a\r\n  b\r\n", "a\r\nb"],
    ["\ta\n  b", "\ta\n  b"],
    ["  a", "a"],
    ["", ""],
    ["\n", ""],
  ])("%j", ([text, expected]) => {
    expect(Str.dedent(text!)).toBe(expected)
  })
})

it.for<[() => unknown, string]>([
  [() => Str.chunk(0), "Str.chunk: n must be an integer >= 1, got 0"],
  [() => Str.truncate(1.5), "Str.truncate: n must be an integer >= 0, got 1.5"],
  [() => Str.truncate(1, 5 as never), "Str.truncate: ending must be a string, got 5"],
  [() => Str.shard(1, -1), "Str.shard: depth must be an integer >= 0, got -1"],
  [() => Str.reverse(null as never), "Str.reverse: its input must be a string, got null"],
  [() => Str.camelCase(7 as never), "Str.camelCase: its input must be a string, got 7"],
])("names a bad argument (%#)", ([call, message]) => {
  expect(call).toThrow(message)
})
