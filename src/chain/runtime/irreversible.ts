// What a fiber has done that can't be taken back: the commits it sent, and the `final` steps that
// succeeded. Other files tell this one what happened and ask it questions; none reads the ledger.
import { addNote } from "../../errors/notes.js"
import type { Err } from "../../result/result.js"
import {
  type Doubt,
  flagAbort,
  hideDoubt,
  isNoAnswer,
  isOwnAnswer,
  isTimeout,
  showInError,
  showInFailure,
} from "./doubt.js"
import {
  type Exit,
  type Failure,
  type Halt,
  isAborted,
  isErr,
  isHalt,
  isOk,
  isThrown,
} from "./exit.js"
import type { Fiber } from "./fiber.js"

interface Entries {
  /** Grows with each commit and `final` step, whatever becomes of it. */
  readonly saves: number
  /** How many commits and `final` steps there are, apart from commits that an undo answers for. */
  readonly count: number
  /** How many of them are `final` steps, and the name of the last that succeeded. */
  readonly finals: number
  readonly lastFinal?: string | undefined
  /** How many of them only released a savepoint of the innermost transaction, and share its fate. */
  readonly savepoints: number
  /** If the last is a commit that failed: its failure, as handlers have renamed it. */
  readonly failedCommit?: Err<unknown> | undefined
  readonly doubt?: Doubt | undefined
  /** The error of the last timeout, until a handler recovers from it. */
  readonly timeout?: Error | undefined
}

// It has every key, so that a copy of it replaces them all.
const EMPTY: Entries = {
  saves: 0,
  count: 0,
  finals: 0,
  lastFinal: undefined,
  savepoints: 0,
  failedCommit: undefined,
  doubt: undefined,
  timeout: undefined,
}

/** How a `retry` ends, once it has repeated a commit in doubt. */
export type EndOfRetry = (exit: Exit) => Exit

/**
 * It is replaced and never changed, so an earlier one is a snapshot to compare with. A fiber has none until
 * it saves something. What every program asks is a method, so that one which never saves doesn't bundle it.
 */
class Ledger {
  constructor(readonly entries: Entries) {}

  mayRetry(before: Snapshot, askedAbout: Err<unknown> | undefined): boolean {
    const added = this.entries.count - entriesOf(before).count
    return added <= (askedAbout && isFailedCommit(this, askedAbout) ? 1 : 0)
  }

  retry(fiber: Fiber, before: Snapshot, failure: Err<unknown>): EndOfRetry | undefined {
    const doubt = doubtSince(fiber, before)
    const isNew = committedSince(fiber, before)
    fiber.irreversible = before
    if (!doubt) return undefined
    change(fiber, { doubt, saves: this.entries.saves })
    return isNew ? (exit) => endRetry(fiber, before, doubt, failure, exit) : undefined
  }

  end(fiber: Fiber, before: Snapshot, failure: Failure): Failure {
    const doubt = doubtSince(fiber, before)
    if (!isHalt(failure)) return doubt ? showInFailure(failure, doubt, undefined) : failure
    if (isThrown(failure)) {
      showDoubt(fiber, before, failure.error)
      return failure
    }
    // The error is our own.
    const error = failure.error as Error
    if (doubt) showInError(error, doubt)
    if (isAborted(failure)) {
      if (doubt) flagAbort(error)
      change(fiber, { timeout: error })
    }
    const { finals, lastFinal } = this.entries
    const earlier = isAborted(failure) && finals > 1 ? `, with ${finals - 1} before it` : ""
    if (lastFinal !== undefined) {
      addNote(error, { text: `the final step ${JSON.stringify(lastFinal)} stands${earlier}` })
    }
    return failure
  }
}

export type Snapshot = Ledger | undefined

export const snapshotOf = (fiber: Fiber): Snapshot => fiber.irreversible

const entriesOf = (ledger: Snapshot): Entries => ledger?.entries ?? EMPTY

function change(fiber: Fiber, changes: Partial<Entries>): void {
  // Two spreads would cost several microseconds.
  fiber.irreversible = new Ledger(Object.assign({}, entriesOf(fiber.irreversible), changes))
}

function add(fiber: Fiber, more: Partial<Entries>): void {
  const own = entriesOf(fiber.irreversible)
  fiber.irreversible = new Ledger({
    saves: own.saves + 1,
    count: own.count + (more.count ?? 0),
    finals: own.finals + (more.finals ?? 0),
    lastFinal: more.lastFinal ?? own.lastFinal,
    savepoints: own.savepoints + (more.savepoints ?? 0),
    failedCommit: more.count ? more.failedCommit : own.failedCommit,
    doubt: more.doubt ?? own.doubt,
    timeout: more.timeout ?? own.timeout,
  })
}

