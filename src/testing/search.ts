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
  tidy,
} from "./fault.js"
import { failureOf, unreachedError } from "./message.js"
import type { Script } from "./script.js"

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

/** A fault that can be added to a plan. */
interface Choice extends PlannedFault {
  readonly point: Point
  readonly fault: Fault
}

/** Cases that have yet to run: each has the `earlier` faults, and one of the `choices`. */
interface Branch {
  readonly earlier: Plan
  readonly choices: readonly Choice[]
}

export class Search {
  private cases = 0
  private planned = 1
  private checked = 0
  private skipped = 0
  private readonly unsettled: ExploreReport["unsettled"][number][] = []
  /** One copy of each, for the thousands of cases that share it. */
  private readonly choices = new Map<string, Choice>()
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
    const { nextPoints } = await this.try([])
    if (nextPoints.length === 0) throw noPoint()
    let level = [this.branchFrom([], nextPoints)]
    if (this.planned === 1) throw new Error("explore: skip left out every fault")

    for (let faults = 1; level.length > 0; faults++) {
      const next: Branch[] = []
      // The loop sees what it adds, so the faults that last come after all those that strike once.
      for (const { earlier, choices } of level) {
        for (const choice of choices) {
          const plan = [...earlier, choice]
          const script = await this.try(plan)
          if (script.lastingWouldDiffer) {
            level.push({ earlier, choices: this.offer(earlier, choice.point, choice.kind, true) })
          }
          if (faults < depth) next.push(this.branchFrom(plan, script.nextPoints))
        }
      }
      level = next
    }
    this.refuseEmptyPass()
  }

  private branchFrom(earlier: Plan, points: readonly Point[]): Branch {
    const choices = points.flatMap((point) =>
      point.kinds.flatMap((kind) => {
        const once = this.offer(earlier, point, kind, false)
        // If that is skipped, no case will show whether it matters that the fault lasts.
        return once.length === 0 && mayLast(kind) ? this.offer(earlier, point, kind, true) : once
      }),
    )
    return { earlier, choices }
  }

  /** Plans a case, unless its fault is skipped. */
  private offer(earlier: Plan, point: Point, kind: Kind, lasting: boolean): Choice[] {
    const { skip } = this.exploration.settings
    const choice = this.choiceOf(point, kind, lasting)
    if (skip && verdictOf("explore", "skip", skip(choice.fault))) {
      this.skipped++
      return []
    }
    if (++this.planned > MOST_CASES) throw tooMany(earlier.length + 1)
    return [choice]
  }

  private choiceOf(point: Point, kind: Kind, lasting: boolean): Choice {
    const { id, step, phase, source } = point
    const key = `${id} ${kind} ${lasting} ${source}`
    if (!this.choices.has(key)) {
      const fault = { kind, lasting, step, phase, source: tidy(source) }
      this.choices.set(key, { id, kind, lasting, point, fault })
    }
    return this.choices.get(key)!
  }

  private async try(plan: Plan): Promise<Script> {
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

  private record({ script, verdict }: Case): Script {
    for (const entry of script.run.entries) {
      if ("point" in entry && entry.type === "event") this.eventsAwaited.add(entry.point.source)
    }
    if (verdict.type === "unsettled") {
      this.unsettled.push({
        kind: (verdict.error as Error & { kind: "RollbackError" }).kind,
        message: messageOf(verdict.error),
        faults: script.struck.map(
          ({ point, fault, lasting }) => this.choiceOf(point, fault!, lasting!).fault,
        ),
        only: formatPlan(script.plan),
      })
    } else {
      this.checked++
    }
    return script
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
