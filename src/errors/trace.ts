/** One run of a named step. */
export interface Trail {
  readonly name: string
  readonly outer: Trail | undefined
  /** When it began, from `nextMoment`. */
  readonly began: number
}

interface Trace {
  /** The steps that the error came out of, in the order in which it did. */
  readonly steps: Trail[]
  /** How many of the first of them an abort cut short. Only those can be side by side. */
  readonly cutShort: number
  /** The Result or the halt that carried it. */
  readonly carrier: object
  /** When the last of those steps began. */
  readonly since: number
  /** How many runs they are from, each started by a step of the next. */
  readonly runs: number
  /** Whether it has failed more than once, as an error that is kept in a constant does. */
  readonly reused: boolean
}

interface Registry {
  moment: number
  // Beside the errors and not on them, so that a frozen one has a trace and none changes.
  readonly traces: WeakMap<object, Trace>
}

let found: Registry | undefined

/** Every copy of the package shares one. */
const registry = (): Registry =>
  (found ??= (globalThis as Record<symbol, Registry>)[Symbol.for("railchain.traces")] ??=
    {
      moment: 0,
      traces: new WeakMap(),
    })

export const nextMoment = (): number => ++registry().moment

/** Notes that a failure came out of a step. */
export function leave(
  step: Trail,
  carrier: { readonly error: unknown },
  how: "err" | "threw" | "aborted" | "inDoubt" | "broken",
): void {
  const error = carrier.error as object
  if (Object(error) !== error) return
  const { traces } = registry()
  const known = traces.get(error)
  const earlier = known && continues(known, step, carrier, how) ? known : undefined
  const steps = earlier?.steps ?? []
  const inNewRun = how !== "aborted" && !steps.at(-1)?.outer
  steps.push(step)
  traces.set(error, {
    steps,
    cutShort: how === "aborted" ? steps.length : (earlier?.cutShort ?? 0),
    carrier,
    since: step.began,
    runs: (earlier?.runs ?? 0) + (inNewRun ? 1 : 0),
    reused: earlier ? earlier.reused : known !== undefined,
  })
}

/** Makes the error in `carrier` one that has come out of just these steps, as `trace` lists them. */
export function restoreTrace(carrier: { readonly error: unknown }, names: string[] = []): void {
  registry().traces.delete(carrier.error as object)
  let step: Trail | undefined
  for (const name of names) step = { name, outer: step, began: nextMoment() }
  for (; step; step = step.outer) leave(step, carrier, "err")
}

// Runs that overlap and end newest first look just like runs inside one another. More than this many
// are taken to be side by side.
const MOST_NESTED_RUNS = 3

/** An error that is kept in a constant comes out of many steps, and must not gather all their names. */
function continues(known: Trace, step: Trail, carrier: object, how: string): boolean {
  // One abort cuts short every branch.
  if (how === "aborted") return true
  const { outer } = known.steps.at(-1)!
  if (outer) return outer === step
  // It came out of a whole run, which this step may have started.
  if (known.reused || known.runs >= MOST_NESTED_RUNS) return false
  return known.since > step.began && (how !== "err" || known.carrier === carrier)
}

/**
 * Lists the named steps that an error came out of, outermost first.
 *
 * For a timeout or an abort they are those it cut short. A primitive has none, and an error that is used
 * again has those of its latest failure. They are kept beside the error, whose fields, stack and JSON don't
 * change. It follows an error through runs that steps start, up to three deep.
 *
 * ```ts
 * const charge = Chain.task("charge", () => Err(new Error("declined")))
 * const result = await Chain.run(Chain.task("checkout", () => charge))
 * !result.ok && Errors.trace(result.error) // => ["checkout", "charge"]
 * ```
 */
export function trace(error: unknown): string[] {
  const steps = [...(registry().traces.get(error as object)?.steps ?? [])]
  // A thousand items that were all cut short in one step name it once, so each path gets a number.
  const names: string[] = []
  const paths = new Map<string, number>()
  const numbers = new Map<Trail | undefined, number>()
  for (const step of steps.sort((a, b) => a.began - b.began)) {
    const path = `${numbers.get(step.outer)} ${step.name}`
    if (!paths.has(path)) paths.set(path, names.push(step.name))
    numbers.set(step, paths.get(path)!)
  }
  return names
}

/** The trace as text, with a line for each branch that an abort cut short. */
export function traceLines(error: unknown): string[] {
  const { steps = [], cutShort = 0 } = registry().traces.get(error as object) ?? {}
  const branches = new Set(steps.slice(0, cutShort))
  const parents = new Set(Array.from(branches, (step) => step.outer))
  const leaves = [...branches].filter((step) => !parents.has(step))
  if (leaves.length < 2) return steps.length > 0 ? [trace(error).join(" > ")] : []
  const lines = leaves
    .sort((a, b) => a.began - b.began)
    .map((leaf) => {
      const path: Trail[] = []
      for (let at: Trail | undefined = leaf; at && branches.has(at); at = at.outer) path.push(at)
      return [...path, ...steps.slice(cutShort)]
        .reverse()
        .map(({ name }) => name)
        .join(" > ")
    })
  return [...new Set(lines)]
}
