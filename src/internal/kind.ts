import { refuse } from "./check.js"

/** The `kind` of any value, or `undefined` when it has none. */
export const kindOf = (error: unknown): unknown =>
  (error as { kind?: unknown } | null | undefined)?.kind

export function checkKind(fn: string, kind: unknown): void {
  if (typeof kind !== "string") refuse(fn, "kind", "a string", kind)
}

/** Makes the test for errors of one kind, or of any in an array. */
export function kindTest(
  fn: string,
  kind: string | readonly string[],
): (error: unknown) => boolean {
  const kinds: unknown[] = Array.isArray(kind) ? [...(kind as unknown[])] : [kind]
  for (const each of kinds) checkKind(fn, each)
  return (error) => kinds.includes(kindOf(error))
}
