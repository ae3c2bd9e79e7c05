import { afterEach, beforeEach, describe } from "vitest"
import { brokenConnections } from "./cases/broken-connections.js"
import { silentConnections } from "./cases/silent-connections.js"
import { useSubject } from "./support/harness.js"
import { useServer } from "./support/server.js"
import { subjects } from "./support/subjects.js"
import { openWire, type Wire } from "./support/wire.js"

const server = useServer()

describe.for(subjects)("$name", (subject) => {
  let wire: Wire
  beforeEach(async () => void (wire = await openWire(server.url)))
  afterEach(() => wire.close())
  const harness = useSubject(subject, () => wire.url, server.judge)
  brokenConnections(harness, () => wire)
  silentConnections(harness, () => wire)
})
