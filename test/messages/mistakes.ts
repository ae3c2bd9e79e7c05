// Types as long as a service's, since the compiler shortens a message that grows, and may cut the advice.
export const prelude = `
import { Chain, Err, Errors, Http, Ok, Option, pipe, Result, Some, TaggedError } from "railchain"
class CustomerNotFound extends TaggedError("CustomerNotFound")<{ id: string }> {}
class PaymentDeclined extends TaggedError("PaymentDeclined") {}
class WarehouseUnavailable extends TaggedError("WarehouseUnavailable") {}
class DatabaseUnavailable extends TaggedError("DatabaseUnavailable") {}
type Failure = CustomerNotFound | PaymentDeclined | WarehouseUnavailable | DatabaseUnavailable
const order = { id: "", customer: { id: "", name: "", email: "" }, lines: [{ sku: "", count: 1 }], total: 1, currency: "", note: "", coupon: "" }
declare const chain: Chain<typeof order, Failure>, result: Result<typeof order, Failure>, failure: Failure
declare function find(id: string): Promise<Result<typeof order.customer, CustomerNotFound | DatabaseUnavailable>>
declare function charge(cents: number): Chain<string, PaymentDeclined>
declare function reserve(sku: string): Result<string, WarehouseUnavailable | DatabaseUnavailable>
declare const db: { transaction<T>(f: (tx: { id: number }) => Promise<T>): Promise<T> }
const busy = () => ({ status: 503 })
const others = { WarehouseUnavailable: busy, DatabaseUnavailable: busy }
`

const STEPS = 'yield* $(chain); yield* $(find("")); yield* $(charge(1)); yield* $(reserve(""))'
const RESULTS = 'yield* $(result); yield* $(reserve(""))'
const READS = "{ ...others, CustomerNotFound: (error) => ({ status: 404, detail: error.id }) }"
const IGNORES = "{ ...others, CustomerNotFound: busy }"

/** Each piece of advice, and the mistakes that must get it. */
export const mistakes: Record<string, string[]> = {
  "return Ok(value), or use Chain.map": [
    "pipe(chain, Chain.bind(({ total }) => total * 2))",
    "pipe(chain, Chain.bind(async (order) => { return order }))",
  ],
  "use Result.map for a plain value, and Chain.bind for a promise": [
    "pipe(result, Result.flatMap(({ total }) => total * 2))",
    "pipe(result, Result.flatMap(({ id }) => find(id)))",
  ],
  "return Ok(value) or Err(error)": [
    'pipe(chain, Chain.assign("tax", ({ total }) => total / 5))',
    'pipe(chain, Chain.assign("copy", async (order) => { return order }))',
    'pipe(chain, Chain.step("save", async (order) => order, { final: true }))',
    'pipe(chain, Chain.step("save", (order) => { return order.id }, { undo: () => {} }))',
    'Chain.task("save", async () => order)',
    "Chain.transaction(db, async (tx) => tx.id)",
    "pipe(chain, Chain.check(({ total }) => total > 0))",
    "pipe(chain, Chain.orElse(() => order))",
    'pipe(chain, Chain.catchKind("PaymentDeclined", () => order))',
    "pipe([1], Chain.traverse(async (n) => n))",
    "pipe([1], Chain.forEach(async () => {}))",
    "Chain.lift(async () => order)",
    "Chain.using(() => Ok(1), async (n) => n, () => {})",
    `Chain.gen(function* ($) { ${STEPS}; return order })`,
    `Chain.gen(function* ($) { ${STEPS} })`,
    `Result.gen(function* ($) { ${RESULTS}; return order })`,
  ],
  "return Ok(value) or Err(error); for a promise, use Chain": [
    'pipe(result, Result.assign("tax", ({ total }) => total / 5))',
    'pipe(result, Result.assign("customer", ({ id }) => find(id)))',
    "pipe(result, Result.check(({ total }) => total > 0))",
    "pipe(result, Result.orElse(() => order))",
    'pipe(result, Result.catchKind("PaymentDeclined", () => order))',
    "pipe([1], Result.traverse((n) => n))",
  ],
  "return Some(value) or None": [
    "pipe(Some(1), Option.flatMap((n) => n * 2))",
    "Option.gen(function* ($) { return yield* $(Some(order)) })",
  ],
  "write function*, not async, and yield* $(step)": [
    `Chain.gen(async function* ($) { ${STEPS}; return Ok(order) })`,
    `Result.gen(async function* ($) { ${RESULTS}; return Ok(order) })`,
    "Option.gen(async function* ($) { return Some(yield* $(Some(1))) })",
    "Chain.gen(async () => Ok(order))",
    `Chain.gen(function* ($) { ${STEPS}; yield $(charge(1)); return Ok(order) })`,
    `Result.gen(function* ($) { ${RESULTS}; yield $(result); return Ok(order) })`,
    "Option.gen(function* ($) { return Some(yield $(Some(1))) })",
    `Chain.gen(function* ($) { ${STEPS}; yield find(""); return Ok(order) })`,
    `Result.gen(function* ($) { ${RESULTS}; yield result; return Ok(order) })`,
  ],
  "add a handler for PaymentDeclined": [READS, IGNORES].flatMap((handlers) => [
    `pipe(result, Http.respond(${handlers}))`,
    `pipe(result, Result.tap(() => {}), Http.respond(${handlers}, ({ id }) => new Response(id)))`,
    `Chain.run(chain).then(Http.respond(${handlers}))`,
    `pipe(failure, Http.problem(${handlers}))`,
    `pipe(failure, Errors.match(${handlers}))`,
    `pipe(result, Result.match(() => 1, Errors.match(${handlers})))`,
    `pipe(chain, Chain.tap(() => {}), Chain.match(() => 1, Errors.match(${handlers})))`,
  ]),
  "tap would drop this Result: use Chain.check": ["pipe(chain, Chain.tap(({ id }) => find(id)))"],
  "attempt would never run this Chain: use Chain.lift": ["Chain.attempt(() => charge(1))"],
}
