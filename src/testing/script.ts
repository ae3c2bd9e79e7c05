import { Activity, type PointType, type Visit } from "./activity.js"
import { type Kind, mayLast, type Plan, type PlannedFault, type Point } from "./fault.js"

/** So that a retry with no limit gets through in the end. */
const LONGEST_OUTAGE = 100

/** What follows a fault that lasts. One that is only `imagined` fails nothing, and notes whether it would have. */
interface Outage {
  readonly label: string
  readonly kind: Kind
  readonly isImagined: boolean
  calls: number
}

/** How an outage fails a point of this type, if it does. */
function faultDuring({ kind }: Outage, type: PointType): Kind | undefined {
  if (kind === "commit-refused") return type === "commit" ? kind : undefined
  if (type === "call") return "unmade"
  return type === "begin" ? "no-begin" : undefined
}

/** Follows a plan through one case: it says which fault strikes at each point, and records the points. */
export class Script {
  readonly run: Activity = Activity.ofRun()
  /** Where the plan's faults have struck. */
  readonly struck: Visit[] = []
  /** The points since the last of them that no outage failed. */
  private readonly spared: Visit[] = []
  private readonly outages: Outage[] = []
  private readonly counts = new Map<string, number>()

  constructor(readonly plan: Plan) {}

  /** Notes a point, and gives it with the fault that strikes there, if one does. */
  reach(
    activity: Activity,
    type: PointType,
    kinds: readonly Kind[],
    about?: Partial<Point>,
  ): Visit {
    const prefix = `${activity.label}#${type}`
    const count = (this.counts.get(prefix) ?? 0) + 1
    this.counts.set(prefix, count)
    const id = prefix + count
    const { step, phase } = activity
    const point: Point = { id, kinds, source: "", step: step?.name, phase, ...about }
    const visit: Visit = { type, point, activity }
    activity.entries.push(visit)

    const planned = this.plan.find((fault) => fault.id === id && kinds.includes(fault.kind))
    if (planned) this.strike(visit, planned)
    else if (!this.failInOutage(visit) && !this.unreached) this.spared.push(visit)
    return visit
  }

  /** A fault of the plan that has not struck. */
  get unreached(): PlannedFault | undefined {
    return this.plan.find((_, index) => !this.struck.some(({ number }) => number === index + 1))
  }

  /** Where one more fault could strike. */
  get nextPoints(): Point[] {
    const visits = this.spared.filter(({ type, activity }) => type !== "step" || activity.isBare)
    return visits.map(({ point }) => point)
  }

  /** Whether the case would have gone differently had its last fault lasted. */
  get lastingWouldDiffer(): boolean {
    return this.outages.some(({ isImagined, calls }) => isImagined && calls > 0)
  }

  private strike(visit: Visit, planned: PlannedFault): void {
    const { kind, lasting } = planned
    Object.assign(visit, { fault: kind, lasting, number: this.plan.indexOf(planned) + 1 })
    this.struck.push(visit)
    if (mayLast(kind) && (lasting || planned === this.plan.at(-1))) {
      this.outages.push({ label: visit.activity.label, kind, isImagined: !lasting, calls: 0 })
    }
  }

  private failInOutage(visit: Visit): boolean {
    for (const outage of this.outages) {
      const fault = faultDuring(outage, visit.type)
      if (!fault || outage.calls >= LONGEST_OUTAGE) continue
      if (!visit.activity.lineage.some(({ label }) => label === outage.label)) continue
      outage.calls++
      if (outage.isImagined) continue
      visit.fault = fault
      return true
    }
    return false
  }
}
