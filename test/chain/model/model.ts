// What a Chain means, in plain recursive async functions that share no code with the library.
import { setMaxListeners } from "node:events"
import type { Action, Program } from "./program.js"
import type { World } from "./world.js"

export interface Outcome {
  readonly type: "ok" | "err" | "threw" | "aborted" | "broken"
  readonly value?: unknown
  /** For "broken": the cleanups that failed. */
  readonly failed?: string[]
  /** It is the outcome of a commit that was under way when an abort came. */
  readonly outranAbort?: boolean
}

interface Env {
  readonly world: World
  readonly signal: AbortSignal
  /** Every signal around this point, through shields too. */
  readonly signals: AbortSignal[]
  readonly undos: { action: Action; at: number }[]
  readonly commits: { outcome: Outcome }[]
  /** The steps that the nearest `using` or `transaction` must wait for. */
  readonly abandoned: Promise<unknown>[]
  readonly inTransaction: boolean
}

const GRAVITY = { aborted: 0, ok: 1, err: 1, threw: 2, broken: 3 }
const aborted: Outcome = { type: "aborted" }
let clock = 0

// The model leaves its listeners on, to stay short.
function onAbort(signal: AbortSignal, listener: () => void): void {
  setMaxListeners(Infinity, signal)
  signal.addEventListener("abort", listener)
}

function graver(first: Outcome, second: Outcome): Outcome {
  if (second.type === "broken")
    return { type: "broken", failed: [...(first.failed ?? []), ...second.failed!] }
  return GRAVITY[second.type] > GRAVITY[first.type] ? second : first
}

const shield = (env: Env): Env => ({ ...env, signal: new AbortController().signal })

function abortable(env: Env): [Env, AbortController] {
  const controller = new AbortController()
  if (env.signal.aborted) controller.abort()
  onAbort(env.signal, () => controller.abort())
  return [
    { ...env, signal: controller.signal, signals: [...env.signals, controller.signal] },
    controller,
  ]
}

const afterShield = (outcome: Outcome, env: Env): Outcome =>
  env.signal.aborted && GRAVITY[outcome.type] === 1 && !outcome.outranAbort ? aborted : outcome

