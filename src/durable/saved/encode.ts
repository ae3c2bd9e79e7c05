import { notesOf } from "../../errors/notes.js"
import { isError, messageOf } from "../../errors/thrown.js"
import { trace } from "../../errors/trace.js"
import { formatKey } from "../../errors/validation.js"
import { kindOf } from "../../internal/kind.js"
import { setOwn } from "../../internal/own.js"
import { copiedKeys, isPlain, tagOf } from "../../predicate/plain.js"
import { baseOf, type Classes, classNameOf, listedAs } from "./classes.js"
import { MAX_DEPTH, MAX_SIZE, type Saved, type SavedError, type SavedFields } from "./form.js"

/** What a value is, for messages: `{ of: 'step "charge"', root: "value" }`. */
export interface Subject {
  readonly of: string
  readonly root: "input" | "value" | "error"
}

/** How the values of one run are saved. */
export interface Format {
  readonly version: number
  /** The classes in its definition's `errors`. */
  readonly classes: Classes
}

/** Errors keep these out of their enumerable fields, and make no sense without them. */
const HIDDEN = ["cause", "errors", "issues"]

export const TOO_LARGE = `is over ${MAX_SIZE / 1024 / 1024} MiB`

/** Its message is short whatever the value, so that this error itself can always be saved. */
export const unsavable = ({ of, root }: Subject, path: PropertyKey[], why: string): TypeError => {
  const keys = path.map((key) => (typeof key === "string" ? key.slice(0, 80) : key))
  const where = [root, ...keys].map(formatKey).join("")
  return new TypeError(
    `Durable: the ${root} of ${of.slice(0, 400)} can't be saved, as ${where} ${why}`,
  )
}

const base64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64")

const hasSymbolKey = (value: object): boolean => typeof copiedKeys(value).at(-1) === "symbol"

const constructorNameOf = (value: object): string | undefined =>
  (Object.getPrototypeOf(value) as object | null)?.constructor?.name

/** Nothing for a subclass. It goes by names, as under Jest what Node makes is of another realm. */
function builtInTypeOf(value: object): string | undefined {
  const tag = tagOf(value).slice(8, -1)
  if (tag === "Object") return isPlain(value) ? tag : undefined
  if (Buffer.isBuffer(value)) return "Buffer"
  return constructorNameOf(value) === tag ? tag : undefined
}

/** Unrelated classes may share a name, as Sequelize's `TimeoutError` does with ours. */
function savedClassOf(
  error: Error,
  { version, classes }: Format,
): Pick<SavedError, "class" | "subclass" | "base" | "namesake"> {
  const prototype = Object.getPrototypeOf(error) as object | null
  const name = classNameOf(prototype)
  if (version === 1) return name
  // Tagged classes of one kind are the same error.
  const listed = kindOf(error) === name.class ? undefined : listedAs(name, classes)
  const namesake = listed && !Object.prototype.isPrototypeOf.call(listed, error)
  return { ...name, base: baseOf(prototype), ...(namesake && { namesake }) }
}

/**
 * Gives the saved form of a value, or throws a `TypeError` with the path of what has none.
 *
 * Where it is `loose`, a note stands in for such a part. That is for what no type describes: a thrown
 * value, a cause, and the fields of an error with no `kind`, where libraries leave sockets and cycles.
 */
