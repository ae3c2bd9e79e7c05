// A row for each driver, in the form that the harness races. BENCH_URL names the row's database.
import { drivers } from "./drivers.js"

// The harness warms up for a time, in which too few transactions fit for the engine to compile them.
const WARM_UP = { runs: 3000, mostMs: 10_000 }

const contenders = {
  own:
    ({ own, insert }) =>
    () =>
      own(async (tx) => void (await insert(tx, "own"))),
  byHand:
    ({ db, own, insert }, { before, after }) =>
    () =>
      own(async (tx) => {
        await before?.(tx, db)
        await insert(tx, "byHand")
        await after?.(tx, db)
      }),
  railchain({ db, insert }, _, { Chain, Must }) {
    const step = (tx) => Chain.attempt(() => insert(tx, "railchain"))
    return () => Chain.run(Chain.transaction(db, step)).then(Must)
  },
}

async function prepare(driver, contender, railchain) {
  const transact = contender(await driver.connect(process.env.BENCH_URL), driver.extra, railchain)
  // Its pool would keep a contender's process alive if the benchmark were killed.
  process.once("disconnect", () => process.exit())
  const deadline = performance.now() + WARM_UP.mostMs
  for (let i = 0; i < WARM_UP.runs && performance.now() < deadline; i++) await transact()
  return async () => {
    await transact()
    return "committed"
  }
}

export const rows = Object.entries(drivers).map(([id, driver]) => {
  // The harness loads several copies of this file, which share what the first one prepared.
  const once = (contender) => (railchain) => (driver.work ??= prepare(driver, contender, railchain))
  return {
    id,
    items: 1,
    contenders: {
      own: once(contenders.own),
      byHand: once(contenders.byHand),
      railchain: once(contenders.railchain),
    },
  }
})
