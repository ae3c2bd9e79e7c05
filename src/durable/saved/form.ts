// The saved form of a value. It is stored data: a later release must read all that is written here.

/**
 * The format of new runs. A run keeps the format of its input, apart from what that can't hold.
 *
 * 1. A step's key comes from its position, and an error's class is known by its name alone.
 * 2. A key comes from the step's name. Adds an error's `base`, notes, the mark of an undo, doubts and events.
 */
export const VERSION = 2

/** The most levels that a saved value may have. */
export const MAX_DEPTH = 100

/** The most characters of JSON in one checkpoint, input or outcome. */
export const MAX_SIZE: number = 8 * 1024 * 1024

/** JSON stands for itself. Anything else is an object with a `$`, as is a record that has such a key. */
export type Saved = null | boolean | number | string | Saved[] | SavedFields | Tagged

export interface SavedFields {
  [key: string]: Saved
}

export type Tagged =
  | { $: "undefined" }
  | { $: "number" | "bigint" | "Uint8Array" | "Buffer"; v: string }
  | { $: "Date"; v: string | null }
  | { $: "Set"; v: Saved[] }
  | { $: "Map"; v: [Saved, Saved][] }
  | { $: "record" | "dictionary"; v: SavedFields }
  /** A value of which the run knew more, such as a commit in doubt behind a timeout. */
  | { $: "noted"; v: Saved; notes: Saved }
  | SavedError

export interface SavedError {
  $: "Error"
  class: string
  /** The name of a class that extends the tagged one. */
  subclass?: string
  /** The nearest class of the language's or the library's that it is an instance of. */
  base?: string
  /** A listed class has this name, but the error is not one of those. */
  namesake?: true
  name: string
  message: string
  stack?: string
  /** Its enumerable properties. */
  fields: SavedFields
  /** Its `cause`, an AggregateError's `errors` and a ZodError's `issues`. */
  hidden?: SavedFields
  /** What `Errors.trace` gives. */
  trace?: string[]
}
