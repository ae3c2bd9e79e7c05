import { afterEach, beforeEach } from "vitest"
import { useSubject } from "../support/harness.js"
import type { Server, Subject } from "../support/subject.js"
import { openWire, type Wire } from "../support/wire.js"
import { brokenConnections } from "./broken-connections.js"
import { silentConnections } from "./silent-connections.js"
import { statementsSent } from "./statements-sent.js"

/** The cases that put a relay between a driver and its server. */
export function failingLinks(subject: Subject, server: Server) {
  let wire: Wire
  beforeEach(async () => void (wire = await openWire(server.url)))
  afterEach(() => wire.close())
  const harness = useSubject(subject, () => wire.url, server.judge)
  statementsSent(harness, () => wire)
  brokenConnections(harness, () => wire)
  silentConnections(harness, () => wire)
}
