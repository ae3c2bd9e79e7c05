// The promises that hold for any program, read straight off what was done to the world.
import { expect } from "vitest"
import type { Outcome } from "./model.js"
import type { Program } from "./program.js"
import type { Entry, World } from "./world.js"

/** The part of a program that an id such as "p.body.branches.0" names. */
const partOf = (program: Program, path: string[]): Program =>
  path.slice(1).reduce((part, key) => (part as never)[key], program)

/** Whether a `final` step protects an effect that was made before it. */
function protection(program: Program, effect: string, final: string): "yes" | "no" | "maybe" {
  const [a, b] = [effect.split("."), final.split(".")]
  let shared = 0
  while (shared < a.length && a[shared] === b[shared]) shared++
  const inFork =
    a[shared - 1] === "branches" && partOf(program, a.slice(0, shared - 1)).op !== "firstOk"
  if (inFork) return "no"
  // The books don't show whether a `finally` was closing.
  return b.slice(shared).includes("last") ? "maybe" : "yes"
}

function checkBooks(program: Program, books: Entry[], outcome: Outcome, met: Set<string>): void {
  const standing = new Map<string, { step: string; kept: Set<string> }>()
  const reversed = new Set<string>()
  // A `final` entry is made when the effect is, whatever answer the step then gets.
  for (const { type, step, key } of books) {
    expect(reversed, `${step} was ${type} after its reversal`).not.toContain(key)
    if (type === "made") standing.set(key, { step, kept: new Set() })
    if (type === "final") {
      for (const effect of standing.values())
        effect.kept.add(protection(program, effect.step, step))
    }
    if (type !== "reversed") continue
    const { option } = partOf(program, step.split(".")) as Program & { op: "step" }
    if (option === "undo") expect([...standing.keys()], "undone, but never done").toContain(key)
    else if (standing.has(key)) met.add("cancelled")
    expect(standing.get(key)?.kept.has("yes"), `${step} was undone after a final step`).not.toBe(
      true,
    )
    standing.delete(key)
    reversed.add(key)
  }
  if (outcome.type === "ok") return
  for (const [key, { step, kept }] of standing) {
    if (outcome.heldKeys?.includes(key)) {
      met.add("held in doubt")
      continue
    }
    expect(kept.has("yes") || kept.has("maybe"), `the run failed and ${step} stands`).toBe(true)
    met.add("kept by a final step")
  }
}

/** Gives the rarer situations that it met, so that a test can see that it has had some to check. */
export function checkInvariants(program: Program, world: World, outcome: Outcome): Set<string> {
  const met = new Set<string>()
  checkBooks(program, world.books, outcome, met)

  const events = world.turns.flat()
  const idsOf = (verb: string, part: string) =>
    events.flatMap((event) => new RegExp(`^${verb} (.*)\\.${part}$`).exec(event)?.[1] ?? []).sort()
  expect(idsOf("start", "release"), "one release for each acquire").toEqual(idsOf("ok", "acquire"))

  const saved = new Set<string>()
  for (const event of events) {
    const committed = /^ok (.*)\.commit$/.exec(event)?.[1]
    const undone = /^ok (.*)\.undo$/.exec(event)?.[1]
    for (const id of saved) if (id.startsWith(`${undone}.`)) saved.delete(id)
    if (!committed) continue
    expect(saved, "committed twice").not.toContain(committed)
    saved.add(committed)
  }
  const finals = world.books.filter(({ type }) => type === "final").map(({ step }) => step)
  expect(finals, "a final step succeeded twice").toEqual([...new Set(finals)])

  for (const event of events) {
    const lost = /^lost (.*)$/.exec(event)?.[1]
    const stands = finals.some((step) => lost?.startsWith(`${step}.`))
    if (stands && world.books.some(({ type }) => type === "made")) met.add("saved with no answer")
  }

  // Only an abandoned plain step may still end after the run has settled.
  const late = events.slice(events.indexOf("settled") + 1)
  expect(late.filter((event) => !/^(ok|err|throw|lost) .*\.(action|effect)$/.test(event))).toEqual(
    [],
  )
  return met
}
