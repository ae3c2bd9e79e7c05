import { taggedClass, type TaggedErrorClass } from "./tagged.js"
import { isError, messageOf } from "./thrown.js"

type Branded = Record<symbol, true>

/** A tagged base class whose `instanceof` also accepts the same error from another copy of railchain. */
export function libraryError<Kind extends string>(kind: Kind): TaggedErrorClass<Kind> {
  const brand = Symbol.for("railchain." + kind)
  // Added to, not extended: every constructor is one more frame for each error's stack to walk.
  const Base = taggedClass(kind)
  ;(Base.prototype as Branded)[brand] = true
  return Object.defineProperty(Base, Symbol.hasInstance, {
    value(this: { prototype: object }, value: Branded) {
      // A user's subclass keeps the ordinary test.
      if (Object.getPrototypeOf(this) === Base) return value?.[brand]
      // eslint-disable-next-line no-prototype-builtins
      return this.prototype.isPrototypeOf(value)
    },
  }) as never
}

/**
 * What `Must` throws for `None`, for an error that is not an `Error`, or when it is given a message;
 * and what `MustErr` throws for an `Ok`.
 *
 * ```ts
 * Must(Err("empty")) // throws MustError
 * ```
 */
export class MustError extends /* @__PURE__ */ libraryError("MustError") {}

/**
 * An error wrapped with what was being done, which keeps the original as its typed `cause`.
 *
 * ```ts
 * const error = Errors.context("loading user 7")({ kind: "NotFound" as const })
 * error instanceof ContextError // => true
 * error.cause.kind // => "NotFound"
 * ```
 */
export class ContextError<E = unknown> extends /* @__PURE__ */ libraryError("ContextError") {
  declare readonly cause: E

  constructor(init: { message: string; cause: E }) {
    super(init)
  }
}

/**
 * The failure of a Chain that ran past the `ms` given to `Chain.timeout`.
 *
 * ```ts
 * const result = await pipe(Chain.sleep(1000), Chain.timeout(1), Chain.run)
 * !result.ok && result.error instanceof TimeoutError // => true
 * ```
 */
export class TimeoutError extends /* @__PURE__ */ libraryError("TimeoutError")<{ ms: number }> {}

/**
 * The failure of work whose `AbortSignal` was aborted; its `cause` is the signal's reason.
 *
 * ```ts
 * const signal = AbortSignal.abort("shutting down")
 * const result = await pipe(Chain.wrap(1), Chain.runWith({ signal }))
 * !result.ok && result.error instanceof AbortError && result.error.cause // => "shutting down"
 * ```
 */
export class AbortError extends /* @__PURE__ */ libraryError("AbortError") {}

/**
 * What a run rejects with when an undo or a release failed, so that the state of the world is unknown.
 *
 * `cause` is the first error of the run, and `failures` lists each cleanup that failed.
 *
 * ```ts
 * await pipe(
 *   Chain.wrap("sku-1"),
 *   Chain.step("reserve", Ok, { undo: () => Err("warehouse is down") }),
 *   Chain.bind(() => Err("card declined")),
 *   Chain.run,
 * ) // throws RollbackError
 * ```
 */
export class RollbackError
  extends /* @__PURE__ */ libraryError("RollbackError")<{
    failures: readonly { readonly step: string; readonly error: unknown }[]
  }>
{
  constructor(init: { failures: RollbackError["failures"]; message?: string; cause?: unknown }) {
    super(init)
    // A logger such as pino copies an error's fields, and so never calls the error's own `toJSON`.
    if (!Array.isArray(this.failures)) return
    const failures = (this.failures as Failure[]).slice()
    Object.defineProperty(failures, "toJSON", { value: () => failures.map(storableFailure) })
    Object.assign(this, { failures })
  }

  /** A failure that is a plain `Error`, and so would be `{}`, gives its name and message. */
  override toJSON(): { kind: "RollbackError"; message: string } & Pick<RollbackError, "failures"> {
    return { ...super.toJSON(), failures: this.failures.map(storableFailure) }
  }
}

