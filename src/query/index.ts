export { from, type OrderedQuery, type Query } from "./query.js"
