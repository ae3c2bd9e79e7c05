// What a Chain means, in plain recursive async functions that share no code with the library.
import { setMaxListeners } from "node:events"
import type { Action, Program } from "./program.js"
import type { World } from "./world.js"

export interface Outcome {
  readonly type: "ok" | "err" | "threw" | "aborted" | "inDoubt" | "broken"
  readonly value?: unknown
  /** For "broken": the cleanups that failed. */
  readonly failed?: string[]
  /** The `final` steps that are in doubt, and the steps that they hold. */
  readonly inDoubt?: string[]
  readonly held?: string[]
  readonly heldKeys?: string[]
  /** Whether the error is one that can have causes. */
  readonly isObject?: boolean
  /** Whether those include a commit in doubt; and whether they include any timeout or failure of a driver. */
  shows?: boolean
  unreached?: boolean | undefined
  /** Whether they include a timeout. */
  readonly timedOut?: boolean
}

interface Env {
  readonly world: World
  readonly signal: AbortSignal
  readonly undos: Undo[]
  /** The undos that a `final` step drops: this branch's, and those from before each fork around it. */
  readonly droppable: Undo[][]
  /** The commits and `final` steps that stop a retry. */
  readonly commits: { outcome: Outcome; final?: true }[]
  /** The commits that got no answer, and the timeouts that came after any save, until they are settled. */
  readonly doubts: ("commit" | "timeout")[]
  /** How many this branch has made, even if an undo answers for them. */
  readonly line: { sealed: number }
  /** For each `using`, `transaction` and `cancel` around: the steps that it must wait for. */
  readonly abandoned: Promise<unknown>[][]
  readonly inTransaction: boolean
  readonly reversible: boolean
  /** In a closing `finally`: when it began. */
  readonly closingSince: number
  /** Told when sibling branches register undos, or throw, in one turn, as either may then be first. */
  readonly onTie: () => void
}

interface Undo {
  readonly step: string
  readonly action: Action
  readonly at: number
  readonly turn: number
  readonly waitsFor: Promise<unknown>[]
  dropped?: true
}

const SEVERITY = { aborted: 0, ok: 1, err: 1, threw: 2, inDoubt: 3, broken: 4 }
const aborted: Outcome = { type: "aborted" }
let clock = 0

// The model leaves its listeners on, to stay short.
function onAbort(signal: AbortSignal, listener: () => void): void {
  setMaxListeners(Infinity, signal)
  signal.addEventListener("abort", listener)
}

function moreSevere(first: Outcome, second: Outcome): Outcome {
  const severer = SEVERITY[second.type] > SEVERITY[first.type] ? second : first
  if (SEVERITY[severer.type] < SEVERITY.inDoubt) return severer
  const both = (key: "failed" | "inDoubt" | "held") =>
    (first[key] ?? second[key]) && { [key]: [...(first[key] ?? []), ...(second[key] ?? [])] }
  return { type: severer.type, ...both("failed"), ...both("inDoubt"), ...both("held") }
}

const unreached = (value: string): Outcome => ({
  type: "err",
  value,
  isObject: true,
  unreached: true,
})

const hasDoubt = (env: Env, mark: number): boolean => env.doubts.includes("commit", mark)

/** An error that can have causes gets any open doubt among them. */
function showing(outcome: Outcome, env: Env, mark: number): Outcome {
  if (outcome.isObject && hasDoubt(env, mark)) outcome.shows = outcome.unreached = true
  return outcome
}

const committed = (env: Env, mark: number): boolean => env.commits.slice(mark).some((c) => !c.final)

const repeats = (turns: number[]): boolean => new Set(turns).size < turns.length

const shield = (env: Env): Env => ({ ...env, signal: new AbortController().signal })

function abortable(env: Env): [Env, AbortController] {
  const controller = new AbortController()
  if (env.signal.aborted) controller.abort()
  onAbort(env.signal, () => controller.abort())
  return [{ ...env, signal: controller.signal }, controller]
}

