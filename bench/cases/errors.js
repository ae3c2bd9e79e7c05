import { inspect } from "node:util"
import { Match, Predicate } from "effect"

class Plain extends Error {
  constructor({ message, cause, ...fields }) {
    super(message, { cause })
    Object.assign(this, fields)
  }
}

const root = new RangeError("too large")
const wrapped = new Error("saving", { cause: new Error("writing", { cause: root }) })
const busy = { kind: "Busy", _tag: "Busy" }
const handlers = { NotFound: () => 404, Busy: () => 503 }
const messageOf = (error) => error.message

function causes(error) {
  const seen = new Set()
  for (let next = error; next !== undefined && !seen.has(next); next = next.cause) seen.add(next)
  return [...seen]
}

const inits = {
  AbortError: {},
  CircuitOpenError: { retryAfter: 1000 },
  ClosedError: {},
  ContextError: { cause: root },
  InDoubtError: { step: "save", key: "key", held: [] },
  MustError: {},
  OverloadedError: {},
  ParseError: { line: 3 },
  RollbackError: { failures: [{ step: "reserve", error: root }] },
  TimeoutError: { ms: 1000 },
  TransactionError: { phase: "commit" },
  ValidationError: { issues: [{ path: ["name"], message: "is required" }] },
}

function making(Class, fields) {
  const init = { ...fields, message: "failed" }
  return { railchain: () => new Class(init), "by hand": () => new Plain(init), read: messageOf }
}

export const cases = ({ Errors }) => ({
  ...Object.fromEntries(
    Object.entries(inits).map(([name, fields]) => [`Errors.${name}`, making(Errors[name], fields)]),
  ),
  "Errors.TaggedError": making(class extends Errors.TaggedError("NotFound") {}, { id: 7 }),
  "Errors.is": {
    railchain: () => Errors.is("Busy")(busy),
    Effect: () => Predicate.isTagged("Busy")(busy),
  },
  "Errors.match": {
    railchain: () => Errors.match(handlers)(busy),
    Effect: () => Match.valueTags(handlers)(busy),
  },
  "Errors.context": {
    railchain: () => Errors.context("saving")(root),
    "by hand": () => new Plain({ message: `saving: ${root.message}`, cause: root }),
    read: messageOf,
  },
  "Errors.toError": {
    railchain: () => Errors.toError("boom"),
    "by hand": () => new Error(String("boom"), { cause: "boom" }),
    read: messageOf,
  },
  "Errors.causes": { railchain: () => Errors.causes(wrapped), "by hand": () => causes(wrapped) },
  "Errors.find": {
    railchain: () => Errors.find(RangeError)(wrapped).value,
    "by hand": () => causes(wrapped).find((error) => error instanceof RangeError),
  },
  "Errors.explain": {
    railchain: () => Errors.explain(wrapped),
    "node:util": () => inspect(wrapped),
    read: (text) => text.includes("too large"),
  },
  "Errors.trace": { untimed: "it reads what a Chain recorded, which no peer or plain code does" },
})