export function encode(root: unknown, subject: Subject, format: Format, loose = false): Saved {
  const path: PropertyKey[] = []
  const above = new Set<object>()
  // Less than the JSON will take. It ends the walk of a value whose shared parts would multiply.
  let size = 0
  let refusal: TypeError | undefined

  function spend(characters: number): void {
    if ((size += characters) > MAX_SIZE) throw (refusal = unsavable(subject, [], TOO_LARGE))
  }

  function text(value: string): string {
    spend(value.length)
    return value
  }

  function without(what: string, loose: boolean): string {
    if (loose) return `[not saved: ${what}]`
    throw (refusal = unsavable(subject, path, `is ${what}`))
  }

  function part(key: PropertyKey, value: unknown, loose: boolean): Saved {
    path.push(key)
    const saved = any(value, loose)
    path.pop()
    return saved
  }

  function fields(value: object, keys: string[], isLoose: (key: string) => boolean): SavedFields {
    const saved: SavedFields = {}
    for (const key of keys) {
      setOwn(saved, text(key), part(key, (value as SavedFields)[key], isLoose(key)))
    }
    return saved
  }

  function error(value: Error, loose: boolean): SavedError {
    const untyped = loose || typeof kindOf(value) !== "string"
    const keys = Object.keys(value)
    const saved: SavedError = {
      $: "Error",
      ...savedClassOf(value, format),
      name: String(value.name),
      message: text(String(value.message)),
      fields: fields(value, keys, (key) => untyped || key === "cause"),
    }
    if (typeof value.stack === "string") saved.stack = text(value.stack)
    const hidden = HIDDEN.filter((k) => Object.hasOwn(value, k) && !keys.includes(k))
    if (hidden.length > 0) saved.hidden = fields(value, hidden, () => true)
    const steps = trace(value)
    if (steps.length > 0) saved.trace = steps
    return saved
  }

  function object(value: object, loose: boolean): Saved {
    if (isError(value)) return error(value, loose)
    const items = (all: Iterable<unknown>): Saved[] =>
      Array.from(all, (item, i) => part(i, item, loose))
    const type = builtInTypeOf(value)
    switch (type) {
      case "Object": {
        if (!loose && hasSymbolKey(value)) return without("a record with a symbol for a key", loose)
        const v = fields(value, Object.keys(value), (key) => loose || isCauseOf(value, key))
        if (!Object.getPrototypeOf(value)) return { $: "dictionary", v }
        return Object.hasOwn(v, "$") ? { $: "record", v } : v
      }
      case "Array": {
        const saved = items(value as unknown[])
        const named = !loose && Object.keys(value).length > saved.length
        return named ? without("an array with named properties", loose) : saved
      }
      case "Set":
        return { $: "Set", v: items(value as Set<unknown>) }
      case "Map": {
        const v = Array.from(value as Map<unknown, unknown>, ([key, item], i): [Saved, Saved] => [
          part(i, key, loose),
          part(typeof key === "string" ? key : i, item, loose),
        ])
        return { $: "Map", v }
      }
      case "Date":
        return { $: "Date", v: (value as Date).toJSON() }
      case "Uint8Array":
      case "Buffer":
        return { $: type, v: text(base64(value as Uint8Array)) }
      default:
        return without(`an instance of ${constructorNameOf(value) || "a class"}`, loose)
    }
  }

  function withNotes(value: object, v: Saved): Saved {
    const notes = format.version > 1 ? notesOf(value) : []
    return notes.length > 0 ? { $: "noted", v, notes: any(notes, true) } : v
  }

  function any(value: unknown, loose: boolean): Saved {
    spend(1)
    switch (typeof value) {
      case "undefined":
        return { $: "undefined" }
      case "boolean":
        return value
      case "string":
        return text(value)
      case "bigint":
        return { $: "bigint", v: text(String(value)) }
      case "number":
        if (Object.is(value, -0)) return { $: "number", v: "-0" }
        return Number.isFinite(value) ? value : { $: "number", v: String(value) }
      case "object": {
        if (value === null) return null
        if (above.has(value)) return without("a cycle", loose)
        if (above.size === MAX_DEPTH) return without(`over ${MAX_DEPTH} levels deep`, loose)
        above.add(value)
        const saved = withNotes(value, object(value, loose))
        above.delete(value)
        return saved
      }
      default:
        return without(`a ${typeof value}`, loose)
    }
  }

  try {
    return any(root, loose)
  } catch (thrown) {
    if (thrown === refusal) throw thrown
    throw unsavable(subject, path, `threw when it was read: ${messageOf(thrown).slice(0, 200)}`)
  }
}

/** An error may also be a plain `{ kind, cause }`. */
const isCauseOf = (record: object, key: string): boolean =>
  key === "cause" && typeof kindOf(record) === "string"
