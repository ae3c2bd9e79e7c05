import { Chain } from "railchain"
import { expect, it } from "vitest"
import { type Harness, inOrder, kindOf } from "../support/harness.js"
import type { Wire } from "../support/wire.js"

const OUR_STATEMENTS = /select 1|savepoint|autocommit|do 0/i

/** A round trip is most of what railchain could cost a transaction. */
export function statementsSent({ subject, transact, insert, saved }: Harness, wire: () => Wire) {
  if (subject.needsStatement) return

  it("sends no statement of its own when all goes well", async () => {
    const book = (id: number) => transact((tx) => inOrder(insert(tx, id), insert(tx, id + 1)))
    expect(kindOf(await Chain.run(book(1)))).toBe("Ok")
    const before = wire().sent.length
    expect(kindOf(await Chain.run(book(3)))).toBe("Ok")
    const sent = wire().sent.slice(before)
    expect(sent).toContain("values (4)")
    expect(sent).not.toMatch(OUR_STATEMENTS)
    expect(await saved()).toEqual([1, 2, 3, 4])
  })
}
