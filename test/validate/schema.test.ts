import { Ok, Validate } from "railchain"
import * as v from "valibot"
import { describe, expect, it } from "vitest"
import { z } from "zod"
import { issuesOf } from "./issues.js"

const { each, fields, schema, schemaAsync } = Validate
const isFree = async (name: string) => name !== "ada"

describe.for<{ name: string; order: Validate.StandardSchema; free: Validate.StandardSchema }>([
  {
    name: "zod",
    order: z.object({ id: z.string("text").trim(), items: z.array(z.number("number")) }, "object"),
    free: z.string().refine(isFree, "taken"),
  },
  {
    name: "valibot",
    order: v.object(
      { id: v.pipe(v.string("text"), v.trim()), items: v.array(v.number("number")) },
      "object",
    ),
    free: v.pipeAsync(v.string(), v.checkAsync(isFree, "taken")),
  },
])("with $name", ({ order, free }) => {
  it("gives the schema's output", async () => {
    const input = { id: " 1 ", items: [], extra: true }
    expect(schema(order)(input)).toEqual(Ok({ id: "1", items: [] }))
    expect(await schemaAsync(order)(input)).toEqual(Ok({ id: "1", items: [] }))
  })

  it("gives plain issues, which hold nothing of the input", () => {
    const result = schema(order)({ id: 1, items: [1, "secret"] })
    expect(!result.ok && result.error.issues).toStrictEqual([
      { path: ["id"], message: "text" },
      { path: ["items", 1], message: "number" },
    ])
    expect(issuesOf(schema(order)(null))).toEqual([": object"])
  })

  it("nests in fields and each", () => {
    const orders = fields({ orders: each(schema(order)) })
    expect(issuesOf(orders({ orders: [{ id: 1, items: [] }] }))).toEqual(["orders/0/id: text"])
  })

  it("waits for asynchronous checks only in schemaAsync", async () => {
    expect(await schemaAsync(free)("bob")).toEqual(Ok("bob"))
    expect(issuesOf(await schemaAsync(free)("ada"))).toEqual([": taken"])
    expect(() => schema(free)("ada")).toThrow(/use Validate.schemaAsync/)
  })
})

it("treats a throw in a check as a bug, and leaves no unhandled rejection", async () => {
  const broken = z.string().refine((text) => JSON.parse(text))
  expect(() => schema(broken)("{")).toThrow(TypeError)
  await expect(schemaAsync(broken)("{")).rejects.toThrow(SyntaxError)
})

it("names a path segment that is not a property key", () => {
  const map = schema(v.map(v.object({}), v.number("number")))
  expect(issuesOf(map(new Map([[{}, "x"]])))).toEqual(["[object Object]: number"])
})

it("takes a callable schema, and fails on an empty list of issues", () => {
  const standard = { version: 1 as const, vendor: "test", validate: () => ({ issues: [] }) }
  expect(issuesOf(schema(Object.assign(() => {}, { "~standard": standard }))(1))).toEqual([
    ": is invalid",
  ])
})

it("refuses what is not a schema", () => {
  expect(() => schema({} as never)).toThrow(
    "Validate.schema: schema must be a Standard Schema, got [object Object]",
  )
  expect(() => schemaAsync(undefined as never)).toThrow(TypeError)
})
