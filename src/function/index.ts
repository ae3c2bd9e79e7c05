export { curry, flip, partial, spread } from "./arguments.js"
export { cond, constant, ifElse, tap, unless, when } from "./branch.js"
export { after, before, once } from "./count.js"
export { limit } from "./limit.js"
export { memoize, type Memoized, type MemoizeOptions } from "./memoize.js"
export {
  debounce,
  debounceBy,
  type DebounceOptions,
  type Paced,
  throttle,
  type ThrottleOptions,
} from "./pace.js"
export { schedule, stopwatch, timed, type Timed } from "./time.js"
