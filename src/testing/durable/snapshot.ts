import { isError } from "../../errors/thrown.js"
import { show } from "../../internal/show.js"

/** A step's input as it was when the step began. The step may go on to change it. */
export interface Snapshot {
  readonly value: unknown
  readonly parts?: ReadonlyMap<string, Snapshot>
}

/** Far enough for any input, and short of the far corners of a client that it holds. */
const MOST_PARTS = 10_000

function partsOf(value: object): [string, unknown][] {
  if (value instanceof Date) return [["", value.getTime()]]
  if (value instanceof URL) return [["", value.href]]
  if (value instanceof Map || value instanceof Set || Array.isArray(value)) {
    return Array.from(value as Iterable<unknown>, (item, index) => [`[${index}]`, item])
  }
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(
    ([name, { enumerable }]) => enumerable || (name === "message" && isError(value)),
  )
  // A getter is left unread.
  return fields.map(([name, field]) => [`.${name}`, field.value])
}

export function snapshotOf(input: unknown): Snapshot {
  type Growing = { value: unknown; parts?: Map<string, Snapshot> }
  const root: Growing = { value: input }
  const seen = new Set<unknown>()
  // The loop sees what it adds.
  const all = [root]
  for (const snapshot of all) {
    const { value } = snapshot
    if (typeof value !== "object" || !value || seen.has(value) || all.length > MOST_PARTS) continue
    seen.add(value)
    snapshot.parts = new Map()
    for (const [name, part] of partsOf(value)) {
      const inner = { value: part }
      snapshot.parts.set(name, inner)
      all.push(inner)
    }
  }
  return root
}

const isData = (value: unknown): boolean => Object(value) !== value && typeof value !== "symbol"

/** Says where two inputs first differ. One object is itself however it has changed, and functions are all alike. */
export function differenceOf(
  first: Snapshot,
  second: Snapshot,
  path = "input",
): string | undefined {
  if (Object.is(first.value, second.value)) return undefined
  if (isData(first.value) || isData(second.value)) {
    return `${path} was ${show(first.value)}, and is now ${show(second.value)}`
  }
  if (!first.parts || !second.parts) return undefined
  const absent = { value: undefined }
  for (const name of new Set([...first.parts.keys(), ...second.parts.keys()])) {
    const [was, is] = [first.parts.get(name) ?? absent, second.parts.get(name) ?? absent]
    const difference = differenceOf(was, is, path + name)
    if (difference) return difference
  }
  return undefined
}
