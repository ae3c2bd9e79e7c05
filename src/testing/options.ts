import type { Chain, ErrOf, OkOf } from "../chain/index.js"
import { type Definition, definitionOf } from "../durable/definition.js"
import type { WorkflowOptions } from "../durable/workflow.js"
import type { AbortError } from "../errors/index.js"
import { checkCount, checkFunction, refuse } from "../internal/check.js"
import { checkBoolean, checkOptions } from "../internal/settings.js"
import { noop } from "../internal/thenable.js"
import type { Result } from "../result/result.js"
import { type Fault, parsePlan, type Plan } from "./fault.js"
import type { InjectedFault } from "./injected.js"

/** The options of `explore`, for a Chain `C` that works on a `World`. */
export interface ExploreOptions<
  World,
  C extends Chain<unknown, unknown> = Chain<unknown, unknown>,
> {
  /**
   * Makes a fresh world for each case: stand-ins that keep books, or a database that it has emptied. The Chain must
   * do the same each time.
   */
  readonly setUp: () => World | PromiseLike<World>
  /** Gives the Chain to try, without running it. Each case has its own copy of every limiter and breaker that it passes. */
  readonly run: (world: World) => C
  /**
   * Throws if the world and the Result disagree. It is called once every call has ended. A fault that comes out as a
   * throw is an `Err` here; any other throw fails the case.
   */
  readonly check: (
    world: World,
    result: Result<OkOf<C>, ErrOf<C> | AbortError | InjectedFault>,
  ) => unknown
  /** Called after each case, however it went. */
  readonly tearDown?: ((world: World) => unknown) | undefined
  /** The most faults in one case. The default is 2. Over 20,000 cases in all are refused. */
  readonly depth?: number | undefined
  /** Also tries calls that fail, and then reach the other side after the run has ended. */
  readonly late?: boolean | undefined
  /** Leaves out a fault that can't happen in your system. */
  readonly skip?: ((fault: Fault) => boolean) | undefined
  /**
   * Runs one case alone, given the text that a failure's message ends with. With "no fault", you can check that your
   * stand-ins let the Chain succeed at all.
   */
  readonly only?: string | undefined
  /**
   * Runs the Chain as `Durable.define` would with these options, and crashes it at each checkpoint. It needs neither
   * DBOS nor a database. A replay sees another clock and other random numbers, and fails if a step's name or input
   * has changed.
   */
  readonly durable?: boolean | WorkflowOptions | undefined
  /**
   * The value of each event that a durable run waits for, by name. A function is given the world, and makes it. An
   * event that is left out never comes.
   */
  readonly events?: Readonly<Record<string, ((world: World) => unknown) | Value>> | undefined
}

// `unknown` would swallow the function beside it, whose parameter then had no type.
type Value = NonNullable<unknown> | null | undefined

/** The options, checked. */
export interface Settings extends Pick<
  ExploreOptions<unknown>,
  "setUp" | "run" | "check" | "skip" | "events"
> {
  readonly tearDown: (world: unknown) => unknown
  readonly depth: number
  readonly late: boolean
  readonly only: Plan | undefined
  readonly durable: Definition | undefined
}

const FN = "explore"

const NAMES = "setUp, run, check, tearDown, depth, late, skip, only, durable, events"

function checkOnly(only: unknown): Plan {
  const plan = typeof only === "string" ? parsePlan(only) : undefined
  return plan ?? refuse(FN, "only", `the text from a failure, such as "charge#call1 lost"`, only)
}

export function settingsOf(options: ExploreOptions<unknown>): Settings {
  checkOptions(FN, options)
  // A misspelt option would leave its faults untried, and the test green.
  const stranger = Object.keys(options).find((name) => !NAMES.split(", ").includes(name))
  if (stranger !== undefined) {
    throw new TypeError(`${FN}: there is no option ${JSON.stringify(stranger)}; there are ${NAMES}`)
  }
  const { setUp, run, check, tearDown = noop, skip, only, events } = options
  const { depth = 2, late = false, durable = false } = options
  checkFunction(FN, "setUp", setUp)
  checkFunction(FN, "run", run)
  checkFunction(FN, "check", check)
  checkFunction(FN, "tearDown", tearDown)
  if (skip !== undefined) checkFunction(FN, "skip", skip)
  checkCount(FN, "depth", depth, 1)
  checkBoolean(FN, "late", late)
  if (typeof durable !== "boolean" && (typeof durable !== "object" || !durable)) {
    refuse(FN, "durable", "a boolean, or the options of Durable.define", durable)
  }
  if (events !== undefined) {
    if (!durable) throw new TypeError(`${FN}: events needs the option durable`)
    if (typeof events !== "object" || !events || Symbol.iterator in events) {
      refuse(FN, "events", "an object with a value for each event's name", events)
    }
  }
  return {
    ...{ setUp, run, check, tearDown, skip, events, depth, late },
    only: only === undefined ? undefined : checkOnly(only),
    durable: durable ? definitionOf(FN, FN, noop, durable === true ? {} : durable) : undefined,
  }
}
