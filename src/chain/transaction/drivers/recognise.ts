import { messageOf } from "../../../errors/thrown.js"
import type { Database, Unsupported } from "../database.js"
import type { Driver } from "./driver.js"
import { drizzle } from "./drizzle.js"
import { knex } from "./knex.js"
import { kysely } from "./kysely.js"
import { mikroOrm } from "./mikro-orm.js"
import { mongodb, mongoose } from "./mongodb.js"
import { mysql2 } from "./mysql2.js"
import { pg } from "./pg.js"
import { pglite } from "./pglite.js"
import { postgres } from "./postgres.js"
import { prisma } from "./prisma.js"
import { sequelize } from "./sequelize.js"
import { synchronous } from "./synchronous.js"
import { typeorm } from "./typeorm.js"

// No client matches two of these.
const DRIVERS: readonly Driver[] = [
  synchronous,
  pg,
  pglite,
  postgres,
  mysql2,
  drizzle,
  kysely,
  knex,
  prisma,
  typeorm,
  sequelize,
  mikroOrm,
  mongodb,
  mongoose,
]

function matches(driver: Driver, db: object): boolean {
  try {
    return driver.matches(db)
  } catch {
    // A strict test double throws at a property that it wasn't told of, and so lacks that mark.
    return false
  }
}

/** Most programs have one driver, and asking the others is slow where a client is a Proxy, as Prisma's is. */
let lastFound: Driver = pg

function driverOf(db: object): Driver | undefined {
  if (matches(lastFound, db)) return lastFound
  const driver = DRIVERS.find((each) => matches(each, db))
  lastFound = driver ?? lastFound
  return driver
}

/** What a known driver's client or `tx` is, unless a user gave that a `transaction` method. */
export function recognise(db: unknown): Database | Unsupported | undefined {
  if (Object(db) !== db) return undefined
  const driver = driverOf(db as object)
  try {
    return driver?.adapt(db as never)
  } catch (cause) {
    const reason =
      `looks like ${driver!.name}, but not like a version that railchain can vouch for: ${messageOf(cause)}. ` +
      "Upgrade railchain, or pass an object with a transaction(callback) method of your own"
    return { kind: "unsupported", reason }
  }
}

/** The same for what a driver handed out, which needn't be able to make savepoints. */
export function recogniseTx(tx: unknown): Database | undefined {
  const database = recognise(tx)
  return database?.kind === "unsupported" ? undefined : database
}
