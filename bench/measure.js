// Times one contender in this process: node measure.js SUITE ROW CONTENDER
const [suite, id, name] = process.argv.slice(2)

const OTHER_COPIES = 4
const WARM_UP_MS = 60
const MEASURE_MS = 400

// Each copy of the suite has callbacks and call sites of its own, and all share the one library.
async function load(copy) {
  const { rows } = await import(`./suites/${suite}.js?copy=${copy}`)
  const row = rows.find((row) => row.id === id)
  return { work: await row.contenders[name](), items: row.items }
}

async function sample(work, ms) {
  const times = []
  let checksum
  for (const end = performance.now() + ms; performance.now() < end || times.length < 3;) {
    const start = performance.now()
    checksum = await work()
    times.push(performance.now() - start)
  }
  return { ms: times.sort((a, b) => a - b)[times.length >> 1], checksum }
}

for (let copy = 1; copy <= OTHER_COPIES; copy++) await sample((await load(copy)).work, WARM_UP_MS)
const { work, items } = await load(0)
await sample(work, WARM_UP_MS * 3)
const { ms, checksum } = await sample(work, MEASURE_MS)
console.log(JSON.stringify({ ns: (ms * 1e6) / items, checksum }))
