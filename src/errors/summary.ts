import { show } from "../internal/show.js"
import { messageOf } from "./thrown.js"

/**
 * `messageOf` for text that a person will read. An object with no message shows its contents, even those
 * that JSON refuses or leaves out. It is apart so that a bundle with only `toError` stays small.
 */
export function summaryOf(error: unknown): string {
  if (typeof error !== "object" || error === null) return messageOf(error)
  return typeof (error as Partial<Error>).message === "string" ? messageOf(error) : show(error)
}
