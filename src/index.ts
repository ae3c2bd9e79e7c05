import type { Chain as ChainType } from "./chain/index.js"
import type { Channel as ChannelType } from "./channel/index.js"
import type { Option as OptionType } from "./option/index.js"
import type { Order as OrderType } from "./order/index.js"
import type { Query as QueryType } from "./query/index.js"
import type { Result as ResultType } from "./result/index.js"

export { compose, flow, identity, pipe } from "./pipe/index.js"
export { None, Some } from "./option/index.js"
export { Err, Must, MustErr, Ok, Try, TryAsync } from "./result/index.js"
export {
  AbortError,
  CircuitOpenError,
  ClosedError,
  ContextError,
  InDoubtError,
  MustError,
  OverloadedError,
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

/** A description of work that gives a `T` or fails with an `E`. Nothing happens until it is run. */
export type Chain<T, E> = ChainType<T, E>
export * as Chain from "./chain/index.js"

/** A lazy sequence with the common operators as methods. */
export type Query<T> = QueryType<T>
export * as Query from "./query/index.js"

/** A comparator: negative when `a` comes first, positive when `b` does, and zero for a tie. */
export type Order<T> = OrderType<T>
export * as Order from "./order/index.js"

/** A bounded line of items between tasks, in which each item goes to one receiver. */
export type Channel<T> = ChannelType<T>
export * as Channel from "./channel/index.js"

export * as Errors from "./errors/index.js"
export * as Validate from "./validate/index.js"
export * as Http from "./http/index.js"
export * as Seq from "./seq/index.js"
export * as Arr from "./array/index.js"
export * as Rec from "./record/index.js"
export * as Str from "./string/index.js"
export * as Fn from "./function/index.js"
export * as Predicate from "./predicate/index.js"
export * as Stream from "./stream/index.js"
