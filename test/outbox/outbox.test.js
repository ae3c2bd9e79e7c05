// The outbox is taken from the guide as it stands, and judged by the tables and by what the mailer gets.
import assert from "node:assert/strict"
import { spawnSync } from "node:child_process"
import { randomUUID } from "node:crypto"
import { mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { after, afterEach, it } from "node:test"
import { setTimeout as sleep } from "node:timers/promises"
import pg from "pg"

const railchain = new URL("../../dist/node/index.js", import.meta.url).href
const { Chain, Err, Must } = await import(railchain)

// Here, so that it finds this folder's packages.
const folder = new URL("node_modules/.guide/", import.meta.url)
const shopFile = new URL("shop.mjs", folder)
const guide = readFileSync(new URL("../../docs/repositories.md", import.meta.url), "utf8")
const [, recipe] = /^```js\n(.*?)^```/ms.exec(guide)
mkdirSync(folder, { recursive: true })
writeFileSync(new URL("package.json", folder), '{ "type": "module" }')
writeFileSync(shopFile, recipe.replace('"railchain"', JSON.stringify(railchain)))
writeFileSync(
  new URL("mailer.js", folder),
  `export const mailer = {}
  export const sendReceipt = async (...args) => mailer.send(...args)`,
)

const server = process.env.TEST_DATABASE_URL
const database = `outbox_${randomUUID().replaceAll("-", "")}`
process.env.DATABASE_URL = Object.assign(new URL(server), { pathname: database }).href
const [admin, judge] = [new pg.Client(server), new pg.Client(process.env.DATABASE_URL)]
await admin.connect()
await admin.query(`create database ${database}`)
await judge.connect()

const [REFUSED_AT_COMMIT, KILLED_AT_COMMIT] = [101, 102]
await judge.query(`
  create table orders (id int primary key, email text not null);
  create function at_commit() returns trigger language plpgsql as $$ begin
    if new.id = ${REFUSED_AT_COMMIT} then raise exception 'refused'; end if;
    if new.id = ${KILLED_AT_COMMIT} then perform pg_terminate_backend(pg_backend_pid()), pg_sleep(5); end if;
    return null;
  end $$;
  create constraint trigger at_commit after insert on orders initially deferred
    for each row execute function at_commit()`)

const { boss, pool, placeOrder, deliverReceipts } = await import(shopFile)
const { mailer } = await import(new URL("mailer.js", folder))

afterEach(async () => {
  await boss.offWork("receipt")
  await judge.query("delete from orders; delete from pgboss.job")
})
after(async () => {
  await boss.stop()
  await Promise.all([pool.end(), judge.end()])
  await admin.query(`drop database ${database} with (force)`)
  await admin.end()
})

const order = (id) => ({ id, email: "o'hara@example.com" })
const idsFrom = async (sql) => (await judge.query(`${sql} order by 1`)).rows.map(({ id }) => id)
const queued = (queue) =>
  idsFrom(`select (data ->> 'id')::int id from pgboss.job where name = '${queue}'`)
const saved = async () => ({
  orders: await idsFrom("select id from orders"),
  events: await queued("receipt"),
})

/** Starts the worker, and gives the mailer's first `count` calls. `send` answers each. */
async function deliveries(count, send = () => {}) {
  const calls = []
  const { promise, resolve } = Promise.withResolvers()
  mailer.send = (event, { idempotencyKey }) => {
    if (calls.push({ event, idempotencyKey }) === count) resolve(calls)
    return send(calls.length)
  }
  await deliverReceipts()
  return promise
}

it("saves an order with its event, which the worker then delivers", async () => {
  Must(await Chain.run(placeOrder(order(1))))
  assert.deepEqual(await saved(), { orders: [1], events: [1] })
  assert.deepEqual((await deliveries(1))[0].event, order(1))
})

for (const [what, id, rolledBack] of [
  ["is refused", REFUSED_AT_COMMIT, true],
  ["gets no answer, and was not saved", KILLED_AT_COMMIT, false],
]) {
  it(`keeps no event when the commit ${what}`, async () => {
    const { error } = await Chain.run(placeOrder(order(id)))
    assert.deepEqual([error.phase, error.rolledBack], ["commit", rolledBack])
    assert.deepEqual(await saved(), { orders: [], events: [] })
  })
}

it("keeps no order when its event can't be saved", async () => {
  await judge.query("alter table pgboss.job add constraint closed check (name <> 'receipt')")
  const result = await Chain.run(placeOrder(order(1)))
  await judge.query("alter table pgboss.job drop constraint closed")
  assert.equal(result.ok, false)
  assert.deepEqual(await saved(), { orders: [], events: [] })
})

it("saves one event for each order, when 50 are placed twice at once", async () => {
  const ids = Array.from({ length: 50 }, (_, id) => id)
  await Promise.all([...ids, ...ids].map((id) => Chain.run(placeOrder(order(id)))))
  assert.deepEqual(await saved(), { orders: ids, events: ids })
})

it("delivers the event of a process that was killed right after its commit", async () => {
  const program = `
    const { Chain } = await import(${JSON.stringify(railchain)})
    const { placeOrder } = await import(${JSON.stringify(shopFile)})
    await Chain.run(placeOrder(${JSON.stringify(order(1))}))
    process.kill(process.pid, "SIGKILL")`
  const child = spawnSync(process.execPath, ["--input-type=module", "--eval", program])
  assert.equal(child.signal, "SIGKILL", String(child.stderr))
  assert.deepEqual((await deliveries(1))[0].event, order(1))
})

it("delivers again, with the same key, after the mailer throws", async () => {
  Must(await Chain.run(placeOrder(order(1))))
  const [first, second] = await deliveries(2, (call) => call === 1 && Must(Err("down")))
  assert.match(first.idempotencyKey, /^[\da-f-]{36}$/)
  assert.deepEqual(second, first)
})

it("moves an event whose retries have run out to the other queue", async () => {
  Must(await Chain.run(placeOrder(order(1))))
  await judge.query("update pgboss.job set retry_limit = 0")
  await deliveries(1, () => Must(Err("down")))
  while ((await queued("receipt-failed")).length === 0) await sleep(20)
  assert.deepEqual(await queued("receipt-failed"), [1])
})

it("would keep the event of a rolled-back transaction without { db }, as the guide warns", async () => {
  const careless = Chain.transaction(pool, async () => {
    await boss.send("receipt", order(1))
    return Err("no")
  })
  assert.deepEqual(await Chain.run(careless), Err("no"))
  assert.deepEqual(await saved(), { orders: [], events: [1] })
})
