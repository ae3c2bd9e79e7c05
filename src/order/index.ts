export {
  by,
  clamp,
  combine,
  type Comparable,
  type Direction,
  type Key,
  locale,
  natural,
  type Order,
  reverse,
} from "./order.js"
