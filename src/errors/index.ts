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
  TimeoutError,
  TransactionError,
} from "./builtin.js"
export { causes, context, find } from "./cause.js"
export { explain } from "./explain.js"
export { is, type KindOf, type OfKind } from "./kind.js"
export { match } from "./match.js"
export { TaggedError, type TaggedErrorClass } from "./tagged.js"
export { type Thrown, toError } from "./thrown.js"
export { trace } from "./trace.js"
export { type Issue, ValidationError } from "./validation.js"