async function perform(action: Action, env: Env): Promise<Outcome> {
  const stopped = new Promise<undefined>((resolve) => onAbort(env.signal, () => resolve(undefined)))
  try {
    let result = env.world.perform(action, env.signal)
    if (result instanceof Promise) {
      const running = result
      const ended = await Promise.race([stopped, running])
      if (!ended) env.abandoned.push(running.catch(() => {}))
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
  return type === "ok" ? outcome : graver(outcome, { type: "broken", failed: [action.id] })
}

async function undoTo(mark: number, outcome: Outcome, env: Env): Promise<Outcome> {
  while (env.undos.length > mark) outcome = await cleanUp(env.undos.pop()!.action, outcome, env)
  return outcome
}

/** An error reaches a handler after the undos inside it, and only if nothing was aborted. */
async function forHandler(mark: number, outcome: Outcome, env: Env): Promise<Outcome> {
  if (outcome.type === "err" && !env.signal.aborted) outcome = await undoTo(mark, outcome, env)
  return outcome.type === "err" && env.signal.aborted ? aborted : outcome
}

async function evaluate(p: Program, env: Env): Promise<Outcome> {
  if (env.signal.aborted) return aborted
  const mark = env.undos.length
  const commitMark = env.commits.length
  switch (p.op) {
    case "leaf":
      return perform(p.action, env)

    case "bind": {
      const first = await evaluate(p.first, env)
      return first.type === "ok" ? evaluate(p.second, env) : first
    }

    case "orElse": {
      const outcome = await forHandler(mark, await evaluate(p.body, env), env)
      if (outcome.type !== "err") return outcome
      const handled = await evaluate(p.handler, env)
      // A handler's own error stands for the failed commit that it was given.
      for (const c of env.commits) if (c.outcome === outcome) c.outcome = handled
      return handled
    }

    case "gen": {
      const yielded = async (step: Program, env: Env) => {
        const before = env.undos.length
        const outcome = await evaluate(step, env)
        if (outcome.type === "threw") return undoTo(before, outcome, env)
        return outcome.type === "ok" && env.signal.aborted ? aborted : outcome
      }
      let outcome: Outcome = { type: "ok" }
      for (const step of p.steps) if (outcome.type === "ok") outcome = await yielded(step, env)
      if (outcome.type === "ok") outcome = { type: "ok", value: p.id }
      if (!p.last) return outcome
      const closing = outcome.type !== "ok" && (outcome.type !== "threw" || env.signal.aborted)
      const last = await yielded(p.last, closing ? shield(env) : env)
      if (!closing) return last.type === "ok" ? outcome : last
      return GRAVITY[last.type] === 1 ? outcome : graver(outcome, last)
    }

    case "step": {
      if (env.inTransaction) return { type: "threw", value: "TypeError" }
      const outcome = await evaluate(p.body, shield(env))
      if (outcome.type === "ok") {
        env.undos.push({ action: p.undo, at: clock++ })
        env.commits.length = commitMark
      }
      return afterShield(outcome, env)
    }

    case "using": {
      const acquired = await perform(p.acquire, shield(env))
      if (acquired.type !== "ok") return afterShield(acquired, env)
      const inside = { ...env, abandoned: [] }
      let outcome = await evaluate(p.body, inside)
      await Promise.all(inside.abandoned)
      if (outcome.type !== "ok") outcome = await undoTo(mark, outcome, env)
      return cleanUp(p.release, outcome, env)
    }

    case "transaction": {
      const begun = await perform(p.begin, shield(env))
      if (begun.type !== "ok")
        return afterShield({ type: "err", value: "TransactionError begin" }, env)
      const inside = { ...env, abandoned: [], inTransaction: true }
      let outcome = await evaluate(p.body, inside)
      await Promise.all(inside.abandoned)
      if (outcome.type === "ok" && env.signal.aborted) outcome = aborted
      if (outcome.type !== "ok") {
        env.world.log(`rollback ${p.id}`)
        return outcome
      }
      const aborts = () => env.signals.filter((signal) => signal.aborted).length
      const before = aborts()
      const committed = await perform(p.commit, shield(env))
      if (committed.type !== "ok") outcome = { type: "err", value: "TransactionError commit" }
      outcome = { ...outcome, outranAbort: aborts() > before }
      env.commits.push({ outcome })
      return outcome
    }

    case "retry":
      for (let attempt = 1; ; attempt++) {
        const outcome = await evaluate(p.body, env)
        if (outcome.type !== "err" || attempt === p.attempts) return outcome
        const repeatable = env.commits
          .slice(commitMark)
          .every((c) => p.vetted && c.outcome === outcome)
        if (!repeatable) return outcome
        const undone = await forHandler(mark, outcome, env)
        if (undone.type !== "err") return undone
        env.commits.length = commitMark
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
      return expired && outcome.type === "aborted"
        ? { type: "err", value: "TimeoutError" }
        : outcome
    }

    case "all":
    case "race": {
      const [inside, controller] = abortable(env)
      const branches: { env: Env; outcome: Outcome }[] = []
      const values: unknown[] = []
      let verdict: Outcome | undefined
      let started = 0
      const worker = async () => {
        while (started < p.branches.length && !inside.signal.aborted) {
          const index = started++
          const own = { ...inside, undos: [], commits: [] }
          const outcome = await evaluate(p.branches[index]!, own)
          branches.push({ env: own, outcome })
          values[index] = outcome.value
          if (p.op === "all" && outcome.type === "ok") continue
          verdict = verdict ? graver(verdict, outcome) : outcome
          controller.abort()
        }
      }
      await Promise.all(p.branches.slice(0, p.op === "all" ? p.concurrency : Infinity).map(worker))

      const undosOf = (some: typeof branches) =>
        some.flatMap((b) => b.env.undos).sort((a, b) => a.at - b.at)
      env.commits.push(...branches.flatMap((branch) => branch.env.commits))
      if (verdict?.type !== "ok") {
        env.undos.push(...undosOf(branches))
        return verdict ?? (started < p.branches.length ? aborted : { type: "ok", value: values })
      }
      env.undos.push(...undosOf(branches.filter((branch) => branch.outcome === verdict)))
      const losers = undosOf(branches.filter((branch) => branch.outcome !== verdict))
      return undoTo(0, verdict, { ...env, undos: losers })
    }
  }
}

export async function runModel(program: Program, world: World): Promise<Outcome> {
  const { signal } = world.controller
  const env: Env = {
    world,
    signal,
    signals: [signal],
    undos: [],
    commits: [],
    abandoned: [],
    inTransaction: false,
  }
  const outcome = await evaluate(program, env)
  return outcome.type === "ok" ? outcome : undoTo(0, outcome, env)
}
