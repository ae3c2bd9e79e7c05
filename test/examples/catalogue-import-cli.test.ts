// Runs the example as a user does, against the built package.
import { once } from "node:events"
import { type AddressInfo, createServer } from "node:net"
import { join } from "node:path"
import { expect, it, onTestFinished } from "vitest"
import {
  currencies,
  example,
  samples,
  scratchFile,
  scratchFolder,
} from "./catalogue-import.fixtures.js"

it("imports the valid samples, and changes nothing the second time", async () => {
  const args = ["--data-dir", join(scratchFolder(), "new/database")]
  const first = await example(args)
  expect(first).toMatchObject({ code: 0, stderr: "" })
  expect(first.stdout.trimEnd().split("\n")).toEqual([
    "ok      examples/catalogue-import/samples/valid/iso_15924.xml: 3 rows in scripts, 3 changed",
    ...Array(4).fill(expect.stringMatching(/^ok /)),
    "Total: 5 files imported, 0 failed; 21 rows, 21 changed",
  ])
  expect((await example(args)).stdout).toContain("21 rows, 0 changed")
})

it("goes on after bad files, with paths from where npm was run", async () => {
  const manyIssues = scratchFile(
    "iso_4217.xml",
    currencies(12, () => ""),
  )
  const { code, stdout } = await example(["broken", manyIssues, "valid"], { cwd: samples })
  expect(code).toBe(1)
  expect(stdout).toContain("FAILED  broken/iso_15924.xml: The file is empty")
  expect(stdout).toContain("iso_4217_entry[11].currency_name: is required (line 13)")
  expect(stdout).toContain("Total: 5 files imported, 7 failed; 21 rows, 21 changed")
})

it("prints only JSON, and all of it through a pipe", async () => {
  const good = join(samples, "valid/iso_4217.xml")
  const bad = scratchFile(
    "iso_4217.xml",
    currencies(10_000, () => ""),
  )
  const { code, stdout } = await example(["--json", good, bad])
  expect(code).toBe(1)
  const report = JSON.parse(stdout)
  const error = { kind: "ValidationError", message: expect.any(String), issues: expect.any(Array) }
  expect(report).toEqual([
    { file: good, ok: true, rows: 4 },
    { file: bad, ok: false, error },
  ])
  expect(report[1].error.issues).toHaveLength(10_000)
})

it("refuses an unknown flag", async () => {
  const stderr = expect.stringMatching(/^Unknown option '--jsno'\n\nUsage/)
  expect(await example(["--jsno"])).toEqual({ code: 2, stdout: "", stderr })
})

it("prints its usage", async () => {
  expect(await example(["--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Usage/),
  })
})

it("fails each file when the server hangs up, and keeps the password to itself", async () => {
  const server = createServer((socket) => socket.destroy())
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => void server.close())
  const url = `postgres://ada:hunter2@127.0.0.1:${(server.address() as AddressInfo).port}/db`

  const { code, stdout, stderr } = await example(["--json"], { url })
  expect(code).toBe(1)
  const error = { kind: "DatabaseUnavailable", message: expect.stringContaining("DATABASE_URL") }
  expect(JSON.parse(stdout)).toMatchObject(Array(5).fill({ ok: false, error }))
  expect(stdout + stderr).not.toContain("hunter2")
})
