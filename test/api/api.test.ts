// After a deliberate change, `npm run update` rewrites the snapshot and the reference.
import { readdirSync, readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { categories } from "./categories.js"
import { knownAs } from "./known-as.js"
import { categorised, docOf, index, isValue, modules, page, pageOf } from "./reference.js"
import { snapshot } from "./snapshot.js"

const textUnder = (folder: string): string =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join("\n")

it("exports what the snapshot says, with the same types", async () => {
  await expect(snapshot()).toMatchFileSnapshot("api.snapshot.txt")
})

it("has no `any` in a public signature", () => {
  expect(
    snapshot()
      .split("\n")
      .filter((line) => /\bany\b/.test(line.replace(/"[^"]*"/g, ""))),
  ).toEqual([])
})

it("has an up-to-date reference index", async () => {
  await expect(index()).toMatchFileSnapshot("../../docs/reference/README.md")
})

it("has a category or another name only for what is exported", () => {
  const named = modules.flatMap((entry) => {
    const subpath = entry.specifier.split("/")[1]!
    const listed = Object.values(categories[subpath] ?? {}).flatMap((list) => list.split(/\s+/))
    return [...listed, ...Object.keys(knownAs[subpath] ?? {})].map((name) => ({ entry, name }))
  })
  const stale = named.filter(({ entry, name }) => !entry.exports.some((item) => item.name === name))
  expect(stale.map(({ entry, name }) => `${entry.specifier}: ${name}`)).toEqual([])
})

it("says where to add an export that has no category", () => {
  const option = modules.find(({ specifier }) => specifier === "railchain/option")!
  const added = { ...option.exports.find(isValue)!, name: "brandNew" }
  expect(() => categorised({ ...option, exports: [added] })).toThrow(
    /`brandNew`.*under `option` in test\/api\/categories\.ts/,
  )
})

describe.for(modules)("$specifier", (entry) => {
  const values = entry.exports.filter(isValue)

  it("has an up-to-date reference page", async () => {
    await expect(page(entry)).toMatchFileSnapshot(`../../docs/reference/${pageOf(entry)}`)
  })

  it("gives each export a sentence, and each value an example", () => {
    expect(
      entry.exports.filter((item) => !/^[^`]|^`[^`]/.test(docOf(item))).map(({ name }) => name),
    ).toEqual([])
    expect(
      values.filter((item) => !docOf(item).includes("```ts\n")).map(({ name }) => name),
    ).toEqual([])
  })

  it.for(["test", "type-tests"])("uses each value in %s/", (folder) => {
    const name = entry.specifier.split("/")[1]
    // What Arr shares with Seq is run by name, from the models in test/seq.
    const shared = folder === "test" && name === "array" ? textUnder("test/seq") : ""
    const text = textUnder(`${folder}/${name}`) + shared
    const unused = values.filter(
      ({ name }) => name !== "default" && !new RegExp(`\\b${name}\\b`).test(text),
    )
    expect(unused.map(({ name }) => name)).toEqual([])
  })
})