const growthOf = (key: "saves" | "count" | "finals", fiber: Fiber, before: Snapshot): number =>
  entriesOf(fiber.irreversible)[key] - entriesOf(before)[key]

const committedSince = (fiber: Fiber, before: Snapshot): boolean =>
  growthOf("count", fiber, before) > growthOf("finals", fiber, before)

function doubtSince(fiber: Fiber, before: Snapshot): Doubt | undefined {
  const { doubt } = entriesOf(fiber.irreversible)
  return doubt === entriesOf(before).doubt ? undefined : doubt
}

const timedOutSince = (fiber: Fiber, before: Snapshot): boolean =>
  entriesOf(fiber.irreversible).timeout !== entriesOf(before).timeout

function isFailedCommit(ledger: Snapshot, failure: Err<unknown>): boolean {
  const { failedCommit } = entriesOf(ledger)
  return !!failedCommit && Object.is(failedCommit.error, failure.error)
}

// Questions

/** Whether an abort would now report as failed what is already saved. */
export const survivesAbort = (fiber: Fiber): boolean => !!fiber.irreversible

/** The abort that stops a plain callback, such as a `map`. After a save, none does. */
export const abortOfCallbacks = (fiber: Fiber): Halt | undefined =>
  fiber.irreversible ? undefined : fiber.scope.aborted

/** Whether anything was saved since, even if an undo answers for it. */
export const savedSince = (fiber: Fiber, before: Snapshot): boolean =>
  growthOf("saves", fiber, before) > 0

export const passedFinalSince = (fiber: Fiber, before: Snapshot): boolean =>
  growthOf("finals", fiber, before) > 0

/** Whether repeating the work would save nothing twice. A failed commit may be repeated if the user is `askedAbout` it. */
export const mayRetry = (fiber: Fiber, before: Snapshot, askedAbout?: Err<unknown>): boolean =>
  fiber.irreversible?.mayRetry(before, askedAbout) ?? true

export const hasDoubt = (branch: Fiber): boolean => !!doubtSince(branch, undefined)

/** Whether work that failed may have been saved all the same, so that its failure is not to be believed. */
export function mayHaveSaved(fiber: Fiber, before: Snapshot, failure: Failure): boolean {
  if (doubtSince(fiber, before)) return true
  // A branch that has saved nothing has no ledger, so only the error tells of its timeout.
  const wasCutShort = isHalt(failure) || timedOutSince(fiber, before) || isTimeout(failure)
  return wasCutShort && committedSince(fiber, before)
}

// Events

/** A COMMIT was sent. With a `failure`, nobody knows whether it was saved. */
export const recordCommit = (fiber: Fiber, failure?: Err<unknown>): void =>
  add(fiber, { count: 1, failedCommit: failure, doubt: failure && { error: failure.error } })

export const recordSavepoint = (fiber: Fiber): void => add(fiber, { count: 1, savepoints: 1 })

/** A `final` step has succeeded, or with no `name`, may have. */
export const recordFinal = (fiber: Fiber, name: string | undefined): void =>
  add(fiber, { count: 1, finals: 1, lastFinal: name })

/** The work since `before` has timed out, or the whole run has failed. Its error is told what stands. */
export const recordEnd = (fiber: Fiber, before: Snapshot, failure: Failure): Failure =>
  fiber.irreversible?.end(fiber, before, failure) ?? failure

/** The program has dealt with whatever was in doubt since `before`. */
export function clearDoubt(fiber: Fiber, before: Snapshot): void {
  const { doubt, timeout } = entriesOf(before)
  if (fiber.irreversible !== before) change(fiber, { doubt, timeout })
}

/** A `settle` found that the commit in doubt since `before`, if there is one, was not saved. */
export function recordNotSaved(fiber: Fiber, before: Snapshot): void {
  if (doubtSince(fiber, before)) add(fiber, { count: -1 })
  clearDoubt(fiber, before)
}

/** What one handler was given, and what it made of that. */
export interface Handled {
  /** From before the chain that it wraps, and from between that and the handler. */
  readonly before: Snapshot
  readonly afterChain: Snapshot
  readonly given: Err<unknown>
  readonly made: Exit
  /** Whether it could have recovered, as `orElse` can and `mapErr` can't. */
  readonly recovers: boolean
}

