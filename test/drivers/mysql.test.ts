// The same suite on MySQL or MariaDB.
import { describe } from "vitest"
import { contention } from "./cases/contention.js"
import { failingLinks } from "./cases/failing-links.js"
import { mysql } from "./cases/mysql.js"
import { outcomes } from "./cases/outcomes.js"
import { savepoints } from "./cases/savepoints.js"
import { strays } from "./cases/strays.js"
import { useSubject } from "./support/harness.js"
import { useMysqlServer } from "./support/mysql-server.js"
import { mysqlSubjects } from "./support/mysql-subjects.js"

const server = useMysqlServer()

describe.for(mysqlSubjects)("$name", (subject) => {
  const harness = useSubject(subject, () => server.url, server.judge)
  outcomes(harness)
  mysql(harness, () => server.url)
  savepoints(harness)
  strays(harness)
  contention(harness)
})

describe.for(mysqlSubjects)("$name, on a link that fails", (subject) =>
  failingLinks(subject, server),
)
