import { checkIterable } from "../internal/many.js"
import { checkObject, checkStatus, publish } from "./body.js"
import type { Problem } from "./problem.js"

/** A JSON:API error object. */
export interface JsonApiError<Status = string> {
  readonly status: Status
  readonly id?: string | undefined
  readonly code?: string | undefined
  readonly title?: string | undefined
  readonly detail?: string | undefined
  readonly source?:
    { readonly pointer?: string; readonly parameter?: string; readonly header?: string } | undefined
  readonly links?: { readonly about?: string; readonly type?: string } | undefined
  readonly meta?: object | undefined
}

const FN = "Http.jsonApiErrors"

const floorOf = (status: number): number => status - (status % 100)

function mostGeneral(a: number, b: number): number {
  if (a === b) return a
  return floorOf(a) === floorOf(b) ? floorOf(a) : 400
}

/**
 * Makes a JSON:API error document, and picks the status to send it with.
 *
 * That is the errors' own status if they agree, 500 if they are all 5xx, and otherwise 400. Members
 * that JSON:API doesn't define are left out; put extra data in `meta`.
 *
 * ```ts
 * Http.jsonApiErrors([{ status: 404, title: "No such user" }, { status: 409 }])
 * // => { status: 400, body: { errors: [{ status: "404", title: "No such user" }, { status: "409" }] } }
 * ```
 */
export function jsonApiErrors(errors: Iterable<JsonApiError<number | string> | Problem>): {
  status: number
  body: { errors: JsonApiError[] }
} {
  checkIterable(FN, "errors", errors)
  let overall: number | undefined
  const objects = Array.from(errors, (error) => {
    checkObject(FN, "each error", error)
    const { id, status: given, code, title, detail, source, links, meta } = error
    const status = (typeof given === "string" && /^\d+$/.test(given) ? +given : given) as number
    checkStatus(FN, "each status", status)
    overall = mostGeneral(overall ?? status, status)
    return { id, status: String(status), code, title, detail, source, links, meta }
  })
  return { status: overall ?? 400, body: { errors: publish(objects) as JsonApiError[] } }
}
