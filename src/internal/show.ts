import { describe } from "./describe.js"

const MOST_CHARACTERS = 200
const MOST_DEPTH = 4

/**
 * The contents of any value on one short line, for a person to read. It is JSON where JSON can say it,
 * and also shows a bigint, a Map, a Set, an Error and a cycle. It never throws.
 */
export function show(value: unknown): string {
  try {
    const text = write(value, [])
    return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text
  } catch {
    return "(unreadable)"
  }
}

function write(value: unknown, parents: readonly unknown[]): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, MOST_CHARACTERS))
  if (typeof value !== "object" || value === null) return describe(value)
  if (parents.includes(value)) return "(circular)"
  if (parents.length > MOST_DEPTH) return "…"
  const inner = (item: unknown) => write(item, [...parents, value])
  if (value instanceof Error) return `${value.name}(${inner(value.message)})`
  // A class may use `toJSON` to keep a secret out of logs.
  if ("toJSON" in value && typeof value.toJSON === "function")
    return inner((value.toJSON as () => unknown)())
  if (Array.isArray(value)) return `[${list(value, inner)}]`
  if (value instanceof Map) return `Map[${list(value, inner)}]`
  if (value instanceof Set) return `Set[${list(value, inner)}]`
  if (describe(value) !== "[object Object]") return describe(value)
  return `{${list(Object.entries(value), ([key, item]) => `${inner(key)}:${inner(item)}`)}}`
}

/** Stops once the line is full, so that a huge value costs no more than a small one. */
function list<T>(items: Iterable<T>, writeItem: (item: T) => string): string {
  let text = ""
  for (const item of items) {
    if (text.length > MOST_CHARACTERS) break
    text += (text && ",") + writeItem(item)
  }
  return text
}
