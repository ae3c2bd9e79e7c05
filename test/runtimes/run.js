// Runs smoke.js on the runtimes that this folder installs, and in Chromium. Set CHROMIUM to the
// browser's path if it is not `chromium` on the PATH.
import { execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { readFile } from "node:fs/promises"
import { createServer } from "node:http"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { text } from "node:stream/consumers"
import { fileURLToPath } from "node:url"

const LIMIT_MS = 60_000
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" }
const output = (command, ...args) =>
  execFileSync(command, args, { encoding: "utf8", env, timeout: LIMIT_MS, stdio: "pipe" }).trim()

const PAGE = `<!doctype html><meta charset="utf-8"><script type="module">
const outcome = await import("/test/runtimes/smoke.js").then(({ smoke }) => smoke()).catch(String)
await fetch("/outcome", { method: "POST", body: outcome })
</script>`

async function serve(request, response, report) {
  if (request.url === "/outcome") report(await text(request))
  if (request.url === "/") return response.setHeader("content-type", "text/html").end(PAGE)
  if (!/^\/(dist\/esm|test\/runtimes)\/[\w/-]+\.js$/.test(request.url)) return response.end()
  const script = await readFile(path(`../..${request.url}`))
  response.setHeader("content-type", "text/javascript").end(script)
}

async function inBrowser(chromium) {
  let report
  const outcome = new Promise((resolve) => (report = resolve))
  const server = createServer((request, response) => serve(request, response, report))
  await once(server.listen(0, "127.0.0.1"), "listening")
  const profile = mkdtempSync(join(tmpdir(), "railchain-chromium-"))
  const flags = [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    ...["--disable-background-networking", "--disable-component-update"],
    // Chromium won't start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    `--user-data-dir=${profile}`,
    `http://127.0.0.1:${server.address().port}/`,
  ]
  const browser = spawn(chromium, flags, { stdio: "ignore", timeout: LIMIT_MS })
  const exited = once(browser, "exit").then(() => "the browser gave no answer")
  try {
    return await Promise.race([outcome, exited])
  } finally {
    browser.kill()
    await exited
    server.close().closeAllConnections()
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 })
  }
}

const bin = (name) => path(`node_modules/.bin/${name}`)
const runtimes = [
  ["Node", bin("node"), (node) => output(node, path("main.js"))],
  ["Bun", bin("bun"), (bun) => output(bun, path("main.js"))],
  ["Deno", bin("deno"), (deno) => output(deno, "run", "--no-lock", path("main.js"))],
  ["Chromium", process.env.CHROMIUM ?? "chromium", inBrowser],
]

for (const [name, command, run] of runtimes) {
  try {
    const [version] = /\d+(\.\d+)+/.exec(output(command, "--version"))
    const outcome = await run(command)
    if (!/^\d+ modules work$/.test(outcome)) throw new Error(outcome)
    console.log(`${name} ${version}: ${outcome}`)
  } catch (error) {
    console.error(`${name} failed: ${error.message}`)
    process.exitCode = 1
  }
}
