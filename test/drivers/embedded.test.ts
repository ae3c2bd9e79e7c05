// PGlite has no second connection, so it is judged through its own, once the transaction has let go.
import { PGlite } from "@electric-sql/pglite"
import { afterAll, beforeAll, describe } from "vitest"
import { outcomes } from "./cases/outcomes.js"
import { postgresql } from "./cases/postgresql.js"
import { savepoints } from "./cases/savepoints.js"
import { strays } from "./cases/strays.js"
import { useSubject } from "./support/harness.js"
import { judgeOf, SCHEMA } from "./support/server.js"
import { embedded } from "./support/subjects.js"

const pglite = new PGlite()
beforeAll(() => pglite.exec(SCHEMA))
afterAll(() => pglite.close())

const judge = judgeOf({ query: (text) => pglite.query(text), exec: (text) => pglite.exec(text) })

describe.for(embedded(pglite))("$name", (subject) => {
  const harness = useSubject(subject, () => "", judge)
  outcomes(harness)
  postgresql(harness)
  savepoints(harness)
  strays(harness)
})
