/** The same pseudo-random records on every run. */
export function makeRecords(count) {
  let state = 1
  const random = (limit) => (state = (state * 48271) % 2147483647) % limit
  return Array.from({ length: count }, (_, id) => ({
    id,
    active: random(10) < 7,
    price: 1 + random(1000),
    quantity: 1 + random(9),
    customer: `customer-${random(count / 10)}`,
    region: `region-${random(100)}`,
  }))
}

export const records = makeRecords(100_000)

// Hand-written loops that take their callbacks as a library does, and so are warmed up with several.

export function loop(items, keep, transform, keepAgain, add, total) {
  for (let i = 0; i < items.length; i++) {
    const item = items[i]
    if (!keep(item)) continue
    const value = transform(item)
    if (keepAgain(value)) total = add(total, value)
  }
  return total
}

export async function asyncLoop(items, keep, transform, keepAgain, add, total) {
  for await (const item of items) {
    if (!keep(item)) continue
    const value = transform(item)
    if (keepAgain(value)) total = add(total, value)
  }
  return total
}
