// The pools under the ORMs, to see that every connection comes back.
import type { Knex } from "knex"

interface Orm {
  readonly em: { getConnection(): object }
}

export const usedIn = (db: Knex): number => db.client.pool.numUsed()

/** Under MikroORM 6. */
export const knexOf = (orm: Orm): Knex => (orm.em.getConnection() as { getKnex(): Knex }).getKnex()

/** Under MikroORM 7. */
export const nativeClientOf = <Pool>(orm: Orm): Promise<Pool> =>
  (orm.em.getConnection() as { getNativeClient(): Promise<Pool> }).getNativeClient()