const afterShield = (outcome: Outcome, env: Env): Outcome =>
  env.signal.aborted && SEVERITY[outcome.type] === 1 ? aborted : outcome

/** An abort stops the code between two steps, unless that would cost a commit. */
const stopsGlue = (env: Env): boolean => env.signal.aborted && env.line.sealed === 0

function keeping(env: Env): [Env, Promise<unknown>[]] {
  const abandoned: Promise<unknown>[] = []
  return [{ ...env, abandoned: [...env.abandoned, abandoned] }, abandoned]
}

async function perform(action: Action, env: Env): Promise<Outcome> {
  const stopped = new Promise<undefined>((resolve) => onAbort(env.signal, () => resolve(undefined)))
  try {
    let result = env.world.perform(action, env.signal)
    if (result instanceof Promise) {
      const running = result
      const ended = await Promise.race([stopped, running])
      if (!ended) for (const list of env.abandoned) list.push(running.catch(() => {}))
      result = ended!
    }
    if (env.signal.aborted) return aborted
    return result.ok ? { type: "ok", value: result.value } : { type: "err", value: result.error }
  } catch (value) {
    return { type: "threw", value }
  }
}

async function cleanUp(action: Action, outcome: Outcome, env: Env): Promise<Outcome> {
  const { type } = await perform(action, shield(env))
  return type === "ok" ? outcome : moreSevere(outcome, { type: "broken", failed: [action.id] })
}

async function undoTo(mark: number, outcome: Outcome, env: Env): Promise<Outcome> {
  while (env.undos.length > mark) {
    const { action, waitsFor, dropped } = env.undos.pop()!
    if (dropped) continue
    await Promise.all(waitsFor)
    outcome = await cleanUp(action, outcome, env)
  }
  return outcome
}

/** An error reaches a handler after the undos inside it, and only if nothing was aborted. */
async function forHandler(mark: number, outcome: Outcome, env: Env): Promise<Outcome> {
  if (outcome.type === "err" && !env.signal.aborted) outcome = await undoTo(mark, outcome, env)
  return outcome.type === "err" && env.signal.aborted ? aborted : outcome
}

/** Whether a `final` step that failed is believed, did happen, or is in doubt. */
async function verdictOn(
  p: Program & { op: "step" },
  failure: Outcome,
  env: Env,
  marks: { commits: number; doubts: number; events: number },
  abandoned: Promise<unknown>[],
): Promise<Outcome> {
  const inDoubt: Outcome = { type: "inDoubt", inDoubt: [p.id], held: [] }
  // Only a step in doubt further in is still named, as the cause.
  const named = moreSevere(inDoubt, { ...failure, type: "err", failed: undefined as never })
  if (!p.settle) {
    const cutShort = failure.type !== "err" || failure.timedOut || env.doubts.length > marks.doubts
    return hasDoubt(env, marks.doubts) || (cutShort && committed(env, marks.commits))
      ? named
      : failure
  }
  await Promise.all(abandoned)
  if ((await perform(p.settle, shield(env))).type !== "ok") return named
  const events = env.world.turns.flat().slice(marks.events)
  const undoneInside = events.some(
    (event) => event.startsWith(`start ${p.id}.`) && event.endsWith(".undo"),
  )
  if (env.world.stands(p.id))
    return failure.type === "broken" || undoneInside ? named : { type: "ok", value: "settled" }
  if (hasDoubt(env, marks.doubts)) {
    env.commits.splice(
      env.commits.findLastIndex((c) => !c.final),
      1,
    )
    for (const commit of env.commits.slice(marks.commits)) commit.outcome = aborted
  }
  env.doubts.length = marks.doubts
  return failure
}

