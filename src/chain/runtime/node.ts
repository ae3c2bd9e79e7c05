import { refuse } from "../../internal/check.js"
import { checkNotForeign } from "../../internal/foreign.js"
import type { Clock } from "../../internal/timer.js"
import { Ok, type Result } from "../../result/result.js"
import type { Chain, Context } from "../chain.js"
import type { Exit } from "./exit.js"
import type { Fiber, Routine } from "./fiber.js"
import type { StepDefinition } from "./named.js"

// Two copies of one version run each other's nodes. A change to the shape of a node, a fiber or a
// scope must change this name.
const BRAND: symbol = /* @__PURE__ */ Symbol.for("railchain.Chain/3")

export type Callback = (value: unknown, context: Context) => unknown

interface Shape<Op, F, Source = undefined> {
  readonly "~chain": symbol
  readonly op: Op
  /** The public function that made the node, for error messages. */
  readonly name: string
  readonly f: F
  /** The Chain that runs first. A node that starts one has its outcome here, or its `Declaration`. */
  readonly source: Source
}

/** What an operator tells a host about itself. */
export type Declaration =
  | typeof CONTROL
  | typeof ATTEMPT
  | { readonly type: "step"; readonly definition: StepDefinition; readonly input: unknown }
  | { readonly type: "settle" }
  | { readonly type: "sleep"; readonly ms: number }
  | { readonly type: "event"; readonly event: string; readonly ms: number }
  | { readonly type: "traversal"; readonly concurrency: number; readonly items: unknown }
  | { readonly type: "gate"; readonly gate: Passage; readonly chain: unknown }
  | {
      readonly type: "transaction"
      readonly f: Callback
      /** Runs it with another step, and with `transact` around each call of the driver. */
      readonly runWith: (fiber: Fiber, f: Callback, transact: Transacting) => Routine
      /** Makes what a driver throws when a failed statement has kept it from committing. */
      readonly doomed: () => Error
    }

/** What a limiter or a breaker does with a chain. */
export interface Passage {
  (fiber: Fiber, chain: unknown): Routine
  /** The same for a new gate with the same options, which keeps time by `clock`. */
  readonly copy: (clock: Clock) => Passage
}

/** What a driver calls between BEGIN and COMMIT. It commits if that resolves. */
type Work<Given extends unknown[]> = (...given: Given) => Promise<void>

/** Stands between a transaction and its driver, which `callDriver` calls with the work to do. */
export type Transacting = <Given extends unknown[]>(
  callDriver: (work: Work<Given>) => unknown,
  work: Work<Given>,
) => Promise<void>

/** It only chooses what runs next, and chooses the same whenever it is given the same. */
export const CONTROL = { type: "control" } as const

/** It starts a `Chain.attempt`, and its value is the callback, which a host may swap. */
export const ATTEMPT = { type: "attempt" } as const

/** What a Chain is at run time. "check" is a "bind" that keeps the earlier value. */
export type Node =
  | Shape<"done", typeof ATTEMPT | undefined, Exit>
  | Shape<"bind" | "check", Callback, Node>
  // Plain callbacks, which never cost a save. That of a "test" gives a Result, or a promise of one.
  | Shape<"map" | "test", (value: unknown) => unknown, Node>
  | Shape<"routine", (fiber: Fiber) => Routine, Declaration | undefined>
  // Only the runtime makes these two: a routine under way, and a wait that no abort ends.
  | Shape<"resume", Routine>
  | Shape<"await", undefined, unknown>

/** The node that a Chain starts with. */
export type Start = Node & { op: "done" | "routine" }

/** Fits every Chain type, so that the public signatures alone say which one it is. */
export type Built = Chain<never, never>
export type Operator = (chain: Chain<unknown, unknown>) => Built

export const node = <Op extends Node["op"]>(
  op: Op,
  name: string,
  f: (Node & { op: Op })["f"],
  source?: unknown,
): Built => ({ "~chain": BRAND, op, name, f, source }) as never

/** Whether it is a Chain of any version. */
export const isChain = (value: unknown): boolean =>
  typeof (value as Node | null | undefined)?.["~chain"] === "symbol"

/** Whether it is a Chain that this version can run. */
export const isNode = (value: unknown): value is Node =>
  (value as Node | null | undefined)?.["~chain"] === BRAND

export function refuseNode(fn: string, argument: string, expected: string, value: unknown): never {
  checkNotForeign(fn, argument, value)
  refuse(fn, argument, isChain(value) ? "from this version of railchain" : expected, value)
}

export const checkChain = <C>(fn: string, chain: C, argument = "its input"): C =>
  isNode(chain) ? chain : refuseNode(fn, argument, "a Chain", chain)

export const done = (name: string, result: Result<unknown, unknown>): Built =>
  node("done", name, undefined, result)

/** The step `f(value, context)`. The runner makes the call, so it catches a throw and heeds an abort. */
export const call = (name: string, f: Callback, value?: unknown): Built =>
  node("bind", name, f, done(name, Ok(value)))

export const routine = (
  name: string,
  start: (fiber: Fiber) => Routine,
  declared?: Declaration,
): Built => node("routine", name, start, declared)

/** For a routine to yield: it is resumed with what `promise` gives, through any abort. */
export const waitFor = (promise: Promise<unknown> | undefined): Built =>
  node("await", "", undefined, promise)

/** An operator that hands the chain it is given to a routine, which decides when and how it runs. */
export const enclosing =
  (
    name: string,
    start: (fiber: Fiber, chain: unknown) => Routine,
    declared?: Declaration,
  ): Operator =>
  (input) => {
    const chain = checkChain(name, input)
    return routine(name, (fiber) => start(fiber, chain), declared)
  }
