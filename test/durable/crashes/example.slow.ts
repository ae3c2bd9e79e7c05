import { execFile } from "node:child_process"
import { promisify } from "node:util"
import { expect, it, onTestFinished } from "vitest"
import { createDatabase } from "../database.js"

async function example(DATABASE_URL: string): Promise<string> {
  const env = { ...process.env, DATABASE_URL }
  const { stdout } = await promisify(execFile)("npm", ["run", "--silent", "example:durable"], {
    env,
  })
  return stdout.replace(/(worker|web) \d+/g, "$1")
}

const story = (stock: number) => `
An order that finishes
  At the start: stock ${stock}, ledger [], orders saved 0
  worker: reserve ok
  worker: killed with SIGKILL after the charge
  After the crash: stock ${stock - 2}, ledger [900], orders saved 0
  worker: charge ok
  worker: save ok
  worker: Ok: saved, for 900 cents
  At the end: stock ${stock - 2}, ledger [900], orders saved 1

An order that can't be saved, and rolls back
  At the start: stock ${stock - 2}, ledger [], orders saved 0
  worker: reserve ok
  worker: killed with SIGKILL after the charge
  After the crash: stock ${stock - 4}, ledger [900], orders saved 0
  worker: charge ok
  worker: save failed
  worker: undo charge ok
  worker: undo reserve ok
  worker: Err: QueryFailed in save
  At the end: stock ${stock - 2}, ledger [900, -900], orders saved 0

An order that waits for its webhook
  At the start: stock ${stock - 2}, ledger [], orders saved 0
  worker: reserve ok
  worker: killed with SIGKILL while it waits
  After the crash: stock ${stock - 4}, ledger [], orders saved 0
  web: sent "paid" to a run that is running, and has done reserve
  worker: save ok
  worker: Ok: saved, for 900 cents
  At the end: stock ${stock - 4}, ledger [], orders saved 1
`

it("runs with no set-up", async () => {
  expect(await example("")).toBe(story(1000))
})

it("runs on DATABASE_URL, where it may have run before", async () => {
  const { url, drop } = await createDatabase()
  onTestFinished(drop)
  expect(await example(url)).toBe(story(1000))
  expect(await example(url)).toBe(story(996))
})
