export {
  by,
  clamp,
  combine,
  type Comparable,
  type Direction,
  locale,
  natural,
  type Order,
  reverse,
} from "./order.js"
