/** What a run knows about a failure that the error's own `cause` has no room for. */
export interface Note {
  readonly text: string
  /** Another error that `text` introduces, which counts as one of the causes. */
  readonly error?: unknown
}

type Notes = WeakMap<object, Map<string, Note>>

// Beside the errors and not on them, so that none changes. Every copy of the package shares them.
const allNotes = (): Notes =>
  ((globalThis as Record<symbol, Notes>)[Symbol.for("railchain.notes")] ??= new WeakMap())

/** Adds a note, in place of an earlier one with the same text. */
export function addNote(error: object, note: Note): void {
  const notes = allNotes()
  notes.set(error, (notes.get(error) ?? new Map<string, Note>()).set(note.text, note))
}

export function dropNote(error: unknown, text: string): void {
  allNotes()
    .get(error as object)
    ?.delete(text)
}

export const notesOf = (error: unknown): Note[] => [
  ...(allNotes()
    .get(error as object)
    ?.values() ?? []),
]
