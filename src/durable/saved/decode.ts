import { RollbackError, TaggedError } from "../../errors/index.js"
import { addNote, type Note } from "../../errors/notes.js"
import { restoreTrace } from "../../errors/trace.js"
import { setOwn } from "../../internal/own.js"
import { baseOf, builtIn, type Classes, listedAs } from "./classes.js"
import type { Saved, SavedError, SavedFields, Tagged } from "./form.js"

function fieldsOf(saved: SavedFields, classes: Classes): Record<string, unknown> {
  const fields = {}
  for (const key of Object.keys(saved)) setOwn(fields, key, decode(saved[key]!, classes))
  return fields
}

const standIns = new Map<string, object>()

/** For a tagged error whose class was not listed: a class of that kind, with its `toJSON`. */
function standInFor(kind: string): object {
  if (!standIns.has(kind)) standIns.set(kind, TaggedError(kind).prototype as object)
  return standIns.get(kind)!
}

function prototypeOf(saved: SavedError, classes: Classes): object {
  const { class: known, base, name, fields } = saved
  const listed = saved.namesake ? undefined : listedAs(saved, classes)
  const standIn = fields.kind === known ? standInFor(known) : undefined
  if (base === undefined) {
    // Format 1 has only names to go by.
    const byName = classes.get(name) ?? builtIn(name) ?? Error.prototype
    return listed ?? builtIn(known) ?? standIn ?? byName
  }
  if (listed && baseOf(listed) === base) return listed
  return (base === "Error" && standIn) || (builtIn(base) ?? Error.prototype)
}

function define(error: Error, properties: object, enumerable: boolean): void {
  for (const [key, value] of Object.entries(properties) as [string, unknown][]) {
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true })
  }
}

// No constructor of the user's is called, as nothing says what arguments it takes.
function errorOf(saved: SavedError, classes: Classes): Error {
  const { name, message, stack, hidden = {} } = saved
  const fields = fieldsOf(saved.fields, classes)
  const prototype = prototypeOf(saved, classes)
  let error: Error
  if (saved.class === "DOMException") {
    error = new DOMException(message, name)
  } else if (prototype === RollbackError.prototype && Array.isArray(fields.failures)) {
    // Its constructor gives `failures` a `toJSON`.
    error = new RollbackError({ message, failures: fields.failures as RollbackError["failures"] })
    fields.failures = (error as RollbackError).failures
  } else {
    error = Object.setPrototypeOf(new Error(message), prototype) as Error
    // A getter that reads a private field would throw, so `name` is not compared but set.
    define(error, { name }, false)
  }
  define(error, { stack, ...fieldsOf(hidden, classes) }, false)
  define(error, fields, true)
  restoreTrace({ error }, saved.trace)
  return error
}

/** Makes a new value of its saved form. */
export function decode(saved: Saved, classes: Classes): unknown {
  if (typeof saved !== "object" || saved === null) return saved
  if (Array.isArray(saved)) return saved.map((item) => decode(item, classes))
  if (!Object.hasOwn(saved, "$")) return fieldsOf(saved as SavedFields, classes)
  const tagged = saved as Tagged
  switch (tagged.$) {
    case "undefined":
      return undefined
    case "number":
      return Number(tagged.v)
    case "bigint":
      return BigInt(tagged.v)
    case "Date":
      return new Date(tagged.v ?? NaN)
    case "Buffer":
      return Buffer.from(tagged.v, "base64")
    case "Uint8Array":
      return new Uint8Array(Buffer.from(tagged.v, "base64"))
    case "Set":
      return new Set(decode(tagged.v, classes) as unknown[])
    case "Map":
      return new Map(decode(tagged.v, classes) as [unknown, unknown][])
    case "record":
      return fieldsOf(tagged.v, classes)
    case "dictionary":
      return Object.setPrototypeOf(fieldsOf(tagged.v, classes), null)
    case "noted": {
      const value = decode(tagged.v, classes) as object
      // Past the limit of depth, some text stands in for the notes.
      const notes = decode(tagged.notes, classes)
      if (Array.isArray(notes)) for (const note of notes as Note[]) addNote(value, note)
      return value
    }
    case "Error":
      return errorOf(tagged, classes)
    default:
      throw new Error(
        `Durable: saved data has the unknown tag ${JSON.stringify((saved as Tagged).$)}`,
      )
  }
}
