// Each server makes a database of its own for a row, and tells afterwards who wrote to it.
import { sqlPackage } from "./packages.js"

const withDatabase = (url, name) => Object.assign(new URL(url), { pathname: name }).href

async function onPostgres(url, text) {
  const client = new (sqlPackage("pg").Client)(url)
  await client.connect()
  return (await client.query(text).finally(() => client.end())).rows
}

export const postgres = {
  variable: "TEST_DATABASE_URL",
  script: ".ci/postgres.sh",
  async create(server, name) {
    const url = withDatabase(server, name)
    await onPostgres(server, `create database ${name}`)
    await onPostgres(url, "create table notes (id serial primary key, writer text not null)")
    return {
      url,
      writers: async () =>
        (await onPostgres(url, "select distinct writer from notes")).map((row) => row.writer),
      drop: () => onPostgres(server, `drop database ${name} with (force)`),
    }
  },
}
