import type { Issue, ValidationError } from "../errors/validation.js"
import { refuse } from "../internal/check.js"
import { describe } from "../internal/describe.js"
import { isThenable, noop } from "../internal/thenable.js"
import type { Result } from "../result/result.js"
import { keepOriginals, report, toValidator } from "./check.js"
import type { Validator } from "./types.js"

type Segment = PropertyKey | { readonly key: unknown }

type Outcome = {
  readonly value?: unknown
  readonly issues?:
    | readonly { readonly message: string; readonly path?: readonly Segment[] | undefined }[]
    | false
    | null
    | undefined
}

/** The part of the Standard Schema interface, version 1, that `schema` and `schemaAsync` use. */
export interface StandardSchema<Out = unknown> {
  readonly "~standard": {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => Outcome | PromiseLike<Outcome>
    readonly types?: { readonly output: Out } | undefined
  }
}

function standardOf(fn: string, schema: StandardSchema): StandardSchema["~standard"] {
  const standard = schema?.["~standard"]
  if (typeof standard?.validate === "function") return standard
  refuse(fn, "schema", "a Standard Schema", schema)
}

function keyOf(segment: Segment): PropertyKey {
  const key = typeof segment === "object" && segment !== null ? segment.key : segment
  const isKey = typeof key === "string" || typeof key === "number" || typeof key === "symbol"
  // The key of a Map entry can be any value, and a Set member has none.
  return isKey ? key : describe(key)
}

function read(outcome: Outcome, path: PropertyKey[], issues: Issue[]): unknown {
  // Only `issues` tells the two apart: a failure may have a `value` too, and any falsy one is success.
  const found = outcome.issues
  if (!found) return outcome.value
  if (found.length === 0) report(issues, path, "is invalid")
  for (const issue of found) {
    report(issues, path.concat(Array.from(issue.path ?? [], keyOf)), issue.message)
  }
  keepOriginals(issues, found)
  return outcome.value
}

interface Zod {
  safeParseAsync(value: unknown): Promise<{ data?: unknown; error?: Outcome }>
}

// zod's standard entry first tries a schema synchronously, and abandons the promise of an async
// check that this starts. So the check would run twice, and its rejection would end the process.
function asyncValidateOf(
  schema: StandardSchema,
): (value: unknown) => Outcome | PromiseLike<Outcome> {
  const standard = standardOf("Validate.schemaAsync", schema)
  const zod = schema as Partial<Zod>
  if (standard.vendor !== "zod" || typeof zod.safeParseAsync !== "function") {
    return (value) => standard.validate(value)
  }
  return async (value) => {
    const { data, error } = await zod.safeParseAsync!(value)
    return { value: data, issues: error?.issues }
  }
}

/**
 * Makes a validator from any Standard Schema (zod, valibot, arktype), which gives the schema's output.
 *
 * A schema that answers with a promise throws a `TypeError`; use `schemaAsync` for it. zod has by then
 * started the check, and leaves its rejection unhandled.
 *
 * The error's `cause` is an array of the schema's own issues, with their codes and a union's branches.
 * They may hold the input, so JSON and `console.log` leave them out.
 *
 * ```ts
 * import { z } from "zod"
 *
 * Validate.schema(z.object({ page: z.coerce.number() }))({ page: "2" }) // => Ok({ page: 2 })
 * ```
 */
export function schema<Out>(schema: StandardSchema<Out>): Validator<unknown, Out>
export function schema(schema: StandardSchema): Validator<unknown> {
  const standard = standardOf("Validate.schema", schema)
  return toValidator((value, path, issues) => {
    const outcome = standard.validate(value)
    if (!isThenable(outcome)) return read(outcome, path, issues)
    outcome.then(noop, noop)
    // zod also answers with a promise when a synchronous check throws.
    throw new TypeError(
      "Validate.schema: the schema is asynchronous, or a check in it threw: use Validate.schemaAsync",
    )
  })
}

/**
 * Makes a Chain step from any Standard Schema, including one with asynchronous checks.
 *
 * It returns a promise, so it can't go inside `fields`, `each` or the other combinators.
 *
 * It runs each check once, and rejects if one throws.
 *
 * ```ts
 * import { z } from "zod"
 *
 * const unused = z.string().refine(async (name) => name !== "ada", "is taken")
 * const result = await Validate.schemaAsync(unused)("ada")
 * !result.ok && result.error.message // => "is taken"
 * ```
 */
export function schemaAsync<Out>(
  schema: StandardSchema<Out>,
): (value: unknown) => Promise<Result<Out, ValidationError>>
export function schemaAsync(schema: StandardSchema): (value: unknown) => Promise<unknown> {
  const validate = asyncValidateOf(schema)
  const toResult = toValidator((outcome, path, issues) => read(outcome as Outcome, path, issues))
  return async (value) => toResult(await validate(value))
}
