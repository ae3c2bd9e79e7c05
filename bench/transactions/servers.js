// Each server makes a database of its own for a row, and tells afterwards who wrote to it.
import { mongodbPackage, sqlPackage } from "./packages.js"

const withDatabase = (url, name) => Object.assign(new URL(url), { pathname: name }).href

async function onPostgres(url, text) {
  const client = new (sqlPackage("pg").Client)(url)
  await client.connect()
  return (await client.query(text).finally(() => client.end())).rows
}

async function onMysql(url, text) {
  const connection = await sqlPackage("mysql2/promise").createConnection(url)
  return (await connection.query(text).finally(() => connection.end()))[0]
}

const createSql = (query, dropOptions) => async (server, name) => {
  const url = withDatabase(server, name)
  await query(server, `create database ${name}`)
  await query(url, "create table notes (id serial primary key, writer text not null)")
  return {
    url,
    writers: async () =>
      (await query(url, "select distinct writer from notes")).map((row) => row.writer),
    drop: () => query(server, `drop database ${name} ${dropOptions}`),
  }
}

export const postgres = {
  variable: "TEST_DATABASE_URL",
  script: ".ci/postgres.sh",
  create: createSql(onPostgres, "with (force)"),
}

export const mysql = {
  variable: "TEST_MYSQL_URL",
  script: ".ci/mariadb.sh",
  create: createSql(onMysql, ""),
}

export const mongodb = {
  variable: "TEST_MONGODB_URL",
  script: ".ci/mongodb.sh",
  async create(server, name) {
    const url = withDatabase(server, name)
    const client = new (mongodbPackage("mongodb").MongoClient)(url)
    const notes = await client.db().createCollection("notes")
    return {
      url,
      writers: () => notes.distinct("writer"),
      drop: () =>
        client
          .db()
          .dropDatabase()
          .finally(() => client.close()),
    }
  },
}
