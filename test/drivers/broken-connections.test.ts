import { describe } from "vitest"
import { failingLinks } from "./cases/failing-links.js"
import { useServer } from "./support/server.js"
import { subjects } from "./support/subjects.js"

const server = useServer()

describe.for(subjects)("$name", (subject) => failingLinks(subject, server))
