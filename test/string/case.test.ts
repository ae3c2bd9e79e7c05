import fc from "fast-check"
import { Str } from "railchain"
import { expect, it } from "vitest"

it.for<[string, string[]]>([
  ["", []],
  [" -_ ", []],
  ["userId", ["user", "Id"]],
  ["XMLHttpRequest", ["XML", "Http", "Request"]],
  ["utf8Decoder v2", ["utf8", "Decoder", "v2"]],
  ["snake_and-kebab.dots", ["snake", "and", "kebab", "dots"]],
  ["don't 'quote' it’s", ["don't", "quote", "it’s"]],
  ["приветМир", ["привет", "Мир"]],
  ["cafe\u0301Noir", ["cafe\u0301", "Noir"]],
  ["東京タワー 駅", ["東京タワー", "駅"]],
  ["हिन्दी भाषा", ["हिन्दी", "भाषा"]],
  ["𐐨𐐩𐐀𐐩", ["𐐨𐐩", "𐐀𐐩"]],
])("words of %j", ([text, expected]) => {
  expect(Str.words(text)).toEqual(expected)
})

it.for([
  ["parse XMLFile", "parseXmlFile", "ParseXmlFile", "parse_xml_file", "parse-xml-file"],
  ["Été à Łódź", "étéÀŁódź", "ÉtéÀŁódź", "été_à_łódź", "été-à-łódź"],
  ["user's name", "usersName", "UsersName", "users_name", "users-name"],
  ["", "", "", "", ""],
])("joins %j in each case", ([text, ...expected]) => {
  const cases = [Str.camelCase, Str.pascalCase, Str.snakeCase, Str.kebabCase]
  expect(cases.map((convert) => convert(text!))).toEqual(expected)
})

it.for([
  ["", ""],
  ["hello World", "Hello World"],
  ["ﬁn", "Fin"],
  ["𐐨𐐩", "𐐀𐐩"],
  ["ქართული", "ქართული"],
])("capitalizes %j", ([text, expected]) => {
  expect(Str.capitalize(text!)).toBe(expected)
})

const lettersOf = (text: string) => text.match(/[\p{L}\p{N}]/gu) ?? []

it("loses no letter or digit of any script", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 30 }), (text) => {
      expect(lettersOf(Str.words(text).join(""))).toEqual(lettersOf(text))
    }),
    { numRuns: 2000 },
  )
})

it("keeps every letter in Unicode, each by itself", () => {
  const lost = []
  for (let code = 0; code < 0x20000; code++) {
    const letter = String.fromCodePoint(code)
    if (/[\p{Lu}\p{Ll}\p{Lt}\p{Lm}]/u.test(letter) && Str.snakeCase(letter) === "")
      lost.push(letter)
  }
  expect(lost).toEqual([])
})
