import * as Errors from "../../errors/index.js"
import { refuse } from "../../internal/check.js"
import type { SavedError } from "./form.js"

export type ErrorClass = abstract new (...args: never) => Error

/** Prototypes of errors, by the name that is saved with them. */
export type Classes = ReadonlyMap<string, object>

const natives = (): ErrorClass[] => [
  Error,
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
]

export type ClassName = Pick<SavedError, "class" | "subclass">

/** A tagged class goes by its kind, which no minifier changes, and any other by its own name. */
export function classNameOf(prototype: object | null): ClassName {
  const own = prototype?.constructor?.name ?? "Error"
  for (
    let at = prototype, depth = 0;
    at;
    at = Object.getPrototypeOf(at) as object | null, depth++
  ) {
    // Not read through the prototype, as a DOMException's getter throws there.
    const name: unknown = Object.getOwnPropertyDescriptor(at, "name")?.value
    if (typeof name !== "string" || !Object.hasOwn(at, "toJSON")) continue
    // The class that `TaggedError` makes is the parent of the one that has the kind.
    return depth > 1 ? { class: name, subclass: own } : { class: name }
  }
  return { class: own }
}

const keyOf = (name: ClassName): string =>
  name.subclass === undefined ? name.class : `${name.subclass} extends ${name.class}`

const isErrorClass = (value: unknown): value is ErrorClass =>
  value === Error || (typeof value === "function" && value.prototype instanceof Error)

/** Checks the `errors` of a definition. */
export function classesOf(fn: string, listed: readonly ErrorClass[]): Classes {
  if (!Array.isArray(listed)) refuse(fn, "errors", "an array of error classes", listed)
  const own = new Map<string, object>()
  for (const member of listed as unknown[]) {
    if (!isErrorClass(member)) return refuse(fn, "each of errors", "an error class", member)
    const prototype = member.prototype as object
    const name = keyOf(classNameOf(prototype))
    if ((own.get(name) ?? prototype) !== prototype) {
      throw new TypeError(`${fn}: two classes in errors are both known as ${JSON.stringify(name)}`)
    }
    own.set(name, prototype)
  }
  return own
}

let builtIns: Classes | undefined

/** The prototype of an error of the language's or the library's. These need no listing. */
export function builtIn(name: string): object | undefined {
  builtIns ??= new Map(
    [...natives(), ...(Object.values(Errors) as unknown[]).filter(isErrorClass)].map(
      ({ prototype }) => [classNameOf(prototype as object).class, prototype as object],
    ),
  )
  return builtIns.get(name)
}

/** The listed class of this name, or else the tagged class that it extends. */
export const listedAs = (name: ClassName, listed: Classes): object | undefined =>
  listed.get(keyOf(name)) ?? listed.get(name.class)

// Neither goes by identity, which differs in another realm or another copy of the library.
const isLibrarys = (prototype: object, name: string): boolean =>
  Object.hasOwn(prototype, Symbol.for(`railchain.${name}`))

const isLanguages = (prototype: object): boolean =>
  /\{\s*\[native code\]\s*\}$/.test(String(prototype.constructor))

/** Names the nearest built-in class that `prototype` is or extends. */
export function baseOf(prototype: object | null): string {
  for (let at = prototype; at; at = Object.getPrototypeOf(at) as object | null) {
    const name = classNameOf(at).class
    if (builtIn(name) && (isLibrarys(at, name) || isLanguages(at))) return name
  }
  return "Error"
}
