// A `js` block is not run, so one that quotes a program is compared with it.
import { readFileSync } from "node:fs"
import { expect, it } from "vitest"

const linesOf = (text: string): string => text.replace(/^\s*(\/\/ examples\/.*\n)?/gm, "")

it.for([
  ["docs/tutorial.md", "examples/catalogue-import/import.ts"],
  ["docs/recipes.md", "examples/recipes/worker.js"],
] as const)("%s quotes %s as it is", ([page, program]) => {
  const [, excerpt] = /^```js\n(.*?)^```/ms.exec(readFileSync(page, "utf8"))!
  expect(linesOf(readFileSync(program, "utf8"))).toContain(linesOf(excerpt!))
})
