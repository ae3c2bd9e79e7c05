// Compiles each mistake against the built declarations, and reads the message as a user would.
import { spawnSync } from "node:child_process"
import { mkdirSync, writeFileSync } from "node:fs"
import { beforeAll, describe, expect, it } from "vitest"
import { mistakes, prelude } from "./mistakes.js"

const PROJECT = ".cache/messages"
const cases = Object.entries(mistakes).flatMap(([advice, codes]) =>
  codes.map((code) => ({ advice, code })),
)
const firstLine = prelude.split("\n").length

/** The compiler's messages, by the line that they are about. */
function messagesOf(compiler: string): Map<number, string[]> {
  const tsc = [`node_modules/${compiler}/bin/tsc`, "-p", PROJECT, "--pretty", "false"]
  const { stdout } = spawnSync(process.execPath, tsc, { encoding: "utf8" })
  const messages = new Map<number, string[]>()
  for (const message of stdout.split(/^(?=\S)/m)) {
    const line = Number(/^\S*mistakes\.ts\((\d+),/.exec(message)?.[1] ?? 0)
    messages.set(line, [...(messages.get(line) ?? []), message])
  }
  return messages
}

beforeAll(() => {
  mkdirSync(PROJECT, { recursive: true })
  const config = { extends: "../../type-tests/tsconfig.json", include: ["."] }
  writeFileSync(`${PROJECT}/tsconfig.json`, JSON.stringify(config))
  writeFileSync(`${PROJECT}/mistakes.ts`, prelude + cases.map(({ code }) => code).join("\n"))
})

describe.for([
  ["5.9", "typescript"],
  ["7", "ts7"],
] as const)("TypeScript %s", ([, compiler]) => {
  let messages: Map<number, string[]>
  beforeAll(() => {
    messages = messagesOf(compiler)
  })

  it("finds nothing wrong but the mistakes", () => {
    expect([...messages].filter(([line]) => line < firstLine)).toEqual([])
  })

  cases.forEach(({ advice, code }, index) => {
    it(`gives one message for ${code}, with the advice in its first three lines`, () => {
      const found = messages.get(firstLine + index) ?? []
      const openings = found.map((message) => message.split("\n").slice(0, 3).join("\n"))
      expect(openings).toEqual([expect.stringContaining(`"${advice}"`)])
    })
  })
})
