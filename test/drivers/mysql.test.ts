// The same suite on MySQL or MariaDB.
import { afterEach, beforeEach, describe } from "vitest"
import { brokenConnections } from "./cases/broken-connections.js"
import { contention } from "./cases/contention.js"
import { mysql } from "./cases/mysql.js"
import { outcomes } from "./cases/outcomes.js"
import { savepoints } from "./cases/savepoints.js"
import { silentConnections } from "./cases/silent-connections.js"
import { strays } from "./cases/strays.js"
import { useSubject } from "./support/harness.js"
import { useMysqlServer } from "./support/mysql-server.js"
import { mysqlSubjects } from "./support/mysql-subjects.js"
import { openWire, type Wire } from "./support/wire.js"

const server = useMysqlServer()

describe.for(mysqlSubjects)("$name", (subject) => {
  const harness = useSubject(subject, () => server.url, server.judge)
  outcomes(harness)
  mysql(harness, () => server.url)
  savepoints(harness)
  strays(harness)
  contention(harness)
})

describe.for(mysqlSubjects)("$name, on a link that fails", (subject) => {
  let wire: Wire
  beforeEach(async () => void (wire = await openWire(server.url)))
  afterEach(() => wire.close())
  const harness = useSubject(subject, () => wire.url, server.judge)
  brokenConnections(harness, () => wire)
  silentConnections(harness, () => wire)
})
