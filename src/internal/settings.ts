import { complaint } from "./check.js"

/** Refuses a bare value where an options object belongs, which would otherwise be ignored. */
export function checkOptions(fn: string, options: unknown): void {
  if (typeof options !== "object" || options === null)
    throw new TypeError(complaint(fn, "options", "an object", options))
}

export function checkBoolean(fn: string, argument: string, value: unknown): void {
  if (typeof value !== "boolean") throw new TypeError(complaint(fn, argument, "a boolean", value))
}
