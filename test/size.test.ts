// Bundle budgets, measured on the built package.
import { describe, expect, it } from "vitest"
import { bundledSize, programs } from "../bench/size.js"

describe.for(Object.entries(programs))("%s", ([, program]) => {
  it("fits its budget when esbuild bundles subpaths", async () => {
    expect(await bundledSize("esbuild", program.subpaths)).toBeLessThanOrEqual(program.budget)
  })

  it("costs within 10% of that when Rollup bundles the root", async () => {
    const subpaths = await bundledSize("esbuild", program.subpaths)
    expect(await bundledSize("rollup", program.root)).toBeLessThanOrEqual(subpaths * 1.1)
  })
})
