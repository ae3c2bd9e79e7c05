/** A short name for any value, for error messages. Never throws, and never runs the value's code. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80))
  if (typeof value === "function") return "a function"
  if (typeof value !== "object" || value === null) return String(value)
  return "then" in value ? "a promise" : Array.isArray(value) ? "an array" : "an object"
}
