// DOCS=src/seq narrows the run to the files whose path starts that way.
import { describe, expect, it } from "vitest"
import { allExamples } from "./extract.js"
import { execute, itRunsEach } from "./runner.js"

const wanted = allExamples().filter(({ origin }) => origin.startsWith(process.env.DOCS ?? ""))
const folder = itRunsEach("doc-examples", wanted)

describe("the example runner", () => {
  it.for([
    ["a wrong value", "1 + 1 // => 3"],
    ["a wrong value on the next line", "const a = [1]\n// => [\n//   2,\n// ]"],
    ["a missing throw", "1 + 1 // throws TypeError"],
    ["a claim that never runs", "if (Math.PI < 3) {\n 1 // => 1\n}"],
    ["a claim about nothing", "// => 1"],
  ])("fails on %s", async ([name, code]) => {
    await expect(execute(code!, `${folder}/${name!.replace(/\W/g, "-")}.mjs`)).rejects.toThrow()
  })
})
