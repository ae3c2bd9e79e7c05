// The same programs, built with the library.
import {
  AbortError,
  Chain,
  Errors,
  InDoubtError,
  Must,
  None,
  Ok,
  pipe,
  type Result,
  RollbackError,
  Some,
  TransactionError,
} from "railchain"
import { showsDoubt } from "../lossy.js"
import type { Outcome } from "./model.js"
import type { Action, Program } from "./program.js"
import type { World } from "./world.js"

/** A timeout's `ms` is its index here, which tells the fake `setTimeout` whose timer it is. */
export type Timeouts = (Program & { op: "timeout" })[]

type AnyChain = Chain<unknown, unknown>

function named(p: Program & { op: "step" }, body: AnyChain, world: World): AnyChain {
  const f = ({ key }: Chain.StepContext) => {
    if (p.option === "final") world.finals.add(p.id)
    // A call that needs a `cancel` takes effect even when it reports a failure.
    const book = (succeeded: boolean) => {
      if (p.option === "none" || p.decidedInBody || !(succeeded || p.option === "cancel")) return
      world.books.push({ type: p.option === "final" ? "final" : "made", step: p.id, key })
    }
    return pipe(
      body,
      Chain.bind((_, { signal }) => world.perform(p.effect, signal, book)),
    )
  }
  const reverse = (_: unknown, { key }: Chain.StepContext) =>
    world.perform(p.undo, undefined, () => world.books.push({ type: "reversed", step: p.id, key }))
  const settle = (asking: Action) => () =>
    pipe(
      Chain.lift(() => world.perform(asking)),
      Chain.map(() => (world.stands(p.id) ? Some("settled") : None)),
    )
  const options = {
    undo: { undo: reverse },
    cancel: { cancel: reverse },
    final: { final: true, settle: p.settle && settle(p.settle) },
    none: {},
  }[p.option]
  if (p.via === "task") return Chain.task(p.id, f, options)
  const step = (_: unknown, context: Chain.StepContext) => f(context)
  return p.via === "step"
    ? pipe(Chain.wrap({}), Chain.step(p.id, step, options))
    : pipe(Chain.wrap({}), Chain.assign(p.id, step, options))
}

function forked({ via, concurrency }: Program & { op: "all" }, chains: AnyChain[]): AnyChain {
  if (via === "all") return Chain.all(chains, { concurrency })
  const each = Chain.forEach((chain: AnyChain) => chain, { concurrency })
  return each(
    via === "stream"
      ? {
          [Symbol.asyncIterator]: async function* () {
            yield* chains
          },
        }
      : chains,
  )
}

function plain(p: Program & { op: "map" }, world: World): (chain: AnyChain) => AnyChain {
  const callback = () => {
    world.log(`map ${p.id}`)
    return p.async && p.via !== "ensure" ? Promise.resolve(p.id) : p.id
  }
  if (p.via === "ensure") return Chain.ensure(() => callback() === p.id, String)
  return p.via === "map" ? Chain.map(callback) : Chain.tap(callback)
}

export function build(program: Program, world: World, timeouts: Timeouts): Chain<unknown, unknown> {
  const chain = (p: Program): Chain<unknown, unknown> => {
    switch (p.op) {
      case "leaf":
        return Chain.lift(({ signal }) => world.perform(p.action, signal))
      case "bind":
        return pipe(
          chain(p.first),
          Chain.bind(() => chain(p.second)),
        )
      case "orElse":
        return pipe(
          chain(p.body),
          Chain.orElse(() => chain(p.handler)),
        )
      case "gen":
        return Chain.gen(function* ($) {
          try {
            for (const step of p.steps) yield* $(chain(step))
          } finally {
            if (p.last) yield* $(chain(p.last))
          }
          return Ok(p.id)
        })
      case "map":
        return plain(p, world)(chain(p.body))
      case "rename":
        return p.via === "context"
          ? Chain.context("saving")(chain(p.body))
          : Chain.mapErr(() => p.id)(chain(p.body))
      case "step":
        return named(p, chain(p.body), world)
      case "using":
        return Chain.using(
          ({ signal }) => world.perform(p.acquire, signal),
          () => chain(p.body),
          () => world.perform(p.release),
        )
      case "transaction": {
        const transaction = async (callback: (tx: object) => Promise<void>) => {
          Must(await world.perform(p.begin))
          await callback({}).catch((error: unknown) => {
            world.log(`rollback ${p.id}`)
            throw error
          })
          Must(await world.perform(p.commit))
        }
        return Chain.transaction({ transaction }, () => chain(p.body))
      }
      case "retry":
        return pipe(
          chain(p.body),
          Chain.retry({ attempts: p.attempts, when: p.vetted ? () => true : undefined }),
        )
      case "timeout":
        return pipe(chain(p.body), Chain.timeout(timeouts.push(p) - 1))
      case "all":
        return forked(p, p.branches.map(chain))
      case "firstOk":
        return Chain.firstOk(p.branches.map(chain))
      case "race":
        return Chain.race(p.branches.map(chain))
    }
  }
  return chain(program)
}

function label(error: unknown): unknown {
  if (error instanceof TransactionError) return `TransactionError ${error.phase}`
  if (Array.isArray(error)) return error.map(label)
  return error instanceof Error ? error.name : error
}

export const runSubject = (
  chain: Chain<unknown, unknown>,
  world: World,
  around?: Chain.RunOptions["around"],
): Promise<Outcome> =>
  outcomeOf(pipe(chain, Chain.runWith({ signal: world.controller.signal, around })))

export async function outcomeOf(run: Promise<Result<unknown, unknown>>): Promise<Outcome> {
  try {
    const result = await run
    if (result.ok) return { type: "ok", value: result.value }
    const shows = showsDoubt(result.error)
    return result.error instanceof AbortError
      ? { type: "aborted", shows }
      : { type: "err", value: label(result.error), shows }
  } catch (thrown) {
    const doubts = Errors.causes(thrown).filter((cause) => cause instanceof InDoubtError)
    const held = doubts.flatMap((doubt) => doubt.held)
    const inDoubt = doubts.length > 0 && {
      inDoubt: doubts.map(({ step }) => step),
      held: held.map(({ step }) => step),
      heldKeys: held.map(({ key }) => key),
    }
    if (thrown instanceof InDoubtError) return { type: "inDoubt", ...inDoubt }
    if (!(thrown instanceof RollbackError)) return { type: "threw", value: label(thrown) }
    return {
      type: "broken",
      failed: thrown.failures.map(({ error }) => error as string),
      ...inDoubt,
    }
  }
}
