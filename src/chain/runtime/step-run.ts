import type { Trail } from "../../errors/trace.js"
import type { StepContext } from "../chain.js"
import type { Halt } from "./exit.js"
import type { Fiber, Routine } from "./fiber.js"
import type { StepDefinition } from "./named.js"
import type { Built } from "./node.js"
import type { Scope } from "./scope.js"

/** What `onStep` is told when a named step ends or is undone. A step cut short by an abort is an "err". */
export interface StepEvent {
  readonly name: string
  readonly outcome: "ok" | "err" | "threw" | "undone"
  readonly ms: number
}

/** One run of a named step, which its undo shares. */
export interface StepRun extends Trail {
  readonly outer: StepRun | undefined
  key: string | undefined
  /** Makes the key, when it is first read. */
  newKey: () => string
  /** Whether a step inside it has been undone. */
  isPartlyUndone?: true
}

/** A named step or its undo, about to run. */
export interface StepCall {
  readonly step: StepRun
  readonly phase: "step" | "undo"
  /** How it was declared, unless this is its undo. */
  readonly definition?: StepDefinition
  /** The value that its callback is given. */
  readonly input: unknown
  /** What runs it. */
  readonly work: Built
  /** A throw in whatever watched it, which fails the run but not the step. */
  fault?: Halt
}

/** The hook around each named step and undo. It runs the call's work, or gives the exit that stands for it. */
export type Interceptor = (fiber: Fiber, call: StepCall) => Routine

export function pathOf(step: StepRun): string[] {
  const names = []
  for (let at: StepRun | undefined = step; at; at = at.outer) names.push(at.name)
  return names.reverse()
}

export const keyOf = (step: StepRun): string => (step.key ??= step.newKey())

// A page that is not served securely has no `crypto.randomUUID`.
export function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16))
  bytes[6] = 0x40 | (bytes[6]! & 0x0f)
  bytes[8] = 0x80 | (bytes[8]! & 0x3f)
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")
}

export class NamedContext implements StepContext {
  constructor(
    private readonly scope: Scope,
    private readonly step: StepRun,
  ) {}

  get "~context"(): true {
    return true
  }

  get signal(): AbortSignal {
    return this.scope.signal
  }

  get key(): string {
    return keyOf(this.step)
  }
}
