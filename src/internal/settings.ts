import { refuse } from "./check.js"

/** Refuses a bare value where an options object belongs, which would otherwise be ignored. */
export function checkOptions(fn: string, options: unknown): void {
  if (typeof options !== "object" || options === null) refuse(fn, "options", "an object", options)
}

export function checkBoolean(fn: string, argument: string, value: unknown): void {
  if (typeof value !== "boolean") refuse(fn, argument, "a boolean", value)
}
