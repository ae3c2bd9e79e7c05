// A database of its own for each test file, on the server at TEST_DATABASE_URL.
import { randomBytes } from "node:crypto"
import pg from "pg"
import { afterAll, beforeAll, beforeEach } from "vitest"
import { idsOf, type Judge, type Server } from "./subject.js"

// A seat above 100 stands for a write that the server refuses at the commit.
export const SCHEMA = `
  create table seats (id int primary key);
  create table accounts (id int primary key, balance int not null);
  create sequence commits;
  create function at_commit() returns trigger language plpgsql as $$ begin
    if new.id = 101 then raise exception 'no such seat' using errcode = '23514'; end if;
    if new.id = 102 and nextval('commits') < 3 then raise exception 'conflict' using errcode = '40001'; end if;
    if new.id = 103 then perform pg_terminate_backend(pg_backend_pid()), pg_sleep(5); end if;
    if new.id = 104 then perform pg_advisory_xact_lock(104); end if;
    return null;
  end $$;
  create constraint trigger at_commit after insert on seats initially deferred
    for each row execute function at_commit()`

export const REFUSED_AT_COMMIT = 101
export const CONFLICTS_TWICE_AT_COMMIT = 102
export const KILLED_AT_COMMIT = 103
export const WAITS_AT_COMMIT = 104

const RESET = `
  delete from seats;
  delete from accounts;
  insert into accounts select id, 100 from generate_series(1, 10) id;
  alter sequence commits restart`

export const judgeOf = ({ query, exec }: Pick<Judge, "query" | "exec">): Judge => ({
  dialect: "postgresql",
  query,
  exec,
  reset: () => exec(RESET),
  saved: () => query("select id from seats order by id").then(idsOf),
  async openTransactions() {
    const open = `select query from pg_stat_activity
      where datname = current_database() and state like 'idle in transaction%'`
    return (await query(open)).rows
  },
  connectionId: "select pg_backend_pid() as id",
  kill: (id) => exec(`select pg_terminate_backend(${id}, 10000)`),
})

export function useServer(): Server {
  const server = process.env.TEST_DATABASE_URL
  if (!server) throw new Error("Set TEST_DATABASE_URL, as `source .ci/postgres.sh` does")
  const name = `drivers_test_${randomBytes(6).toString("hex")}`
  const url = Object.assign(new URL(server), { pathname: name }).href
  const admin = new pg.Client(server)
  const judge = new pg.Client(url)

  beforeAll(async () => {
    await admin.connect()
    await admin.query(`create database ${name}`)
    await admin.query(`alter database ${name} set deadlock_timeout = '50ms'`)
    await judge.connect()
    await judge.query(SCHEMA)
  })
  afterAll(async () => {
    await judge.end()
    await admin.query(`drop database ${name} with (force)`)
    await admin.end()
  })
  const query = (text: string) => judge.query(text)
  return { url, judge: judgeOf({ query, exec: query }) }
}

/** A server whose tables are reset before each test. */
export function useTables() {
  const { url, judge } = useServer()
  beforeEach(async () => void (await judge.reset()))
  return { url, judge, saved: () => judge.saved() }
}
