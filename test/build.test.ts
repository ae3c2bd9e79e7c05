// The files that Node loads, in a process of their own so that no alias or transform stands between.
import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"

const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object }
const subpaths = Object.keys(exports)
  .map((subpath) => subpath.slice("./".length))
  .filter((name) => !["", "package.json", "eslint", "durable"].includes(name))

describe.for([
  ["import", "(name) => import(name)"],
  ["require", "createRequire(import.meta.url)"],
])("by %s", ([, load]) => {
  function evaluate(body: string): unknown {
    const script = `import { createRequire } from "node:module"
      const load = ${load}
      const root = await load("railchain")
      const subpaths = ${JSON.stringify(subpaths)}
      console.log(JSON.stringify(await (async () => { ${body} })()))`
    const flags = ["--allow-natives-syntax", "--input-type=module", "--eval", script]
    return JSON.parse(execFileSync(process.execPath, flags, { encoding: "utf8" }))
  }

  it("every subpath has the exports of its source, under their own names", () => {
    const [joined, separate] = evaluate(`
      const names = (module) => Object.keys(module).sort().map((key) => [key, module[key].name])
      const all = (load) => Promise.all(["", ...subpaths].map(async (path) => names(await load(path))))
      return [
        await all((path) => load(path ? "railchain/" + path : "railchain")),
        await all((path) => import("./dist/esm/" + (path && path + "/") + "index.js")),
      ]`) as unknown[][]
    expect(joined).toHaveLength(subpaths.length + 1)
    expect(joined).toEqual(separate)
  })

  it("a function or a class is the same from the root and from its subpath", () => {
    const strangers = evaluate(`
      const known = new Set(Object.values(root).flatMap((value) => [value, ...Object.values(value)]))
      const modules = await Promise.all(subpaths.map((path) => load("railchain/" + path)))
      return subpaths.filter((_, i) => Object.values(modules[i]).some((value) => !known.has(value)))`)
    expect(strangers).toEqual(["otel", "testing"])
  })

  it("a stack trace names the function, in the one file", () => {
    const stacks = evaluate(`
      return ["Option", "Result", "Chain", "Seq", "Arr", "Stream"].map((name) => {
        const { map } = root[name]
        try { map(1) } catch (error) { return error.stack }
      })`) as string[]
    for (const stack of stacks) expect(stack).toMatch(/ at map \(.*\brailchain\.js:\d+/)
  })

  it("a namespace is frozen, inherits nothing, and is not a hash table to V8", () => {
    const odd = evaluate(`
      return Object.entries(root)
        .filter(([name, value]) => typeof value === "object" && name !== "None")
        .filter(([, value]) => !Object.isFrozen(value) || "toString" in value || !%HasFastProperties(value))
        .map(([name]) => name)`)
    expect(odd).toEqual([])
  })
})
