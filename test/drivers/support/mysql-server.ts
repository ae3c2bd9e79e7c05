// A database of its own for each test file, on the MariaDB or MySQL at TEST_MYSQL_URL.
import { randomBytes } from "node:crypto"
import { type Connection, createConnection } from "mysql2/promise"
import { afterAll, beforeAll, expect } from "vitest"
import { idsOf, type Judge, type Server } from "./subject.js"

const SCHEMA = `
  create table seats (id int primary key);
  create table accounts (id int primary key, balance int not null)`

const RESET = `
  drop table if exists made;
  delete from seats;
  delete from accounts;
  insert into accounts values ${Array.from({ length: 10 }, (_, n) => `(${n + 1}, 100)`).join()}`

export function useMysqlServer(variable = "TEST_MYSQL_URL"): Server {
  const server = process.env[variable]
  if (!server) throw new Error(`Set ${variable}, as \`source .ci/mariadb.sh\` does`)
  const name = `drivers_test_${randomBytes(6).toString("hex")}`
  let connection: Connection

  beforeAll(async () => {
    connection = await createConnection({ uri: server, multipleStatements: true })
    await connection.query(`create database ${name}; use ${name}; ${SCHEMA}`)
  })
  afterAll(async () => {
    await connection.query(`drop database ${name}`)
    await connection.end()
  })

  const query = async (text: string) => ({ rows: (await connection.query(text))[0] as unknown[] })
  const judge: Judge = {
    dialect: "mysql",
    query,
    exec: query,
    reset: () => query(RESET),
    saved: () => query("select id from seats order by id").then(idsOf),
    // The server's own list of transactions is cached. One that has used a table holds a lock on it.
    openTransactions: () =>
      query(
        "set lock_wait_timeout = 1; lock tables seats write, accounts write; unlock tables; set lock_wait_timeout = 60",
      ).then(
        () => [],
        (error) => [error],
      ),
    connectionId: "select connection_id() as id",
    async kill(id) {
      await query(`kill ${id}`)
      const listed = `select id from information_schema.processlist where id = ${id}`
      await expect.poll(() => query(listed), { interval: 5, timeout: 60_000 }).toEqual({ rows: [] })
    },
  }
  return { url: Object.assign(new URL(server), { pathname: name }).href, judge }
}
