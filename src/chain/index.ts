export type { Chain, Context, ErrOf, OkOf, Step, StepContext } from "./chain.js"
export { bind, check, ensure, bind as flatMap, flatten, map, tap } from "./compose.js"
export { breaker, type Breaker, type BreakerOptions } from "./gates/breaker.js"
export { limiter, type Limiter, type LimiterOptions } from "./gates/limiter.js"
export { type Gate, through } from "./gates/through.js"
export { gen } from "./gen.js"
export { attempt, fail, lift, sleep, wrap } from "./make.js"
export { all, firstOk, race } from "./many.js"
export { catchKind, context, mapErr, orElse, tapErr } from "./recover.js"
export {
  backoff,
  type BackoffOptions,
  poll,
  type PollOptions,
  retry,
  type RetryOptions,
} from "./retry.js"
export { match, run, type RunOptions, runWith } from "./run.js"
export type { StepEvent } from "./runtime/step-run.js"
export { assign, type Settle, step, type StepOptions, task } from "./step.js"
export { timeout } from "./timeout.js"
export { transaction, type TransactionOptions } from "./transaction/transaction.js"
export type { Transactional } from "./transaction/transactional.js"
export { type ConcurrencyOptions, forEach, partition, traverse } from "./traverse.js"
export { using } from "./using.js"
export { within } from "./within.js"
