import { explore, type ExploreOptions } from "railchain/testing"
import { describe, expect, it } from "vitest"
import { gallery } from "./gallery.js"
import { checkBooks, cureIn, failureOf, newShop, onlyIn, type Shop } from "./shop.js"

describe.for(Object.entries(gallery))("%s", ([, { saga, books, options, only, cure }]) => {
  const exploring = (mended: boolean): ExploreOptions<Shop> => ({
    ...options,
    setUp: newShop,
    run: (shop) => saga(shop, mended),
    check: (shop, result) => checkBooks(books(shop), result),
  })

  it("is found with the fewest faults, and given its cure", async () => {
    const failure = await failureOf(exploring(false))
    expect(onlyIn(failure)).toBe(only)
    expect(cureIn(failure)).toContain(cure)
    if (only.includes(", ")) await explore({ ...exploring(false), depth: 1 })
  })

  it("fails in the same way when that case runs alone", async () => {
    const storyIn = ({ message }: Error) => /What the run did:.*?\n\n/s.exec(message)![0]
    const [found, repeated] = [
      await failureOf(exploring(false)),
      await failureOf({ ...exploring(false), only }),
    ]
    expect(repeated.message).toContain("in case 1,")
    expect(storyIn(repeated)).toBe(storyIn(found))
  })

  it("raises no alarm once it is mended", async () => {
    const { cases } = await explore(exploring(true))
    expect(cases).toBeGreaterThan(2)
  })
})
