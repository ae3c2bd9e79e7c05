// Which cases are tried, and in what order: all those with one fault before any with two.
import { messageOf } from "../errors/thrown.js"
import { verdictOf } from "../internal/thenable.js"
import { type Case, type Exploration, runCase } from "./case.js"
import {
  type Fault,
  formatPlan,
  type Kind,
  mayLast,
  type Plan,
  type PlannedFault,
  type Point,
} from "./fault.js"
import { failureOf, unreachedError } from "./message.js"

/** What `explore` tried, when no case failed. */
export interface ExploreReport {
  /** How many cases ran, counting the one with no fault. */
  readonly cases: number
  /** The cases that rejected because a person is needed, and so were not checked. */
  readonly unsettled: readonly {
    readonly kind: "RollbackError" | "InDoubtError"
    readonly message: string
    readonly faults: readonly Fault[]
    /** Give it as the option `only` to repeat the case. */
    readonly only: string
  }[]
  /** How many times `skip` left a fault out. */
  readonly skipped: number
}

const MOST_CASES = 20_000

/** How often a case is run before an unreached fault counts. A real database may order two branches either way. */
const TRIES = 3

/** A case that has yet to run: the faults of an earlier one, and one more. */
interface Pending {
  readonly earlier: Plan
  readonly point: Point
  readonly kind: Kind
  readonly lasting: boolean
}

const faultOf = ({ step, phase, source }: Point, kind: Kind, lasting: boolean): Fault => ({
  kind,
  lasting,
  step,
  phase,
  source,
})

export class Search {
  private cases = 0
  private planned = 1
  private checked = 0
  private skipped = 0
  private readonly unsettled: ExploreReport["unsettled"][number][] = []
  /** One copy of each point, for the thousands of cases that wait to strike there. */
  private readonly points = new Map<string, Point>()
  private readonly eventsAwaited = new Set<string>()

  constructor(private readonly exploration: Exploration) {}

  async run(): Promise<ExploreReport> {
    const { only } = this.exploration.settings
    if (only) await this.try(only)
    else await this.tryAll()
    const { cases, unsettled, skipped } = this
    return { cases, unsettled, skipped }
  }

  private async tryAll(): Promise<void> {
    const { depth } = this.exploration.settings
    let level: Pending[] = []
    const { nextPoints } = (await this.try([])).script
    if (nextPoints.length === 0) throw noPoint()
    this.extend(level, [], nextPoints)
    if (level.length === 0) throw new Error("explore: skip left out every fault")

    for (let faults = 1; faults <= depth && level.length > 0; faults++) {
      const next: Pending[] = []
      // The loop sees what it adds, so a fault that lasts comes after all those that strike once.
      for (const pending of level) {
        const { earlier, point, kind, lasting } = pending
        const plan = [...earlier, { id: point.id, kind, lasting } satisfies PlannedFault]
        const { script } = await this.try(plan)
        if (script.lastingWouldDiffer) this.add(level, { ...pending, lasting: true })
        if (faults < depth) this.extend(next, plan, script.nextPoints)
      }
      level = next
    }
    this.refuseEmptyPass()
  }

  private extend(level: Pending[], earlier: Plan, points: readonly Point[]): void {
    for (const found of points) {
      const point = this.sharedCopyOf(found)
      for (const kind of point.kinds) {
        const pending = { earlier, point, kind, lasting: false }
        // No case will now show whether it matters that this fault lasts.
        if (!this.add(level, pending) && mayLast(kind))
          this.add(level, { ...pending, lasting: true })
      }
    }
  }

  private sharedCopyOf(point: Point): Point {
    const key = [point.id, point.kinds, point.source].join("\n")
    if (!this.points.has(key)) this.points.set(key, point)
    return this.points.get(key)!
  }

  /** Plans a case, unless its fault is skipped. */
  private add(level: Pending[], pending: Pending): boolean {
    const { skip } = this.exploration.settings
    const { earlier, point, kind, lasting } = pending
    if (skip && verdictOf("explore", "skip", skip(faultOf(point, kind, lasting)))) {
      this.skipped++
      return false
    }
    if (++this.planned > MOST_CASES) throw tooMany(earlier.length + 1)
    level.push(pending)
    return true
  }

  private async try(plan: Plan): Promise<Case> {
    this.cases++
    for (let tries = 1; ; tries++) {
      const tried = await runCase(this.exploration, plan)
      const { script, verdict } = tried
      if (verdict.type !== "passed" && verdict.type !== "unsettled") {
        throw failureOf(script, verdict, this.cases)
      }
      if (!script.unreached) return this.record(tried)
      if (tries === TRIES)
        throw unreachedError(script, this.exploration.settings.only !== undefined)
    }
  }

  private record(tried: Case): Case {
    const { script, verdict } = tried
    for (const entry of script.run.entries) {
      if ("point" in entry && entry.type === "event") this.eventsAwaited.add(entry.point.source)
    }
    if (verdict.type === "unsettled") {
      this.unsettled.push({
        kind: (verdict.error as Error & { kind: "RollbackError" }).kind,
        message: messageOf(verdict.error),
        faults: script.struck.map(({ point, fault, lasting }) => faultOf(point, fault!, lasting!)),
        only: formatPlan(script.plan),
      })
    } else {
      this.checked++
    }
    return tried
  }

  private refuseEmptyPass(): void {
    if (this.checked === 0) {
      const { message } = this.unsettled[0]!
      throw new Error(`explore: check was never called, as every case needed a person: ${message}`)
    }
    const { events = {} } = this.exploration.settings
    const unused = Object.keys(events).find((name) => !this.eventsAwaited.has(name))
    if (unused !== undefined) {
      throw new Error(`explore: events has ${JSON.stringify(unused)}, which no case waited for`)
    }
  }
}

const noPoint = (): Error =>
  new Error(
    "explore: the Chain has no point at which to fail it, so passing would prove nothing. " +
      "Make each call to the outside world in Chain.attempt, Chain.transaction or a named step.",
  )

const tooMany = (faults: number): Error =>
  new RangeError(
    `explore: there are over ${MOST_CASES.toLocaleString("en")} cases. Give the Chain a smaller input, ` +
      (faults > 1 ? `set depth to ${faults - 1}, ` : "") +
      "or skip the faults that can't happen in your system.",
  )
