// With `innodb_rollback_on_timeout`, a wait for a lock that runs out ends the whole transaction.
import { Chain } from "railchain"
import { describe, expect, it } from "vitest"
import { failedTo, inOrder, recovered, useSubject } from "./support/harness.js"
import { useMysqlServer } from "./support/mysql-server.js"
import { mysqlSubjects } from "./support/mysql-subjects.js"

const server = useMysqlServer("TEST_MYSQL_IMPATIENT_URL")

describe.for(mysqlSubjects)("$name", (subject) => {
  const { judge, transact, insert, sql, saved } = useSubject(
    subject,
    () => server.url,
    server.judge,
  )

  const impatient = (tx: object) => sql(tx, "select id from accounts where id = 1 for update")

  it("is in doubt if it saved anything, when another failure follows such a timeout", async () => {
    await judge.exec("begin; update accounts set balance = 0 where id = 1")
    const chain = transact((tx) => inOrder(recovered(impatient(tx)), insert(tx, 2), insert(tx, 2)))
    const result = await Chain.run(chain)
    await judge.exec("rollback")
    expect([result, await saved()]).toMatchObject(
      subject.name === "Prisma" ? [failedTo("commit", false), [2]] : [{ ok: false }, []],
    )
  })

  it.for([
    ["last", []],
    ["before another statement", [2]],
  ] as const)("is not Ok after it has swallowed such a timeout, %s", async ([, later]) => {
    await judge.exec("begin; update accounts set balance = 0 where id = 1")
    const chain = transact((tx) =>
      inOrder(insert(tx, 1), recovered(impatient(tx)), ...later.map((id) => insert(tx, id))),
    )
    const result = await Chain.run(chain)
    await judge.exec("rollback")
    // Prisma can neither ask nor begin anew between two operations. The `mariadb` client is asked only at the end.
    const isInDoubt = /Prisma|mariadb/.test(subject.name)
    const rows = subject.name === "Prisma" ? later : []
    expect([result, await saved()]).toMatchObject([failedTo("commit", !isInDoubt), rows])
  })
})
