import { refuse } from "../../internal/check.js"
import { Ok, type Result } from "../../result/result.js"
import type { Chain, Context } from "../chain.js"
import type { Fiber, Routine } from "./fiber.js"

// Two copies of the package run each other's nodes. A change to the shape of a node, a fiber or a
// scope must stay compatible, or change this name.
const BRAND: symbol = /* @__PURE__ */ Symbol.for("railchain.Chain")

export type Callback = (value: unknown, context: Context) => unknown

interface Shape<Op, F> {
  readonly "~chain": symbol
  readonly op: Op
  /** The public function that made the node, for error messages. */
  readonly name: string
  /** The Chain that runs first, or for "done" its Result. */
  readonly source: unknown
  readonly f: F
}

/** What a Chain is at run time. "check" is a "bind" that keeps the earlier value. */
export type Node =
  | Shape<"done", undefined>
  | Shape<"bind" | "check", Callback>
  | Shape<"routine", (fiber: Fiber) => Routine>

/** Fits every Chain type, so that the public signatures alone say which one it is. */
export type Built = Chain<never, never>
export type Operator = (chain: Chain<unknown, unknown>) => Built

export const node = <Op extends Node["op"]>(
  op: Op,
  name: string,
  source: unknown,
  f: (Node & { op: Op })["f"],
): Built => ({ "~chain": BRAND, op, name, source, f }) as never

export const isChain = (value: unknown): value is Node =>
  (value as Node | null | undefined)?.["~chain"] === BRAND

export function checkChain<C>(fn: string, chain: C): C {
  if (isChain(chain)) return chain
  refuse(fn, "its input", "a Chain", chain)
}

export const done = (name: string, result: Result<unknown, unknown>): Built =>
  node("done", name, result, undefined)

/** The step `f(value, context)`. The runner makes the call, so it catches a throw and heeds an abort. */
export const call = (name: string, f: Callback, value?: unknown): Built =>
  node("bind", name, done(name, Ok(value)), f)

export const routine = (name: string, start: (fiber: Fiber) => Routine): Built =>
  node("routine", name, undefined, start)

/** An operator that runs `control` around the chain it is given. */
export const around =
  (name: string, control: (fiber: Fiber, chain: unknown) => Routine): Operator =>
  (input) => {
    const chain = checkChain(name, input)
    return routine(name, (fiber) => control(fiber, chain))
  }