async function evaluate(p: Program, env: Env): Promise<Outcome> {
  if (env.signal.aborted) return aborted
  const mark = env.undos.length
  const commitMark = env.commits.length
  const doubtMark = env.doubts.length
  const { sealed } = env.line
  switch (p.op) {
    case "leaf":
      return perform(p.action, env)

    case "bind": {
      const first = await evaluate(p.first, env)
      return first.type === "ok" ? evaluate(p.second, env) : first
    }

    case "map": {
      const outcome = await evaluate(p.body, env)
      if (outcome.type !== "ok") return outcome
      if (stopsGlue(env)) return aborted
      env.world.log(`map ${p.id}`)
      if (p.async && p.via !== "ensure" && env.signal.aborted) return aborted
      return p.via === "map" ? { type: "ok", value: p.id } : outcome
    }

    case "rename": {
      const outcome = await forHandler(mark, await evaluate(p.body, env), env)
      if (outcome.type !== "err") return outcome
      const renamed: Outcome =
        p.via === "context"
          ? { ...outcome, value: "ContextError", isObject: true }
          : { type: "err", value: p.id }
      for (const c of env.commits) if (c.outcome === outcome) c.outcome = renamed
      return showing(renamed, env, doubtMark)
    }

    case "firstOk": {
      const errors = []
      for (const branch of p.branches) {
        const outcome = await forHandler(mark, await evaluate(branch, env), env)
        if (outcome.type === "ok") env.doubts.length = doubtMark
        if (outcome.type !== "err") return outcome
        errors.push(outcome.value)
        if (env.commits.slice(commitMark).some((c) => c.final)) break
      }
      return showing({ type: "err", value: errors, isObject: true }, env, doubtMark)
    }

    case "orElse": {
      const outcome = await forHandler(mark, await evaluate(p.body, env), env)
      if (outcome.type !== "err") return outcome
      const doubts = env.doubts.length
      const handled = await evaluate(p.handler, env)
      // A handler's own error stands for the failed commit that it was given.
      for (const c of env.commits) if (c.outcome === outcome) c.outcome = handled
      const answers = handled.type === "ok" || (handled.type === "err" && !handled.unreached)
      if (answers && env.doubts.length === doubts) env.doubts.length = doubtMark
      return showing(handled, env, doubtMark)
    }

    case "gen": {
      const yielded = async (step: Program, env: Env) => {
        const before = env.undos.length
        const outcome = await evaluate(step, env)
        if (outcome.type === "threw") return undoTo(before, outcome, env)
        return outcome.type === "ok" && stopsGlue(env) ? aborted : outcome
      }
      let outcome: Outcome = { type: "ok" }
      for (const step of p.steps) if (outcome.type === "ok") outcome = await yielded(step, env)
      if (outcome.type === "ok") outcome = { type: "ok", value: p.id }
      if (!p.last) return outcome
      const closing = outcome.type !== "ok" && (outcome.type !== "threw" || env.signal.aborted)
      const last = await yielded(p.last, closing ? { ...shield(env), closingSince: clock } : env)
      if (!closing) return last.type === "ok" ? outcome : last
      return SEVERITY[last.type] === 1 ? outcome : moreSevere(outcome, last)
    }

    case "step": {
      const { option } = p
      const refused = option === "final" ? env.inTransaction || env.reversible : env.inTransaction
      if (refused && option !== "none") return { type: "threw", value: "TypeError" }
      const reversible = env.reversible || option === "undo" || option === "cancel"
      const shielded = option === "undo" || option === "final"
      const [inside, waitsFor] = keeping({ ...(shielded ? shield(env) : env), reversible })

      const register = (waitsFor: Promise<unknown>[]) =>
        env.undos.push({
          step: p.id,
          action: p.undo,
          at: clock++,
          turn: env.world.turns.length,
          waitsFor,
        })

      if (option === "cancel") register(waitsFor)
      if (option === "final") env.world.finals.add(p.id)
      const events = env.world.turns.flat().length
      let outcome = await evaluate(p.body, inside)
      if (outcome.type === "ok")
        outcome = await evaluate({ id: "", op: "leaf", action: p.effect }, inside)
      if (option === "final" && outcome.type !== "ok" && outcome.type !== "inDoubt") {
        outcome = await verdictOn(
          p,
          outcome,
          env,
          { commits: commitMark, doubts: doubtMark, events },
          waitsFor,
        )
      }
      const succeeded = outcome.type === "ok"
      if (option === "cancel" && env.signal.aborted) await Promise.all(waitsFor)
      if (option === "undo" && succeeded) register([])
      if (option === "cancel" || (option === "undo" && succeeded)) env.commits.length = commitMark
      if (option === "cancel" || (option !== "none" && succeeded)) env.doubts.length = doubtMark
      if (option === "final" && (succeeded || outcome.type === "inDoubt")) {
        for (const undo of env.droppable.flat()) {
          if (undo.dropped || undo.at < env.closingSince) continue
          undo.dropped = true
          outcome.held?.push(undo.step)
        }
        env.commits.push({ outcome, final: true })
        env.line.sealed++
      }
      if (shielded && env.line.sealed === sealed) outcome = afterShield(outcome, env)
      if (p.via !== "assign" || outcome.type !== "ok") return outcome
      return stopsGlue(env) ? aborted : { type: "ok", value: { [p.id]: outcome.value } }
    }

    case "using": {
      const acquired = await perform(p.acquire, shield(env))
      if (acquired.type !== "ok") return afterShield(acquired, env)
      const [inside, abandoned] = keeping(env)
      let outcome = await evaluate(p.body, inside)
      await Promise.all(abandoned)
      if (outcome.type !== "ok") outcome = await undoTo(mark, outcome, env)
      return cleanUp(p.release, outcome, env)
    }

    case "transaction": {
      const begun = await perform(p.begin, shield(env))
      if (begun.type !== "ok") return afterShield(unreached("TransactionError begin"), env)
      const [inside, abandoned] = keeping({
        ...env,
        line: { sealed: 0 },
        doubts: [],
        inTransaction: true,
      })
      let outcome = await evaluate(p.body, inside)
      if (hasDoubt(inside, 0)) env.doubts.push("commit")
      env.line.sealed += env.commits.length - commitMark
      await Promise.all(abandoned)
      if (outcome.type === "ok" && env.signal.aborted) outcome = aborted
      if (outcome.type !== "ok") {
        env.world.log(`rollback ${p.id}`)
        return outcome
      }
      if ((await perform(p.commit, shield(env))).type !== "ok") {
        outcome = { ...unreached("TransactionError commit"), shows: true }
        env.doubts.push("commit")
      }
      env.line.sealed++
      env.commits.push({ outcome })
      return outcome
    }

    case "retry": {
      // The failure of the last commit in doubt that was repeated.
      let doubted: Outcome | undefined
      let outcome: Outcome
      for (let attempt = 1; ; attempt++) {
        outcome = await evaluate(p.body, env)
        if (outcome.type !== "err" || attempt === p.attempts) break
        const commits = env.commits.slice(commitMark)
        // `when` sees one failure, and so can answer for only one commit.
        if (commits.length > 1 || commits.some((c) => !p.vetted || c.outcome !== outcome)) break
        outcome = await forHandler(mark, outcome, env)
        if (outcome.type !== "err") break
        if (commits.length > 0 && hasDoubt(env, doubtMark)) doubted = outcome
        env.commits.length = commitMark
        env.doubts.length = doubtMark
        if (doubted) env.doubts.push("commit")
        env.line.sealed = sealed + (doubted ? 1 : 0)
      }
      if (doubted && outcome.type === "ok") env.doubts.length = doubtMark
      if (!doubted || outcome.type === "ok" || hasDoubt(env, doubtMark + 1)) return outcome
      if (outcome.type === "err" && (outcome.unreached || !outcome.isObject)) outcome = doubted
      if (env.commits.length === commitMark) {
        env.commits.push({ outcome: outcome === doubted ? doubted : aborted })
      }
      return showing(outcome, env, doubtMark)
    }

    case "timeout": {
      const [inside, controller] = abortable(env)
      let expired = false
      const cancel = env.world.wait(`timer ${p.id}`, () => {
        if (!p.fires) return
        expired = !controller.signal.aborted
        controller.abort()
      })
      const outcome = await evaluate(p.body, inside)
      cancel()
      if (!expired || outcome.type !== "aborted") return outcome
      if (env.line.sealed > 0) env.doubts.push("timeout")
      return showing({ ...unreached("TimeoutError"), timedOut: true }, env, doubtMark)
    }

    case "all":
    case "race": {
      const [inside, controller] = abortable(env)
      const branches: { env: Env; outcome: Outcome; turn: number }[] = []
      const values: unknown[] = []
      let verdict: Outcome | undefined
      let started = 0
      const worker = async () => {
        while (started < p.branches.length && !inside.signal.aborted) {
          const index = started++
          const undos: Undo[] = []
          const own = {
            ...inside,
            undos,
            droppable: [...env.droppable, undos],
            commits: [],
            doubts: [],
            line: { sealed: 0 },
            reversible: env.reversible || p.op === "race",
          }
          const outcome = await evaluate(p.branches[index]!, own)
          branches.push({ env: own, outcome, turn: env.world.turns.length })
          values[index] = outcome.value
          if (p.op === "all" && outcome.type === "ok") continue
          verdict = verdict ? moreSevere(verdict, outcome) : outcome
          controller.abort()
        }
      }
      await Promise.all(p.branches.slice(0, p.op === "all" ? p.concurrency : Infinity).map(worker))

      const registered = branches.flatMap((b) => [...new Set(b.env.undos.map(({ turn }) => turn))])
      const threw = branches.filter((b) => b.outcome.type === "threw").map(({ turn }) => turn)
      if (repeats(registered) || repeats(threw)) env.onTie()

      const undosOf = (some: typeof branches) =>
        some.flatMap((b) => b.env.undos).sort((a, b) => a.at - b.at)
      env.commits.push(...branches.flatMap((branch) => branch.env.commits))
      for (const branch of branches) env.line.sealed += branch.env.line.sealed
      env.doubts.push(...branches.flatMap((branch) => branch.env.doubts))
      if (verdict?.type === "err" && hasDoubt(env, doubtMark)) {
        const doubted = branches.find(
          (b) => b.outcome.type === "err" && hasDoubt(b.env, 0),
        )?.outcome
        if (!verdict.isObject && doubted && doubted !== verdict) {
          verdict = doubted
          for (const commit of env.commits.slice(commitMark)) commit.outcome = aborted
        }
        showing(verdict, env, doubtMark)
      }
      if (verdict?.type !== "ok") {
        env.undos.push(...undosOf(branches))
        const value = p.op === "all" && p.via === "all" ? values : undefined
        return verdict ?? (started < p.branches.length ? aborted : { type: "ok", value })
      }
      env.undos.push(...undosOf(branches.filter((branch) => branch.outcome === verdict)))
      const losers = undosOf(branches.filter((branch) => branch.outcome !== verdict))
      return undoTo(0, verdict, { ...env, undos: losers })
    }
  }
}

export async function runModel(
  program: Program,
  world: World,
  onTie: () => void,
): Promise<Outcome> {
  const { signal } = world.controller
  const undos: Undo[] = []
  const env: Env = {
    world,
    signal,
    undos,
    droppable: [undos],
    line: { sealed: 0 },
    reversible: false,
    closingSince: 0,
    onTie,
    commits: [],
    doubts: [],
    abandoned: [],
    inTransaction: false,
  }
  const outcome = await evaluate(program, env)
  if (outcome.type === "ok") return outcome
  return undoTo(
    0,
    outcome === aborted ? { ...aborted, shows: hasDoubt(env, 0) } : showing(outcome, env, 0),
    env,
  )
}
