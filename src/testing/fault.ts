// The faults there are, the points at which they strike, and the text that names a case.

/** One way in which the outside world fails a run, at one point. `skip` gets each before it is tried. */
export interface Fault {
  /** What goes wrong. The testing guide has a table of them. */
  readonly kind:
    | "unmade"
    | "lost"
    | "late"
    | "timeout"
    | "abort"
    | "no-begin"
    | "commit-refused"
    | "doubt-saved"
    | "doubt-unsaved"
    | "throw"
    | "crash-before"
    | "crash-after"
    | "no-event"
  /** Whether the later calls of that step or undo fail too. */
  readonly lasting: boolean
  /** The innermost named step. Outside any, it is `undefined`. */
  readonly step: string | undefined
  /** "undo" is a `cancel` too, and "cleanup" is a release, or the `finally` of a generator that stopped early. */
  readonly phase: "step" | "undo" | "settle" | "cleanup"
  /** The code of the call or the transaction, on one line, or the name of the event. Other points have "". */
  readonly source: string
}

export type Kind = Fault["kind"]

/** Somewhere that a run can be failed. It outlives its case, so it holds nothing of the world. */
export interface Point extends Pick<Fault, "step" | "phase" | "source"> {
  /** The same in every case that gets there, such as "undo:payment#call2". */
  readonly id: string
  readonly kinds: readonly Kind[]
}

export interface PlannedFault {
  readonly id: string
  readonly kind: Kind
  readonly lasting: boolean
}

/** The faults of one case, in the order in which they strike. */
export type Plan = readonly PlannedFault[]

export const mayLast = (kind: Kind): boolean => FAILURES.includes(kind)

/** The faults in which a call or a transaction reports a failure of its own, and that can go on. */
const FAILURES: readonly Kind[] = [
  "unmade",
  "lost",
  "no-begin",
  "commit-refused",
  "doubt-saved",
  "doubt-unsaved",
]

/** A step's name as part of an id. What would divide the text, or end a string literal, is escaped. */
export const escapeName = (name: string): string =>
  name.replace(/[%,#:>"'`\\\p{Cc}]/gu, (sign) => `%${sign.charCodeAt(0).toString(16)}`)

const NO_FAULT = "no fault"

export function formatPlan(plan: Plan): string {
  const each = plan.map(({ id, kind, lasting }) => `${id} ${kind}${lasting ? " lasting" : ""}`)
  return each.join(", ") || NO_FAULT
}

/** Reads what `formatPlan` wrote. An unknown kind passes, and is then a fault that is never reached. */
export function parsePlan(text: string): Plan | undefined {
  if (text === NO_FAULT) return []
  const plan: PlannedFault[] = []
  for (const part of text.split(", ")) {
    const [, id, kind, lasting] = /^([^#]*#[a-z]+\d+) ([a-z-]+)( lasting)?$/.exec(part) ?? []
    if (id === undefined) return undefined
    plan.push({ id, kind: kind as Kind, lasting: lasting !== undefined })
  }
  return plan
}

const MOST_SOURCE = 200

/** What a test runner's transform makes of an import: `(0, __vi_import_0__.charge)` or `import_api.client`. */
const IMPORTED = /\(0, ?[\w$]+\.([\w$]+)\)|\b(?:__vi\w+|import_\w+)\./g

export const codeOf = (callback: (...args: never) => unknown): string =>
  Function.prototype.toString.call(callback)

/** A point's source as people read it. Most never are, so a point keeps the code as it was. */
export const tidy = (source: string): string =>
  source
    .slice(0, 4 * MOST_SOURCE)
    .replace(IMPORTED, "$1")
    .replace(/\s+/g, " ")
    .slice(0, MOST_SOURCE)