type Failure = { readonly step: string; readonly error: unknown }

const storableFailure = ({ step, error }: Failure): Failure => ({ step, error: storable(error, 4) })

// An Error may also sit in a list or in a plain `{ kind, cause }`. The depth ends a cycle.
function storable(value: unknown, depth: number): unknown {
  if (typeof value !== "object" || value === null || "toJSON" in value) return value
  if (isError(value)) {
    // An `AggregateError` may leave the message to its members.
    return { name: value.name, message: "errors" in value ? messageOf(value) : value.message }
  }
  if (depth === 0) return value
  if (Array.isArray(value)) return value.map((item) => storable(item, depth - 1))
  if (Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, storable(item, depth - 1)]),
  )
}

/**
 * What a run rejects with when a `final` step may have happened, so that it could be neither finished nor undone.
 *
 * `step` and `key` say what to look for. If it is not there, take back the steps in `held` by their keys.
 *
 * ```ts
 * const save = Chain.task("save", () => Err("no answer"), { final: true, settle: () => Err("still down") })
 * await Chain.run(save) // throws InDoubtError
 * ```
 */
export class InDoubtError
  extends /* @__PURE__ */ libraryError("InDoubtError")<{
    step: string
    key: string
    held: readonly { readonly step: string; readonly key: string }[]
  }> {}

/**
 * A database driver's own failure to begin or commit a transaction; its `cause` is the driver's error.
 *
 * Unless it is `rolledBack`, the data may or may not be saved, so `Chain.retry` repeats it only on request.
 *
 * ```ts
 * const db = { transaction: (_: (tx: object) => Promise<unknown>) => Promise.reject(new Error("down")) }
 * const result = await Chain.run(Chain.transaction(db, () => Ok()))
 * !result.ok && result.error instanceof TransactionError && result.error.phase // => "begin"
 * ```
 */
export class TransactionError
  extends /* @__PURE__ */ libraryError("TransactionError")<{
    phase: "begin" | "commit"
    rolledBack?: boolean | undefined
  }>
{
  /** True if nothing can have been saved: no COMMIT was sent, or the server refused it. */
  override readonly rolledBack: boolean

  constructor(init: {
    phase: "begin" | "commit"
    rolledBack?: boolean | undefined
    message?: string
    cause?: unknown
  }) {
    super(init)
    this.rolledBack = init?.rolledBack === true
  }

  /** `rolledBack` is written only when it is true. */
  override toJSON(): {
    kind: "TransactionError"
    message: string
    phase: "begin" | "commit"
    rolledBack?: true
  } {
    const { rolledBack, ...rest } = super.toJSON()
    return rolledBack ? { ...rest, rolledBack } : rest
  }
}

/**
 * Text or bytes that could not be read; `line` counts from 1, where the input has lines.
 *
 * `text` is that line, and is there only on request, as with `Stream.jsonLines({ keepText: true })`.
 *
 * ```ts
 * new ParseError({ message: "Unexpected comma", line: 3 }).line // => 3
 * ```
 */
export class ParseError
  extends /* @__PURE__ */ libraryError("ParseError")<{ line?: number; text?: string }> {}

/**
 * The failure of sending to a channel, topic or queue that is closed.
 *
 * ```ts
 * new ClosedError().kind // => "ClosedError"
 * ```
 */
export class ClosedError extends /* @__PURE__ */ libraryError("ClosedError") {}

/**
 * The failure of work that found a limiter's `queue` full, and so never started.
 *
 * ```ts
 * new OverloadedError().kind // => "OverloadedError"
 * ```
 */
export class OverloadedError extends /* @__PURE__ */ libraryError("OverloadedError") {}

/**
 * The failure of work that an open breaker refused; `retryAfter` is in milliseconds.
 *
 * ```ts
 * new CircuitOpenError({ retryAfter: 500 }).retryAfter // => 500
 * ```
 */
export class CircuitOpenError
  extends /* @__PURE__ */ libraryError("CircuitOpenError")<{ retryAfter: number }> {}
