import type { RunOptions } from "../chain/index.js"
import { RACE_LOST } from "../internal/abort.js"
import { checkFunction } from "../internal/check.js"
import { kindOf } from "../internal/kind.js"

interface Span {
  setAttribute(key: string, value: string): unknown
  setStatus(status: { code: number }): unknown
  end(): void
}

interface Tracer {
  startActiveSpan(
    name: string,
    options: { attributes: Record<string, string> },
    run: (span: Span) => Promise<void>,
  ): Promise<void>
}

// OpenTelemetry's `SpanStatusCode.ERROR`.
const ERROR = 2

/** A name of low cardinality that holds no user data, or else OpenTelemetry's fallback. */
function typeOf(error: unknown): string {
  const kind = kindOf(error)
  if (typeof kind === "string") return kind
  // Not its `name`, which a field can replace.
  const type: unknown = error instanceof Error && error.constructor.name
  return typeof type === "string" && type ? type : "_OTHER"
}

/** Stopping the losers is how a race succeeds, and nothing for an alert to count. */
const lostRace = (error: unknown): boolean =>
  kindOf(error) === "AbortError" && (error as Error).message === RACE_LOST

/**
 * Makes an `around` for `Chain.runWith` that gives each named step and undo an OpenTelemetry span.
 *
 * A failure sets the status and `error.type`, but no message, as that may hold a user's data. A step that
 * is stopped because another won a race has not failed.
 *
 * `error.type` is the error's `kind`, or else its class, or else `_OTHER`. Every span has `railchain.step`, the
 * name, and `railchain.phase`, `"step"` or `"undo"`. Its parent is the step that it runs in, or else the span
 * that was active when the run began; an undo runs where the failure is handled.
 *
 * ```ts
 * import { trace } from "@opentelemetry/api"
 * import { Chain, Ok, pipe } from "railchain"
 * import { spans } from "railchain/otel"
 *
 * const around = spans(trace.getTracer("checkout"))
 * await pipe(Chain.task("charge", () => Ok(7)), Chain.runWith({ around })) // => Ok(7)
 * ```
 */
export function spans(tracer: Tracer): NonNullable<RunOptions["around"]> {
  checkFunction(
    "spans",
    "tracer.startActiveSpan",
    (tracer as { startActiveSpan?: unknown } | undefined)?.startActiveSpan,
  )
  return ({ name, phase }, next) => {
    const attributes = { "railchain.step": name, "railchain.phase": phase }
    return tracer.startActiveSpan(
      phase === "undo" ? `undo ${name}` : name,
      { attributes },
      async (span) => {
        try {
          const result = await next()
          // A library leaves the status of a success unset.
          if (result.ok || lostRace(result.error)) return
          span.setAttribute("error.type", typeOf(result.error))
          span.setStatus({ code: ERROR })
        } finally {
          span.end()
        }
      },
    )
  }
}
