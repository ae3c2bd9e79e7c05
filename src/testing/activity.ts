// The record of a case: a tree of what ran, with the points that each part reached.
import { type Exit, pathOf, type StepCall, type StepRun } from "../chain/runtime/host.js"
import { escapeName, type Fault, type Kind, type Point } from "./fault.js"

export type PointType = "call" | "begin" | "commit" | "step" | "checkpoint" | "event"

/** A point, as one case reached it. */
export interface Visit {
  readonly type: PointType
  readonly point: Point
  readonly activity: Activity
  /** The fault that struck it. */
  fault?: Kind
  /** That fault's number in the plan, from 1, unless it was part of an outage. */
  number?: number
  lasting?: boolean
  /** Whether it reached the other side. For a commit, whether it was saved. */
  isMade?: boolean
  /** How it failed by itself. */
  failure?: { readonly error: unknown }
  /** Whether its effect is a transaction's to keep or drop. */
  isInTransaction?: boolean
  /** What else a message says of it: a timeout's length, or which checkpoint it is. */
  detail?: string
}

/** The whole run, or one run of a named step, an undo, a `settle` or other cleanup. */
export class Activity {
  readonly entries: (Activity | Visit)[] = []
  exit: Exit | undefined
  /** For a step: the undo or cancel that ran for it. */
  undoneBy: Activity | undefined

  private constructor(
    readonly role: "run" | Fault["phase"],
    readonly outer: Activity | undefined,
    /** The same in every case, and for every attempt. */
    readonly label: string,
    /** As a message names it. */
    readonly title: string,
    readonly step: StepRun | undefined,
    readonly definition?: StepCall["definition"],
  ) {
    outer?.entries.push(this)
  }

  static ofRun(): Activity {
    return new Activity("run", undefined, "", "the run", undefined)
  }

  startStep({ step, definition }: StepCall): Activity {
    const label = (this.label && `${this.label}>`) + escapeName(step.name)
    return new Activity("step", this, label, `step ${quoted(step)}`, step, definition)
  }

  startUndo({ step }: StepCall, undone: Activity | undefined): Activity {
    const label = `undo:${pathOf(step).map(escapeName).join(">")}`
    const title = `the ${undone?.definition?.cancel ? "cancel" : "undo"} of ${quoted(step)}`
    const undo = new Activity("undo", this, label, title, step)
    if (undone) undone.undoneBy = undo
    return undo
  }

  startSettle(): Activity {
    const title = `the settle of ${quoted(this.step!)}`
    return new Activity("settle", this, `settle:${this.label}`, title, this.step)
  }

  /** Nothing announces a release, so its calls go together for as long as nothing comes between them. */
  cleanup(): Activity {
    const last = this.entries.at(-1)
    if (last instanceof Activity && last.role === "cleanup") return last
    return new Activity("cleanup", this, `cleanup:${this.label}`, "a release or finally", this.step)
  }

  /** This, and the steps and the undo or `settle` that it is part of, innermost first. */
  get lineage(): Activity[] {
    return this.role === "step" && this.outer!.role !== "run"
      ? [this, ...this.outer!.lineage]
      : [this]
  }

  get phase(): Fault["phase"] {
    const { role } = this.lineage.at(-1)!
    return role === "run" ? "step" : role
  }

  /** Its own points and those of its inner steps, leaving out undos. */
  get visits(): Visit[] {
    return this.entries.flatMap((entry) => {
      if (!(entry instanceof Activity)) return [entry]
      return entry.role === "step" ? entry.visits : []
    })
  }

  /** Whether it made no call, began no transaction and ran no step. */
  get isBare(): boolean {
    return this.entries.every((entry) =>
      entry instanceof Activity ? entry.role === "settle" : entry.type === "step",
    )
  }

  /** This and all that ran inside it, in the order in which they began. */
  get all(): Activity[] {
    return [this, ...this.entries.flatMap((entry) => (entry instanceof Activity ? entry.all : []))]
  }
}

const quoted = ({ name }: StepRun): string => JSON.stringify(name)