export function recordHandled(fiber: Fiber, handled: Handled): void {
  const { before, afterChain, given, made, recovers } = handled
  if (isHalt(made)) return
  // An error that is kept in a constant must not show the doubt of an earlier run.
  if (isErr(made) && made.error !== given.error && !doubtSince(fiber, afterChain))
    hideDoubt(made.error)
  if (fiber.irreversible === before) return
  if (isErr(made) && growthOf("count", fiber, before) > 0) {
    if (isFailedCommit(fiber.irreversible, given)) change(fiber, { failedCommit: made })
  }
  const hasOwnDoubt = !!doubtSince(fiber, afterChain) || timedOutSince(fiber, afterChain)
  const related = [given.error, doubtSince(fiber, before)?.error]
  if (recovers && !hasOwnDoubt && (isOk(made) || isOwnAnswer(made, related))) {
    clearDoubt(fiber, before)
  }
  if (isErr(made)) showDoubt(fiber, before, made.error)
}

/** Adds whatever is in doubt since `before` to the causes of an error that now stands for it. */
export function showDoubt(fiber: Fiber, before: Snapshot, error: unknown): void {
  const doubt = doubtSince(fiber, before)
  if (doubt) showInError(error, doubt)
}

/** Forgets a failed attempt that is about to be repeated, all but its doubt. */
export const recordRetry = (
  fiber: Fiber,
  before: Snapshot,
  failure: Err<unknown>,
): EndOfRetry | undefined => fiber.irreversible?.retry(fiber, before, failure)

function endRetry(
  fiber: Fiber,
  before: Snapshot,
  doubt: Doubt,
  doubted: Err<unknown>,
  exit: Exit,
): Exit {
  if (isOk(exit)) clearDoubt(fiber, before)
  // It is cleared, or the last attempt has a doubt of its own.
  if (doubtSince(fiber, before) !== doubt) return exit
  if (isErr(exit)) exit = isNoAnswer(exit) ? doubted : showInFailure(exit, doubt, doubted)
  // The commit counts again, so that a `retry` further out must ask about it too.
  if (growthOf("count", fiber, before) === 0) {
    add(fiber, { count: 1, failedCommit: exit === doubted ? doubted : undefined })
  }
  return exit
}

/** Gives the failure of concurrent branches, with any doubt of theirs in it. `doubted` is that branch's own. */
export function failureOfBranches(
  fiber: Fiber,
  before: Snapshot,
  first: Err<unknown>,
  doubted: Err<unknown> | undefined,
): Err<unknown> {
  const doubt = doubtSince(fiber, before)
  const failure = doubt ? showInFailure(first, doubt, doubted) : first
  // A `retry` would not be asked about the sibling's error.
  if (failure !== first) change(fiber, { failedCommit: undefined })
  return failure
}

/** Moves what a concurrent branch has done to the fiber that started it. */
export function adoptFromBranch(fiber: Fiber, branch: Fiber): void {
  if (!branch.irreversible) return
  add(fiber, branch.irreversible.entries)
  branch.irreversible = undefined
}

/** The same for the body of a transaction, whose savepoints end with it. */
export function adoptFromTransaction(fiber: Fiber, body: Fiber): void {
  const { count, savepoints, failedCommit, doubt } = entriesOf(body.irreversible)
  if (count > savepoints) add(fiber, { count: count - savepoints, failedCommit, doubt })
}

/** Stops counting the commits since `before`, as an undo answers for them. They still outlast an abort. */
export function coverWithUndo(fiber: Fiber, before: Snapshot): void {
  const { saves } = entriesOf(fiber.irreversible)
  if (fiber.irreversible !== before) change(fiber, { ...entriesOf(before), saves })
}

/** Forgets everything since `before`. */
export function rewind(fiber: Fiber, before: Snapshot): void {
  fiber.irreversible = before
}

// For work that a host runs apart, and whose outcome it stores

/** The transactions that some work committed. Durable runs save these fields, by these names. */
export interface Commits {
  readonly count: number
  /** Whether its error is the failure of the last, which a `retry` may be asked about. */
  readonly doubt: boolean
  /** Whether nothing in the work cleared a doubt that it had. Without it, a replay knows of none. */
  readonly unsettled?: true
}

/** Starts `apart` with none of the fiber's commits, but as safe from an abort. */
export function startApart(apart: Fiber, fiber: Fiber): void {
  if (survivesAbort(fiber)) change(apart, {})
}

export function commitsSince(
  fiber: Fiber,
  before: Snapshot,
  failure: Err<unknown> | undefined,
): Commits | undefined {
  if (!savedSince(fiber, before)) return undefined
  const count = growthOf("count", fiber, before)
  const doubt = !!failure && isFailedCommit(fiber.irreversible, failure)
  return failure && doubtSince(fiber, before) ? { count, doubt, unsettled: true } : { count, doubt }
}

export function recordCommits(
  fiber: Fiber,
  { count, doubt, unsettled }: Commits,
  failure: Err<unknown> | undefined,
): void {
  add(fiber, {
    count,
    failedCommit: doubt ? failure : undefined,
    doubt: unsettled && failure && { error: failure.error },
  })
}
