// One suite for every driver. Each case is judged by the tables, read from outside the driver.
import { describe } from "vitest"
import { contention } from "./cases/contention.js"
import { outcomes } from "./cases/outcomes.js"
import { postgresql } from "./cases/postgresql.js"
import { savepoints } from "./cases/savepoints.js"
import { strays } from "./cases/strays.js"
import { useSubject } from "./support/harness.js"
import { useServer } from "./support/server.js"
import { olderPostgres, subjects } from "./support/subjects.js"

const server = useServer()

describe.for([...subjects, olderPostgres])("$name", (subject) => {
  const harness = useSubject(subject, () => server.url, server.judge)
  outcomes(harness)
  postgresql(harness)
  savepoints(harness)
  strays(harness)
  contention(harness)
})
