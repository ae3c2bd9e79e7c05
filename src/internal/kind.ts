import { refuse } from "./check.js"

/** The `kind` of any value, or `undefined` when it has none. */
export const kindOf = (error: unknown): unknown =>
  (error as { kind?: unknown } | null | undefined)?.kind

export function checkKind(fn: string, kind: unknown): void {
  if (typeof kind !== "string") refuse(fn, "kind", "a string", kind)
}
