import fc from "fast-check"
import { Err, Ok, ParseError, Str } from "railchain"
import { expect, it } from "vitest"

const failure = (message: string) => Err(new ParseError({ message }))

it("reads back any number that was written", () => {
  fc.assert(
    fc.property(
      fc.maxSafeInteger(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (n, x) => {
        expect(Str.toInt(String(n))).toEqual(Ok(n))
        expect(Str.toNumber(String(x))).toEqual(Ok(x + 0))
      },
    ),
  )
})

it("takes a sign, leading zeros and, for a number, a bare point", () => {
  expect(["+7", "007", "-0"].map(Str.toInt)).toEqual([Ok(7), Ok(7), Ok(0)])
  expect([".5", "5.", "-1E3"].map(Str.toNumber)).toEqual([Ok(0.5), Ok(5), Ok(-1000)])
})

const neither = ["", " 1", "1\n", "12px", "0x10", "1,000", "1_000", "Infinity", "NaN", "-", "١٢"]

it.for([...neither, "1.0", "1e3"])("toInt refuses %j", (text) => {
  expect(Str.toInt(text)).toEqual(failure(`${JSON.stringify(text)} is not an integer`))
})

it.for([...neither, ".", "1e"])("toNumber refuses %j", (text) => {
  expect(Str.toNumber(text)).toEqual(failure(`${JSON.stringify(text)} is not a number`))
})

it("refuses what would not be held exactly", () => {
  expect(Str.toInt("9007199254740992")).toEqual(
    failure('"9007199254740992" is outside the safe integers'),
  )
  expect(Str.toNumber("1e999")).toEqual(failure('"1e999" is too large for a number'))
})
