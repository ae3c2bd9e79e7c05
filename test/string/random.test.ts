import { Str } from "railchain"
import { afterEach, expect, it, vi } from "vitest"

afterEach(() => vi.restoreAllMocks())

it("draws letters and digits, past the most that crypto gives at once", () => {
  const text = Str.random(100_000)
  expect(text).toMatch(/^[A-Za-z0-9]{100000}$/)
  expect(new Set(text).size).toBe(62)
  expect(Str.random(0)).toBe("")
})

it("draws whole graphemes", () => {
  expect(Str.random(3, "🇫🇷🇫🇷")).toBe("🇫🇷🇫🇷🇫🇷")
})

it("draws again when a number would favour the first letters", () => {
  const draws = [2 ** 32 - 1, 2 ** 32 - 2]
  vi.spyOn(crypto, "getRandomValues").mockImplementation((array) =>
    (array as Uint32Array).fill(draws.shift()!),
  )
  expect(Str.random(1, "abc")).toBe("c")
})

it("refuses an empty alphabet and a bad length", () => {
  expect(() => Str.random(1, "")).toThrow("Str.random: alphabet must be at least one character")
  expect(() => Str.random(Infinity)).toThrow("Str.random: n must be an integer >= 0, got Infinity")
})
