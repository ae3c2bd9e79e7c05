import type { Option as OptionType } from "./option/index.js"
import type { Result as ResultType } from "./result/index.js"

export { compose, flow, identity, pipe } from "./pipe/index.js"
export { None, Some } from "./option/index.js"
export { Err, Must, Ok, Try, TryAsync } from "./result/index.js"
export {
  AbortError,
  ClosedError,
  ContextError,
  MustError,
  ParseError,
  RollbackError,
  TaggedError,
  type Thrown,
  TimeoutError,
  TransactionError,
  ValidationError,
} from "./errors/index.js"

/** A value that may be absent. It is plain data: narrow it with `if (option.some)`. */
export type Option<T> = OptionType<T>
export * as Option from "./option/index.js"

/** A success or an expected failure. It is plain data: narrow it with `if (result.ok)`. */
export type Result<T, E> = ResultType<T, E>
export * as Result from "./result/index.js"

export * as Errors from "./errors/index.js"
