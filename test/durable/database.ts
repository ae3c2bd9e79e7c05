import { randomUUID } from "node:crypto"
import type { DBOSConfig } from "@dbos-inc/dbos-sdk"
import pg from "pg"

export interface Database {
  readonly url: string
  readonly drop: () => Promise<void>
}

export async function sql<Row extends object>(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url)
  await client.connect()
  try {
    return (await client.query<Row>(text, values)).rows
  } finally {
    await client.end()
  }
}

export type Tables = Record<string, object[]>

/** Puts rows that were taken from DBOS's tables back in them. */
export async function insertRows(url: string, tables: Tables): Promise<void> {
  for (const [table, rows] of Object.entries(tables)) {
    const columns = Object.keys(rows[0]!).join()
    const insert = `insert into dbos.${table} (${columns}) select ${columns} from json_populate_recordset(null::dbos.${table}, $1)`
    await sql(url, insert, [JSON.stringify(rows)])
  }
}

/** Makes an empty database on the PostgreSQL of the tests. */
export async function createDatabase(): Promise<Database> {
  const server = process.env.TEST_DATABASE_URL
  if (!server) throw new Error("This needs TEST_DATABASE_URL; `source .ci/postgres.sh` sets one")
  const name = `durable_${randomUUID().replaceAll("-", "")}`
  await sql(server, `create database ${name}`)
  const url = Object.assign(new URL(server), { pathname: name }).href
  return { url, drop: async () => void (await sql(server, `drop database ${name} with (force)`)) }
}

const ignore = () => {}

export const configFor = (url: string, executorID = "test"): DBOSConfig => ({
  name: "railchain-test",
  applicationVersion: "1",
  executorID,
  systemDatabaseUrl: url,
  enableOTLP: false,
  runAdminServer: false,
  // Most of these runs fail on purpose.
  ...(!process.env.DBOS_LOG && {
    logger: { debug: ignore, info: ignore, warn: ignore, error: ignore },
  }),
})
