import { Chain, Err, Ok, pipe } from "railchain"
import { expect, it } from "vitest"

const failing = (kind: "Gone" | "Busy" | "Denied") => Chain.fail({ kind })

it("catchKind recovers from each kind in an array, and from no other", async () => {
  const recover = Chain.catchKind(["Gone", "Busy"], ({ kind }) => Ok(kind))
  expect(await pipe(failing("Gone"), recover, Chain.run)).toEqual(Ok("Gone"))
  expect(await pipe(failing("Busy"), recover, Chain.run)).toEqual(Ok("Busy"))
  expect(await pipe(failing("Denied"), recover, Chain.run)).toEqual(Err({ kind: "Denied" }))
})

it("catchKind and context name themselves when an argument is bad", () => {
  expect(() => Chain.catchKind(["Gone", 3 as never], Ok)).toThrow(
    "Chain.catchKind: kind must be a string, got 3",
  )
  expect(() => Chain.context(3 as never)).toThrow("Chain.context: message must be a string, got 3")
})
