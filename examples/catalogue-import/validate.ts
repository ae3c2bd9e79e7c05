import { Err, type Errors, Ok, pipe, Result, Validate, ValidationError } from "railchain"
import type { Document } from "./decode.js"
import { isMisspelling, visible } from "./diagnose.js"
import type { Kind } from "./kinds.js"
import type { Element } from "./xml.js"

export type Row = Element["attributes"]

export interface Catalogue {
  readonly kind: Kind
  readonly rows: readonly Row[]
}

/** An element in its place in the document. */
interface Node {
  readonly element: Element
  readonly path: PropertyKey[]
  readonly rules: Kind["attributes"]
  /** The name of its children, if it may have any. */
  readonly holds?: string
  /** Only an entry has one. */
  readonly row?: Row
}

/** Gives the rows of a document, or every issue in it. */
export function validate({ kind, root }: Document): Result<Catalogue, ValidationError> {
  const nodes = [...walk(kind, { element: root, path: [], rules: {} })]
  const rows = nodes.flatMap(({ row }) => (row ? [row] : []))
  const issues = [
    ...nodes.flatMap(misspeltAttributes),
    ...nodes.flatMap(badAttributes),
    ...nodes.flatMap((node) => strayContent(kind, node)),
    ...duplicateKeys(kind, nodes),
    ...(rows.length > 0 ? [] : [issue(root, [kind.entry], "must appear at least once")]),
  ]
  return issues.length === 0 ? Ok({ kind, rows }) : Err(new ValidationError({ issues }))
}

/** Goes from the root down through the groups to the entries, and hands the groups' columns down. */
function* walk(kind: Kind, parent: Node, depth = 0, inherited: Row = {}): Generator<Node> {
  const group = kind.groups?.[depth]
  const holds = group?.element ?? kind.entry
  yield { ...parent, holds }

  const children = parent.element.children.filter((child) => child.name === holds)
  for (const [index, element] of children.entries()) {
    const path = [...parent.path, holds, index]
    if (group) {
      const node = { element, path, rules: { [group.attribute]: group.rule } }
      const columns = { ...inherited, [group.column]: element.attributes[group.attribute] }
      yield* walk(kind, node, depth + 1, columns)
    } else {
      yield { element, path, rules: kind.attributes, row: { ...element.attributes, ...inherited } }
    }
  }
}

const badAttributes = ({ element, path, rules }: Node): Errors.Issue[] =>
  pipe(
    Validate.fields(rules)(element.attributes),
    Result.match(
      () => [],
      (error) =>
        error.issues.map(({ path: [name], message }) => {
          const value = element.attributes[String(name)]
          const problem = value === undefined ? message : `${message}, not ${quote(value)}`
          return issue(element, [...path, name], problem)
        }),
    ),
  )

// An optional attribute would count as absent, and its saved value would be erased.
function misspeltAttributes({ element, path, rules }: Node): Errors.Issue[] {
  const absent = Object.keys(rules).filter((name) => element.attributes[name] === undefined)
  return Object.keys(element.attributes)
    .filter((name) => !Object.hasOwn(rules, name))
    .flatMap((name) => {
      const meant = absent.find((known) => isMisspelling(name, known))
      return meant ? [issue(element, [...path, name], `looks like a misspelling of ${meant}`)] : []
    })
}

// Loose text or a misspelt element may be an entry, which would be lost without a word.
function strayContent({ withdrawn }: Kind, { element, path, holds }: Node): Errors.Issue[] {
  const strangers = element.children
    .filter(({ name }) => name !== holds && name !== withdrawn)
    .map((child) => issue(child, [...path, child.name], `is not expected in <${element.name}>`))
  if (!element.hasText) return strangers
  return [issue(element, path, `<${element.name}> must not contain text`), ...strangers]
}

function* duplicateKeys({ key }: Kind, nodes: readonly Node[]): Generator<Errors.Issue> {
  const firstLines = new Map<string, number>()
  for (const { element, path, row } of nodes) {
    const value = row?.[key]
    if (value === undefined) continue
    const first = firstLines.get(value)
    if (first === undefined) firstLines.set(value, element.line)
    else yield issue(element, [...path, key], `duplicates the key ${quote(value)} of line ${first}`)
  }
}

const issue = ({ line }: Element, path: PropertyKey[], problem: string): Errors.Issue => ({
  path,
  message: `${problem} (line ${line})`,
})

const quote = (value: string) =>
  visible(JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value))
