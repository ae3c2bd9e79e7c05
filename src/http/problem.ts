import type { KindOf, OfKind } from "../errors/kind.js"
import { byKind } from "../errors/match.js"
import type { Given, Lacking, Unhandled } from "../errors/unhandled.js"
import { checkFunction, refuse } from "../internal/check.js"
import type { Inferred } from "../internal/guards.js"
import { kindOf } from "../internal/kind.js"
import { isThenable } from "../internal/thenable.js"
import { type ErrOf, type OkOf, type Result, succeeded } from "../result/result.js"
import { checkObject, checkStatus, isResponse, publish, toPublicJson } from "./body.js"
import { dropBodyHeaders } from "./headers.js"

/** An RFC 9457 problem: a status from 400 to 599, the standard members, and any extension members. */
export interface Problem {
  readonly status: number
  /** A URI that identifies this sort of problem. Without one, it is no more than its status says. */
  readonly type?: string | undefined
  /** A summary that is the same for every occurrence. Without a `type`, the status phrase: "Not Found". */
  readonly title?: string | undefined
  /** What went wrong this time. */
  readonly detail?: string | undefined
  /** A URI that identifies this occurrence. */
  readonly instance?: string | undefined
  readonly [extension: string]: unknown
}

// The second member admits a user's interface, which has no index signature.
type Answer = (
  Problem | (Pick<Problem, "status" | "type" | "title" | "detail" | "instance"> & { stack?: never })
) & { readonly headers?: Readonly<Record<string, string>> | Headers | undefined }

/** A function for every kind in the errors `E`, which gives the problem to send. */
export type Mapping<E> = { readonly [Kind in KindOf<E>]: (error: OfKind<E, Kind>) => Answer }

// No optional members here: overloads are first tried by a stricter rule, which requires them, and
// the next signature would leave unannotated handlers without a type. `AnyMapping` checks the rest.
type Covering<E> = {
  readonly [Kind in KindOf<E>]: (error: OfKind<E, Kind>) => { readonly status: number }
}

type Kinded = { readonly kind: string }
type AnyMapping<M> = Record<keyof M, (error: never) => Answer>
type Mapped<M> = {
  [Kind in keyof M]-?: M[Kind] extends (error: infer E) => unknown
    ? E & { readonly kind: Kind }
    : never
}[keyof M]

interface Reply {
  readonly body: Problem
  readonly headers: Answer["headers"]
}

function toReply(fn: string, mapping: object): (error: unknown) => Reply {
  checkObject(fn, "mapping", mapping)
  const answer = byKind<Problem & Answer>(fn, mapping)
  return (error) => {
    const problem = answer(error)
    const kind = String(kindOf(error))
    checkObject(fn, `the problem for ${kind}`, problem)
    checkStatus(fn, `the status for ${kind}`, problem.status)
    const { headers, ...body }: Record<string, unknown> & Pick<Answer, "headers"> = problem
    // Read by name, as a class may give them by getters, which a copy leaves behind.
    body.status = problem.status
    for (const member of ["type", "title", "detail", "instance"]) {
      const text = problem[member]
      if (typeof text === "string") body[member] = text
      else if (text !== undefined) refuse(fn, `the ${member} for ${kind}`, "a string", text)
    }
    return { body: publish(body) as Problem, headers }
  }
}

/**
 * Maps an error, by its kind, to an RFC 9457 problem body that holds only what the mapping returns.
 *
 * Leaving a kind out doesn't compile, and at run time is a `TypeError`. A status outside 400 to 599 is a
 * `RangeError`. An `Error` put anywhere in the body is left out of it.
 *
 * ```ts
 * const error = { kind: "NotFound" as const, id: "7", query: "select 1" }
 * pipe(error, Http.problem({ NotFound: ({ id }) => ({ status: 404, detail: `No user ${id}` }) }))
 * // => { status: 404, detail: "No user 7" }
 * ```
 */
export function problem<E extends Kinded = never, M extends AnyMapping<M> = object>(
  this: Inferred<E>,
  mapping: M & Covering<E>,
): (error: E) => Problem
export function problem<E, Kinds extends string>(
  this: Lacking<E, Kinds>,
  mapping: Given<E, Kinds>,
): (error: Unhandled<E, Kinds>) => Problem
export function problem<M extends AnyMapping<M>>(mapping: M): (error: Mapped<M>) => Problem
export function problem(mapping: object): (error: unknown) => Problem {
  const replyTo = toReply("Http.problem", mapping)
  return (error) => replyTo(error).body
}

function success(value: unknown): Response {
  if (value === undefined) return new Response(null, { status: 204 })
  if (isResponse(value)) return value
  if (isThenable(value) || Object.hasOwn(Object(value) as object, "~chain")) {
    refuse("Http.respond", "the value", "data, not a promise or a Chain", value)
  }
  return new Response(toPublicJson(value), { headers: { "content-type": "application/json" } })
}

/**
 * Turns a Result into a Fetch `Response`: a failure as `application/problem+json`, a success by `onOk`.
 *
 * Without `onOk`, a value is sent as JSON with 200, `undefined` as an empty 204, and a `Response` as it is.
 * A problem's `headers`, such as `retry-after`, are sent as headers and kept out of the body, but for
 * those that describe another body, such as `content-length`.
 *
 * ```ts
 * const response = pipe(Err({ kind: "Busy" }), Http.respond({ Busy: () => ({ status: 503 }) }))
 * response.status // => 503
 * await response.json() // => { status: 503 }
 * ```
 */
export function respond<
  R extends Result<unknown, Kinded> = never,
  M extends AnyMapping<M> = object,
>(
  this: Inferred<R>,
  mapping: M & Covering<ErrOf<R>>,
  onOk?: (value: OkOf<R>) => Response,
): (result: R) => Response
export function respond<R, Kinds extends string>(
  this: Lacking<ErrOf<R>, Kinds>,
  mapping: Given<ErrOf<R>, Kinds>,
  onOk?: (value: OkOf<R>) => Response,
): (result: Unhandled<ErrOf<R>, Kinds, R>) => Response
export function respond<M extends AnyMapping<M>, A = unknown>(
  mapping: M,
  onOk?: (value: A) => Response,
): (result: Result<A, Mapped<M>>) => Response
export function respond(
  mapping: object,
  onOk: (value: unknown) => Response = success,
): (result: Result<unknown, unknown>) => Response {
  const replyTo = toReply("Http.respond", mapping)
  checkFunction("Http.respond", "onOk", onOk)
  return (result) => {
    if (succeeded("Http.respond", result)) {
      const response = onOk(result.value)
      if (isResponse(response)) return response
      refuse("Http.respond", "onOk's result", "a Response", response)
    }
    const { body, headers } = replyTo(result.error)
    const response = new Response(JSON.stringify(body), {
      status: body.status,
      headers: headers ?? {},
    })
    dropBodyHeaders(response.headers, body.status)
    response.headers.set("content-type", "application/problem+json")
    return response
  }
}
